"""`--batch`: many patterns, each answered as a single call would."""

from eids._errors import FileError, UsageError
from eids._query import FLUSH, Asking, Job, Language, Source, Tally, prepare, sources_of
from idsc._wire import Message

from .lines import PatternLines
from .marks import Marks
from .printers import print_answer, printer_for
from .shell import Shell


def run_batch(job: Job, shell: Shell, message: Message) -> Asking[bool]:
    """Whether anything matched."""
    settings = job.settings
    if settings.typed:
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
            texts, done = [text for _, text in chunk], 0
            while done < len(texts):
                shell.meter.begin_query()
                job.tally = job.tally and Tally()
                for prepared in (
                    yield from shell.attempt(prepare, job, language, texts, done, sources)
                ):
                    number, text = chunk[done]
                    if failure := (yield from print_answer(job, printer, text, prepared, sources)):
                        shell.reject(failure, text, f"{opened.name}: line {number}: ")
                    if printer.total:
                        marks.has_matched = True
                    done += 1
            marks.advance(lines)
            yield FLUSH
    return marks.has_matched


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
