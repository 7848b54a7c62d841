"""The `search` operation."""

from typing import Any

from eids._errors import Error
from eids._search import Hits
from idsc._wire import Message
from idsd._answer import answer, explanation
from idsd._daemon import Daemon
from idsd._errors import UsageError
from idsd._job import Job
from idsd._language import Language, Query
from idsd._render import Renderer
from idsd._request import Request
from idsd._settings import Settings
from idsd._sink import Origin, Sink
from idsd._sources import sources_of


class _SearchJob(Job):
    warnings: tuple[str, ...] = ()

    async def warn(self, message: str) -> None:
        self.warnings += (message,)

    async def fail(self, error: Error) -> None:
        raise error


class _Pages(Sink):
    """Holds back the latest items, so that a short answer is a single frame."""

    block = 1000
    microseconds_a_hit = 2.0

    def __init__(self, job: Job, query: Query) -> None:
        super().__init__(job)
        self.held: list[Any] = []
        if job.settings.output == "count":
            self.block = 0
        else:
            self._render = getattr(Renderer(job.settings, query), job.settings.output)

    def render(self, hits: Hits, origin: Origin) -> list[Any]:
        items: list[Any] = self._render(hits, origin)
        return items

    async def emit(self, items: list[Any]) -> None:
        if len(self.held) + len(items) > self.block:
            await self._job.request.send({"items": self.held, "more": True})
            self.held = []
        self.held += items


async def search(daemon: Daemon, request: Request) -> None:
    settings = Settings(request.message, from_shell=False)
    if settings.batch is not None or settings.generate_index:
        raise UsageError("`batch` and `generate_index` are only for the command line")
    if settings.pattern is not None and settings.parts is not None:
        raise UsageError("give `pattern` or `parts`, not both")
    job = _SearchJob(daemon, request, settings, asks=bool(request.message.get("opens")))
    language = Language(job)
    await language.load()
    text = settings.pattern if settings.parts is None else settings.parts
    if text is None and not language.rules:
        raise UsageError("search needs a `pattern`, `parts` or rules")
    query = await request.compute(lambda: language.query(text))
    sources = await sources_of(job, has_input=False)
    reply: Message
    if settings.output == "explain":
        lines = await explanation(job, query.plan, sources)
        total = sum(line.entries for line in lines if not line.depth)
        reply = {"items": [line._asdict() for line in lines], "total": total, "more": False}
    else:
        pages = _Pages(job, query)
        await answer(job, query.plan, sources, pages)
        reply = {"items": pages.held, "total": pages.total, "more": False}
    if job.warnings:
        reply["warnings"] = job.warnings
    if job.tally:
        reply["statistics"] = job.tally.fields()
    request.finish(reply)
