"""The three ways in which a source reaches the matcher: resident, by its index, or streamed."""

import functools
from collections.abc import Sequence

from eids._errors import FileError
from eids._forest import (
    Forest,
    Stream,
    UnicodeList,
    count_up,
    leading_whitespace,
)
from eids._limits import LONG, MAX_FOREST_BYTES
from eids._match import Hits, Matcher, Plan
from eids._output import Origin
from eids._syntax import LIST_WARNING, OPERATORS

from .files import File, read_on
from .host import FLUSH, Asking, Input, Kind, Listed
from .job import Job
from .loaded import Loaded
from .sink import Sink

_FOREST_BYTES_PER_FILE_BYTE = 4  # with its tables; a guess, for what may be made resident
DICTIONARY_KINDS = {aliases: Kind("dictionary", aliases) for aliases in (False, True)}


def _has_layout(pattern: str | None) -> bool:
    """A plain list serves well for a pattern that asks only about heads, such as #1."""
    return pattern is None or any(sign in pattern for sign in (*OPERATORS, "[", "{", "..."))


def _match(job: Job, plan: Plan, forest: Forest) -> tuple[Hits, Matcher]:
    matcher = plan.matcher(forest, job.host.meter)
    if job.settings.disable_tree_match and plan.terms and not plan.rule_names:
        every = count_up(forest.entry_count)
        return Hits(forest, forest.entries_among(every, plan.with_notices)), matcher
    return plan.hits(matcher), matcher


def hits_in(job: Job, plan: Plan, forest: Forest) -> Asking[Hits]:
    hits, matcher = yield from job.host.attempt(_match, job, plan, forest)
    if job.tally:
        job.tally.add(
            tree_checks=forest.entry_count,
            tree_hits=int(hits.classes.counts.sum()) if hits.classes else len(hits.entries),
            memo_checks=matcher.memo_checks,
            memo_hits=matcher.memo_hits,
        )
    return hits


class Source:
    """This one is resident from the start."""

    is_bundled = False

    def __init__(self, job: Job, origin: Origin, loaded: Loaded | None = None) -> None:
        self.origin = origin
        self._job = job
        self._loaded = loaded

    def whole(self) -> Asking[Forest]:
        """For work that needs all entries at once. Call `report` after it."""
        if self._loaded is None:
            self._loaded = yield from self._load_whole()
        return self._loaded.forest

    def _load_whole(self) -> Asking[Loaded]:
        raise NotImplementedError

    def hold(self) -> Asking[None]:
        """Get ready for many queries."""
        yield from self.whole()

    def search(self, plan: Plan, sink: Sink) -> Asking[None]:
        yield from self._search_forest((yield from self.whole()), plan, sink)

    def resident(self) -> Forest | None:
        return self._loaded.forest if self._loaded else None

    def is_unremarkable(self) -> bool:
        """Resident, with no name to show and nothing to report."""
        loaded = self._loaded
        return bool(loaded and not (loaded.warnings or loaded.fault or self.origin.is_shown))

    def report(self, has_stopped_early: bool = False) -> None:
        if (loaded := self._loaded) and (loaded.warnings or loaded.fault):
            self._report(loaded.warnings, None if has_stopped_early else loaded.fault)

    def _report(self, warnings: Sequence[str], fault: object) -> None:
        job = self._job
        for warning in warnings:
            if (
                warning != LIST_WARNING
                or job.settings.typed is not None
                or _has_layout(job.pattern)
            ):
                job.host.warn(f"{self._label()}: {warning}")
        if fault:
            raise FileError(f"{self._label()}: {fault}")

    def _label(self) -> str:
        return self.origin.name

    def _search_forest(self, forest: Forest, plan: Plan, sink: Sink) -> Asking[None]:
        hits = yield from hits_in(self._job, plan, forest)
        yield from sink.take(hits, self.origin)


_unicode_list = functools.lru_cache(maxsize=2)(UnicodeList)


class _UnicodeSource(Source):
    def _load_whole(self) -> Asking[Loaded]:
        make = functools.partial(_unicode_list, self._job.settings.unicode_list)
        return Loaded((yield from self._job.host.compute(make, LONG)))


