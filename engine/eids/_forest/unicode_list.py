"""`-U`: a forest with an entry for every code point, whose functors are made on demand."""

import functools
from collections.abc import Sequence

import numpy as np

from eids import _native
from eids._limits import Meter
from eids._syntax import block_of, blocks

from .arrays import NO_IDS, Array, Ids, Postings, Rows, count_up
from .forest import Columns, Forest
from .strings import ABSENT, FIRST_POOLED, Strings

_STRINGS_AT_ONCE = 1 << 14


@functools.cache
def _by_code() -> Postings:
    codes = np.delete(count_up(FIRST_POOLED), slice(0xD800, 0xE000))
    places = count_up(len(codes) + 1)
    return Postings(codes, Rows(places, places[:-1]))


@functools.cache
def _pieces() -> tuple[bytes, Array, list[int]]:
    """The pieces of descriptions: nothing, a separator, and five groups, with their starts."""
    groups = [
        ["", ";"],
        [f"{number:04X}" for number in range(0x10000)],
        ["U+", *(f"U+{plane:X}" for plane in range(1, 17))],
        [*map(str, range(1000)), *(f"{number:03}" for number in range(1000))],
        ["", *map(str, range(1, FIRST_POOLED // 1000 + 1))],
        [name or "" for name in blocks()[1]],
    ]
    pieces = [piece for group in groups for piece in group]
    starts = np.cumsum(list(map(len, groups)))[:-1].tolist()
    return "".join(pieces).encode(), np.cumsum([0, *map(len, pieces)]), starts


class _Descriptions(Strings):
    """Pooled string n describes code point n, or with block fields alone, n's block."""

    def __init__(self, fields: str) -> None:
        super().__init__()
        self._fields = fields
        self._by_block = not fields.strip("b")

    def functors(self, codes: Ids) -> Ids:
        if self._by_block:
            starts, names = blocks()
            numbers = [
                FIRST_POOLED + start if name else ord(";")
                for start, name in zip(starts, names, strict=True)
            ]
            return np.array(numbers, np.int32).take(np.searchsorted(starts, codes, "right") - 1)
        numbers_by_code: Ids = codes + FIRST_POOLED
        if self._fields == "d":
            numbers_by_code[:10] = count_up(10) + ord("0")
        return numbers_by_code

    def spelled_out(self, numbers: Ids) -> Strings:
        """A pool with the strings of these pooled numbers, in their order."""
        codes, rows = numbers - FIRST_POOLED, []
        pieces, bounds, (hexadecimal, planes, decimal, thousands, names) = _pieces()
        is_first = np.ones(len(codes), np.bool_)
        for field in self._fields:
            if field == "x":
                chosen = [planes + (codes >> 16), hexadecimal + (codes & 0xFFFF)]
            elif field == "d":
                chosen = [
                    thousands + codes // 1000,
                    decimal + codes % 1000 + 1000 * (codes >= 1000),
                ]
            else:
                chosen = [names + np.searchsorted(blocks()[0], codes, "right") - 1]
            is_empty = bounds[chosen[-1]] == bounds[chosen[-1] + 1]
            rows += [np.where(is_first | is_empty, 0, 1), *chosen]
            is_first &= is_empty
        order = np.stack(rows, axis=1, dtype=np.int32)
        ends = np.append(0, sum(bounds[row + 1] - bounds[row] for row in rows)).cumsum()
        return Strings(_native.gather(pieces, bounds, order.ravel()), ends.tobytes())

    def texts(self, numbers: Ids) -> list[str]:
        if not len(numbers) or numbers.min() < FIRST_POOLED:
            return super().texts(numbers)
        return self.spelled_out(numbers).texts(count_up(len(numbers)) + FIRST_POOLED)

    def _pooled_text(self, index: int) -> str:
        pieces = []
        for field in self._fields:
            if field == "x":
                pieces.append(f"U+{index:04X}")
            elif field == "d":
                pieces.append(str(index))
            elif name := block_of(chr(index)):
                pieces.append(name)
        return ";".join(pieces)

    def _pooled_number(self, text: str) -> int:
        candidates = blocks()[0] if self._by_block else _codes_named_in(text)
        for code in candidates:
            if code < FIRST_POOLED and self._pooled_text(code) == text:
                return FIRST_POOLED + code
        return ABSENT

    def narrow(self, numbers: Ids, literals: Sequence[str], meter: Meter) -> Ids:
        kept = [numbers.compress(numbers < FIRST_POOLED)]
        for start in range(len(kept[0]), len(numbers), _STRINGS_AT_ONCE):
            block = numbers[start : start + _STRINGS_AT_ONCE]
            places = self.spelled_out(block).narrow(
                count_up(len(block)) + FIRST_POOLED, literals, meter
            )
            kept.append(block.take(places - FIRST_POOLED))
        return np.concatenate(kept)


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

        strings = self._descriptions = _Descriptions(fields)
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

    def spelled_out(self, entries: Ids) -> tuple[Forest, Ids]:
        count, label = len(entries), self.label[entries]
        pooled = (label >= FIRST_POOLED * 4).nonzero()[0]
        strings = self._descriptions.spelled_out(label[pooled] >> 2) if len(pooled) else Strings()
        label[pooled] = (count_up(len(pooled)) + FIRST_POOLED) * 4
        rest = (
            np.full((3, count), ABSENT, np.int32),
            np.ones(count, np.int32),
            np.zeros(count, np.int32),
        )
        return Forest(Columns(self.head[entries], label, *rest), strings, count), count_up(count)

    def descriptions(self, roots: Ids) -> list[str]:
        return list(map(self.description, roots.tolist()))

    def walk(self, roots: Ids) -> tuple[Ids, Ids]:
        return roots, np.zeros(len(roots), np.int32)
