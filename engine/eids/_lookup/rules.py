"""A forest's descriptions as rules, which apply to a component wherever it occurs.

Rules name components by keys: a head's number, or for a group, which has no head, a hash.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from eids._characters import ALL_REGIONS
from eids._forest import (
    ABSENT,
    Array,
    Forest,
    Mask,
    count_up,
    distinct,
    run_starts,
    sorted_copy,
    where_true,
)

from .kernel import ALTERED, OVERLAID, PLAIN, TWIN
from .layouts import ALTERATIONS, LAYOUT_OF

GROUP_BIT, UNKNOWN_KEY = 1 << 62, -2
# Question marks, and the circled numbers that stand for some part of so many strokes.
UNKNOWN_HEADS = frozenset("?？〓" + "".join(map(chr, range(0x2460, 0x2474))))
_MIXER = np.uint64(0x9E3779B97F4A7C15)
_FEWEST_SLOT_BITS = 16
_ALIAS = ord("≡") * 4 + 1


class Rules(NamedTuple):
    """Parallel columns."""

    owner: Array
    parts: Array  # three for each, padded with ABSENT
    layouts: Array
    kind: Array
    regions: Array
    entry: Array  # that has this description, or ABSENT
    is_derived: Array  # and so written nowhere

    def take(self, rows: Array) -> "Rules":
        """A copy."""
        rows = rows.nonzero()[0] if rows.dtype == np.bool_ else rows
        return Rules(*(column.take(rows, axis=0) for column in self))


def joined(tables: Iterable[Rules]) -> Rules:
    return Rules(*map(np.concatenate, zip(*tables, strict=True)))


def hashed(*columns: Array) -> Array:
    mixed = np.zeros(len(columns[0]), np.uint64)
    for column in columns:
        mixed ^= column.astype(np.int64, copy=False).view(np.uint64)
        mixed *= _MIXER
        mixed ^= mixed >> np.uint64(29)
    return (mixed >> np.uint64(2)).view(np.int64)


def _slots(keys: Array, bits: int) -> Array:
    slots = keys.view(np.uint64) * _MIXER
    slots >>= np.uint64(64 - bits)
    return slots.view(np.int64)


def may_be_in(keys: Array, members: Array) -> Mask:
    """True of all that are, and of a few others."""
    bits = max(len(members).bit_length() + 3, _FEWEST_SLOT_BITS)
    table = np.zeros(1 << bits, np.bool_)
    table[_slots(members, bits)] = True
    return table.take(_slots(keys, bits))


def places_in(members: Array, keys: Array) -> Array:
    """Where the sorted, distinct `members` have each key, or ABSENT. Bisecting for all is slow."""
    bits = max(len(members).bit_length() + 2, _FEWEST_SLOT_BITS)
    table, padded = np.full(1 << bits, ABSENT, np.int32), np.append(members, ABSENT)
    table[_slots(members, bits)] = count_up(len(members))
    flat = keys.ravel()
    places = table.take(_slots(flat, bits))
    shared = where_true((padded.take(places) != flat) & (places >= 0))  # a slot with another key
    sought = members.searchsorted(flat[shared])
    places[shared] = np.where(padded[sought] == flat[shared], sought, ABSENT)
    return places.reshape(keys.shape)


def in_order(numbers: Array, places: Array) -> Array:
    """`places` by their `numbers`, and then by themselves. It is faster than a stable argsort."""
    return sorted_copy(numbers.astype(np.int64) << 32 | places) & 0xFFFFFFFF


def is_in(keys: Array, members: Array) -> Array:
    """np.isin would hold the interpreter's lock for long."""
    return places_in(distinct(members.ravel()), keys) >= 0


def kinds_of(layouts: Array) -> Array:
    kinds = np.where(layouts == LAYOUT_OF["⿻"], OVERLAID, PLAIN).astype(np.uint8)
    kinds[layouts & ALTERATIONS > 0] = ALTERED
    return kinds


def keys_of(forest: Forest) -> Array:
    """For each node, and last for an absent one."""
    keys = np.append(forest.head, ABSENT).astype(np.int64)
    is_unknown = np.isin(forest.head, list(map(ord, UNKNOWN_HEADS))) | (
        (forest.head < 0) & (forest.label == ord("?") * 4)
    )
    keys[:-1][is_unknown] = UNKNOWN_KEY
    for level in forest.levels(where_true((forest.head < 0) & ~is_unknown)):
        below = keys[forest.children[:, level]]
        keys[level] = hashed(forest.label[level], *below) | GROUP_BIT
    return keys


def _regions_of(forest: Forest) -> Array:
    """For each node, those of the entries that it is in."""
    if forest.regions is None:
        return np.full(forest.node_count, ALL_REGIONS, np.uint16)
    regions = np.zeros(forest.node_count + 1, np.uint16)
    regions[: forest.entry_count] = forest.regions
    for level in reversed(forest.levels(count_up(forest.node_count))):
        for children in forest.children[:, level]:
            np.bitwise_or.at(regions, children, regions[level])
    return regions


def rules_of(forest: Forest, keys: Array | None = None) -> Rules:
    keys = keys_of(forest) if keys is None else keys
    nodes = where_true(forest.label & 3 > 0)
    labels, layouts = forest.label[nodes], np.zeros(len(nodes), np.uint16)
    for operator, layout in LAYOUT_OF.items():
        layouts[labels >> 2 == ord(operator)] = layout
    kinds = kinds_of(layouts)
    kinds[labels & 3 == 1] = ALTERED
    kinds[labels == _ALIAS] = TWIN
    rules = Rules(
        keys[nodes],
        keys[forest.children[:, nodes]].T,
        layouts,
        kinds,
        _regions_of(forest)[nodes],
        np.where(nodes < forest.entry_count, nodes, ABSENT),
        np.zeros(len(nodes), np.bool_),
    )
    says_nothing = (rules.kind == TWIN) & (rules.parts[:, 0] == UNKNOWN_KEY)
    return rules.take((rules.owner != UNKNOWN_KEY) & ~says_nothing)


def merged(rules: Rules) -> Rules:
    """Sorted by owner and without repeats. An owner's first rule serves the regions with none."""
    if not len(rules.owner):
        return rules
    identity = hashed(rules.owner, *rules.parts.T, rules.layouts, rules.kind)
    order = identity.argsort()
    starts = where_true(run_starts(identity[order]))
    firsts, regions = np.minimum.reduceat(order, starts), np.zeros_like(rules.regions)
    regions[firsts] = np.bitwise_or.reduceat(rules.regions[order], starts)
    owners = places_in(distinct(rules.owner), rules.owner[firsts])
    rules = rules._replace(regions=regions).take(in_order(owners, firsts))
    starts = where_true(run_starts(rules.owner))
    rules.regions[starts] |= ALL_REGIONS & ~np.bitwise_or.reduceat(rules.regions, starts)
    return rules
