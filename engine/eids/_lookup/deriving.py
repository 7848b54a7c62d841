"""The rules that follow from written ones: of twins, of regroupings, and of runs in a row."""

from collections.abc import Iterator

import numpy as np

from eids._characters import ALL_REGIONS
from eids._forest import ABSENT, FIRST_POOLED, NO_IDS, Array, Mask, distinct, where_true

from .kernel import PLAIN, RUN, TWIN
from .layouts import (
    ACROSS,
    DOWN,
    FRAMES,
    LAYOUT_OF,
    REGROUPED,
    REGROUPING_DEPTH,
    ROWS,
    FormOf,
    regroupings,
)
from .rules import (
    GROUP_BIT,
    UNKNOWN_KEY,
    Rules,
    hashed,
    in_order,
    is_in,
    joined,
    kinds_of,
    places_in,
)

# Characters that open to take a part in their middle: each with its layout and its two halves.
_WRAPPERS = ("行⿲彳亍", "衣⿳亠𧘇", "辡⿲辛辛", "弜⿲弓弓")


class Twins:
    """The codes of each shape. One of them stands for all, however long the chain of aliases."""

    def __init__(self, *tables: Rules) -> None:
        aliases = joined(rules.take(rules.kind == TWIN) for rules in tables)
        owners = aliases.owner.tolist()
        aliased, above = set(owners), dict[int, int]()

        def top(key: int) -> int:
            while (parent := above.get(key, key)) != key:
                above[key] = above.get(parent, parent)
                key = above[key]
            return key

        def strangeness(key: int) -> tuple[bool, bool, bool, int]:
            return key >= GROUP_BIT, key >= FIRST_POOLED, key in aliased, key

        for pair in zip(owners, aliases.parts[:, 0].tolist(), strict=True):
            usual, other = sorted(map(top, pair), key=strangeness)
            if usual != other:
                above[other] = usual
        self._others = np.array(sorted(above), np.int64)
        self._usual = np.array([*map(top, self._others.tolist())], np.int64)

    def of(self, keys: Array) -> Array:
        places = places_in(self._others, keys)
        keys, is_other = keys.copy(), places >= 0
        keys[is_other] = self._usual[places[is_other]]
        return keys

    def gathered(self, rules: Rules, is_wanted: Mask | bool = True) -> Rules:
        """Without the aliases, and with each rule given to the code that stands for all."""
        owner, is_kept = self.of(rules.owner), (rules.kind != TWIN) & is_wanted
        is_moved = owner != rules.owner
        rules = rules._replace(owner=owner, entry=np.where(is_moved, ABSENT, rules.entry))
        return rules.take(
            np.append(where_true(is_kept & ~is_moved), where_true(is_kept & is_moved))
        )

    def rules(self) -> Rules:
        parts = np.full((len(self._others), 3), ABSENT, np.int64)
        parts[:, 0] = self._usual
        rules = _unwritten(self._others, parts, np.zeros(len(parts), np.uint16))
        return rules._replace(kind=np.full(len(parts), TWIN, np.uint8))


def _unwritten(owners: Array, parts: Array, layouts: Array) -> Rules:
    return Rules(
        owners,
        parts,
        layouts,
        kinds_of(layouts),
        np.full(len(parts), ALL_REGIONS, np.uint16),
        np.full(len(parts), ABSENT, np.int32),
        np.ones(len(parts), np.bool_),
    )


def wrapped_and_unwrapped(rules: Rules) -> Iterator[Rules]:
    """⿲彳X亍 is ⿴行X, whichever of them a forest has."""
    one, _, three = rules.parts.T
    for wrapper, row, first, last in map(list, _WRAPPERS):
        is_open = (rules.layouts == LAYOUT_OF[row]) & (one == ord(first)) & (three == ord(last))
        wrapped = rules.take(is_open)
        wrapped.parts[:, ::2], wrapped.layouts[:] = (ord(wrapper), ABSENT), LAYOUT_OF["⿴"]
        unwrapped = rules.take((rules.layouts == LAYOUT_OF["⿴"]) & (one == ord(wrapper)))
        unwrapped.parts[:, ::2], unwrapped.layouts[:] = (ord(first), ord(last)), LAYOUT_OF[row]
        yield from (wrapped, unwrapped)


def regrouped(own: Rules, written: Rules, twins: Twins) -> Iterator[Rules]:
    """What layouts.py makes of `own`, whose parts are described by `written`."""
    is_plain = (written.kind == PLAIN) & (written.parts[:, 1] != ABSENT)
    can_open = is_plain & (written.layouts & (ROWS | FRAMES) > 0)
    for _ in range(REGROUPING_DEPTH):
        is_pair = (own.parts[:, 1] != ABSENT) & (own.parts[:, 2] == ABSENT)
        own = own.take((own.layouts & REGROUPED > 0) & is_pair)
        own = own._replace(parts=twins.of(own.parts))
        of_parts = written.take(can_open & is_in(written.owner, own.parts))
        more, own = _regrouped_once(own, of_parts)
        yield from (more, own)


