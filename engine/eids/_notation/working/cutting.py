"""Finds a part, or a place, in a character's descriptions, and leaves a hole there."""

import functools
from collections.abc import Iterator
from operator import itemgetter

from eids._lookup import (
    ENCLOSED,
    UNKNOWN,
    UNSAID,
    Components,
    Layout,
    OneOf,
    Part,
    Shape,
    parts_of,
    with_leaves,
)

from ..habits import head_of, laid_out, reframed
from ..places import ABOVE, BESIDE, BOTTOM, INSIDE, LEFT, MIDDLE, OPPOSITE, OUTSIDE, RIGHT, TOP
from ..sketch import Ways

HOLE = Part("\0")
ROWS, COLUMNS, FRAMES = "⿰⿲", "⿱⿳", "⿴⿵⿶⿷⿸⿹⿺⿼⿽" + ENCLOSED

_DEEPER, _OTHER_FORM, _IN_PIECES, _SCATTERED, _OTHER_GROUPING = 2, 3, 3, 4, 5
_DEEPEST = 12
_MOST_WAYS = 6
_MOST_SPLITS = 2  # of a part that is not there whole
_FEW_HEADS = 12  # for more, asking the source is no quicker than looking
_MOST_STEPS = 2500  # a few milliseconds

# Where a frame is, as people see it. What it holds is at the other ends.
_FRAME_PLACES = {"⿸": LEFT + TOP, "⿺": LEFT + BOTTOM, "⿹": RIGHT + TOP, "⿵": TOP, "⿶": BOTTOM,
                 "⿷": LEFT, "⿼": RIGHT, "⿽": RIGHT + BOTTOM}  # fmt: skip


def best(ways: Ways, most: int = _MOST_WAYS) -> Ways:
    """Each shape once, at its least doubt."""
    if len(ways) < 2:
        return ways
    least: dict[Shape, int] = {}
    for shape, doubt in sorted(ways, key=itemgetter(1)):
        least.setdefault(shape, doubt)
    return list(least.items())[:most]


def _with(layout: Layout, index: int, part: Shape) -> Shape:
    parts = (*layout.parts[:index], part, *layout.parts[index + 1 :])
    return HOLE if all(each == HOLE for each in parts) else Layout(layout.operator, parts)


def _grouped(operator: str, parts: tuple[Shape, ...]) -> Shape:
    if len(parts) == 1:
        return parts[0]
    return Layout("⿰" if operator in ROWS else "⿱" if operator in COLUMNS else operator, parts)


