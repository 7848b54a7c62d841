"""`-U`: a forest with an entry for every code point, whose functors are made on demand."""

import functools
from bisect import bisect_right
from collections.abc import Sequence

import numpy as np

from eids._limits import Meter

from .arrays import NO_IDS, Ids, Postings, Rows, count_up
from .forest import Columns, Forest
from .strings import ABSENT, FIRST_POOLED, Strings


@functools.cache
def _blocks() -> tuple[list[int], list[str | None]]:
    from fontTools.unicodedata import Blocks

    return Blocks.RANGES, [None if name == "No_Block" else name for name in Blocks.VALUES]


@functools.cache
def _by_code() -> Postings:
    codes = np.delete(count_up(FIRST_POOLED), slice(0xD800, 0xE000))
    places = count_up(len(codes) + 1)
    return Postings(codes, Rows(places, places[:-1]))


class _Descriptions(Strings):
    """Pooled string n describes code point n, or with block fields alone, n's block."""

    def __init__(self, fields: str) -> None:
        super().__init__()
        self._fields = fields
        self._by_block = not fields.strip("b")

    def functors(self, codes: Ids) -> Ids:
        if self._by_block:
            starts, names = _blocks()
            numbers = [
                FIRST_POOLED + start if name else ord(";")
                for start, name in zip(starts, names, strict=True)
            ]
            return np.array(numbers, np.int32).take(np.searchsorted(starts, codes, "right") - 1)
        numbers_by_code: Ids = codes + FIRST_POOLED
        if self._fields == "d":
            numbers_by_code[:10] = count_up(10) + ord("0")
        return numbers_by_code

    def texts(self, numbers: Ids) -> list[str]:
        if not len(numbers) or numbers.min() < FIRST_POOLED or "b" in self._fields:
            return super().texts(numbers)
        form = ";".join("U+%04X" if field == "x" else "%d" for field in self._fields) + "\n"
        codes = (numbers - FIRST_POOLED).repeat(len(self._fields))
        return (form * len(numbers) % tuple(codes.tolist())).split()

    def _pooled_text(self, index: int) -> str:
        pieces = []
        for field in self._fields:
            if field == "x":
                pieces.append(f"U+{index:04X}")
            elif field == "d":
                pieces.append(str(index))
            else:
                starts, names = _blocks()
                if name := names[bisect_right(starts, index) - 1]:
                    pieces.append(name)
        return ";".join(pieces)

    def _pooled_number(self, text: str) -> int:
        candidates = _blocks()[0] if self._by_block else _codes_named_in(text)
        for code in candidates:
            if code < FIRST_POOLED and self._pooled_text(code) == text:
                return FIRST_POOLED + code
        return ABSENT

    def narrow(self, numbers: Ids, literals: Sequence[str], meter: Meter) -> Ids:
        return numbers


def _codes_named_in(text: str) -> list[int]:
    codes = []
    for piece in text.split(";"):
        try:
            codes.append(abs(int(piece[2:], 16) if piece.startswith("U+") else int(piece)))
        except ValueError:
            continue
    return codes


class UnicodeList(Forest):
    def __init__(self, fields: str) -> None:
        codes = _by_code().keys

        def constant(value: int, *rows: int) -> Ids:
            return np.broadcast_to(np.int32(value), (*rows, len(codes)))

        strings = _Descriptions(fields)
        label = strings.functors(codes) * 4 if fields else constant(ord(";") * 4)
        columns = Columns(codes, label, constant(ABSENT, 3), constant(1), constant(0))
        super().__init__(columns, strings, len(codes))
        self.lasting = True

    def by_head(self, meter: Meter) -> Postings:
        return _by_code()

    def headless_with_label(self, label: int, meter: Meter) -> Ids:
        return NO_IDS

    def containing(self, nodes: Ids, meter: Meter) -> Ids:
        return nodes

    def walk(self, roots: Ids) -> tuple[Ids, Ids]:
        return roots, np.zeros(len(roots), np.int32)
