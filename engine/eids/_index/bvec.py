"""The .bvec index: its vectors, its file format, and reading only the entries that it passes."""

import codecs
import functools
from collections.abc import Callable

import numpy as np

from eids import _native
from eids._forest import (
    Array,
    Forest,
    Ids,
    Reading,
    count_up,
    read_forest,
    run_starts,
    where_true,
)
from eids._limits import Meter

MAGIC = bytes.fromhex("1CE738116EA288C8")
RECORD = np.dtype([("words", "<u4", 4), ("offset", "<i8")])

_HEAD_BASIS, _FUNCTOR_BASIS, _ARITY_FACTOR = 2166136261, 84696351, 1108378657
_PICKS = 32 * 31 * 30
_GAP_WORTH_A_READ = 8192
_MAX_READ_BYTES = 64 << 20

ReadAt = Callable[[int, int], bytes]  # size, offset


def _pick(hashed: int) -> int:
    bits = list(range(32))
    for place in range(3):
        hashed, step = divmod(hashed, 32 - place)
        bits[place], bits[place + step] = bits[place + step], bits[place]
    return 1 << bits[0] | 1 << bits[1] | 1 << bits[2]


@functools.cache
def _all_picks() -> Array:
    """`_pick` for every remainder, by following each of the three places through the swaps."""
    hashed = np.arange(_PICKS)
    swaps = [hashed % 32, 1 + hashed // 32 % 31, 2 + hashed // (32 * 31)]
    picks = np.zeros(_PICKS, np.int64)
    for place, bit in enumerate(swaps):
        for earlier in reversed(range(place)):
            bit = np.where(bit == swaps[earlier], earlier, bit)
        picks |= 1 << bit
    return picks.astype(np.uint32)


def _hash(text: str, basis: int) -> int:
    for byte in text.encode():
        basis = (basis ^ (byte - 256 if byte > 127 else byte)) * 16777619 & 0xFFFFFFFF
    return basis


def head_bits(head: str) -> int:
    """Of a head, or with the empty string, of having none."""
    return _pick(_hash(head, _HEAD_BASIS))


def functor_bits(functor: str, arity: int) -> int:
    return _pick(_hash(functor, _FUNCTOR_BASIS) + _ARITY_FACTOR * arity & 0xFFFFFFFF)


def vectors(forest: Forest) -> Array:
    """Four words for each entry."""
    arity = (forest.label & 3).astype(np.uint32)
    functors = forest.strings.hashes(forest.label >> 2, _FUNCTOR_BASIS) + arity * _ARITY_FACTOR
    heads = forest.strings.hashes(forest.head, _HEAD_BASIS)
    picks = _all_picks()
    own: Array = np.append(picks.take(functors % _PICKS) | picks.take(heads % _PICKS), np.uint32(0))
    below = np.zeros_like(own)  # like `own`, with a last word of zero for an absent child
    whole = own.copy()
    for level in forest.levels(where_true(arity > 0)):
        below[level] = np.bitwise_or.reduce(whole.take(forest.children.take(level, axis=1)))
        whole[level] |= below[level]
    count = forest.entry_count
    first, second, third = forest.children[:, :count]
    last = np.where(third >= 0, third, np.where(second >= 0, second, first))
    rest = below.take(first) | below.take(last) | np.where(third >= 0, whole.take(second), 0)
    return np.stack([own[:count], own.take(first), own.take(last), rest], axis=1)


def records(forest: Forest, base: int) -> bytes:
    """The index records of a forest whose text starts at `base` in its file."""
    assert forest.text
    table = np.empty(forest.entry_count, RECORD)
    table["words"] = vectors(forest)
    table["offset"] = forest.text[1][:-1] + np.int64(base)
    return table.tobytes()


def closing_record(file_size: int) -> bytes:
    return bytes(16) + file_size.to_bytes(8, "little")


def build_index(data: bytes) -> bytes:
    """The .bvec of a whole file of EIDS in UTF-8."""
    text = data.removeprefix(codecs.BOM_UTF8)
    reading = read_forest(text)
    if fault := reading.fault():
        raise fault
    return MAGIC + records(reading.forest, len(data) - len(text)) + closing_record(len(data))


class Index:
    def __init__(self, table: Array) -> None:
        self.words = table["words"][:-1]
        self._offsets = table["offset"]

    @classmethod
    def open(cls, data: bytes, file_size: int) -> "Index | None":
        """None unless `data` is a whole index of a file of this size."""
        if len(data) % RECORD.itemsize != len(MAGIC) or not data.startswith(MAGIC):
            return None
        if not data.endswith(closing_record(file_size)):
            return None
        return cls(np.frombuffer(data, RECORD, offset=len(MAGIC)))

    def read(self, rows: Ids, read_at: ReadAt, meter: Meter) -> Reading | None:
        """A forest of these entries. The index must have been checked against the file."""
        text = _read_spans(self._offsets[rows], self._offsets[rows + 1], read_at)
        return None if text is None else read_forest(text, meter=meter)


def _read_spans(starts: Array, ends: Array, read_at: ReadAt) -> bytes | None:
    """The spans joined, with near ones read together; None if that is too much or too little."""
    if not len(starts):
        return b""
    read_of = np.append(0, np.cumsum(starts[1:] - ends[:-1] > _GAP_WORTH_A_READ))
    firsts = run_starts(read_of).nonzero()[0]
    offsets = starts[firsts]
    sizes = ends[np.append(firsts[1:], len(ends)) - 1] - offsets
    if sizes.sum() > _MAX_READ_BYTES:
        return None
    data = b"".join(map(read_at, sizes.tolist(), offsets.tolist()))
    if len(data) != sizes.sum():
        return None
    shift = (np.cumsum(sizes) - sizes - offsets)[read_of]
    bounds = np.stack([starts + shift, ends + shift], axis=1).ravel()
    return _native.gather(data, bounds, count_up(len(starts)) * 2)
