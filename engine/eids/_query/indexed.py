"""Writing a file's .bvec index, and searching by one: lambda filter, BDD filter, the survivors."""

import functools
import threading
from time import perf_counter
from typing import NamedTuple

from eids._errors import FileError
from eids._forest import Ids, Reading, Stream, count_up
from eids._index import (
    MAGIC,
    Index,
    LambdaAlgebra,
    closing_record,
    diagram_for,
    filter_for,
    has_manager,
    make_manager,
    records,
)
from eids._match import Plan

from .files import File, Version, read_on
from .host import Asking, Input, Kind
from .job import Job

# With fewer survivors of the lambda filter, reading them is faster than building a BDD.
_WORTH_A_BDD = 300
_MOST_VERSIONS = 16
_VECTORS_A_MICROSECOND = 100
_COST_OF_AN_ENTRY = 3000  # that of reading so many bytes in a row


class _Passed(NamedTuple):
    rows: Ids
    counts: dict[str, float]  # for the tally
    notes: list[str]  # for --bitvec-debug


def survivors(job: Job, opened: Input, plan: Plan) -> Asking[tuple[Reading, list[str]] | None]:
    """A forest with the entries that pass, and the file's warnings.

    None without a valid index.
    """
    settings = job.settings
    # An index is made with the aliases read, so it says nothing of a file read without.
    if settings.ignore_indices or not settings.reads_aliases:
        return None
    found = None
    if isinstance(opened, File) and opened.can_be_reopened and opened.name.endswith(".eids"):
        try:
            if index := (yield from _index_of(job, opened)):
                found = yield from _filter(job, opened, index, plan)
        except FileError:
            found = None
        opened.offset = 0
    if found is None and settings.bitvec_debug:
        raise FileError(f"{opened.name}: --bitvec-debug needs a valid index; make one with -G")
    return found


class _Kept:
    """An index file, and what came of checking it against versions of dictionaries."""

    def __init__(self, data: bytes) -> None:
        self.data = data
        self.nbytes = len(data)
        self.warnings: dict[Version | None, list[str] | None] = {}  # None where it misfits


def _index_of(job: Job, file: File) -> Asking[tuple[Index, list[str]] | None]:
    host, path = job.host, file.name.removesuffix(".eids") + ".bvec"
    with (yield from host.open(path, optional=True, bundled=file.is_bundled)) as opened:
        if not isinstance(opened, File):
            return None
        # Installers do not keep times, so the bundled index cannot be judged by them.
        if opened.status.st_mtime_ns < file.status.st_mtime_ns and not file.is_bundled:
            return None
        if opened.status.st_size > host.budget:
            return None
        kept = yield from host.load(Kind("index", None), opened, _Kept, host.budget)
    if not (index := Index.open(kept.data, file.status.st_size)):
        return None
    version, known = file.version(), kept.warnings
    if version is None or version not in known:
        known = {version: (yield from _check(job, file, kept.data))}
        kept.warnings = dict([*kept.warnings.items(), *known.items()][-_MOST_VERSIONS:])
    warnings = known[version]
    return None if warnings is None else (index, warnings)


def _check(job: Job, file: File, index: bytes) -> Asking[list[str] | None]:
    """The file's warnings, if its index is just what we would write for it."""
    stream, offset = Stream(), len(MAGIC)
    while not stream.has_ended:
        if reading := (yield from read_on(job.host, file, stream)):
            made = yield from _records(job, reading, stream)
            if not index.startswith(made, offset):
                return None
            offset += len(made)
    is_sound = not (stream.fault or stream.decoder.wide_encoding or stream.pending_bytes)
    return (
        stream.warnings if is_sound and index[offset:] == closing_record(stream.fed_bytes) else None
    )


def _records(job: Job, reading: Reading, stream: Stream) -> Asking[bytes]:
    work = functools.partial(records, reading.forest, stream.offset)
    return job.host.compute(work, reading.forest.node_count / 5)


def _filter(
    job: Job, file: File, checked: tuple[Index, list[str]], plan: Plan
) -> Asking[tuple[Reading, list[str]] | None]:
    host, (index, warnings) = job.host, checked
    rows, counts, notes = yield from host.attempt(_passing, job, index, plan)
    if len(rows) * 2 > len(index.words) and not job.settings.wants_filters:
        return None  # streaming is faster
    reading = yield from host.compute(
        lambda: index.read(rows, file.read_at, host.meter),
        file.microseconds_for(len(rows) * _COST_OF_AN_ENTRY),
    )
    if reading is None or file.has_changed():
        return None
    if job.settings.bitvec_debug:
        for note in notes:
            host.warn(f"{file.name}: {note}")
    if job.tally:
        job.tally.add(**counts)
    return reading, warnings


def _passing(job: Job, index: Index, plan: Plan) -> _Passed:
    settings, meter, total = job.settings, job.host.meter, len(index.words)
    meter.expect(total / _VECTORS_A_MICROSECOND)
    notes, seconds = [], 0.0
    if settings.disable_lambda:
        rows = count_up(total)
    else:
        began = perf_counter()
        threshold = filter_for(plan.terms, LambdaAlgebra(), meter)
        seconds += perf_counter() - began
        rows = threshold.passing(index.words)
        notes.append(f"lambda filter {threshold} passes {len(rows)} of {total}")
    counts: dict[str, float] = {"lambda_checks": total, "lambda_hits": len(rows)}
    if not settings.disable_bdd and (settings.wants_filters or _is_bdd_worthwhile(len(rows))):
        began = perf_counter()
        diagram = diagram_for(plan.terms, meter)
        seconds += perf_counter() - began
        counts["bdd_nodes"] = nodes = len(diagram.nodes)
        rows = diagram.passing(index.words, rows)
        notes.append(f"BDD of {nodes} nodes passes {len(rows)} of {counts['lambda_hits']}")
    return _Passed(rows, counts | {"bdd_hits": len(rows), "preprocessing_seconds": seconds}, notes)


def _is_bdd_worthwhile(candidates: int) -> bool:
    if not has_manager():  # importing dd takes longer than any one query
        threading.Timer(0.1, make_manager).start()
        return False
    return candidates > _WORTH_A_BDD


def write_index(job: Job, opened: Input) -> Asking[None]:
    stream = Stream(job.settings.reads_aliases)
    start = MAGIC
    while not stream.has_ended:
        reading = yield from read_on(job.host, opened, stream)
        if encoding := stream.decoder.wide_encoding:
            raise FileError(
                f"{opened.name}: an index is of UTF-8 text, and this is {encoding.upper()}; "
                "convert it with: idsd dict convert eids FILE"
            )
        if reading:
            yield start + (yield from _records(job, reading, stream))
            start = b""
        while stream.warnings:
            job.host.warn(f"{opened.name}: {stream.warnings.pop(0)}")
        if stream.fault:
            raise FileError(f"{opened.name}: {stream.fault}")
    yield start + closing_record(stream.fed_bytes)
