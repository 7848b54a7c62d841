"""Cooked output of many entries at once.

Each distinct head and functor is spelled once, as a unit. An array of unit numbers then puts them
in order, so Python never visits each node.
"""

import functools
import itertools
from bisect import bisect_right
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from eids import _native
from eids._forest import FIRST_POOLED, Array, Forest, Ids, count_up, distinct
from eids._limits import MAX_WORKING_BYTES, too_large
from eids._syntax import HEAD, NOT_SYRUPY, ROOT_HEAD, SYRUP, speller_for

from .units import Unit, UnitMaker, key_of

_MARGIN = 76
_CONTINUATION = b"\n   "
_SEPARATORS = (b"\0", b"\n", b"\n\n", b"")
_RESET = b"\x1b[0m"

_CAN_BE_SYRUPY = np.ones(0x10001, np.bool_)
_CAN_BE_SYRUPY[[ord(character) for character in NOT_SYRUPY]] = False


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
        layout = int(recipe[6])
        self._wraps = layout == 9
        self._maker = UnitMaker(self._speller, colour, self._wraps)
        self._indent = b"" if self._wraps else b"\t" if layout == 8 else b" " * layout
        separator = _SEPARATORS[min(int(recipe[7]), 3)]
        self._end = Unit(_RESET * colour + separator, 0, 0 if b"\n" in separator else -1)

    def prefix(self, names: Sequence[str]) -> Unit:
        return self._maker.prefix(names)

    def _keys(self, forest: Forest, nodes: Ids, is_root: Array) -> Array:
        """For each node, the keys of its two units; negative where there is none."""
        head, label = forest.head[nodes].astype(np.int64), forest.label[nodes].astype(np.int64)
        syrupy = np.where(is_root, self._speller.syrupy_at_root, self._speller.syrupy_below)
        syrupy &= (label == ord(";") * 4) & (head < FIRST_POOLED) & (head >= 0)
        syrupy &= _CAN_BE_SYRUPY.take(head, mode="clip")
        keys = np.empty((len(nodes), 2), np.int64)
        keys[:, 0] = key_of(np.where(syrupy, SYRUP, np.where(is_root, ROOT_HEAD, HEAD)), head)
        keys[:, 1] = np.where(syrupy, -1, key_of(label & 3, label >> 2))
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
        units = self._maker.spell(forest.strings, present)

        # A row for each node: what precedes it, its head, its functor, and what follows it.
        rows = np.full((len(spelled), 4), -1, np.int32)
        rows[:, 1:3] = np.where(keys < 0, -1, present.searchsorted(keys.T).T)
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
        pool, (lengths, reaches, restarts) = units.columns()
        if self._wraps:
            breaks, column = _breaks(
                reaches.take(order), restarts.take(order), order == end, column
            )
            order = np.insert(order, breaks, continuation)
        text = _native.gather(pool, np.append(0, lengths.cumsum()), order)
        return Cooked(text, column, lengths, order, end)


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
