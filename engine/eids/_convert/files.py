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
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path, PurePosixPath
from typing import IO, Any, NamedTuple

from eids._limits import MAX_UNPACKED_BYTES, size_name

from .job import ConversionError, Report

_DECOMPRESSORS: dict[bytes, Callable[[IO[bytes]], Any]] = {
    b"\x1f\x8b": gzip.open,
    b"\xfd7zXZ\x00": lzma.open,
    **{b"BZh%d1AY&SY" % level: bz2.open for level in range(1, 10)},
}
_ZSTANDARD = b"\x28\xb5\x2f\xfd"
_CHUNK_BYTES = 1 << 20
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
    is_member: bool = False  # of a folder or an archive


def has_usual_name(name: str, usual_names: str) -> bool:
    return bool(re.match(usual_names, PurePosixPath(name).name, re.IGNORECASE))


def read_files(sources: Sequence[Path], usual_names: str, report: Report) -> Iterator[File]:
    """Every file that `sources` stand for, in order.

    If some names in a folder or archive match the regular expression `usual_names`, only those
    are read, so that a project's checkout can be named with its README and scripts inside.
    """
    unpacker = _Unpacker(usual_names)
    for source in sources:
        try:
            for file in unpacker.files_of(source):
                report.on_progress(f"reading {PurePosixPath(file.name).name}")
                yield file
        except OSError as error:
            raise ConversionError(f"{error.filename or source}: {error.strerror}") from error


class _Unpacker:
    """All that it takes from pipes, devices and packed files counts against one limit."""

    def __init__(self, usual_names: str) -> None:
        self._usual_names = usual_names
        self._room = MAX_UNPACKED_BYTES

    def files_of(self, source: Path) -> Iterator[File]:
        if str(source) == "-":
            name = "standard input"
            yield from self._unpack(File(name, self._drain(name, sys.stdin.buffer)))
        elif source.is_dir():
            paths = (path for path in source.rglob("*") if path.is_file())
            names = [path.relative_to(source).as_posix() for path in paths]
            for path in map(source.joinpath, self._choose(str(source), names)):
                yield from self._unpack(File(str(path), path.read_bytes(), is_member=True))
        else:
            with source.open("rb") as stream:
                data = stream.read() if source.is_file() else self._drain(str(source), stream)
            yield from self._unpack(File(str(source), data))

    def _drain(self, name: str, stream: IO[bytes]) -> bytes:
        whole = io.BytesIO()
        while chunk := stream.read(_CHUNK_BYTES):
            self._room -= len(chunk)
            if self._room < 0:
                raise ConversionError(
                    f"{name}: more than the limit of {size_name(MAX_UNPACKED_BYTES)} for what is "
                    "unpacked or piped; a plain file may be larger"
                )
            whole.write(chunk)
        return whole.getvalue()

    def _choose(self, container: str, names: list[str]) -> list[str]:
        visible = sorted({name for name in names if not re.search(r"(^|/)\.[^./]", name)})
        if not visible:
            raise ConversionError(f"{container}: there are no files in it")
        return [name for name in visible if has_usual_name(name, self._usual_names)] or visible

    def _unpack(self, file: File) -> list[File]:
        try:
            file = self._decompress(file)
            return list(map(self._decompress, self._members(file))) or [file]
        except _DAMAGE as error:
            raise ConversionError(f"{file.name}: cannot be unpacked: {error}") from error

    def _decompress(self, file: File) -> File:
        if file.data.startswith(_ZSTANDARD):
            raise ConversionError(f"{file.name}: Zstandard is not supported; unpack it with unzstd")
        for magic, open_packed in _DECOMPRESSORS.items():
            if file.data.startswith(magic):
                return file._replace(
                    data=self._drain(file.name, open_packed(io.BytesIO(file.data)))
                )
        return file

    def _members(self, file: File) -> Iterator[File]:
        open_member: Callable[[str], Any]
        if file.data.startswith(b"PK\x03\x04"):
            archive = zipfile.ZipFile(io.BytesIO(file.data))
            names = [member.filename for member in archive.infolist() if not member.is_dir()]
            if {"[Content_Types].xml", "META-INF/manifest.xml"} & set(names):
                raise ConversionError(
                    f"{file.name}: an office document; save it as CSV or text first"
                )
            open_member = archive.open
        elif file.data[257:263] in (b"ustar\0", b"ustar "):
            tar = tarfile.TarFile(fileobj=io.BytesIO(file.data))
            streams = {member.name: tar.extractfile(member) for member in tar if member.isfile()}
            names, open_member = list(streams), streams.__getitem__
        else:
            return
        for member in self._choose(file.name, names):
            name = f"{file.name}/{member}"
            stream: Any = open_member(member)
            yield File(name, self._drain(name, stream), is_member=True)
