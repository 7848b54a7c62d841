"""The three ways in which a source reaches the matcher: resident, by its index, or streamed."""

import functools
from collections.abc import Sequence
from typing import NamedTuple

from eids._arrays import Ids, count_up, is_among
from eids._forest import Forest
from eids._limits import LONG, MAX_FOREST_BYTES, Meter
from eids._read import Reading, read_forest
from eids._search import Hits, Plan
from eids._source import Stream, decode, leading_whitespace, warning_for
from eids._unicode_list import UnicodeList
from idsd._errors import FileError
from idsd._files import File, Input
from idsd._folders import Dictionary, Folder
from idsd._indexed import survivors
from idsd._job import Job
from idsd._sink import Origin, Sink
from idsd._store import PUBLIC, Kind

_FOREST_BYTES_PER_FILE_BYTE = 4  # with its tables; a guess, for what may be made resident
_BYTES_READ_A_MICROSECOND = 100
_KINDS = {aliases: Kind("dictionary", aliases) for aliases in (False, True)}


class Loaded(NamedTuple):
    forest: Forest
    warnings: Sequence[str] = ()
    fault: str | None = None  # what ended the file early

    @property
    def nbytes(self) -> int:
        return self.forest.nbytes


def _load(data: bytes, aliases: bool, meter: Meter) -> Loaded:
    reading = read_forest(decode(data), aliases, meter)
    reading.forest.lasting = True
    warnings = [warning] if (warning := warning_for(reading)) else []
    if reading.stop.is_cut:
        return Loaded(reading.forest, [*warnings, str(reading.fault())])
    return Loaded(reading.forest, warnings, None if reading.is_whole else str(reading.fault()))


def hits_in(job: Job, plan: Plan, forest: Forest, among: Ids | None = None) -> Hits:
    """For `Request.compute`."""
    matcher = plan.matcher(forest, job.request.meter)
    if job.settings.disable_tree_match and not plan.rule_names:
        every = count_up(forest.entry_count) if among is None else among
        hits = Hits(forest, forest.entries_among(every, plan.with_notices))
    else:
        hits = plan.hits(matcher)
        if among is not None:
            hits = hits.part(is_among(hits.entries, among))
    if tally := job.tally:
        tally.tree_checks += forest.entry_count if among is None else len(among)
        tally.tree_hits += len(hits.entries)
        tally.memo_checks += matcher.memo_checks
        tally.memo_hits += matcher.memo_hits
    return hits


class Source:
    def __init__(self, job: Job, origin: Origin) -> None:
        self.origin = origin
        self._job = job
        self._loaded: Loaded | None = None

    async def whole(self) -> Forest:
        """For work that needs all entries at once. Call `report` after it."""
        raise NotImplementedError

    async def hold(self) -> None:
        """Get ready for many queries."""
        await self.whole()

    async def search(self, plan: Plan, sink: Sink) -> None:
        await self._search_forest(await self.whole(), plan, sink)

    async def report(self) -> None:
        if self._loaded:
            await self._report(self._loaded.warnings, self._loaded.fault)

    async def _report(self, warnings: Sequence[str], fault: object) -> None:
        for warning in warnings:
            await self._job.warn(f"{self._label()}: {warning}")
        if fault:
            raise FileError(f"{self._label()}: {fault}")

    def _label(self) -> str:
        return self.origin.name

    async def _search_forest(
        self, forest: Forest, plan: Plan, sink: Sink, among: Ids | None = None
    ) -> None:
        hits = await self._job.request.compute(lambda: hits_in(self._job, plan, forest, among))
        await sink.take(hits, self.origin)


_unicode_list = functools.lru_cache(maxsize=2)(UnicodeList)


class _UnicodeSource(Source):
    async def whole(self) -> Forest:
        if self._loaded is None:
            fields = self._job.settings.unicode_list
            self._loaded = Loaded(
                await self._job.request.compute(lambda: _unicode_list(fields), LONG)
            )
        return self._loaded.forest


