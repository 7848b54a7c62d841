"""The `run` operation: all that the command idsc does."""

import functools

from eids._errors import Error
from eids._explain import table
from idsc._build import VERSION
from idsd._answer import answer, explanation
from idsd._arguments import parse_arguments
from idsd._batch import PatternLines
from idsd._daemon import Daemon
from idsd._errors import FileError, UsageError
from idsd._indexing import write_indices
from idsd._language import Language, Query
from idsd._manual import help_text
from idsd._options import texts
from idsd._printers import printer_for
from idsd._request import Request
from idsd._settings import Settings
from idsd._shell import Shell, encoded
from idsd._sources import Source, sources_of
from idsd._statistics import Tally

_VERSION_TEXT = f"""\
idsc (idsd) {VERSION}, compatible with IDSgrep 0.5.1
The bundled dictionary is made from the CJKVI IDS database, under the GNU GPL, version 2 or later.
"""


async def run(daemon: Daemon, request: Request) -> None:
    request.is_last = True
    try:
        arguments = texts(request.message.get("args"))
    except ValueError as expected:
        raise UsageError(f"args takes {expected}") from None
    values, operands = parse_arguments(arguments)
    settings = Settings(values, from_shell=True, terminal=bool(request.message.get("terminal")))
    settings.files = operands
    shell = Shell(daemon, request, settings)
    status = 0
    try:
        if settings.help or settings.version:
            await shell.write(encoded(help_text() if settings.help else _VERSION_TEXT))
        elif settings.generate_index:
            await write_indices(shell)
        else:
            has_matched = await (_single(shell) if settings.batch is None else _batch(shell))
            if settings.quiet:
                status = int(not has_matched)
                shell.has_failed &= settings.batch is not None
    except Error as error:
        await shell.reject(error, None)
    shell.exit(status or int(shell.has_failed))


async def _single(shell: Shell) -> bool:
    settings = shell.settings
    language = Language(shell)
    await language.load()
    text = settings.parts or None
    if text is None and (settings.parts is not None or not language.rules):
        if not settings.files:
            wanted = "a pattern, such as '⿰日?'" if settings.parts is None else "the parts"
            raise UsageError(f"give {wanted}; see: idsc --help")
        text, *settings.files = settings.files
    try:
        query = await shell.request.compute(lambda: language.query(text))
    except Error as error:
        await shell.reject(error, text)
        return False
    sources = await sources_of(shell, has_input=not shell.request.message.get("no_input"))
    return await _print_answer(shell, text, query, sources)


async def _print_answer(
    shell: Shell, text: str | None, query: Query | Error, sources: list[Source], place: str = ""
) -> bool:
    """Whether anything matched."""
    failure = query if isinstance(query, Error) else None
    printer = printer_for(shell, None if isinstance(query, Error) else query)
    await printer.begin(text)
    if not isinstance(query, Error):
        try:
            if shell.settings.output == "explain":
                await shell.write(encoded(table(await explanation(shell, query.plan, sources))))
            else:
                await answer(shell, query.plan, sources, printer)
        except Error as error:
            failure = error
    await printer.end(failure)
    if failure:
        await shell.reject(failure, text, place)
    elif shell.tally and isinstance(query, Query):
        await shell.write(encoded(shell.tally.line(query.cooked())))
    await printer.end_answer()
    return printer.total > 0


async def _batch(shell: Shell) -> bool:
    settings, request = shell.settings, shell.request
    if settings.parts:
        raise UsageError("in a batch, --parts takes no list: each line is one")
    if settings.batch == "-" and "-" in settings.files:
        raise UsageError("standard input cannot hold both the patterns and a source")
    language = Language(shell)
    # Before the patterns, so that a bad font or rule file is reported even if none comes.
    sources = await _refresh(shell, language)
    has_matched = False
    with await shell.opener.open(None if settings.batch == "-" else settings.batch) as opened:
        lines = PatternLines(shell, opened)
        while (chunk := await lines.read()) is not None:
            if chunk:
                sources = await _refresh(shell, language)
            for number, text in chunk:
                request.meter.begin_query()
                shell.tally = shell.tally and Tally()
                query: Query | Error
                try:
                    query = await request.compute(functools.partial(language.query, text))
                except Error as error:
                    query = error
                place = f"{opened.name}: line {number}: "
                has_matched |= await _print_answer(shell, text, query, sources, place)
            await shell.flush()
    return has_matched


async def _refresh(shell: Shell, language: Language) -> list[Source]:
    """Each pattern of a batch sees the changes that were made to files before it was written."""
    await language.load()
    sources = []
    for source in await sources_of(shell, has_input=False):
        try:
            await source.hold()
            sources.append(source)
        except FileError as error:
            await shell.fail(error)
    return sources
