"""Sets of a forest's nodes, in whichever form is cheapest to have."""

from collections.abc import Callable, Sequence

import numpy as np

from eids import _native
from eids._forest import INT32, Array, Ids, Mask, is_among, where_true

_TWO_ROWS = np.array([0, 1], INT32)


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

    def keep(self, nodes: Ids, through: Ids | None = None, is_inside: bool = True) -> Ids:
        """Those that are members, or are not. With a column, what it holds for them is tested."""
        holds = self.holds(nodes if through is None else through.take(nodes))
        return nodes.compress(holds if is_inside else ~holds)

    def is_everything(self) -> bool:
        return False

    def stored_bytes(self) -> int:
        return 0


class Listed(NodeSet):
    __slots__ = ("_bits", "_ids")

    def __init__(self, ids: Ids, universe: int, bits: Array | None = None) -> None:
        self._ids = ids
        self._bits = bits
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

    def keep(self, nodes: Ids, through: Ids | None = None, is_inside: bool = True) -> Ids:
        kept = _native.sift(nodes, through, self._ids, self._bits, self.universe, is_inside)
        return np.frombuffer(kept, INT32)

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

    def keep(self, nodes: Ids, through: Ids | None = None, is_inside: bool = True) -> Ids:
        return self.excluded.keep(nodes, through, not is_inside)

    def is_everything(self) -> bool:
        return not self.excluded.size

    def stored_bytes(self) -> int:
        return self.excluded.stored_bytes()


def set_of(nodes: Ids, universe: int) -> Listed:
    """The set of `nodes`, which may repeat and come in any order."""
    bounds = np.array([0, len(nodes) // 2, len(nodes)], INT32)  # any two rows get sorted together
    return Listed(
        np.frombuffer(_native.unite_rows(bounds, nodes, _TWO_ROWS, None, 1, 0, 0, universe), INT32),
        universe,
    )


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
