"""A compiled query, and the hits that it finds in a forest."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from eids._characters import UNKNOWN, Coverage, commonness_then_strokes, strokes_of
from eids._forest import ABSENT, Array, Forest, Ids
from eids._limits import Meter
from eids._pattern import Term

from .bindings import bind
from .matcher import Matcher


class Hits(NamedTuple):
    """The arrays are parallel. With rules, an entry stands once for each rule that it matches."""

    forest: Forest
    entries: Ids
    rules: Ids | None = None
    bindings: dict[str, Ids] | None = None  # nodes, or ABSENT where a variable stayed unbound

    def part(self, rows: slice | Array) -> "Hits":
        rules = None if self.rules is None else self.rules[rows]
        bindings = self.bindings and {name: nodes[rows] for name, nodes in self.bindings.items()}
        return Hits(self.forest, self.entries[rows], rules, bindings)


class Plan:
    def __init__(
        self,
        terms: list[Term],
        *,
        rule_names: Sequence[str] = (),
        first_rule: bool = False,
        fonts: Sequence[Coverage | None] = (),
        strokes: tuple[int, int] | None = None,
        with_notices: bool = False,
    ) -> None:
        self.terms = terms  # one for each rule, or the pattern's alone
        self.rule_names = rule_names
        self.fonts = fonts
        self.with_notices = with_notices
        self._first_rule = first_rule
        self._strokes = strokes

    def matcher(self, forest: Forest, meter: Meter) -> Matcher:
        return Matcher(forest, self.fonts, meter)

    def hits(self, matcher: Matcher) -> Hits:
        if not self.rule_names:
            return self.hits_of(self.terms[0], matcher)
        found = [self.hits_of(term, matcher) for term in self.terms]
        matcher.meter.expect(sum(len(hits.entries) for hits in found) / 20)
        entries = np.concatenate([hits.entries for hits in found])
        rules = np.repeat(np.arange(len(found), dtype=np.int32), [len(h.entries) for h in found])
        bindings = {
            name: np.concatenate([_bound(hits, name) for hits in found])
            for name in dict.fromkeys(name for hits in found for name in hits.bindings or ())
        }
        if self._first_rule:
            rows = np.unique(entries, return_index=True)[1]
        else:
            rows = entries.argsort(kind="stable")
        return Hits(matcher.forest, entries, rules, bindings).part(rows)

    def hits_of(self, term: Term, matcher: Matcher) -> Hits:
        forest = matcher.forest
        entries = forest.entries_among(matcher.nodes(term).ids(), self.with_notices)
        if self._strokes:
            strokes = strokes_of(forest.head.take(entries))
            least, most = (min(bound, UNKNOWN) for bound in self._strokes)
            entries = entries.compress((strokes >= least) & (strokes <= min(most, UNKNOWN - 1)))
        if not term.binds:
            return Hits(forest, entries)
        entries, bindings = bind(matcher, term, entries)
        return Hits(forest, entries, None, bindings)


def _bound(hits: Hits, name: str) -> Ids:
    unbound = np.full(len(hits.entries), ABSENT, np.int32)
    return (hits.bindings or {}).get(name, unbound)


def ranking(found: Sequence[Hits], order: str, start: int, stop: int | None) -> Array:
    """Places `start` to `stop` of the sorted hits, as rows of their concatenation.

    Ties keep the order of the sources, so pages are stable.
    """
    key_of = strokes_of if order == "strokes" else commonness_then_strokes
    keys = np.concatenate([key_of(hits.forest.head.take(hits.entries)) for hits in found])
    if stop is None or stop * 8 > len(keys) or not stop:
        return keys.argsort(kind="stable")[start:stop]
    worst = np.partition(keys.astype(np.int32), stop - 1)[stop - 1]
    rows: Array = (keys <= worst).nonzero()[0]
    return rows.take(keys.take(rows).argsort(kind="stable")[start:stop])
