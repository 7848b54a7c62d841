"""Cooked output of many entries at once.

Each distinct head and functor is spelled once, as a unit. Arrays of unit numbers then put them
in order, so that Python touches single units only in entries that must be wrapped.
"""

import functools
import itertools
import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from eids._arrays import Array, Ids, count_up
from eids._forest import Forest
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
_MAX_REMEMBERED = 40_000
_NEVER = -(1 << 30)

_CAN_BE_SYRUPY = np.ones(0x10001, np.bool_)
_CAN_BE_SYRUPY[[ord(character) for character in NOT_SYRUPY]] = False


class _Unit(NamedTuple):
    text: bytes
    reach: int = 0  # the width that must fit on the line
    restart: int = -1  # the column after it, if it holds a line's end


class Cooked(NamedTuple):
    pieces: list[bytes]
    starts: Array  # of each entry among the pieces
    column: int

    def apart(self) -> list[bytes]:
        bounds = itertools.pairwise([*self.starts.tolist(), len(self.pieces)])
        return [b"".join(self.pieces[start:end]) for start, end in bounds]


class Cook:
    def __init__(self, recipe: str, colour: bool) -> None:
        self._speller = speller_for(recipe)
        self._colour = colour
        layout = int(recipe[6])
        self._wraps = layout == 9
        self._indent = b"" if self._wraps else b"\t" if layout == 8 else b" " * layout
        separator = _SEPARATORS[min(int(recipe[7]), 3)]
        self._end = _Unit(_RESET * colour + separator, _NEVER, 0 if b"\n" in separator else -1)
        self._characters: dict[int, _Unit] = {}  # by code point * 8 + kind

    def prefix(self, names: Sequence[str]) -> _Unit:
        text = "".join(self._speller.bracketed(name, "::") for name in names)
        return self._dress(text, 1, bare=False)

    def _dress(self, text: str, kind: int, bare: bool) -> _Unit:
        colour = f"\x1b[{int(bare)};{_COLOURS[kind]}m" if self._colour else ""
        encoded = (colour + text).encode(errors="surrogateescape")
        if not self._wraps:
            return _Unit(encoded)
        first, *later = _LINE_END.split(text)
        return _Unit(encoded, width(first), width(later[-1]) if later else -1)

    def _unit(self, strings: Strings, key: int) -> _Unit:
        if key < 0:
            return _Unit(b"")
        text, bare = self._speller.unit(strings.text(key >> 3), key & 7)
        unit = self._dress(text, key & 7, bare)
        if key >> 3 < FIRST_POOLED:
            if len(self._characters) >= _MAX_REMEMBERED:
                self._characters = {}
            self._characters[key] = unit
        return unit

    def _keys(self, forest: Forest, nodes: Ids, is_root: Array) -> Array:
        """For each node, its two units as string * 8 + kind; negative where there is none."""
        head, label = forest.head[nodes].astype(np.int64), forest.label[nodes].astype(np.int64)
        syrupy = np.where(is_root, self._speller.syrupy_at_root, self._speller.syrupy_below)
        syrupy &= (label == ord(";") * 4) & (head < FIRST_POOLED)
        syrupy &= _CAN_BE_SYRUPY.take(head, mode="clip")
        keys = np.empty((len(nodes), 2), np.int64)
        keys[:, 0] = head * 8 + np.where(syrupy, SYRUP, np.where(is_root, ROOT_HEAD, HEAD))
        keys[:, 1] = np.where(syrupy, -1, label >> 2 << 3 | label & 3)
        return np.maximum(keys, -1)

    def cook(
        self,
        forest: Forest,
        entries: Ids,
        prefixes: Sequence[_Unit] = (),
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
        keys, unit_of = np.unique(keys.ravel(), return_inverse=True)
        known = self._characters.get
        units = [known(key) or self._unit(forest.strings, key) for key in keys.tolist()]

        columns: list[Array] = [unit_of.reshape(-1, 2).take(place_of, axis=0)]
        if self._indent:
            columns.insert(0, (len(units) + depths)[:, None])
            units.append(_Unit(b""))
            units += [_Unit(b"\n" + self._indent * d) for d in range(1, int(depths.max()) + 1)]
        order = np.hstack(columns).ravel()
        starts = roots * (len(order) // len(nodes))
        order = np.insert(order, np.append(starts[1:], len(order)), len(units))
        starts += count_up(len(starts))
        units.append(self._end)
        if prefixes:
            order = np.insert(order, starts, len(units) + prefix_of)
            starts += count_up(len(starts))
            units += prefixes

        texts, reaches, restarts = zip(*units, strict=True)
        pieces: list[bytes] = np.array(texts, object).take(order).tolist()
        if self._wraps:
            reach = np.array([r if t or r else _NEVER for t, r in zip(texts, reaches, strict=True)])
            column = _wrap(
                pieces, reach.take(order), np.array(restarts).take(order), starts, column
            )
        return Cooked(pieces, starts, column)


def _distinct_places(nodes: Ids, node_count: int) -> tuple[Ids, Ids]:
    """The distinct nodes in any order, and each node's place among them, without sorting."""
    scratch = np.empty(node_count, np.int32)
    wide = nodes.astype(np.intp)
    scratch[wide] = everywhere = count_up(len(nodes))
    inner = nodes.compress(scratch.take(wide) == everywhere)
    scratch[inner] = count_up(len(inner))
    return inner, scratch.take(wide)


def _wrap(pieces: list[bytes], reach: Array, restart: Array, starts: Array, column: int) -> int:
    """Break lines in `pieces`; return the last column."""
    ends = np.append(starts[1:], len(pieces))
    visited = (reach != _NEVER) | (restart >= 0)
    if restart[-1] == 0 and column == 0:  # every entry starts a line, so short ones need no visit
        widths = np.add.reduceat(np.maximum(reach, 0) + np.maximum(restart, 0), starts)
        visited &= (widths > _MARGIN).repeat(ends - starts)
    places = visited.nonzero()[0]
    for place, needed, after in zip(
        places.tolist(), reach.take(places).tolist(), restart.take(places).tolist(), strict=True
    ):
        if column + needed > _MARGIN:
            pieces[place] = _CONTINUATION + pieces[place]
            column = len(_CONTINUATION) - 1
        column = column + needed if after < 0 else after
    return column


cook_for = functools.lru_cache(maxsize=4)(Cook)
