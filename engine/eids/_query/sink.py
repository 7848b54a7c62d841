"""Where hits go: counting, paging, sorting, and making output a block at a time."""

import functools
import sys
from collections.abc import Callable
from typing import Any

import numpy as np

from eids._forest import Array
from eids._match import Hits, ranking
from eids._output import Origin

from .host import Asking
from .job import Job


class Sink:
    """This one only counts. A subclass renders the hits that are on the page."""

    block = 0  # hits rendered at a time
    microseconds_a_hit = 1.0

    def __init__(self, job: Job) -> None:
        settings = job.settings
        self.total = 0
        self._job = job
        self._most = sys.maxsize if settings.max_count is None else settings.max_count
        self._start = settings.offset
        self._stop = self._most
        if settings.limit is not None:
            self._stop = min(self._most, settings.offset + settings.limit)

    def is_full(self) -> bool:
        return self.total >= self._most

    def wants_more_of_stream(self) -> bool:
        return not self.is_full()

    def render(self, hits: Hits, origin: Origin) -> list[Any]:
        """One item for each hit."""
        raise NotImplementedError

    def render_run(self, hits: Hits, origin: Origin) -> list[Any]:
        """For hits that stay together, whose items so need not be kept apart."""
        return self.render(hits, origin)

    def output(self, items: list[Any]) -> object:
        """What the query yields for these."""
        return items

    def continue_entry(self, whitespace: bytes | None) -> Asking[None]:
        """What a stream's chunk has before its first entry; None when a stream begins."""
        yield from ()

    def _count(self, hits: int) -> range:
        """Which of the next `hits` are on the page, in blocks."""
        before = self.total
        self.total = min(before + hits, self._most)
        if not self.block:
            return range(0)
        return range(max(self._start - before, 0), min(self._stop - before, hits), self.block)

    def take(self, hits: Hits, origin: Origin) -> Asking[None]:
        page = self._count(len(hits.entries))
        for start in page:
            run = hits.part(slice(start, min(start + self.block, page.stop)))
            yield from self._put(functools.partial(self.render_run, run, origin), len(run.entries))

    def _put(self, render: Callable[[], list[Any]], count: int) -> Asking[None]:
        items = yield from self._job.host.compute(render, count * self.microseconds_a_hit)
        yield self.output(items)

    def take_sorted(self, found: list[tuple[Hits, Origin]]) -> Asking[None]:
        sizes = [len(hits.entries) for hits, _ in found]
        page = self._count(sum(sizes))
        if not page:
            return
        compute, order = self._job.host.compute, self._job.settings.sort
        rows = yield from compute(
            lambda: ranking([hits for hits, _ in found], order, page.start, page.stop),
            sum(sizes) / 50,
        )
        for start in range(0, len(rows), self.block):
            block = rows[start : start + self.block]
            yield from self._put(
                functools.partial(self._interleave, found, sizes, block), len(block)
            )

    def _interleave(
        self, found: list[tuple[Hits, Origin]], sizes: list[int], rows: Array
    ) -> list[Any]:
        if len(found) == 1:
            return self.render(found[0][0].part(rows), found[0][1])
        items: list[Any] = [None] * len(rows)
        for (hits, origin), end, size in zip(found, np.cumsum(sizes), sizes, strict=True):
            places = ((rows >= end - size) & (rows < end)).nonzero()[0]
            if len(places):
                rendered = self.render(hits.part(rows[places] - (end - size)), origin)
                for place, item in zip(places.tolist(), rendered, strict=True):
                    items[place] = item
        return items
