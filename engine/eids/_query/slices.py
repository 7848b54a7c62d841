"""The lines of a batch, matched a slice at a time as one graph in which common terms are shared."""

from collections.abc import Generator, Sequence
from contextlib import suppress
from itertools import takewhile
from time import perf_counter

from eids._errors import Error, LimitError
from eids._match import Hits, Matcher
from eids._pattern import Compiler

from .job import Job
from .language import Language, Query
from .sources import Source

_SLICE_SECONDS, _SLICE_LINES, _SLICE_HITS = 0.002, 500, 1 << 20
_LINES_A_GRAPH = 2000
_LOOKUP_SECONDS = 0.25  # after which what is done gets printed

# A line, and its hits in each source if it has been matched already.
Prepared = tuple[Query | Error, list[Hits] | None]


class Slices:
    """For one chunk of lines, during which the sources do not change."""

    def __init__(
        self, job: Job, language: Language, sources: Sequence[Source], texts: Sequence[str]
    ) -> None:
        settings = job.settings
        self._language = language
        self._meter = job.host.meter
        self._texts = texts
        self._forests = [forest for source in sources if (forest := source.resident())]
        self._can_match = len(self._forests) == len(sources) and not (
            settings.wants_filters
            or language.rules
            or settings.output == "explain"
            or settings.max_count == 0
        )
        self._common = language.common_query()
        self._graph: tuple[int, Compiler, list[Matcher]] | None = None  # and its first line
        self.are_lookups = self._can_match and settings.find is not None

    def look_up(self, start: int) -> Generator[Prepared, None, None]:
        """The lines from `start`, for a while. It ends early if the time limit is reached."""
        from eids._lookup import Finder, Searching, on_two_cores

        def lookup(text: str) -> Searching[Prepared]:
            try:
                query, found = self._language.query(text), []
                assert isinstance(query.plan, Finder)
                for forest in self._forests:
                    hits = yield from query.plan.searching(forest, self._meter)
                    found.append(hits)
            except Error as error:
                self._meter.check()  # for want of time is no fault of this line's
                return error, None
            return query, found

        ends = perf_counter() + _LOOKUP_SECONDS
        texts = takewhile(lambda _: perf_counter() < ends, self._texts[start:])
        with suppress(LimitError):
            yield from on_two_cores(map(lookup, texts), self._meter)

    def prepare(self, start: int) -> list[Prepared]:
        """Some lines from `start`. If it is stopped or fails, the graph is forgotten."""
        language, common = self._language, self._common
        graph, self._graph = self._graph, None
        if graph is None or start - graph[0] > _LINES_A_GRAPH:
            graph = start, language.compiler(), list(map(language.matcher, self._forests))
        _, compiler, matchers = graph
        prepared: list[Prepared] = []
        ends, held = perf_counter() + _SLICE_SECONDS, 0
        for text in self._texts[start : start + _SLICE_LINES]:
            found = []
            try:
                if not self._can_match:
                    return [(language.query(text), None)]
                if common:
                    query, term = common, language.term(text, compiler)
                    for matcher in matchers:
                        found.append(hits := query.plan.hits_of(term, matcher))
                        held += len(hits.entries)
                else:
                    query = language.query(text, None, compiler)
                    found = list(map(query.plan.hits, matchers))
                    held += sum(len(hits.entries) for hits in found)
            except Error as error:  # later in a slice, perhaps for want of time that it should have
                return prepared or [(error, None)]
            prepared.append((query, found))
            if held > _SLICE_HITS or perf_counter() > ends:
                break
        if sum(map(len, self._texts[start : start + len(prepared)])) < _LINES_A_GRAPH * 4:
            self._graph = graph  # long patterns make too many terms to keep
        return prepared
