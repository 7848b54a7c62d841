"""The `run` operation: all that the command idsc does."""

from eids._errors import Error, FileError, UsageError
from eids._output import explanation_table
from eids._query import (
    FLUSH,
    Asking,
    Job,
    Language,
    Query,
    Settings,
    Source,
    Tally,
    answer,
    explanation,
    generate_indices,
    sources_of,
    texts,
)
from idsc._build import VERSION
from idsc._wire import Message
from idsd.manual import help_text
from idsd.request import Request
from idsd.warm import Store

from .arguments import parse_arguments
from .batch import PatternLines
from .hints import hint
from .printers import printer_for
from .shell import Shell, encoded

_VERSION_TEXT = f"""\
idsc (idsd) {VERSION}, compatible with IDSgrep 0.5.1
The bundled data is made from CJKVI IDS, under the GNU GPL, version 2 or later; from BabelStone IDS,
by Andrew West; and from Unihan, under the Unicode licence.
"""


def serve_run(request: Request, store: Store) -> Asking[None]:
    request.is_last = True
    try:
        arguments = texts(request.message.get("args"))
    except ValueError as expected:
        raise UsageError(f"args takes {expected}") from None
    values, operands = parse_arguments(arguments)
    settings = Settings(values, from_shell=True, terminal=bool(request.message.get("terminal")))
    settings.files = operands
    is_batch = settings.batch is not None
    shell = Shell(request, store, says_once=is_batch and not settings.bitvec_debug)
    job = Job(shell, settings)
    status = 0
    try:
        if settings.help or settings.version:
            yield encoded(help_text() if settings.help else _VERSION_TEXT)
        elif settings.generate_index:
            yield from generate_indices(job)
        else:
            has_matched = (
                yield from _batch(job, shell) if is_batch else _single(job, shell, request.message)
            )
            if settings.quiet:
                status = int(not has_matched)
                shell.has_failed &= is_batch
    except Error as error:
        shell.reject(error, None)
    shell.exit(status or int(shell.has_failed))


def _single(job: Job, shell: Shell, message: Message) -> Asking[bool]:
    settings = job.settings
    language = Language(job)
    yield from language.load()
    text = settings.typed or None
    if text is None and (settings.typed is not None or not language.rules):
        if not settings.files:
            wanted = "a pattern, such as '⿰日?'" if settings.typed is None else "the parts"
            raise UsageError(f"give {wanted}; see: idsc --help")
        text, *settings.files = settings.files
    try:
        query = yield from shell.attempt(language.query, text)
    except Error as error:
        shell.reject(error, text)
        return False
    sources = yield from sources_of(job, has_input=not message.get("no_input"))
    has_matched = yield from _print_answer(job, shell, text, query, sources)
    if not has_matched and message.get("error_terminal") and text and not shell.has_failed:
        is_plain = settings.find is None and not (settings.han or settings.quiet or language.rules)
        shows_hits = settings.max_count != 0 and settings.output != "explain"
        if is_plain and shows_hits and any(source.is_bundled for source in sources):
            shell.say((yield from hint(shell, settings, text)))
    return has_matched


def _print_answer(
    job: Job,
    shell: Shell,
    text: str | None,
    query: Query | Error,
    sources: list[Source],
    place: str = "",
) -> Asking[bool]:
    """Whether anything matched."""
    failure = query if isinstance(query, Error) else None
    printer = printer_for(job, None if isinstance(query, Error) else query)
    if beginning := printer.beginning(text):
        yield beginning
    statistics = b""
    if not isinstance(query, Error):
        try:
            if job.settings.output == "explain":
                yield encoded(explanation_table((yield from explanation(job, query, sources))))
            else:
                yield from answer(job, query, sources, printer)
            if job.tally:
                statistics = encoded(job.tally.line(query.cooked()))
        except Error as error:
            failure = error
    if ending := printer.ending(failure, statistics):
        yield ending
    if failure:
        shell.reject(failure, text, place)
    return printer.total > 0


def _batch(job: Job, shell: Shell) -> Asking[bool]:
    settings = job.settings
    if settings.typed:
        raise UsageError(f"in a batch, --{settings.typed_option} takes no list: each line is one")
    if settings.batch == "-" and "-" in settings.files:
        raise UsageError("standard input cannot hold both the patterns and a source")
    language = Language(job)
    # Before the patterns, so that a bad font or rule file is reported even if none comes.
    sources = yield from _refresh(job, language)
    has_matched = False
    with (yield from shell.open(None if settings.batch == "-" else settings.batch)) as opened:
        lines = PatternLines(shell, opened)
        while (chunk := (yield from lines.read())) is not None:
            if chunk:
                sources = yield from _refresh(job, language)
            for number, text in chunk:
                shell.meter.begin_query()
                job.tally = job.tally and Tally()
                query: Query | Error
                try:
                    query = yield from shell.attempt(language.query, text)
                except Error as error:
                    query = error
                place = f"{opened.name}: line {number}: "
                has_matched |= yield from _print_answer(job, shell, text, query, sources, place)
            yield FLUSH
    return has_matched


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