class _FileSource(Source):
    def __init__(
        self, job: Job, origin: Origin, path: str | None, dictionary: Dictionary | None = None
    ) -> None:
        super().__init__(job, origin)
        self._path = path  # None for standard input
        self._is_dictionary = dictionary is not None
        self._is_bundled = dictionary is not None and dictionary.is_bundled
        self._owner = PUBLIC if self._is_bundled else job.request.user
        self._kind = _KINDS[job.settings.reads_aliases]
        if dictionary and dictionary.status:
            self._loaded = job.store.warm(self._owner, self._kind, dictionary.status)
        elif job.kept:
            self._loaded = job.kept.get((self._kind, self._label()))

    def _label(self) -> str:
        return "standard input" if self._path is None else self._path

    async def _open(self) -> Input:
        if self._is_bundled:
            return self._job.opener.open_bundled(self._label())
        return await self._job.opener.open(self._path)

    def _max_bytes(self) -> int:
        return min(self._job.store.budget // _FOREST_BYTES_PER_FILE_BYTE, MAX_FOREST_BYTES)

    def _can_stay(self, opened: Input) -> bool:
        if not isinstance(opened, File) or not opened.can_be_reopened:
            return False
        return opened.status.st_size <= self._max_bytes()

    async def _load(self, opened: Input) -> Loaded:
        job, request = self._job, self._job.request
        make = functools.partial(_load, aliases=job.settings.reads_aliases, meter=request.meter)
        return await job.load(self._kind, opened, make, self._max_bytes(), self._owner)

    async def whole(self) -> Forest:
        if self._loaded is None:
            with await self._open() as opened:
                self._loaded = await self._load(opened)
        return self._loaded.forest

    async def hold(self) -> None:
        if self._loaded is None:
            with await self._open() as opened:
                if self._can_stay(opened) or not opened.can_be_reopened:
                    self._loaded = await self._load(opened)

    async def search(self, plan: Plan, sink: Sink) -> None:
        job = self._job
        wants_filters = job.settings.wants_filters and (self._kind, self._label()) not in job.kept
        if self._loaded is None or wants_filters:
            with await self._open() as opened:
                if wants_filters or not self._is_worth_keeping(opened):
                    await self._search_passing(opened, plan, sink)
                    return
                self._loaded = await self._load(opened)
        await self._search_forest(self._loaded.forest, plan, sink)
        if self._loaded.warnings or self._loaded.fault:
            await self._report(
                self._loaded.warnings, None if sink.is_full() else self._loaded.fault
            )

    def _is_worth_keeping(self, opened: Input) -> bool:
        if not isinstance(opened, File) or not self._can_stay(opened):
            return False
        return self._is_dictionary or self._job.store.is_asked_for_again(self._owner, opened.status)

    async def _search_passing(self, opened: Input, plan: Plan, sink: Sink) -> None:
        if found := await survivors(self._job, opened, plan, self._is_bundled):
            reading, among = found
            await self._search_forest(reading.forest, plan, sink, among)
            await self._report([warning] if (warning := warning_for(reading)) else [], None)
        else:
            await self._search_stream(opened, plan, sink)

    async def _search_stream(self, opened: Input, plan: Plan, sink: Sink) -> None:
        stream = Stream(self._job.settings.reads_aliases)
        await sink.continue_entry(None)
        while not stream.has_ended and sink.wants_more_of_stream():
            if reading := await read_on(self._job, opened, stream):
                await sink.continue_entry(leading_whitespace(reading))
                if reading.forest.entry_count:
                    await self._search_forest(reading.forest, plan, sink)
            await sink.flush()
            warnings, stream.warnings = stream.warnings, []
            await self._report(warnings, None if sink.is_full() else stream.fault)


async def read_on(job: Job, opened: Input, stream: Stream) -> Reading | None:
    chunk = await opened.chunk()
    job.request.meter.begin_query()
    microseconds = (stream.pending_bytes + len(chunk)) / _BYTES_READ_A_MICROSECOND
    return await job.request.compute(lambda: stream.feed(chunk, job.request.meter), microseconds)


async def sources_of(job: Job, has_input: bool) -> list[Source]:
    """In the order in which they are searched."""
    settings = job.settings
    files, prefixes = settings.files, settings.dicts
    if not files and prefixes is None and settings.unicode_list is None:
        files, prefixes = (["-"], None) if has_input else ([], [""])
    dictionaries: list[Dictionary] = []
    if prefixes is not None:
        folder = Folder(job)
        dictionaries = await folder.matching(prefixes)
        if not dictionaries:
            wanted = " or ".join(f"{prefix}*.eids" for prefix in prefixes)
            await job.warn(f"no dictionaries were searched: {folder.description()} has no {wanted}")
    shown = len(dictionaries) + len(files) > 1
    sources: list[Source] = [
        _FileSource(job, Origin(d.name, shown), d.path, d) for d in dictionaries
    ]
    sources += [_FileSource(job, Origin(f, shown), None if f == "-" else f) for f in files]
    if settings.unicode_list is not None:
        sources.insert(0, _UnicodeSource(job, Origin("Unicode", False)))
    return sources
