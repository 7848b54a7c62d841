"""The heads and functors of a forest, by number.

A string of one character is numbered by its code point, so a font or a stroke table applies to
a column of heads directly. Longer strings are pooled and numbered from FIRST_POOLED.
"""

import functools
from collections.abc import Sequence

import numpy as np

from eids import _native
from eids._limits import Meter

from .arrays import NO_IDS, Array, Bytes, Ids, distinct, is_among

FIRST_POOLED = 0x110000
ABSENT = -1
_SCAN_BYTES = 1 << 18


class Strings:
    def __init__(
        self, pool: Bytes = b"", bounds: Bytes = b"", table: Bytes = b"", seed: int = _native.SEED
    ) -> None:
        self.stored = pool, bounds, table, seed
        self._pool = memoryview(pool)
        self._bound_bytes = bounds
        self._bounds = memoryview(bounds).cast("q")
        self.nbytes = len(pool) + len(bounds) + len(table)

    def number(self, text: str) -> int:
        """The string's number, or ABSENT."""
        return ord(text) if len(text) == 1 else self._pooled_number(text)

    def text(self, number: int) -> str:
        return chr(number) if number < FIRST_POOLED else self._pooled_text(number - FIRST_POOLED)

    def texts(self, numbers: Ids) -> list[str]:
        pooled = self._pooled_text
        return [chr(n) if n < FIRST_POOLED else pooled(n - FIRST_POOLED) for n in numbers.tolist()]

    def _pooled_number(self, text: str) -> int:
        return _native.find_string(*self.stored, text.encode())

    def _pooled_text(self, index: int) -> str:
        return str(self._pool[self._bounds[index] : self._bounds[index + 1]], "utf-8")

    @functools.cached_property
    def variation_sequences(self) -> dict[int, str]:
        """The strings of two characters that could be one, by number."""
        bounds, pool = (
            np.frombuffer(self._bound_bytes, np.int64),
            np.frombuffer(self._pool, np.uint8),
        )
        short = ((np.diff(bounds) >= 4) & (np.diff(bounds) <= 8)).nonzero()[0]
        ends = bounds[short + 1]
        selected = short[(pool[ends - 3] == 0xEF) | (pool[ends - 4] == 0xF3)].tolist()
        return {FIRST_POOLED + index: self._pooled_text(index) for index in selected}

    def narrow(self, numbers: Ids, literals: Sequence[str], meter: Meter) -> Ids:
        """Drop from sorted `numbers` strings that contain none of `literals`."""
        places = [NO_IDS]
        for literal in literals:
            needle = literal.encode()
            for start in range(0, len(self._pool), _SCAN_BYTES):
                meter.check()
                window = self._pool[start : start + _SCAN_BYTES + len(needle) - 1]
                places.append(np.frombuffer(_native.find_all(window, needle), np.int32) + start)
        bounds = np.frombuffer(self._bound_bytes, np.int64)
        pooled = bounds.searchsorted(np.concatenate(places), "right") - 1
        single = np.array([ord(literal) for literal in literals if len(literal) == 1], np.int64)
        found = distinct(np.concatenate([single, pooled + FIRST_POOLED]).astype(np.int32))
        return found.compress(is_among(found, numbers))

    def hashes(self, numbers: Ids, basis: int) -> Array:
        hashed = _native.hash_strings(self._pool, self._bound_bytes, numbers, basis)
        return np.frombuffer(hashed, np.uint32)
