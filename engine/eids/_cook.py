"""Cooked output of many entries at once.

Each distinct head and functor is spelled once, as a unit, and ideographs are spelled a range at
a time. An array of unit numbers then puts them in order, so Python never visits each node.
"""

import functools
import itertools
import re
from bisect import bisect_right
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from eids import _native
from eids._arrays import Array, Ids, count_up, distinct
from eids._forest import Forest
from eids._limits import MAX_WORKING_BYTES, too_large
from eids._spelling import ROOT_HEAD, SYRUP, speller_for
from eids._strings import FIRST_POOLED, Strings
from eids._syntax import HEAD, NOT_SYRUPY
from eids._width import width

_MARGIN = 76
_CONTINUATION = b"\n   "
_SEPARATORS = (b"\0", b"\n", b"\n\n", b"")
_COLOURS = (32, 35, 36, 33, 37, 37, 37)  # by kind of unit
_RESET = b"\x1b[0m"
_LINE_END = re.compile("[\n\f]")
_MAX_REMEMBERED = 20_000

# Within each range, all characters are spelled alike and at the same length.
_IDEOGRAPHS = ((0x3400, 0x4DC0), (0x4E00, 0xA000), (0x20000, 0x3FFFE))
_OF_ANY_WIDTH = ((0xA000, 0xD800), (0x10000, 0x20000), (0x3FFFE, 0x100000), (0x100000, 0x110000))

_CAN_BE_SYRUPY = np.ones(0x10001, np.bool_)
_CAN_BE_SYRUPY[[ord(character) for character in NOT_SYRUPY]] = False


class Unit(NamedTuple):
    text: bytes
    reach: int = 0  # the width that must fit on the line
    restart: int = -1  # the column after it, if it holds a line's end


class _Units:
    """Units by number, in runs that differ only in their text."""

    def __init__(self) -> None:
        self.count = 0
        self._texts: list[bytes] = []
        self._runs: list[tuple[int, int, int, int]] = []  # count, length, reach, restart

    def add(self, unit: Unit) -> int:
        return self.add_run(unit.text, 1, unit)

    def add_run(self, texts: bytes, count: int, like: Unit) -> int:
        self._texts.append(texts)
        self._runs.append((count, len(like.text), like.reach, like.restart))
        self.count += count
        return self.count - count

    def columns(self) -> tuple[bytes, Array, Array, Array]:
        """The texts joined, and each unit's length, reach and restart."""
        runs = np.array(self._runs).T
        return b"".join(self._texts), *runs[1:].repeat(runs[0], axis=1)  # type: ignore[return-value]


class Cooked(NamedTuple):
    text: bytes
    column: int
    lengths: Array  # of each unit
    order: Ids
    end: int  # the unit that ends each entry

    def apart(self) -> list[bytes]:
        ends = self.lengths.take(self.order).cumsum().compress(self.order == self.end)
        return [self.text[start:end] for start, end in itertools.pairwise([0, *ends.tolist()])]


