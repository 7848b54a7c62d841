"""`--parts`: the nodes that contain given parts anywhere, without overlap."""

import operator
from collections import Counter

import numpy as np

from eids._errors import LimitError
from eids._forest import NO_IDS, Forest, Ids, distinct, is_among, where_true
from eids._limits import Meter

from .sets import Listed

_REMOVAL = ord("㇯") * 4 + 2  # whose second operand is taken away, and so is no part
_MAX_STATES = 1 << 15  # four state numbers are packed into 63 bits

# How many of each part can be had together. A state is the best such choices under a node.
_Counts = tuple[int, ...]
_State = frozenset[_Counts]


def with_parts(forest: Forest, parts: list[Ids], meter: Meter) -> Ids:
    """`parts` holds, for each part asked for, the nodes that are that part."""
    if not all(map(len, parts)):
        return NO_IDS
    needed = Counter(nodes.tobytes() for nodes in parts)
    parts = list({nodes.tobytes(): nodes for nodes in parts}.values())
    holders = [forest.containing(nodes, meter) for nodes in parts]
    found, *others = sorted(holders, key=len)
    for other in others:
        found = Listed(other, forest.node_count).keep(found)
        if not len(found):
            return found

    counts = list(needed.values())
    removals = forest.with_label(_REMOVAL, meter)
    if len(removals):
        doubtful = Listed(forest.containing(removals, meter), forest.node_count).keep(found)
        if len(doubtful):
            counter = _PartCounter(tuple(counts), meter)
            sure = counter.keep(forest, doubtful, list(zip(parts, holders, strict=True)))
            found = found.compress(is_among(found, sure) | ~is_among(found, doubtful))

    # Two subtrees overlap only if one holds the other, so most parts need no counting.
    contested = {index for index, count in enumerate(counts) if count > 1}
    if others:
        owners = [index for index, nodes in enumerate(parts) for _ in range(len(nodes))]
        every_part = np.concatenate(parts)
        for index, holding in enumerate(holders):
            outer = {owners[place] for place in is_among(every_part, holding).nonzero()[0].tolist()}
            if len(outer) > 1:
                contested |= outer | {index}
    if not contested:
        return found
    counter = _PartCounter(tuple(counts[index] for index in contested), meter)
    return counter.keep(forest, found, [(parts[index], holders[index]) for index in contested])


class _PartCounter:
    """Finds each node's state from its children's, a level at a time."""

    def __init__(self, needed: _Counts, meter: Meter) -> None:
        self._needed = needed
        self._meter = meter
        self._states: list[_State] = [frozenset([(0,) * len(needed)])]
        self._numbers = {self._states[0]: 0}
        self._sums: dict[tuple[int, int], int] = {}

    def keep(self, forest: Forest, candidates: Ids, parts: list[tuple[Ids, Ids]]) -> Ids:
        """`parts` holds each part's nodes and the nodes that contain it."""
        relevant = np.zeros(forest.node_count, np.bool_)
        for _, holders in parts:
            relevant[holders] = True
        if len(candidates) * 16 < sum(len(holders) for _, holders in parts):
            inside = forest.walk(candidates)[0]
            nodes = distinct(inside.compress(relevant.take(inside)))
        else:
            nodes = where_true(relevant)

        own = np.zeros(forest.node_count, np.int16)
        for index, (part_nodes, _) in enumerate(parts):
            alone = tuple(int(other == index) for other in range(len(parts)))
            for node in part_nodes.tolist():
                own[node] = self._number({*self._states[own[node]], alone})

        state = np.zeros(forest.node_count + 1, np.int16)  # the last is for an absent child
        weights = np.array([1 << 45, 1 << 30, 1 << 15], np.int64)
        for level in forest.levels(nodes):
            below = state.take(forest.children.take(level, axis=1))
            below[1, forest.label.take(level) == _REMOVAL] = 0
            keys = weights @ below + own.take(level)
            cases = distinct(keys)
            outcomes = np.array([self._outcome(key) for key in cases.tolist()], np.int16)
            state[level] = outcomes.take(cases.searchsorted(keys))
        complete = np.array([self._needed in each for each in self._states])
        return candidates.compress(complete.take(state.take(candidates)))

    def _outcome(self, key: int) -> int:
        """A node gives what its children give together, or else itself."""
        first, second, third, own = key >> 45, key >> 30 & 0x7FFF, key >> 15 & 0x7FFF, key & 0x7FFF
        below = self._sum(self._sum(first, second), third)
        return self._number({*self._states[below], *self._states[own]}) if own else below

    def _sum(self, left: int, right: int) -> int:
        if not left or not right:
            return left or right
        if (left, right) not in self._sums:
            self._sums[left, right] = self._sums[right, left] = self._number(
                {
                    tuple(map(min, map(operator.add, one, other), self._needed))
                    for one in self._states[left]
                    for other in self._states[right]
                }
            )
        return self._sums[left, right]

    def _number(self, choices: set[_Counts]) -> int:
        best: list[_Counts] = []
        for choice in sorted(choices, reverse=True):
            self._meter.check()
            if not any(all(map(operator.ge, better, choice)) for better in best):
                best.append(choice)
        state = frozenset(best)
        if state not in self._numbers:
            if len(self._states) == _MAX_STATES:
                raise LimitError("these parts combine in too many ways; ask for fewer")
            self._numbers[state] = len(self._states)
            self._states.append(state)
        return self._numbers[state]
