"""`--batch`: many patterns, each answered as a single call would."""

from contextlib import closing
from itertools import islice
from typing import NamedTuple

from eids._errors import FileError, UsageError
from eids._limits import LONG
from eids._output import Hits, Origin
from eids._query import (
    FLUSH,
    Asking,
    Job,
    Language,
    Prepared,
    Query,
    Slices,
    Source,
    Tally,
    sources_of,
)
from idsc._wire import Message

from .lines import PatternLines
from .marks import Marks
from .printer import Printer
from .printers import print_answer, printer_for
from .shell import Shell

_LOOKUPS_RENDERED_TOGETHER = 16
_MOST_HITS_HELD = 200  # for each lookup, where many are under way


class _Answered(NamedTuple):
    """Lines in a row for which this is all that is left to do."""

    lines: int
    output: bytes
    has_matched: bool


def run_batch(job: Job, shell: Shell, message: Message) -> Asking[bool]:
    """Whether anything matched."""
    settings = job.settings
    if settings.typed and not settings.by_sight:
        raise UsageError(f"in a batch, --{settings.typed_option} takes no list: each line is one")
    if settings.batch == "-" and "-" in settings.files:
        raise UsageError("standard input cannot hold both the patterns and a source")
    language, marks, printer = Language(job), Marks(job, shell, message), printer_for(job)
    # Before the patterns, so that a bad font or rule file is reported even if none comes.
    yield from _refresh(job, language)
    with (
        yield from shell.open_patterns(None if settings.batch == "-" else settings.batch)
    ) as opened:
        lines = PatternLines(shell, opened, settings.parts is not None)
        marks.start(opened, lines)
        while (chunk := (yield from lines.read())) is not None:
            if chunk:
                sources = yield from _refresh(job, language)
                marks.note_sources()
                chunk_matched = yield from _answer(
                    job, shell, language, printer, sources, chunk, opened.name
                )
                marks.has_matched |= chunk_matched
            marks.advance(lines)
            yield FLUSH
    return marks.has_matched


def _answer(
    job: Job,
    shell: Shell,
    language: Language,
    printer: Printer,
    sources: list[Source],
    chunk: list[tuple[int, str]],
    name: str,
) -> Asking[bool]:
    """A chunk of numbered lines, a slice at a time. Short answers are printed together."""
    has_matched = False
    if job.settings.by_sight:
        from .sights import print_sight

        for number, line in chunk:
            shell.place = f"{name}: line {number}: "
            has_matched |= yield from print_sight(job, shell, language, printer, sources, line)
        shell.place = ""
        return has_matched
    slices, done = Slices(job, language, sources, [text for _, text in chunk]), 0
    origin = sources[0].origin if _is_plain(job, sources) else None
    uses_two_cores = slices.are_lookups and (job.settings.max_count or 0) <= _MOST_HITS_HELD

    def look_up() -> list[_Answered | Prepared]:
        ready = []
        with closing(slices.look_up(done)) as prepared:
            while some := list(islice(prepared, _LOOKUPS_RENDERED_TOGETHER)):
                ready += _with_answers(printer, origin, some)
        return ready

    while done < len(chunk):
        ready: list[_Answered | Prepared] = []
        if uses_two_cores and len(chunk) - done > _LOOKUPS_RENDERED_TOGETHER:
            shell.meter.begin_query()
            ready = yield from shell.compute(look_up, LONG)
        job.tally = job.tally and Tally()
        if not ready:
            shell.meter.begin_query()
            ready = _with_answers(printer, origin, (yield from shell.attempt(slices.prepare, done)))
        for each in ready:
            if isinstance(each, _Answered):
                done += each.lines
                has_matched |= each.has_matched
                yield each.output
                continue
            number, text = chunk[done]
            done += 1
            shell.place = f"{name}: line {number}: "
            if failure := (yield from print_answer(job, printer, text, each, sources)):
                shell.reject(failure, text)
            shell.place = ""
            has_matched |= printer.total > 0
    return has_matched


def _with_answers(
    printer: Printer, origin: Origin | None, lines: list[Prepared]
) -> list[_Answered | Prepared]:
    found = [(query, hits[0]) for query, hits in lines if hits and isinstance(query, Query)]
    if not origin or not found:
        return [*lines]
    wholes = iter(printer.whole_answers(found[0][0].renderer, [hits for _, hits in found], origin))
    ready: list[_Answered | Prepared] = []
    answers, has_matched = list[bytes](), False
    for line in lines:
        if (hits := line[1]) and (whole := next(wholes)) and _is_quiet(hits[0]):
            answers.append(whole)
            has_matched = has_matched or len(hits[0].entries) > 0
            continue
        if answers:
            ready.append(_Answered(len(answers), b"".join(answers), has_matched))
            answers = []
        ready.append(line)
    return [*ready, _Answered(len(answers), b"".join(answers), has_matched)] if answers else ready


def _is_plain(job: Job, sources: list[Source]) -> bool:
    """Whether an answer is all the hits of one source as they come, and nothing else."""
    settings = job.settings
    is_cut = settings.max_count is not None and settings.find is None  # a lookup cuts its own
    is_chosen = is_cut or settings.unique or settings.statistics or settings.sort != "file"
    return not is_chosen and len(sources) == 1 and sources[0].is_unremarkable()


def _is_quiet(hits: Hits) -> bool:
    return not (hits.fits and hits.fits.warnings)


def _refresh(job: Job, language: Language) -> Asking[list[Source]]:
    """Each pattern of a batch sees the changes that were made to files before it was written."""
    yield from language.load()
    sources = []
    for source in (yield from sources_of(job, has_input=False)):
        try:
            yield from source.hold()
            sources.append(source)
        except FileError as error:
            job.host.fail(error)
    return sources
