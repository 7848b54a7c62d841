"""A forest's descriptions as rules, which apply to a component wherever it occurs.

Rules name components by keys: a head's number, or for a group, which has no head, a hash.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from eids import _native
from eids._characters import ALL_REGIONS
from eids._forest import (
    ABSENT,
    Array,
    Forest,
    Mask,
    count_up,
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


def places_in(members: Array, keys: Array) -> Array:
    """Where `members` first have each key, or ABSENT. Sorting and bisecting would be slow."""
    members, flat = (np.ascontiguousarray(each, np.int64) for each in (members, keys))
    places = _native.first_places(members, flat, _native.SEED)
    return np.frombuffer(places, np.int32).reshape(keys.shape)


def is_in(keys: Array, members: Array) -> Mask:
    return places_in(members, keys) >= 0


def in_order(numbers: Array, places: Array) -> Array:
    """`places` by their `numbers`, and then by themselves. It is faster than a stable argsort."""
    return sorted_copy(numbers.astype(np.int64) << 32 | places) & 0xFFFFFFFF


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


def merged(rules: Rules, owners: Array) -> Rules:
    """Without repeats, and sorted by `owners`, which numbers the owner of each.

    An owner's first rule serves the regions that have none.
    """
    if not len(rules.owner):
        return rules
    identity = hashed(rules.owner, *rules.parts.T, rules.layouts, rules.kind)
    first, regions = places_in(identity, identity), rules.regions.copy()
    is_first = first == count_up(len(first))
    np.bitwise_or.at(regions, first[~is_first], regions[~is_first])
    kept = where_true(is_first)
    rules = rules._replace(regions=regions).take(in_order(owners.take(kept), kept))
    starts = where_true(run_starts(rules.owner))
    rules.regions[starts] |= ALL_REGIONS & ~np.bitwise_or.reduceat(rules.regions, starts)
    return rules
