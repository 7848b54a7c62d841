"""Sorted id arrays, and postings that map a key to one."""

from typing import TYPE_CHECKING, Any

import numpy as np

from eids import _native

if TYPE_CHECKING:
    from numpy.typing import NDArray

    Ids = NDArray[np.int32]
    Mask = NDArray[np.bool_]
    Array = NDArray[Any]
else:
    Ids = Mask = Array = np.ndarray
Bytes = bytes | memoryview

INT32 = np.dtype(np.int32)  # saves looking it up at each call
NO_IDS: Ids = np.empty(0, np.int32)


def count_up(stop: int) -> Ids:
    return np.arange(stop, dtype=np.int32)


def where_true(mask: Mask) -> Ids:
    return mask.nonzero()[0].astype(np.int32)


def run_starts(values: Array) -> Mask:
    """True wherever a value differs from the one before it."""
    starts = np.empty(len(values), np.bool_)
    starts[:1] = True
    np.not_equal(values[1:], values[:-1], out=starts[1:])
    return starts


def sorted_copy(values: Array) -> Array:
    values = values.copy()
    values.sort()
    return values


def distinct(values: Array) -> Array:
    values = sorted_copy(values)
    return values.compress(run_starts(values))


def is_among(values: Ids, ids: Ids) -> Mask:
    """Which `values` the sorted `ids` hold."""
    if not len(ids):
        return np.zeros(len(values), np.bool_)
    found: Mask = ids.take(ids.searchsorted(values), mode="clip") == values
    return found


def _sorted_pairs(keys: Array, values: Array) -> tuple[Ids, Ids]:
    """Without repeats. Sorting packed pairs is several times faster than a stable argsort."""
    halves = np.empty((len(keys), 2), "<i4")
    halves[:, 0], halves[:, 1] = values, keys
    pairs = halves.view("<i8").ravel()
    pairs.sort()
    if not (fresh := run_starts(pairs)).all():
        halves = pairs.compress(fresh).view("<i4").reshape(-1, 2)
    return halves[:, 1], halves[:, 0].astype(np.int32)


class Rows:
    """Sorted ids for each key from 0 up."""

    def __init__(self, bounds: Ids, values: Ids) -> None:
        self.bounds = bounds
        self.values = values
        self.nbytes = bounds.nbytes + values.nbytes
        self._bounds = bounds.data  # gives Python ints, which slice faster

    @classmethod
    def group(cls, keys: Array, values: Array, key_count: int) -> "Rows":
        keys, values = _sorted_pairs(keys, values)
        bounds = np.zeros(key_count + 1, np.int32)
        starts = run_starts(keys).nonzero()[0]
        bounds[1:][keys[starts]] = np.append(starts, len(keys))[1:]
        np.maximum.accumulate(bounds, out=bounds)  # a key without ids ends where the last did
        return cls(bounds, values)

    def row(self, key: int) -> Ids:
        return self.values[self._bounds[key] : self._bounds[key + 1]]

    def length(self, key: int) -> int:
        return self._bounds[key + 1] - self._bounds[key]

    def joined(self, keys: Ids) -> Ids:
        return np.frombuffer(_native.gather(self.values, self.bounds, keys), np.int32)


class Postings:
    """Sorted ids for each of a sparse set of keys."""

    def __init__(self, keys: Ids, rows: Rows) -> None:
        self.keys = keys
        self.nbytes = keys.nbytes + rows.nbytes
        self._keys, self._bounds = keys.data, rows.bounds.data
        self.rows = rows

    @classmethod
    def of_column(cls, column: Ids) -> "Postings":
        """Where each value of the column stands; negative values are left out."""
        places = (column >= 0).nonzero()[0]
        keys, values = _sorted_pairs(column.take(places), places)
        starts = where_true(run_starts(keys))
        return cls(keys[starts], Rows(np.append(starts, np.int32(len(keys))), values))

    def find(self, key: int) -> Ids:
        return self.rows.values[_native.row_of(self._keys, self._bounds, key)]

    def find_all(self, keys: Ids) -> Ids:
        if not len(self.keys):
            return NO_IDS
        places = self.keys.searchsorted(keys)
        places = places.compress(self.keys.take(places, mode="clip") == keys)
        return sorted_copy(self.rows.joined(places.astype(np.int32)))
