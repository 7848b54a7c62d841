"""Whether two descriptions are of one shape, however their parts are grouped.

Two different characters are never one shape, even where they are described alike, as 土 and 士 are.
"""

import itertools
from collections.abc import Iterator
from typing import NamedTuple

from eids._limits import Meter

from .grammar import LAYOUT_OF, NO_LAYOUT, UNKNOWN_PART, Grammar

ANY = -1  # a typed question mark
_ANY_OR_NONE = -2
_MAX_STEPS = 20_000
_MAX_DEPTH = 120

# A symbol, or a layout and its parts.
Shape = int | tuple[int, tuple["Shape", ...]]
_Form = tuple[int, tuple[Shape, ...]]

_ACROSS, _DOWN, _ALIAS = (LAYOUT_OF[symbol] for symbol in "⿰⿱≡")
# A frame of several parts encloses with just one of them: by both layouts, which one.
_ENCLOSING = {
    (LAYOUT_OF[enclosure], LAYOUT_OF[row]): place
    for enclosure, row, place in (
        *(("⿸", "⿰", -1), ("⿸", "⿱", -1), ("⿹", "⿰", 0), ("⿹", "⿱", -1)),
        *(("⿵", "⿱", -1), ("⿺", "⿰", -1)),
    )
}
_OPEN_BELOW = {LAYOUT_OF[symbol] for symbol in "⿸⿹⿵"}


class _End(NamedTuple):
    """In a row, closes a character that was taken apart after so many parts had been matched."""

    start: int


_Row = tuple[Shape | _End, ...]


