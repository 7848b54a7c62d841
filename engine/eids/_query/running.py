"""One query over its sources: the path that commands, batches, the socket and the library share."""

from collections.abc import Callable, Sequence
from typing import Any

from eids._errors import FileError, UsageError
from eids._forest import Forest
from eids._limits import LONG
from eids._match import Hits, Line, explain
from eids._output import Origin
from eids._syntax import Problem
from eids._tree import Tree

from .files import CutShort
from .host import Asking
from .job import Job
from .language import Language, Query
from .sink import Sink
from .sources import DICTIONARY_KINDS, Source, hits_in, sources_of

Render = Callable[[Query, Hits, Origin], list[Any]]


def answer(
    job: Job, query: Query, sources: Sequence[Source], sink: Sink, found: list[Hits] | None = None
) -> Asking[None]:
    job.pattern = query.text
    if job.tally:
        job.tally.add(preprocessing_seconds=query.seconds)
    if job.settings.is_ranked or (job.settings.sort != "file" and sink.block):
        if found is None:
            held = yield from _forests(job, sources)
            sources, found = [source for source, _ in held], []
            for _, forest in held:
                found.append((yield from hits_in(job, query.plan, forest)))
        if found and found[0].fits and found[0].fits.warnings:
            _warn_of_text(job, [hits.fits.warnings for hits in found if hits.fits])
        yield from sink.take_sorted([(h, s.origin) for h, s in zip(found, sources, strict=True)])
        _report(job, sources)
        return
    for place, source in enumerate(sources):
        if sink.is_full():
            return
        try:
            if found is None:
                yield from source.search(query.plan, sink)
            else:
                yield from sink.take(found[place], source.origin)
                source.report(sink.is_full())
        except FileError as error:
            _fail(job, error)


def explanation(job: Job, query: Query, sources: Sequence[Source]) -> Asking[list[Line]]:
    forests = [forest for _, forest in (yield from _forests(job, sources))]
    _report(job, sources)
    return (yield from job.host.compute(lambda: explain(query.plan, forests, job.host.meter), LONG))


def readings(job: Job, query: Query, sources: Sequence[Source]) -> Asking[list[str]]:
    """How a lookup's text is read, the likeliest way first."""
    from eids import _notation
    from eids._lookup import Finder

    finder, meter = query.plan, job.host.meter
    assert isinstance(finder, Finder)
    understood = []
    for _, forest in (yield from _forests(job, sources)):
        understood.append((yield from job.host.attempt(finder.understanding, forest, meter)))
    _report(job, sources)
    _warn_of_text(job, [each.warnings for each in understood])
    every = [reading for each in understood for reading in each.readings]
    ways = {_notation.spelled(each): each for each in sorted(every, key=lambda each: each.doubt)}
    job.host.show_readings([_notation.tree_of(each.shape) for each in ways.values()])
    return list(ways)


def _warn_of_text(job: Job, by_source: list[Sequence[Problem]]) -> None:
    """What one source could read needs no warning."""
    for warning in by_source[0] if by_source else ():
        if all(warning in others for others in by_source):
            job.host.warn_of_text(warning)


class _Values(Sink):
    block = 1000
    microseconds_a_hit = 2.0

    def __init__(self, job: Job, query: Query, render: Render | None) -> None:
        super().__init__(job)
        self._query = query
        self._render = render
        if job.settings.output == "count":
            self.block = 0

    def render(self, hits: Hits, origin: Origin) -> list[Any]:
        if self._render:
            return self._render(self._query, hits, origin)
        items: list[Any] = getattr(self._query.renderer, self._job.settings.output)(hits, origin)
        return items


def search(
    job: Job,
    sources: Sequence[Source] | None = None,
    tree: Tree | None = None,
    render: Render | None = None,
) -> Asking[int]:
    """The protocol's `search`: yields lists of at most 1,000 items, and returns the total.

    The library brings its own `sources`, and may bring a parsed pattern and its own items.
    """
    settings = job.settings
    language = Language(job)
    if settings.fonts or settings.set or settings.extended:
        yield from language.load()
    text = settings.pattern if settings.typed is None else settings.typed
    if settings.by_sight:
        yield from language.see(settings.picture if settings.like is None else settings.like)
    elif text is None and tree is None and not language.rules:
        raise UsageError("search needs a `pattern`, `find`, `parts` or rules")
    query = yield from job.host.attempt(language.query, text, tree)
    if sources is None:
        sources = yield from sources_of(job, has_input=False)
    if settings.output == "explain" and settings.find is not None:
        ways = yield from readings(job, query, sources)
        yield [{"read_as": way} for way in ways]
        return len(ways)
    if settings.output == "explain":
        lines = yield from explanation(job, query, sources)
        for start in range(0, len(lines), _Values.block):
            yield [line._asdict() for line in lines[start : start + _Values.block]]
        return sum(line.entries for line in lines if not line.depth)
    sink = _Values(job, query, render)
    yield from answer(job, query, sources, sink)
    return sink.total


def generate_indices(job: Job) -> Asking[None]:
    """`-G`: yields the index of each source."""
    from .indexed import write_index

    settings, host = job.settings, job.host
    paths: list[str] = list(settings.files)
    if settings.dicts is not None:
        listed = yield from host.dictionaries(settings.dicts, DICTIONARY_KINDS[True])
        paths[:0] = [each.path for each in listed]
    elif not paths:
        paths = ["-"]
    for path in paths:
        try:
            with (yield from host.open(None if path == "-" else path)) as opened:
                yield from write_index(job, opened)
        except FileError as error:
            host.fail(error)


def _forests(job: Job, sources: Sequence[Source]) -> Asking[list[tuple[Source, Forest]]]:
    forests = []
    for source in sources:
        try:
            forests.append((source, (yield from source.whole())))
        except FileError as error:
            _fail(job, error)
    return forests


def _fail(job: Job, error: FileError) -> None:
    """A number that left part of a file out would look like the answer."""
    if isinstance(error, CutShort) and job.settings.output == "count":
        raise error
    job.host.fail(error)


def _report(job: Job, sources: Sequence[Source]) -> None:
    for source in sources:
        try:
            source.report()
        except FileError as error:
            job.host.fail(error)


def has_bdd_manager() -> bool:
    from eids._index import has_manager

    return has_manager()