class Cutter:
    """For one text, on which it spends a bounded effort."""

    def __init__(self, components: Components, is_literal: bool) -> None:
        self._is_literal = is_literal
        self._components = components
        self._descriptions: dict[str, list[Layout]] = {}
        self._twin = functools.cache(components.twin)
        self._meant: dict[Part | OneOf, dict[str, int]] = {}
        self._seen: dict[Shape, dict[str, Ways]] = {}  # by what is taken out, and then of what
        self._steps = 0

    @property
    def is_spent(self) -> bool:
        return self._steps > _MOST_STEPS

    def _layouts(self, shape: Shape) -> list[Layout]:
        if not isinstance(shape, Part):
            return [shape] if isinstance(shape, Layout) else []
        if shape.head not in self._descriptions:
            found = self._components.descriptions(shape.head) if shape.head > HOLE.head else []
            self._descriptions[shape.head] = [each for each in found if self._can_cut(each)]
        return self._descriptions[shape.head]

    def _can_cut(self, layout: Layout) -> bool:
        if self._is_literal and layout.operator == UNSAID:
            # What is left of a mere list of strokes is no exact shape.
            return any(self._components.strokes(head_of(part)) > 1 for part in layout.parts)
        return layout.operator not in "㇯⿾⿿"

    def _heads(self, part: Part | OneOf) -> dict[str, int]:
        return self._meant.get(part) or self._meant.setdefault(part, self._meanings(part))

    def _meanings(self, part: Part | OneOf) -> dict[str, int]:
        """What may be meant by a part, and the doubt of each."""
        if isinstance(part, OneOf):
            least = int(part.choices[:, 1].min())
            return {self._twin(chr(code)): cost - least for code, cost in part.choices.tolist()}
        others = self._components.forms(part.head)
        return dict.fromkeys(map(self._twin, others), _OTHER_FORM) | {self._twin(part.head): 0}

    def without(self, whole: Shape, old: Shape) -> Ways:
        """`whole` with holes where `old` was."""
        ways = self._without(whole, old, _MOST_SPLITS)
        if [shape for shape, _ in ways] != [HOLE] or whole == old:
            return ways
        # 广 is a form of 廣, but also a part of it.
        layouts = self._layouts(whole)
        return best([w for d in layouts for w in self._without(d, old, _MOST_SPLITS)])

    def _without(self, whole: Shape, old: Shape, splits: int) -> Ways:
        if old == UNKNOWN:
            return best(
                [
                    (_with(layout, index, HOLE), 0)
                    for layout in self._layouts(whole)
                    for index in reversed(range(len(layout.parts)))
                ]
            )
        if not isinstance(old, Layout):
            ways = self._cut(whole, self._heads(old), self._seen.setdefault(old, {}), 0)
            if ways or not splits:
                return ways
            splits -= 1
        ways = []
        for layout in self._layouts(old)[:3]:
            found: Ways = [(whole, _IN_PIECES * (layout is not old))]
            for piece in layout.parts:
                found = best(
                    [
                        (cut, doubt + more)
                        for shape, doubt in found
                        for cut, more in self._without(shape, piece, splits)
                    ]
                )
            for shape, doubt in found:
                marks = "".join("o" if leaf == HOLE else " " for leaf in parts_of(shape))
                # Pieces that lie apart are not the part, unless they were named one by one.
                if (gaps := len(marks.split()) - 1) <= (layout is old):
                    ways.append((shape, doubt + _SCATTERED * (gaps * 2 + marks.count("o") - 1)))
        return best(ways)

    def _cut(self, shape: Shape, heads: dict[str, int], seen: dict[str, Ways], depth: int) -> Ways:
        self._steps += 1
        if isinstance(shape, OneOf):
            doubts = [heads[h] for h in self._heads(shape) if h in heads]
            return [(HOLE, min(doubts))] if doubts else []
        if shape in (HOLE, UNKNOWN) or depth > _DEEPEST or self.is_spent:
            return []
        if isinstance(shape, Layout):
            return best(
                [
                    (_with(shape, index, cut), doubt)
                    for index in reversed(range(len(shape.parts)))
                    for cut, doubt in self._cut(shape.parts[index], heads, seen, depth + 1)
                ]
            )
        if (twin := self._twin(shape.head)) in heads:
            return [(HOLE, heads[twin])]
        if shape.head not in seen:
            seen[shape.head] = []  # descriptions can go round in a circle
            if len(heads) <= _FEW_HEADS and not self._components.may_hold(shape.head, heads):
                return []
            seen[shape.head] = best(
                [
                    (cut, doubt + _DEEPER + min(order, 2))
                    for order, layout in enumerate(self._layouts(shape))
                    for cut, doubt in self._cut(layout, heads, seen, depth + 1)
                ]
            )
        return seen[shape.head]

    def at(self, whole: Shape, place: str) -> list[tuple[Shape, Shape, int]]:
        """What is in a place; `whole` with a hole there; and the doubt."""
        found = [
            (piece, rest, doubt + min(order, 2))
            for order, layout in enumerate(self._layouts(whole))
            for piece, rest, doubt in self._divisions(layout, place[0])
        ]
        if place[1:]:
            found = [
                (corner, _put(rest, around), doubt + more)
                for piece, rest, doubt in found
                for corner, around, more in self.at(piece, place[1:])
            ]
        return sorted(found, key=itemgetter(2))[:_MOST_WAYS]

    def _divisions(self, layout: Layout, place: str) -> Iterator[tuple[Shape, Shape, int]]:
        operator, parts = layout
        if operator in FRAMES:
            sides = _FRAME_PLACES.get(operator, "")
            if place == OUTSIDE or place in sides:
                yield parts[0], _with(layout, 0, HOLE), int(place != OUTSIDE)
            elif place in (INSIDE, MIDDLE) or OPPOSITE[place] in sides:
                yield parts[1], _with(layout, 1, HOLE), int(place not in (INSIDE, MIDDLE))
        elif operator not in ROWS + COLUMNS + UNSAID or len(parts) < 2:
            return
        elif place in (INSIDE, MIDDLE, OUTSIDE):
            row = parts if len(parts) > 2 else self._in_line(layout)
            if len(row) == 3 and operator != UNSAID:
                around = Layout(operator, (row[0], HOLE, row[2]))
                if place == OUTSIDE:
                    yield _grouped(operator, row[::2]), Layout(ENCLOSED, (HOLE, row[1])), 2
                else:
                    yield row[1], _grouped(*around), 2 * (len(parts) == 2)
        elif operator in (ROWS if place in (LEFT, RIGHT) else COLUMNS):
            # Of three in a line, the first is most often the radical, and the others go together.
            for at in range(1, len(parts)):
                first, second = _grouped(operator, parts[:at]), _grouped(operator, parts[at:])
                doubt = _OTHER_GROUPING * (at > 1)
                if place in (LEFT, TOP):
                    yield first, _grouped(operator, (HOLE, second)), doubt
                else:
                    yield second, _grouped(operator, (first, HOLE)), doubt

    def _in_line(self, layout: Layout) -> tuple[Shape, ...]:
        """A row or column of two as one of three, if a part of it is such a line itself."""
        line = ROWS if layout.operator in ROWS else COLUMNS
        for index in (1, 0):
            for inner in self._layouts(layout.parts[index]):
                if inner.operator in line and len(inner.parts) == 2:
                    return (*layout.parts[:index], *inner.parts, *layout.parts[index + 1 :])
        return layout.parts


def _put(shape: Shape, new: Shape) -> Shape:
    return with_leaves(shape, lambda part: new if part == HOLE else part)


def filled(shape: Shape, new: Shape | None) -> Ways:
    """With `new` in the first hole, and the other holes closed up. Empty if nothing is left."""
    if not isinstance(shape, Layout):
        return [(shape, 0)] if shape != HOLE else [(new, 0)] if new else []
    rows: list[tuple[Shape, ...]] = [()]
    new_at = None
    for part in shape.parts:
        if HOLE not in parts_of(part):
            rows = [(*row, part) for row in rows]
            continue
        if new and part == HOLE:
            new_at = len(rows[0])
        if ways := filled(part, new):
            rows = [(*row, way) for row in rows for way, _ in ways]
        new = None
    operator, parts = shape.operator, rows[0]
    if not parts:
        return []
    if new_at is not None and len(parts) > 1:
        if operator in ROWS + COLUMNS:
            return laid_out(BESIDE if operator in ROWS else ABOVE, parts)
        if operator in FRAMES and new_at == 0:
            return reframed(*parts)
    if len(parts) == len(shape.parts):
        return [(Layout(operator, row), 0) for row in rows]
    return [(_grouped(operator, row), 0) for row in rows]