def _regrouped_once(own: Rules, written: Rules) -> tuple[Rules, Rules]:
    """The new rules of the same owners, and those of the groups that they need.

    Each rule is paired with the descriptions of its parts. The pairings that have the same layouts
    are regrouped as one, with a column in the place of each part.
    """
    rows, firsts = _equal_pairs(own.parts[:, 0], written.owner)
    is_stack = own.layouts[rows] == DOWN  # the others do not open their second part
    is_grid = is_stack & (written.layouts[firsts] == ACROSS)
    grids, seconds = _equal_pairs(np.where(is_grid, own.parts[rows, 1], ABSENT), written.owner)
    pairings = np.append(grids, where_true(~is_stack))
    rows, firsts, seconds = rows[pairings], firsts[pairings], np.append(seconds, firsts[~is_stack])
    looks = written.layouts.astype(np.int64) << 1 | (written.parts[:, 2] != ABSENT)
    kinds = hashed(own.layouts[rows], looks[firsts], looks[seconds])
    more, places, groups = [own.take(NO_IDS)], [NO_IDS], [own.take(NO_IDS)]
    for kind in distinct(kinds):
        alike = where_true(kinds == kind)
        sources = own.take(rows[alike])
        descriptions = _as_form(written.take(firsts[alike])), _as_form(written.take(seconds[alike]))
        for made in _regrouped_alike(sources, descriptions, groups):
            more.append(made)
            places.append(alike)
    place = np.concatenate(places)
    return joined(more).take(np.lexsort((place, pairings[place]))), joined(groups)


def _regrouped_alike(
    rules: Rules, descriptions: tuple[FormOf[Array], FormOf[Array]], groups: list[Rules]
) -> list[Rules]:
    """Each has a rule for each of `rules`. Those of their new parts are added to `groups`."""
    form = _as_form(rules)

    def forms_of(part: Array) -> list[FormOf[Array]]:
        return [descriptions[0 if part is form[1][0] else 1]]

    def group(inner: FormOf[Array]) -> Array:
        made = _with_form(rules, inner)
        keys = hashed(*made.parts.T, made.layouts) | GROUP_BIT
        groups.append(_unwritten(keys, made.parts, made.layouts))
        return keys

    return [_with_form(rules, other) for other in regroupings(form, forms_of, group)]


def _as_form(alike: Rules) -> FormOf[Array]:
    return int(alike.layouts[0]), tuple(part for part in alike.parts.T if part[0] != ABSENT)


def _with_form(rules: Rules, form: FormOf[Array]) -> Rules:
    parts, layouts = np.full_like(rules.parts, ABSENT), np.full_like(rules.layouts, form[0])
    parts.T[: len(form[1])] = form[1]
    return rules._replace(parts=parts, layouts=layouts, kind=kinds_of(layouts))


def _equal_pairs(left: Array, right: Array) -> tuple[Array, Array]:
    """All the places i and j at which left[i] is right[j]."""
    rights = where_true(is_in(right, left))
    right = right[rights]
    of_left, of_right = places_in(right, left), places_in(right, right)
    lefts = where_true(of_left >= 0)
    order, counts = in_order(of_right, rights), np.bincount(of_right)
    end, counts = counts.cumsum()[of_left[lefts]], counts[of_left[lefts]]
    rows = np.arange(len(lefts)).repeat(counts)
    return lefts[rows], order[np.arange(len(rows)) + (end - counts.cumsum())[rows]]


def runs(own: Rules, written: Rules, twins: Twins) -> Rules:
    """In a row of three, two neighbours may look like a component: 湘 is also ⿰沐目."""

    def rows_of(rules: Rules, are_triples: bool = False) -> Rules:
        is_row = (rules.layouts & ROWS > 0) & (rules.kind == PLAIN) & (rules.parts[:, 1] != ABSENT)
        rules = rules.take(is_row & ((rules.parts[:, 2] != ABSENT) == are_triples))
        return rules._replace(parts=twins.of(rules.parts))

    pairs, own_pairs, triples = rows_of(written), rows_of(own), [rows_of(own, are_triples=True)]
    owners = hashed(pairs.owner, pairs.layouts)
    for side in (0, 1):
        outer, inner = _equal_pairs(hashed(own_pairs.parts[:, side], own_pairs.layouts), owners)
        opened = own_pairs.take(outer)
        opened.parts[:, 2 - 2 * side] = opened.parts[:, 1 - side]
        opened.parts[:, side : side + 2] = pairs.parts[inner, :2]
        triples.append(opened._replace(regions=opened.regions & pairs.regions[inner]))
    row = joined(triples)
    sides = np.concatenate([np.full(len(each.owner), n) for n, each in enumerate(triples, -1)])
    first, second, _ = pairs.parts.T
    is_named = (pairs.owner < GROUP_BIT) & (first != UNKNOWN_KEY) & (second != UNKNOWN_KEY)
    shapes, found = np.where(is_named, hashed(pairs.layouts, first, second), ABSENT), []
    for side in (0, 1):
        rows = where_true((sides != side) & (row.regions > 0))  # the others are as they were
        run, name = _equal_pairs(
            hashed(row.layouts[rows], *row.parts[rows, side : side + 2].T), shapes
        )
        closed = row.take(rows[run])
        closed.parts[:, 1 - side] = closed.parts[:, 2 - 2 * side]
        closed.parts[:, side], closed.parts[:, 2], closed.kind[:] = pairs.owner[name], ABSENT, RUN
        found.append(closed)
    return joined(found)
