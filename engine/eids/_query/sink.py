"""Where hits go: counting, paging, sorting, and making output a block at a time."""

import functools
import itertools
import sys
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from eids._forest import Array, run_starts
from eids._match import Hits, ranking
from eids._output import Origin

from .host import Asking
from .job import Job

_NO_PAGE = range(0)


class Sink:
    """This one only counts. A subclass renders the hits that are on the page."""

    block = 0  # hits rendered at a time
    microseconds_a_hit = 1.0

    def __init__(self, job: Job) -> None:
        settings = job.settings
        self.total = 0
        self._job = job
        self._most = sys.maxsize if settings.max_count is None else settings.max_count
        self._seen: set[tuple[str | None, int]] = set()
        self._start = settings.offset
        self._stop = self._most
        if settings.limit is not None:
            self._stop = min(self._most, settings.offset + settings.limit)

    def restart(self) -> None:
        """For the next query of a batch."""
        self.total = 0
        self._seen.clear()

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
        self.total = before + hits if before + hits < self._most else self._most
        if not self.block:
            return _NO_PAGE
        return range(max(self._start - before, 0), min(self._stop - before, hits), self.block)

    def take(self, hits: Hits, origin: Origin) -> Asking[None]:
        """In the order given."""
        if hits.classes is None and not self._job.settings.unique:
            return self._take_rows(hits, origin)
        return self._take_sifted(hits, origin)

    def _take_sifted(self, hits: Hits, origin: Origin) -> Asking[None]:
        if hits.classes is None:
            yield from self._take_rows((yield from self._unseen(hits)), origin)
        elif not self.block and not self._job.settings.unique:
            self._count(int(hits.classes.counts.take(hits.entries).sum()))
        else:
            for block in hits.classes.blocks(hits.entries):
                if self.is_full():
                    return
                self._job.host.meter.begin_query()
                rows = yield from self._job.host.attempt(hits.classes.spread, block)
                yield from self._take_rows((yield from self._unseen(rows)), origin)

    def _take_rows(self, hits: Hits, origin: Origin) -> Asking[None]:
        page = self._count(len(hits.entries))
        for start in page:
            stop = min(start + self.block, page.stop)
            run = hits if stop - start == len(hits.entries) else hits.part(slice(start, stop))
            yield from self._put(functools.partial(self.render_run, run, origin), len(run.entries))

    def _put(self, render: Callable[[], list[Any]], count: int) -> Asking[None]:
        items = yield from self._job.host.compute(render, count * self.microseconds_a_hit)
        yield self.output(items)

    def _unseen(self, hits: Hits) -> Asking[Hits]:
        """With --unique, the hits whose heads have not come before, or not under that rule."""
        if not self._job.settings.unique:
            return hits

        def sift() -> Hits:
            rows, seen = [], self._seen
            rules = itertools.repeat(0) if hits.rules is None else hits.rules.tolist()
            for row, key in enumerate(zip(hits.forest.heads(hits.entries), rules, strict=False)):
                if key[0] is None or key not in seen:
                    seen.add(key)
                    rows.append(row)
            return hits.part(np.array(rows, np.intp))

        return (yield from self._job.host.compute(sift, len(hits.entries) / 3))

    def take_sorted(self, found: list[tuple[Hits, Origin]]) -> Asking[None]:
        settings = self._job.settings
        if settings.is_ranked and len(found) == 1 and settings.sort == "file":
            return self._take_in_order(*found[0])
        return self._sort_and_take(found)

    def _sort_and_take(self, found: list[tuple[Hits, Origin]]) -> Asking[None]:
        if any(hits.classes for hits, _ in found):
            yield from self._take_sorted_classes(found)
            return
        settings = self._job.settings
        if not settings.is_ranked:
            for place, (hits, origin) in enumerate(found):
                found[place] = (yield from self._unseen(hits)), origin
            page = self._count(sum(len(hits.entries) for hits, _ in found))
            rows = yield from self._ranking(found, settings.sort, page.stop)
        else:
            found = yield from self._best_fits(found)
            page = self._count(sum(len(hits.entries) for hits, _ in found))
            rows = yield from self._ranking(
                found, "fit" if settings.sort == "file" else settings.sort, None
            )
        for start in page:
            block = rows[start : min(start + self.block, page.stop)]
            yield from self._put(functools.partial(self._interleave, found, block), len(block))

    def _take_in_order(self, hits: Hits, origin: Origin) -> Asking[None]:
        page = self._count(len(hits.entries))
        for start in page:
            run = hits.part(slice(start, min(start + self.block, page.stop)))
            yield from self._put(functools.partial(self.render, run, origin), len(run.entries))

    def _ranking(
        self, found: list[tuple[Hits, Origin]], order: str, stop: int | None
    ) -> Asking[Array]:
        hits, region = [each for each, _ in found], self._job.settings.region
        if not hits:
            return np.zeros(0, np.intp)
        microseconds = sum(len(each.entries) for each in hits) / 50
        return (
            yield from self._job.host.compute(
                lambda: ranking(hits, order, region, stop), microseconds
            )
        )

    def _best_fits(self, found: list[tuple[Hits, Origin]]) -> Asking[list[tuple[Hits, Origin]]]:
        """Of all sources together, in runs from one source each."""
        if len(found) == 1:
            return found
        best: list[tuple[Hits, Origin]] = []
        for hits, origin in _runs(found, (yield from self._ranking(found, "fit", None))):
            room = self._most - sum(len(each.entries) for each, _ in best)
            if room > 0:
                best.append(((yield from self._unseen(hits)).part(slice(room)), origin))
        return best

    def _take_sorted_classes(self, found: list[tuple[Hits, Origin]]) -> Asking[None]:
        for hits, origin in _runs(
            found, (yield from self._ranking(found, self._job.settings.sort, None))
        ):
            if not self.is_full():
                yield from self.take(hits, origin)

    def _interleave(self, found: list[tuple[Hits, Origin]], rows: Array) -> list[Any]:
        if len(found) == 1:
            return self.render(found[0][0].part(rows), found[0][1])
        items: list[Any] = [None] * len(rows)
        start = 0
        for hits, origin in found:
            places = ((rows >= start) & (rows < start + len(hits.entries))).nonzero()[0]
            if len(places):
                rendered = self.render(hits.part(rows[places] - start), origin)
                for place, item in zip(places.tolist(), rendered, strict=True):
                    items[place] = item
            start += len(hits.entries)
        return items


def _runs(found: list[tuple[Hits, Origin]], rows: Array) -> Iterator[tuple[Hits, Origin]]:
    """`rows` of all the hits together, cut wherever the source changes."""
    starts = np.cumsum([0, *(len(hits.entries) for hits, _ in found)])
    sources = starts.searchsorted(rows, "right") - 1
    cuts = [*run_starts(sources).nonzero()[0].tolist(), len(rows)]
    for first, end in itertools.pairwise(cuts):
        hits, origin = found[sources[first]]
        yield hits.part(rows[first:end] - starts[sources[first]]), origin
