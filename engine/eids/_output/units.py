"""The units of cooked output: heads and functors spelled, coloured and measured, many at once."""

import itertools
import re
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from eids._forest import FIRST_POOLED, Array, Ids, Strings, distinct
from eids._syntax import ALIASES, HEAD, ROOT_HEAD, SYRUP, Speller, width

_COLOURS = (32, 35, 36, 33, 37, 37, 37)  # by kind of unit
_LINE_END = re.compile("[\n\f]")
_FIELD = re.compile("(%[0-9]*[cX])")
_HEX_DIGITS = np.frombuffer(b"0123456789ABCDEF", np.uint8)
_ALIAS_NAMES = frozenset(ALIASES.values())
_MAX_REMEMBERED = 20_000
_WORTH_ARRAYS = 16
_UNKNOWN, _SPECIAL = 0, -1  # beside a character's width plus one

# Within each range, all characters are spelled alike and at the same length.
_IDEOGRAPHS = ((0x3400, 0x4DC0), (0x4E00, 0xA000), (0x20000, 0x3FFFE))
_OF_ANY_WIDTH = ((0xA000, 0xD800), (0x10000, 0x20000), (0x3FFFE, 0x100000), (0x100000, 0x110000))


def key_of(kind: Any, string: Any) -> Any:
    """Sorts by kind, then by string. ABSENT gives a negative key."""
    return kind << 32 | string


class Unit(NamedTuple):
    text: bytes
    reach: int = 0  # the width that must fit on the line
    restart: int = -1  # the column after it, if it holds a line's end

    @property
    def measures(self) -> tuple[int, int, int]:
        return len(self.text), self.reach, self.restart


class Units:
    """Units by number."""

    def __init__(self) -> None:
        self.count = 0
        self._texts: list[bytes] = []
        self._tables: list[Array] = []
        self._loose: list[tuple[int, int, int]] = []

    def add(self, unit: Unit) -> int:
        self._texts.append(unit.text)
        self._loose.append(unit.measures)
        self.count += 1
        return self.count - 1

    def add_many(self, texts: bytes, measures: Array) -> None:
        """`measures` has a row each for lengths, reaches and restarts."""
        self._gather_loose()
        self._texts.append(texts)
        self._tables.append(measures)
        self.count += measures.shape[1]

    def _gather_loose(self) -> None:
        if self._loose:
            self._tables.append(np.array(self._loose).T)
            self._loose = []

    def columns(self) -> tuple[bytes, Array]:
        """All texts joined, and all measures."""
        self._gather_loose()
        return b"".join(self._texts), np.concatenate(self._tables, axis=1)


class UnitMaker:
    def __init__(self, speller: Speller, colour: bool, wraps: bool) -> None:
        self._speller = speller
        self._colour = colour
        self._wraps = wraps
        self._characters: dict[int, Unit] = {}
        self._widths: dict[str, Array] = {}  # by closing bracket, then by code point
        alike = [*_IDEOGRAPHS]
        alike += [r for r in _OF_ANY_WIDTH if not wraps or "%c" not in speller.form(r[0], HEAD)]
        spans = [(kind, *span) for kind in (HEAD, ROOT_HEAD, SYRUP) for span in alike]
        spans += [(kind, FIRST_POOLED, 1 << 31) for kind in range(SYRUP)]
        self._edges = np.array([key_of(k, edge) for k, *span in sorted(spans) for edge in span])

    def prefix(self, names: Sequence[str]) -> Unit:
        text = "".join(self._speller.bracketed(name, "::") for name in names)
        return self._dress(text, 1, bare=False)

    def spell(self, strings: Strings, keys: Array) -> Units:
        """Unit i is for the sorted `keys[i]`."""
        units = Units()
        cuts = [0, *keys.searchsorted(self._edges).tolist(), len(keys)]
        for place, (start, stop) in enumerate(itertools.pairwise(cuts)):
            if start == stop:
                continue
            if place % 2 == 0 or stop - start < _WORTH_ARRAYS:
                for key in keys[start:stop].tolist():
                    units.add(self._unit(strings, key))
                continue
            kind, first = divmod(keys.item(start), 1 << 32)
            numbers = keys[start:stop].astype(np.int32)
            if first < FIRST_POOLED:
                units.add_many(*self._alike_characters(strings, numbers, kind))
            else:
                units.add_many(*self._long_strings(strings, numbers, kind))
        return units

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

    def _alike_characters(self, strings: Strings, codes: Ids, kind: int) -> tuple[bytes, Array]:
        first = codes.item(0)
        form = self._coloured(self._speller.form(first, kind), kind, kind == SYRUP)
        before, field, _ = _FIELD.split(form)
        table = np.tile(_code_points(form % first), (len(codes), 1))
        for place in range(shown := len(field % first)):
            digits = codes >> 4 * (shown - 1 - place) & 15
            table[:, len(before) + place] = codes if field == "%c" else _HEX_DIGITS.take(digits)
        measures = np.array([self._unit(strings, key_of(kind, first)).measures]).T
        return str(table.data, "utf-32-le").encode(), measures.repeat(len(codes), axis=1)

    def _long_strings(self, strings: Strings, numbers: Ids, kind: int) -> tuple[bytes, Array]:
        """Most need only their brackets. The others are then spelled one by one."""
        texts = strings.texts(numbers)
        opener, closer = self._speller.brackets[kind][0], self._speller.brackets[kind][1]
        start = self._coloured(opener, kind, bare=False)
        spelled = [f"{start}{text}{closer}".encode() for text in texts]
        lengths = np.fromiter(map(len, texts), np.int64, len(texts))
        starts = lengths.cumsum() - lengths
        widths = self._widths_plus_one(_code_points("".join(texts)), closer)
        measures = np.full((3, len(texts)), -1)
        measures[0] = np.fromiter(map(len, spelled), np.int64, len(texts))
        measures[1] = np.add.reduceat(widths, starts, dtype=np.int64) - lengths
        measures[1] += width(opener + closer)
        special = (np.minimum.reduceat(widths, starts) == _SPECIAL).nonzero()[0].tolist()
        for place in special + list(map(texts.index, _ALIAS_NAMES.intersection(texts))):
            unit = self._unit(strings, key_of(kind, numbers.item(place)))
            spelled[place], measures[:, place] = unit.text, unit.measures
        return b"".join(spelled), measures

    def _widths_plus_one(self, codes: Array, closer: str) -> Array:
        if closer not in self._widths:
            self._widths[closer] = np.zeros(FIRST_POOLED, np.int8)
        known = self._widths[closer]
        for code in distinct(codes.compress(known.take(codes) == _UNKNOWN)).tolist():
            character = chr(code)
            is_special = character in f"{closer}\n\f" or self._speller.escapes(character)
            known[code] = _SPECIAL if is_special else width(character) + 1
        widths: Array = known.take(codes)
        return widths


def _code_points(text: str) -> Array:
    return np.frombuffer(text.encode("utf-32-le"), "<u4")
