"""`-G`: writing the .bvec index of files or streams."""

import functools

from eids._index import MAGIC, closing_record, records
from eids._source import Stream
from idsd._errors import FileError
from idsd._files import Input
from idsd._folders import Folder
from idsd._shell import Shell
from idsd._sources import read_on


async def write_indices(shell: Shell) -> None:
    settings = shell.settings
    paths: list[str] = list(settings.files)
    if settings.dicts is not None:
        paths[:0] = [each.path for each in await Folder(shell).matching(settings.dicts)]
    elif not paths:
        paths = ["-"]
    for path in paths:
        try:
            with await shell.opener.open(None if path == "-" else path) as opened:
                await _write_index(shell, opened)
        except FileError as error:
            await shell.fail(error)


async def _write_index(shell: Shell, opened: Input) -> None:
    stream = Stream(shell.settings.reads_aliases)
    start = MAGIC
    while not stream.has_ended:
        reading = await read_on(shell, opened, stream)
        if encoding := stream.decoder.wide_encoding:
            raise FileError(
                f"{opened.name}: an index is of UTF-8 text, and this is {encoding.upper()}; "
                "convert it with: idsd dict convert eids FILE"
            )
        if reading:
            work = functools.partial(records, reading.forest, stream.offset)
            await shell.write(
                start + await shell.request.compute(work, reading.forest.node_count / 5)
            )
            start = b""
        while stream.warnings:
            await shell.warn(f"{opened.name}: {stream.warnings.pop(0)}")
        if stream.fault:
            raise FileError(f"{opened.name}: {stream.fault}")
    await shell.write(start + closing_record(stream.fed_bytes))