class _FileSource(Source):
    def __init__(
        self, job: Job, origin: Origin, path: str | None, listed: Listed | None = None
    ) -> None:
        super().__init__(job, origin, listed and listed.warm)
        self._path = path  # None for standard input
        self._listed = listed
        self.is_bundled = bool(listed and listed.is_bundled)
        self._kind = DICTIONARY_KINDS[job.settings.reads_aliases]
        if job.kept and self._loaded is None:
            self._loaded = job.kept.get((self._kind, self._label()))

    def _label(self) -> str:
        return "standard input" if self._path is None else self._path

    def _open(self) -> Asking[Input]:
        return self._job.host.open(self._path, bundled=self.is_bundled)

    def _max_bytes(self) -> int:
        return min(self._job.host.budget // _FOREST_BYTES_PER_FILE_BYTE, MAX_FOREST_BYTES)

    def _can_stay(self, opened: Input) -> bool:
        if not isinstance(opened, File) or not opened.can_be_reopened:
            return False
        return opened.status.st_size <= self._max_bytes()

    def _load(self, opened: Input) -> Asking[Loaded]:
        job = self._job
        make = functools.partial(
            Loaded.read, aliases=job.settings.reads_aliases, meter=job.host.meter
        )
        return job.load(self._kind, opened, make, self._max_bytes())

    def _load_whole(self) -> Asking[Loaded]:
        with (yield from self._open()) as opened:
            return (yield from self._load(opened))

    def hold(self) -> Asking[None]:
        if self._loaded is None:
            with (yield from self._open()) as opened:
                if self._can_stay(opened) or not opened.can_be_reopened:
                    self._loaded = yield from self._load(opened)

    def search(self, plan: Plan, sink: Sink) -> Asking[None]:
        job = self._job
        wants_filters = job.settings.wants_filters and (self._kind, self._label()) not in job.kept
        if self._loaded is None or wants_filters:
            with (yield from self._open()) as opened:
                if wants_filters or not self._is_worth_keeping(opened):
                    yield from self._search_passing(opened, plan, sink)
                    return
                self._loaded = yield from self._load(opened)
        yield from self._search_forest(self._loaded.forest, plan, sink)
        self.report(sink.is_full())

    def _is_worth_keeping(self, opened: Input) -> bool:
        if not self._can_stay(opened):
            return False
        return self._listed is not None or self._job.host.is_asked_for_again(self._kind, opened)

    def _search_passing(self, opened: Input, plan: Plan, sink: Sink) -> Asking[None]:
        # Checking an index takes longer than one search, and a file that can stay will do so.
        if self._job.settings.wants_filters or not self._can_stay(opened):
            from .indexed import survivors  # most daemons never need the filters

            if found := (yield from survivors(self._job, opened, plan)):
                yield from self._search_forest(found[0].forest, plan, sink)
                self._report(found[1], None)
                return
        yield from self._search_stream(opened, plan, sink)

    def _search_stream(self, opened: Input, plan: Plan, sink: Sink) -> Asking[None]:
        stream = Stream(self._job.settings.reads_aliases)
        yield from sink.continue_entry(None)
        while not stream.has_ended and sink.wants_more_of_stream():
            if reading := (yield from read_on(self._job.host, opened, stream)):
                yield from sink.continue_entry(leading_whitespace(reading))
                if reading.forest.entry_count:
                    yield from self._search_forest(reading.forest, plan, sink)
            yield FLUSH
            warnings, stream.warnings = stream.warnings, []
            self._report(warnings, None if sink.is_full() else stream.fault)


def sources_of(job: Job, has_input: bool) -> Asking[list[Source]]:
    """In the order in which they are searched."""
    settings = job.settings
    files, prefixes = settings.files, settings.dicts
    has_han = settings.han
    if not files and prefixes is None and settings.unicode_list is None and not has_han:
        if settings.is_ranked:
            has_han = True
        else:
            files, prefixes = (["-"], None) if has_input else ([], [""])
    dictionaries: list[Listed] = []
    if prefixes is not None:
        dictionaries = yield from job.host.dictionaries(
            prefixes, DICTIONARY_KINDS[settings.reads_aliases]
        )
    shown = len(dictionaries) + len(files) + has_han > 1
    sources: list[Source] = [
        _FileSource(job, Origin(d.name, shown), d.path, d) for d in dictionaries
    ]
    sources += [_FileSource(job, Origin(f, shown), None if f == "-" else f) for f in files]
    if has_han:
        sources.insert(0, Source(job, Origin("han", shown), job.host.bundled("han")))
    if settings.unicode_list is not None:
        sources.insert(0, _UnicodeSource(job, Origin("Unicode", False)))
    return sources