class Comparer:
    """For one query. The first argument is always the typed side."""

    def __init__(self, grammar: Grammar, regions: int, meter: Meter) -> None:
        self._grammar = grammar
        self._regions = regions
        self._meter = meter
        self._written: dict[int, list[_Form]] = {}
        self._forms: dict[Shape, list[_Form]] = {}
        self._same: dict[tuple[Shape, Shape], bool] = {}
        self._steps = self._depth = 0

    def is_same(self, typed: Shape, symbol: int) -> bool:
        self._steps = 0
        return self._is_same(typed, symbol)

    def is_within(self, typed: Shape, symbol: int) -> bool:
        """As a part, or as some neighbours in a row."""
        self._steps = 0
        least_weight = self._weight(typed) - 2  # stroke counts do not always add up
        rows = {layout for layout, _ in self._forms_of(typed)} & {_ACROSS, _DOWN}
        among_others = _ANY_OR_NONE, typed, _ANY_OR_NONE
        pending, seen = [symbol], {symbol}
        while pending:
            part = pending.pop()
            if self._is_same(typed, part):
                return True
            for layout, parts in self._as_written(part):
                if layout in rows and self._is_same_row(layout, among_others, parts, 0, set()):
                    return True
                for inner in parts:
                    assert isinstance(inner, int)
                    if inner not in seen and self._grammar.weight(inner) >= least_weight:
                        seen.add(inner)
                        pending.append(inner)
        return False

    def _weight(self, shape: Shape) -> int:
        if isinstance(shape, int):
            return self._grammar.weight(shape) if shape >= 0 else 1
        return sum(map(self._weight, shape[1]))

    def _is_named(self, shape: Shape) -> bool:
        return isinstance(shape, int) and shape >= 0 and self._grammar.head(shape) >= 0

    def _as_written(self, shape: Shape) -> list[_Form]:
        if not isinstance(shape, int):
            return [shape]
        if shape not in self._written:
            forms = self._written[shape] = list[_Form]()
            for layout, parts in (
                self._grammar.descriptions(shape, self._regions) if shape > 0 else ()
            ):
                forms += self._as_written(parts[0]) if layout == _ALIAS else [(layout, parts)]
        return self._written[shape]

    def _aliases(self, symbol: int) -> set[int]:
        found = [symbol]
        for each in found:
            described = self._grammar.descriptions(each, self._regions)
            found += [p[0] for layout, p in described if layout == _ALIAS and p[0] not in found]
        return set(found)

    def _forms_of(self, shape: Shape) -> list[_Form]:
        if shape not in self._forms:
            written = self._as_written(shape)
            self._forms[shape] = [*written, *(f for w in written for f in self._regrouped(*w))]
        return self._forms[shape]

    def _regrouped(self, layout: int, parts: tuple[Shape, ...]) -> Iterator[_Form]:
        """The regroupings that are more than moving a row's brackets."""
        if len(parts) != 2 or layout == _ACROSS:
            return
        first, second = parts
        if layout == _DOWN:  # two rows of two are two columns
            for top, bottom in itertools.product(self._as_written(first), self._as_written(second)):
                if top[0] == bottom[0] == _ACROSS and len(top[1]) == len(bottom[1]):
                    yield (
                        _ACROSS,
                        tuple((_DOWN, pair) for pair in zip(top[1], bottom[1], strict=True)),
                    )
        else:
            for inner, frame in self._as_written(first):
                if inner == layout and layout in _OPEN_BELOW:
                    yield layout, (frame[0], (_DOWN, (frame[1], second)))
                elif (place := _ENCLOSING.get((layout, inner))) is not None:
                    row = list(frame)
                    row[place] = layout, (frame[place], second)
                    yield inner, tuple(row)

    def _is_same(self, typed: Shape, found: Shape) -> bool:
        if typed == ANY or (typed == found != UNKNOWN_PART and self._is_named(typed)):
            return True
        if (typed, found) not in self._same:
            self._same[typed, found] = False  # which ends a cycle
            self._same[typed, found] = self._compare(typed, found)
        return self._same[typed, found]

    def _compare(self, typed: Shape, found: Shape) -> bool:
        if self._is_named(typed) and self._is_named(found):
            assert isinstance(typed, int) and isinstance(found, int)
            return not self._aliases(typed).isdisjoint(self._aliases(found))
        for (layout, parts), (other, others) in itertools.product(
            self._forms_of(typed), self._forms_of(found)
        ):
            if layout != other or layout == NO_LAYOUT:
                continue
            if layout in (_ACROSS, _DOWN):
                if self._is_same_row(layout, parts, others, 0, set()):
                    return True
            elif len(parts) == len(others) and self._is_same_row(-1, parts, others, 0, set()):
                return True
        return False

    def _is_same_row(
        self, layout: int, typed: _Row, found: _Row, matched: int, failed: set[tuple[_Row, _Row]]
    ) -> bool:
        ended = set()
        while typed and isinstance(typed[0], _End):
            ended.add(typed[0])
            typed = typed[1:]
        while found and isinstance(found[0], _End):
            if found[0] in ended:
                return False
            found = found[1:]
        if not typed or not found:
            return not found and all(part == _ANY_OR_NONE for part in typed)
        self._steps += 1
        if (typed, found) in failed or self._steps > _MAX_STEPS or self._depth > _MAX_DEPTH:
            return False
        self._meter.check()
        self._depth += 1
        for rest, other_rest, step in self._next_rows(layout, typed, found, matched):
            if self._is_same_row(layout, rest, other_rest, matched + step, failed):
                break
        else:
            failed.add((typed, found))
        self._depth -= 1
        return (typed, found) not in failed

    def _next_rows(
        self, layout: int, typed: _Row, found: _Row, matched: int
    ) -> Iterator[tuple[_Row, _Row, int]]:
        first, other = typed[0], found[0]
        assert not isinstance(first, _End) and not isinstance(other, _End)
        if first == _ANY_OR_NONE:
            yield typed[1:], found, 0
            yield typed, found[1:], 1
        elif first == ANY and layout >= 0:
            yield (_ANY_OR_NONE, *typed[1:]), found[1:], 1
        elif self._is_same(first, other):
            yield typed[1:], found[1:], 1
        for row in self._opened(layout, other, matched):
            yield typed, row + found[1:], 0
        for row in self._opened(layout, first, matched):
            yield row + typed[1:], found, 0

    def _opened(self, layout: int, shape: Shape, matched: int) -> list[_Row]:
        end = (_End(matched),) * self._is_named(shape)
        return [parts + end for inner, parts in self._forms_of(shape) if inner == layout]
