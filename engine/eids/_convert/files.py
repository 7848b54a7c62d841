"""Turn the paths that a user names into plain files: folders and archives opened, all unpacked."""

import bz2
import gzip
import io
import lzma
import re
import sys
import tarfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from .job import ConversionError, Job

_DECOMPRESSORS: dict[bytes, Callable[[bytes], bytes]] = {
    b"\x1f\x8b": gzip.decompress,
    b"\xfd7zXZ\x00": lzma.decompress,
    **{b"BZh%d1AY&SY" % level: bz2.decompress for level in range(1, 10)},
}
_ZSTANDARD = b"\x28\xb5\x2f\xfd"
# zipfile raises RuntimeError for a password or a method that it lacks.
_DAMAGE = (
    EOFError,
    OSError,
    RuntimeError,
    ValueError,
    lzma.LZMAError,
    tarfile.TarError,
    zipfile.BadZipFile,
    zlib.error,
)


class File(NamedTuple):
    name: str
    data: bytes


def read_files(job: Job, usual_names: str = "") -> Iterator[File]:
    """Every file that the job's sources stand for, in order.

    If some names in a folder or archive match the regular expression `usual_names`, only those
    are read, so that a project's checkout can be named with its README and scripts inside.
    """
    for source in job.sources:
        try:
            for file in _read_source(source, usual_names):
                job.report.on_progress(f"reading {PurePosixPath(file.name).name}")
                yield file
        except OSError as error:
            raise ConversionError(f"{error.filename or source}: {error.strerror}") from error


def _read_source(source: Path, usual_names: str) -> Iterator[File]:
    if str(source) == "-":
        yield from _unpack(File("standard input", sys.stdin.buffer.read()), usual_names)
    elif source.is_dir():
        names = [
            path.relative_to(source).as_posix() for path in source.rglob("*") if path.is_file()
        ]
        for name in _choose(str(source), names, usual_names):
            yield from _unpack(File(str(source / name), (source / name).read_bytes()), usual_names)
    else:
        yield from _unpack(File(str(source), source.read_bytes()), usual_names)


def _choose(container: str, names: list[str], usual_names: str) -> list[str]:
    visible = sorted(name for name in names if not re.search(r"(^|/)\.[^./]", name))
    if not visible:
        raise ConversionError(f"{container}: there are no files in it")
    usual = re.compile(usual_names, re.IGNORECASE)
    return [name for name in visible if usual.match(PurePosixPath(name).name)] or visible


def _unpack(file: File, usual_names: str) -> list[File]:
    try:
        data = _decompress(file)
        members = _archive_members(file.name, data)
        if members is None:
            return [File(file.name, data)]
        chosen = _choose(file.name, list(members), usual_names)
        packed = [File(f"{file.name}/{name}", members[name]) for name in chosen]
        return [File(member.name, _decompress(member)) for member in packed]
    except _DAMAGE as error:
        raise ConversionError(f"{file.name}: cannot be unpacked: {error}") from error


def _decompress(file: File) -> bytes:
    if file.data.startswith(_ZSTANDARD):
        raise ConversionError(f"{file.name}: Zstandard is not supported; unpack it with unzstd")
    for magic, decompress in _DECOMPRESSORS.items():
        if file.data.startswith(magic):
            return decompress(file.data)
    return file.data


def _archive_members(name: str, data: bytes) -> dict[str, bytes] | None:
    if data.startswith(b"PK\x03\x04"):
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if {"[Content_Types].xml", "META-INF/manifest.xml"} & set(archive.namelist()):
                raise ConversionError(f"{name}: an office document; save it as CSV or text first")
            return {i.filename: archive.read(i) for i in archive.infolist() if not i.is_dir()}
    if data[257:263] in (b"ustar\0", b"ustar "):
        with tarfile.open(fileobj=io.BytesIO(data)) as tar:
            streams = {member.name: tar.extractfile(member) for member in tar if member.isfile()}
            return {member: stream.read() for member, stream in streams.items() if stream}
    return None
