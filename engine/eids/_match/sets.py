"""Sets of a forest's nodes, in whichever form is cheapest to have."""

from collections.abc import Callable, Sequence

import numpy as np

from eids import _native
from eids._forest import Ids, Mask, distinct, is_among, where_true


class NodeSet:
    """`size` guides the choice of method. It may be too large, but zero means empty."""

    __slots__ = ("size", "universe")
    size: int
    universe: int

    def ids(self) -> Ids:
        """The members, sorted."""
        raise NotImplementedError

    def holds(self, nodes: Ids) -> Mask:
        raise NotImplementedError

    def keep(self, nodes: Ids) -> Ids:
        return nodes.compress(self.holds(nodes))

    def drop(self, nodes: Ids) -> Ids:
        return nodes.compress(~self.holds(nodes))

    def is_everything(self) -> bool:
        return False

    def stored_bytes(self) -> int:
        return 0


class Listed(NodeSet):
    __slots__ = ("_ids",)

    def __init__(self, ids: Ids, universe: int) -> None:
        self._ids = ids
        self.size = len(ids)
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

    def keep(self, nodes: Ids) -> Ids:
        return self._sift(nodes, True) if len(nodes) * 64 > self.size else super().keep(nodes)

    def drop(self, nodes: Ids) -> Ids:
        return self._sift(nodes, False) if len(nodes) * 64 > self.size else super().drop(nodes)

    def _sift(self, nodes: Ids, is_inside: bool) -> Ids:
        """In one pass, where numpy would need six."""
        return np.frombuffer(_native.sift(nodes, self._ids, self.universe, is_inside), np.int32)

    def stored_bytes(self) -> int:
        return self.size * 4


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
    __slots__ = ("excluded",)

    def __init__(self, excluded: NodeSet) -> None:
        self.excluded = excluded
        self.size = self.universe = excluded.universe

    def ids(self) -> Ids:
        if not self.excluded.size:
            return np.arange(self.universe, dtype=np.int32)
        mask = np.ones(self.universe, np.bool_)
        mask[self.excluded.ids()] = False
        return where_true(mask)

    def holds(self, nodes: Ids) -> Mask:
        return ~self.excluded.holds(nodes)

    def keep(self, nodes: Ids) -> Ids:
        return self.excluded.drop(nodes)

    def is_everything(self) -> bool:
        return not self.excluded.size

    def stored_bytes(self) -> int:
        return self.excluded.stored_bytes()


def set_of(nodes: Ids, universe: int) -> Listed:
    """The set of `nodes`, which may repeat and come in any order."""
    if len(nodes) * 3 < universe:
        return Listed(distinct(nodes), universe)
    mask = np.zeros(universe, np.bool_)
    mask[nodes] = True
    return Listed(where_true(mask), universe)


def complement(nodes: NodeSet) -> NodeSet:
    return nodes.excluded if isinstance(nodes, Complement) else Complement(nodes)


def intersection(left: NodeSet, right: NodeSet) -> NodeSet:
    if isinstance(left, Complement) and isinstance(right, Complement):
        return complement(union([left.excluded, right.excluded]))
    if isinstance(left, Complement) or (right.size < left.size):
        left, right = right, left
    if not left.size or right.is_everything():
        return left
    return Listed(right.keep(left.ids()), left.universe)


def union(sets: Sequence[NodeSet]) -> NodeSet:
    plain = [each for each in sets if each.size and not isinstance(each, Complement)]
    united = plain[0] if plain else None
    if len(plain) > 1:
        united = set_of(np.concatenate([each.ids() for each in plain]), plain[0].universe)
    excluded = None
    for each in sets:
        if isinstance(each, Complement):
            excluded = intersection(excluded, each.excluded) if excluded else each.excluded
    if excluded is None:
        return united or sets[0]
    return complement(intersection(excluded, Complement(united)) if united else excluded)
