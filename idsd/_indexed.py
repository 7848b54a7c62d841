"""Searching a file by its .bvec index: lambda filter, BDD filter, then only the survivors."""

import threading
from time import perf_counter

from eids import _bdd_filter
from eids._arrays import Ids, count_up
from eids._filters import filter_for
from eids._index import Index
from eids._lambda_filter import LambdaAlgebra
from eids._read import Reading
from eids._search import Plan
from idsd._errors import FileError
from idsd._files import File, Input
from idsd._job import Job
from idsd._statistics import Tally

# With fewer survivors of the lambda filter, reading them is faster than building a BDD.
_WORTH_A_BDD = 300
_VECTORS_A_MICROSECOND = 100
_COST_OF_AN_ENTRY = 3000  # that of reading so many bytes in a row


async def survivors(
    job: Job, opened: Input, plan: Plan, is_bundled: bool
) -> tuple[Reading, Ids] | None:
    """A forest that holds the entries that pass, and their places; None without a valid index."""
    settings = job.settings
    # An index is made with the aliases read, so it says nothing of a file read without.
    if settings.ignore_indices or not settings.reads_aliases:
        return None
    found = None
    if isinstance(opened, File) and opened.can_be_reopened and opened.name.endswith(".eids"):
        path = opened.name.removesuffix(".eids") + ".bvec"
        try:
            if is_bundled:
                index: Input = job.opener.open_bundled(path)
            else:
                index = await job.opener.open(path, optional=True)
            with index:
                if isinstance(index, File):
                    found = await _filter(job, opened, index, plan, is_bundled)
        except FileError:
            found = None
    if found is None and settings.bitvec_debug:
        raise FileError(f"{opened.name}: --bitvec-debug needs a valid index; make one with -G")
    return found


async def _filter(
    job: Job, file: File, index_file: File, plan: Plan, is_bundled: bool
) -> tuple[Reading, Ids] | None:
    made, indexed = index_file.status, file.status
    # Installers do not keep times, so the bundled index cannot be judged by them.
    if (
        made.st_mtime_ns < indexed.st_mtime_ns and not is_bundled
    ) or made.st_size > job.store.budget:
        return None
    # A copy or a `touch` can give a stale index a fresh modification time.
    is_doubtful = made.st_ctime_ns < indexed.st_ctime_ns and not is_bundled
    counts, notes = Tally(), list[str]()

    compute, meter = job.request.compute, job.request.meter
    data = await compute(index_file.snapshot, index_file.microseconds_for(made.st_size))
    if not (index := Index.open(data, indexed.st_size)):
        return None
    rows = await compute(
        lambda: _passing(job, index, plan, counts, notes), len(index.words) / _VECTORS_A_MICROSECOND
    )
    if len(rows) * 2 > len(index.words) and not job.settings.wants_filters:
        return None  # streaming is faster
    found = await compute(
        lambda: index.read(rows, file.read_at, meter, is_doubtful),
        file.microseconds_for(indexed.st_size if is_doubtful else len(rows) * _COST_OF_AN_ENTRY),
    )
    if found is None or file.has_changed():
        return None
    if job.settings.bitvec_debug:
        for note in notes:
            await job.warn(f"{file.name}: {note}")
    if tally := job.tally:
        tally.lambda_checks += counts.lambda_checks
        tally.lambda_hits += counts.lambda_hits
        tally.bdd_hits += counts.bdd_hits
        tally.bdd_nodes = counts.bdd_nodes
        tally.preprocessing_seconds += counts.preprocessing_seconds
    return found


def _passing(job: Job, index: Index, plan: Plan, counts: Tally, notes: list[str]) -> Ids:
    settings, meter = job.settings, job.request.meter
    notes.clear()  # this may be a second run
    counts.lambda_checks = len(index.words)
    if settings.disable_lambda:
        rows = count_up(len(index.words))
    else:
        began = perf_counter()
        threshold = filter_for(plan.terms, LambdaAlgebra(), meter)
        counts.preprocessing_seconds += perf_counter() - began
        rows = threshold.passing(index.words)
        notes.append(f"lambda filter {threshold} passes {len(rows)} of {len(index.words)}")
    counts.lambda_hits = len(rows)
    if not settings.disable_bdd and (settings.wants_filters or _is_bdd_worthwhile(len(rows))):
        began = perf_counter()
        diagram = _bdd_filter.diagram_for(plan.terms, meter)
        counts.preprocessing_seconds += perf_counter() - began
        counts.bdd_nodes = len(diagram.nodes)
        rows = diagram.passing(index.words, rows)
        notes.append(
            f"BDD of {len(diagram.nodes)} nodes passes {len(rows)} of {counts.lambda_hits}"
        )
    counts.bdd_hits = len(rows)
    return rows


def _is_bdd_worthwhile(candidates: int) -> bool:
    if not _bdd_filter.is_warm():  # importing dd takes longer than any one query
        threading.Timer(0.1, _bdd_filter.warm_up).start()
        return False
    return candidates > _WORTH_A_BDD
