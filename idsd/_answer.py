"""One query over its sources: the code that `run`, batches and `search` share."""

import functools

from eids._explain import Line, explain
from eids._forest import Forest
from eids._limits import LONG
from eids._search import Plan
from idsd._errors import FileError
from idsd._job import Job
from idsd._sink import Sink
from idsd._sources import Source, hits_in


async def answer(job: Job, plan: Plan, sources: list[Source], sink: Sink) -> None:
    if job.settings.sort != "file" and sink.block:
        found = [
            (await job.request.compute(functools.partial(hits_in, job, plan, forest)), each.origin)
            for each, forest in await _forests(job, sources)
        ]
        await sink.take_sorted(found)
        await _report(job, sources)
        return
    for source in sources:
        if sink.is_full():
            return
        try:
            await source.search(plan, sink)
        except FileError as error:
            await job.fail(error)


async def explanation(job: Job, plan: Plan, sources: list[Source]) -> list[Line]:
    forests = [forest for _, forest in await _forests(job, sources)]
    await _report(job, sources)
    return await job.request.compute(lambda: explain(plan, forests, job.request.meter), LONG)


async def _forests(job: Job, sources: list[Source]) -> list[tuple[Source, Forest]]:
    forests = []
    for source in sources:
        try:
            forests.append((source, await source.whole()))
        except FileError as error:
            await job.fail(error)
    return forests


async def _report(job: Job, sources: list[Source]) -> None:
    for source in sources:
        try:
            await source.report()
        except FileError as error:
            await job.fail(error)
