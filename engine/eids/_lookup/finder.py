"""A lookup over one source: each reading is put to the kernel, and its hits become entries."""

import sys
from collections.abc import Callable, Sequence

import numpy as np

from eids._characters import Coverage, region_bit
from eids._forest import Array, Forest, Ids, Mask, count_up
from eids._limits import LONG, Meter
from eids._match import NO_NARROWING, Fits, Hits, Matcher, Narrowing, Plan

from .building import grammar_for
from .components import Components
from .driving import Searching, at_once
from .grammar import Grammar, han_grammar
from .merging import best_hits
from .reading import Understanding
from .searcher import Searcher


def grammar_of(forest: Forest, meter: Meter) -> Grammar:
    if forest.regions is not None:
        return han_grammar()

    def build() -> Grammar:
        meter.expect(LONG)
        return grammar_for(forest, han_grammar(), meter)

    return forest.derived("grammar", meter, build)


class Finder(Plan):
    """Its hits come best first. They are the first `most` of a list that does not depend on it."""

    def __init__(
        self,
        meaning: Understanding | Callable[[Components], Understanding],
        most: int,
        worst_fit: int,
        narrowing: Narrowing,
        fonts: Sequence[Coverage | None],
        takes_all: bool = False,
    ) -> None:
        """If it `takes_all`, for a caller that chooses among them, `most` only limits the work."""
        super().__init__([], fonts=fonts, narrowing=narrowing)
        self._meaning = meaning
        self._most, self._takes_all = most, takes_all
        self._worst_fit = worst_fit
        self._regions = region_bit(narrowing.region)

    def understanding(self, forest: Forest, meter: Meter) -> Understanding:
        return self._begin(forest, grammar_of(forest, meter), meter)[0]

    def _begin(
        self, forest: Forest, grammar: Grammar, meter: Meter
    ) -> tuple[Understanding, Searcher]:
        searcher = Searcher(grammar, forest.strings, self._regions, meter, self._most)
        if not callable(self._meaning):
            return self._meaning, searcher
        return self._meaning(Components(forest, grammar, self._regions, searcher.fitting)), searcher

    def hits(self, matcher: Matcher) -> Hits:
        return at_once(self.searching(matcher.forest, matcher.meter), matcher.meter)

    def searching(self, forest: Forest, meter: Meter) -> Searching[Hits]:
        grammar = grammar_of(forest, meter)
        meaning, searcher = self._begin(forest, grammar, meter)
        if self.fonts or self.narrowing != NO_NARROWING:
            searcher.allowed = self._allowed(forest, grammar, meter)
        most = sys.maxsize if self._takes_all else self._most
        hits = yield from best_hits(meaning, searcher.search, grammar, self._worst_fit, most)
        ranks, _, kinds, entries, matched = zip(*hits, strict=True) if hits else ((),) * 5
        meter.note_progress()
        if self.narrowing.region and (regions := forest.regions) is not None:
            entries = tuple([_in_region(forest, regions, e, self._regions) for e in entries])
        fits = Fits(kinds, ranks, matched, grammar.head.__getitem__, meaning.warnings)
        return Hits(forest, np.fromiter(entries, np.int32, len(entries)), None, None, fits)

    def _allowed(self, forest: Forest, grammar: Grammar, meter: Meter) -> bytes:
        def is_allowed(heads: Ids) -> Mask:
            meter.expect(forest.entry_count / 50)
            entries = self.narrowing.keep(forest, count_up(forest.entry_count))
            mask = np.isin(heads, forest.head.take(entries), kind="table")
            if self.fonts:
                covered = [font.covers(heads, forest.strings) for font in self.fonts if font]
                mask &= np.logical_or.reduce(covered, initial=False)
            return mask

        return grammar.symbols_where((self.narrowing, *self.fonts), is_allowed)


def _in_region(forest: Forest, regions: Array, entry: int, region: int) -> int:
    """The character's nearest entry of that region: each has its own copy of a description."""
    for step in (1, -1):
        other = entry
        while 0 <= other < forest.entry_count and forest.head[other] == forest.head[entry]:
            if regions[other] & region:
                return other
            other += step
    return entry