class Cook:
    def __init__(self, recipe: str, colour: bool) -> None:
        self._speller = speller_for(recipe)
        self._colour = colour
        layout = int(recipe[6])
        self._wraps = layout == 9
        self._indent = b"" if self._wraps else b"\t" if layout == 8 else b" " * layout
        separator = _SEPARATORS[min(int(recipe[7]), 3)]
        self._end = Unit(_RESET * colour + separator, 0, 0 if b"\n" in separator else -1)
        self._characters: dict[int, Unit] = {}
        ranges = [*_IDEOGRAPHS] + [
            span
            for span in _OF_ANY_WIDTH
            if not self._wraps or "%c" not in self._speller.form(span[0], HEAD)
        ]
        self._alike = np.array(
            [
                _key(kind, edge)
                for kind in (HEAD, ROOT_HEAD, SYRUP)
                for r in sorted(ranges)
                for edge in r
            ]
        )

    def prefix(self, names: Sequence[str]) -> Unit:
        text = "".join(self._speller.bracketed(name, "::") for name in names)
        return self._dress(text, 1, bare=False)

    def _coloured(self, text: str, kind: int, bare: bool) -> str:
        return f"\x1b[{int(bare)};{_COLOURS[kind]}m{text}" if self._colour else text

    def _dress(self, text: str, kind: int, bare: bool) -> Unit:
        encoded = self._coloured(text, kind, bare).encode(errors="surrogateescape")
        if not self._wraps:
            return Unit(encoded)
        first, *later = _LINE_END.split(text)
        return Unit(encoded, width(first), width(later[-1]) if later else -1)

    def _unit(self, strings: Strings, key: int) -> Unit:
        if unit := self._characters.get(key):
            return unit
        kind, string = divmod(key, 1 << 32)
        text, bare = self._speller.unit(strings.text(string), kind)
        unit = self._dress(text, kind, bare)
        if string < FIRST_POOLED:
            if len(self._characters) >= _MAX_REMEMBERED:
                self._characters = {}
            self._characters[key] = unit
        return unit

    def _spell(self, strings: Strings, keys: Array) -> _Units:
        """Unit i is for the sorted `keys[i]`."""
        units = _Units()
        cuts = [0, *keys.searchsorted(self._alike).tolist(), len(keys)]
        for place, (start, stop) in enumerate(itertools.pairwise(cuts)):
            if place % 2 == 0:
                for key in keys[start:stop].tolist():
                    units.add(self._unit(strings, key))
            elif start < stop:
                kind, code = divmod(keys.item(start), 1 << 32)
                form = self._coloured(self._speller.form(code, kind), kind, kind == SYRUP)
                texts = form * (stop - start) % tuple(keys[start:stop].astype(np.int32).tolist())
                units.add_run(texts.encode(), stop - start, self._unit(strings, keys.item(start)))
        return units

    def _keys(self, forest: Forest, nodes: Ids, is_root: Array) -> Array:
        """For each node, the keys of its two units; negative where there is none."""
        head, label = forest.head[nodes].astype(np.int64), forest.label[nodes].astype(np.int64)
        syrupy = np.where(is_root, self._speller.syrupy_at_root, self._speller.syrupy_below)
        syrupy &= (label == ord(";") * 4) & (head < FIRST_POOLED) & (head >= 0)
        syrupy &= _CAN_BE_SYRUPY.take(head, mode="clip")
        keys = np.empty((len(nodes), 2), np.int64)
        keys[:, 0] = _key(np.where(syrupy, SYRUP, np.where(is_root, ROOT_HEAD, HEAD)), head)
        keys[:, 1] = np.where(syrupy, -1, _key(label & 3, label >> 2))
        return keys

    def cook(
        self,
        forest: Forest,
        entries: Ids,
        prefixes: Sequence[Unit] = (),
        prefix_of: Ids | int = 0,
        column: int = 0,
    ) -> Cooked:
        """Entry i follows `prefixes[prefix_of[i]]`, if there are any. Wraps from `column`."""
        nodes, depths = forest.walk(entries)
        roots = (depths == 0).nonzero()[0]
        # A node is spelled differently as a root, so each root counts as distinct.
        inner, place_of = _distinct_places(nodes, forest.node_count)
        place_of[roots] = len(inner) + count_up(len(roots))
        spelled = np.concatenate([inner, entries])
        keys = self._keys(forest, spelled, count_up(len(spelled)) >= len(inner))
        present = distinct(keys[keys >= 0])
        units = self._spell(forest.strings, present)

        # A row for each node: what precedes it, its head, its functor, and what follows it.
        rows = np.full((len(spelled), 4), -1, np.int32)
        rows[:, 1:3] = np.where(keys < 0, -1, present.searchsorted(keys))
        rows = rows.take(place_of, axis=0)
        if self._indent:
            rows[:, 0] = np.where(depths > 0, units.count - 1 + depths, -1)
            _check_indentation(int(depths.sum()) * len(self._indent))
            for depth in range(1, int(depths.max()) + 1):
                units.add(Unit(b"\n" + self._indent * depth))
        if prefixes:
            rows[roots, 0] = np.take([units.add(prefix) for prefix in prefixes], prefix_of)
        rows[roots - 1, 3] = end = units.add(self._end)
        continuation = units.add(Unit(_CONTINUATION))
        order = rows.ravel().compress(rows.ravel() >= 0)
        pool, lengths, reaches, restarts = units.columns()
        if self._wraps:
            breaks, column = _breaks(
                reaches.take(order), restarts.take(order), order == end, column
            )
            order = np.insert(order, breaks, continuation)
        text = _native.gather(pool, np.append(0, lengths.cumsum()), order)
        return Cooked(text, column, lengths, order, end)


def _key(kind: Any, string: Any) -> Any:
    """Sorts by kind, then by string. ABSENT gives a negative key."""
    return kind << 32 | string


def _check_indentation(size: int) -> None:
    if size > MAX_WORKING_BYTES:
        raise too_large("the indentation of so deep a tree", MAX_WORKING_BYTES)


def _distinct_places(nodes: Ids, node_count: int) -> tuple[Ids, Ids]:
    """The distinct nodes in any order, and each node's place among them, without sorting."""
    scratch = np.empty(node_count, np.int32)
    wide = nodes.astype(np.intp)
    scratch[wide] = everywhere = count_up(len(nodes))
    inner = nodes.compress(scratch.take(wide) == everywhere)
    scratch[inner] = count_up(len(inner))
    return inner, scratch.take(wide)


def _breaks(reach: Array, restart: Array, is_end: Array, column: int) -> tuple[list[int], int]:
    """The units before which a line breaks, and the last column.

    A run of units ends with one that holds a line's end. Python visits only overlong lines.
    """
    reached = np.append(0, reach.cumsum())  # before each unit, were there no lines
    stops = np.append((restart >= 0).nonzero()[0] + 1, len(reach))
    starts = np.append(0, stops[:-1])
    origins = reached.take(starts) - np.append(column, restart.take(stops[:-1] - 1))
    is_visited = reached.take(stops) - origins > _MARGIN
    is_visited[-1] = True
    breaks, sums, ends = [], reached.data, is_end.data
    origin = 0
    for start, stop, origin in zip(
        *(each.compress(is_visited).tolist() for each in (starts, stops, origins)), strict=True
    ):
        while (start := bisect_right(sums, origin + _MARGIN, start + 1, stop + 1)) <= stop:
            if not ends[start - 1]:
                breaks.append(start - 1)
                origin = sums[start - 1] - (len(_CONTINUATION) - 1)
    return breaks, sums[-1] - origin


cook_for = functools.lru_cache(maxsize=4)(Cook)
