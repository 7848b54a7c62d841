"""A compiled query, and the hits that it finds in a forest."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from eids._characters import UNKNOWN, Coverage, commonness_then_strokes, region_bit, strokes_of
from eids._forest import ABSENT, Array, Forest, Ids, is_among, run_starts, where_true
from eids._limits import MAX_WORKING_BYTES, Meter, too_large
from eids._pattern import Term
from eids._syntax import Problem

from .bindings import bind
from .matcher import Matcher

FITS = ("same", "contains", "near")
SAME, CONTAINS, NEAR = range(3)
_ROWS_AT_ONCE = 1 << 17


class Fits(NamedTuple):
    """What a lookup says of its hits."""

    kinds: Sequence[int]  # places in FITS; none, for hits by sight alone
    ranks: Sequence[int]  # the lower the better, in any forest
    parts: Sequence[tuple[int, ...]]  # what each typed part matched, or a negative number
    head_of: Callable[[int], int]  # turns those into heads
    warnings: Sequence[Problem]  # about what could not be read
    likenesses: Sequence[float] = ()  # of hits by sight

    def part(self, rows: slice | Array) -> "Fits":
        kinds, ranks, parts, head_of, warnings, likenesses = self
        if isinstance(rows, slice):
            return Fits(kinds[rows], ranks[rows], parts[rows], head_of, warnings, likenesses[rows])

        def chosen(column: Sequence[Any]) -> Sequence[Any]:
            return column and [column[row] for row in rows]

        return Fits(
            chosen(kinds), chosen(ranks), chosen(parts), head_of, warnings, chosen(likenesses)
        )


class Hits(NamedTuple):
    """The arrays are parallel. With `rules`, an entry stands once for each that it matches."""

    forest: Forest
    entries: Ids
    rules: Ids | None = None
    bindings: dict[str, Ids] | None = None  # nodes, or ABSENT where a variable stayed unbound
    fits: Fits | None = None
    classes: "Classes | None" = None  # where each entry still stands for all its rules

    @staticmethod
    def joined(found: Sequence["Hits"]) -> "Hits":
        """Those of several lookups in one forest, for rendering at once."""
        fits = [hits.fits for hits in found if hits.fits]
        kinds = [kind for each in fits for kind in each.kinds]
        ranks = [rank for each in fits for rank in each.ranks]
        parts = [part for each in fits for part in each.parts]
        entries = np.concatenate([hits.entries for hits in found])
        return Hits(found[0].forest, entries, fits=Fits(kinds, ranks, parts, fits[0].head_of, ()))

    def part(self, rows: slice | Array) -> "Hits":
        forest, entries, rules, bindings, fits, classes = self
        return Hits(
            forest,
            entries[rows],
            None if rules is None else rules[rows],
            bindings and {name: nodes[rows] for name, nodes in bindings.items()},
            fits and fits.part(rows),
            classes,
        )


class Narrowing(NamedTuple):
    """What a hit must be, beside matching."""

    strokes: tuple[int, int] | None = None
    region: str | None = None
    among: tuple[tuple[Coverage, ...], ...] = ()  # its head is in one of each group

    def keep(self, forest: Forest, entries: Ids) -> Ids:
        if self.region and forest.regions is not None:
            entries = entries.compress(forest.regions.take(entries) & region_bit(self.region))
        if self.strokes:
            strokes = strokes_of(forest.head.take(entries), self.region)
            least, most = min(self.strokes[0], UNKNOWN), min(self.strokes[1], UNKNOWN - 1)
            entries = entries.compress((strokes >= least) & (strokes <= most))
        for group in self.among:
            heads = forest.head.take(entries)
            is_in = np.zeros(len(heads), np.bool_)
            for characters in group:
                is_in |= characters.covers(heads, forest.strings)
            entries = entries.compress(is_in)
        return entries


NO_NARROWING = Narrowing()


class Plan:
    def __init__(
        self,
        terms: list[Term],
        fonts: Sequence[Coverage | None] = (),
        narrowing: Narrowing = NO_NARROWING,
        with_notices: bool = False,
        rule_names: Sequence[str] = (),
        first_rule: bool = False,
    ) -> None:
        self.terms = terms  # one for each rule, or the pattern's alone
        self.rule_names = rule_names
        self.first_rule = first_rule
        self.fonts = fonts
        self.narrowing = narrowing
        self.with_notices = with_notices

    def matcher(self, forest: Forest, meter: Meter) -> Matcher:
        return Matcher(forest, self.fonts, meter)

    def hits(self, matcher: Matcher) -> Hits:
        if not self.rule_names:
            return self.hits_of(self.terms[0], matcher)
        classes = Classes(self, matcher)
        return Hits(matcher.forest, where_true(classes.counts > 0), classes=classes)

    def hits_of(self, term: Term, matcher: Matcher) -> Hits:
        forest = matcher.forest
        entries = forest.entries_among(matcher.nodes(term).ids(), self.with_notices)
        if self.narrowing is not NO_NARROWING:
            entries = self.narrowing.keep(forest, entries)
        hits = tuple.__new__(Hits, (forest, entries, None, None, None, None))  # saves a call
        if term.binds:
            entries, bindings = bind(matcher, term, entries)
            hits = Hits(forest, entries, None, bindings)
        if forest.regions is not None:  # a character is found once, by its first description
            hits = hits.part(run_starts(forest.head.take(entries)))
        return hits


class Classes:
    """Which entries match each rule, at a bit each at most, since rules can be many."""

    def __init__(self, plan: Plan, matcher: Matcher) -> None:
        forest = matcher.forest
        self.counts = np.zeros(forest.entry_count, np.int32)  # of each entry's rules
        self._plan = plan
        self._matcher = matcher
        self._members: list[Array] = []  # sorted entries, or bits
        claimed = np.zeros(0, np.int32)  # with --first-rule, the characters that a rule has taken
        stored = 0
        for term in plan.terms:
            entries = plan.hits_of(term, matcher).entries
            matcher.meter.check()
            if plan.first_rule:
                entries = entries.compress(self.counts.take(entries) == 0)
                if forest.regions is not None:
                    entries = entries.compress(~np.isin(forest.head.take(entries), claimed))
                    claimed = np.append(claimed, forest.head.take(entries))
            self.counts[entries] += 1
            members: Array = entries.copy()
            if len(entries) * 32 > forest.entry_count:
                mask = np.zeros(forest.entry_count, np.bool_)
                mask[entries] = True
                members = np.packbits(mask, bitorder="little")
            self._members.append(members)
            if (stored := stored + members.nbytes) > MAX_WORKING_BYTES // 2:
                raise too_large("the memory that these rules need", MAX_WORKING_BYTES)

    def blocks(self, entries: Ids) -> Iterator[Ids]:
        """`entries` in runs that are small enough to spread."""
        blocks = self.counts.take(entries).cumsum() // _ROWS_AT_ONCE
        return iter(np.split(entries, run_starts(blocks).nonzero()[0][1:]))

    def spread(self, entries: Ids) -> Hits:
        """A row for each of `entries` and each rule that it matches."""
        places, found = [], []
        for term, members in zip(self._plan.terms, self._members, strict=True):
            self._matcher.meter.check()
            if members.dtype == np.uint8:
                places.append((members.take(entries >> 3) >> (entries & 7) & 1).nonzero()[0])
            else:
                places.append(is_among(entries, members).nonzero()[0])
            found.append(bind(self._matcher, term, entries[places[-1]])[1] if term.binds else {})
        rules = np.arange(len(places), dtype=np.int32).repeat(list(map(len, places)))
        bindings = {
            name: np.concatenate(
                [
                    bound.get(name, np.full(len(rows), ABSENT, np.int32))
                    for bound, rows in zip(found, places, strict=True)
                ]
            )
            for name in dict.fromkeys(name for bound in found for name in bound)
        }
        rows = np.concatenate(places)
        hits = Hits(self._matcher.forest, entries.take(rows), rules, bindings)
        return hits.part(rows.argsort(kind="stable"))


def ranking(found: Sequence[Hits], order: str, region: str | None, stop: int | None) -> Array:
    """The first `stop` of the sorted hits, as rows of their concatenation.

    Ties keep the order of the sources, so pages are stable.
    """
    if order == "fit":
        keys = np.array([rank for hits in found if hits.fits for rank in hits.fits.ranks])
    else:
        key_of = strokes_of if order == "strokes" else commonness_then_strokes
        keys = np.concatenate([key_of(h.forest.head.take(h.entries), region) for h in found])
    if stop is None or stop * 8 > len(keys) or not stop:
        return keys.argsort(kind="stable")[:stop]
    worst = np.partition(keys.astype(np.int32), stop - 1)[stop - 1]
    rows: Array = (keys <= worst).nonzero()[0]
    return rows.take(keys.take(rows).argsort(kind="stable")[:stop])
