"""Sets of a forest's nodes, in whichever form is cheapest to have."""

from collections.abc import Callable, Sequence

import numpy as np

from eids import _native
from eids._forest import INT32, Array, Ids, Mask, is_among, where_true


class NodeSet:
    """`size` guides the choice of method. It may be too large, but zero means empty."""

    __slots__ = ("size", "universe")
    size: int
    universe: int
    is_everything = False
    stored_bytes = 0

    def ids(self) -> Ids:
        """The members, sorted."""
        raise NotImplementedError

    def holds(self, nodes: Ids) -> Mask:
        raise NotImplementedError

    def keep(self, nodes: Ids, through: Ids | None = None, is_inside: bool = True) -> Ids:
        """Those that are members, or are not. With a column, what it holds for them is tested."""
        holds = self.holds(nodes if through is None else through.take(nodes))
        return nodes.compress(holds if is_inside else ~holds)


class Listed(NodeSet):
    __slots__ = ("_bits", "_ids", "stored_bytes")

    def __init__(self, ids: Ids, universe: int, bits: Array | None = None) -> None:
        self._ids = ids
        self._bits = bits
        self.size = size = len(ids)
        self.stored_bytes = size * 4
        self.universe = universe

    def ids(self) -> Ids:
        return self._ids

    def holds(self, nodes: Ids) -> Mask:
        if self.size == 1:
            equal: Mask = nodes == self._ids[0]
            return equal
        # A binary search costs about as much as marking 12 members or clearing 500 places.
        if len(nodes) * 12 < self.size + self.universe // 40:
            return is_among(nodes, self._ids)
        mask = np.zeros(self.universe, np.bool_)
        mask[self._ids.astype(np.intp)] = True
        return mask.take(nodes)

    def keep(self, nodes: Ids, through: Ids | None = None, is_inside: bool = True) -> Ids:
        kept = _native.sift(nodes, through, self._ids, self._bits, self.universe, is_inside)
        return np.frombuffer(kept, INT32)


class Labelled(Listed):
    """The nodes with one label. They are many, and the column tells them at once."""

    __slots__ = ("_column", "label")

    def __init__(self, ids: Ids, universe: int, column: Ids, label: int) -> None:
        super().__init__(ids, universe)
        self.stored_bytes = 0
        self._column = column
        self.label = label

    def holds(self, nodes: Ids) -> Mask:
        equal: Mask = self._column.take(nodes) == self.label
        return equal

    def keep(self, nodes: Ids, through: Ids | None = None, is_inside: bool = True) -> Ids:
        kept = _native.sift_by_label(nodes, through, self._column, self.label, is_inside)
        return np.frombuffer(kept, INT32)


class Described(NodeSet):
    """Known by a test on the forest's columns, and listed only on demand."""

    __slots__ = ("_list", "_test")

    def __init__(
        self, size: int, universe: int, listing: Callable[[], Ids], test: Callable[[Ids], Mask]
    ) -> None:
        self.size = size
        self.universe = universe
        self._list = listing
        self._test = test

    def ids(self) -> Ids:
        return self._list()

    def holds(self, nodes: Ids) -> Mask:
        return self._test(nodes)


class Complement(NodeSet):
    __slots__ = ("excluded", "is_everything", "stored_bytes")

    def __init__(self, excluded: NodeSet) -> None:
        self.excluded = excluded
        self.size = self.universe = excluded.universe
        self.is_everything = not excluded.size
        self.stored_bytes = excluded.stored_bytes

    def ids(self) -> Ids:
        if not self.excluded.size:
            return np.arange(self.universe, dtype=np.int32)
        mask = np.ones(self.universe, np.bool_)
        mask[self.excluded.ids()] = False
        return where_true(mask)

    def holds(self, nodes: Ids) -> Mask:
        return ~self.excluded.holds(nodes)

    def keep(self, nodes: Ids, through: Ids | None = None, is_inside: bool = True) -> Ids:
        return self.excluded.keep(nodes, through, not is_inside)


def complement(nodes: NodeSet) -> NodeSet:
    return nodes.excluded if isinstance(nodes, Complement) else Complement(nodes)


def intersection(left: NodeSet, right: NodeSet) -> NodeSet:
    if isinstance(left, Complement) and isinstance(right, Complement):
        return complement(union([left.excluded, right.excluded]))
    if isinstance(left, Complement) or (right.size < left.size):
        left, right = right, left
    if not left.size or right.is_everything:
        return left
    return Listed(right.keep(left.ids()), left.universe)


def union(sets: Sequence[NodeSet]) -> NodeSet:
    plain = [each for each in sets if each.size and not isinstance(each, Complement)]
    united = plain[0] if plain else None
    if len(plain) > 1:
        members = _native.unite([each.ids() for each in plain], plain[0].universe)
        united = Listed(np.frombuffer(members, INT32), plain[0].universe)
    excluded = None
    for each in sets:
        if isinstance(each, Complement):
            excluded = intersection(excluded, each.excluded) if excluded else each.excluded
    if excluded is None:
        return united or sets[0]
    return complement(intersection(excluded, Complement(united)) if united else excluded)
