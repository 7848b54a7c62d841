"""The cache of images: dictionaries that were read before, kept on disk ready to be mapped.

An image is named after the version of its file and this install, and ends in a checksum. One that
fails any test is not used, and any trouble with the cache costs only time.
"""

import mmap
import os
import stat
import time
from collections.abc import Iterable
from contextlib import suppress

import xxhash

from eids._query import Kind, Loaded, Version
from idsc._build import INSTALL
from idsc._places import user_folder

_CHECKSUM_BYTES = 16
_ABANDONED_SECONDS = 3600


class Mapped:
    """A dictionary in an image."""

    def __init__(self, descriptor: int, data: mmap.mmap) -> None:
        self.loaded = Loaded.from_image(data)
        self._file = open(descriptor, "rb", 0)  # noqa: SIM115
        self._status = os.fstat(descriptor)

    def __del__(self) -> None:
        self._file.close()

    def is_sound(self) -> bool:
        """We never write to an image, but reading one that someone has cut would be a crash."""
        now, then = os.fstat(self._file.fileno()), self._status
        if now.st_ctime_ns == then.st_ctime_ns and now.st_size == then.st_size:
            return True
        return not now.st_nlink and (now.st_size, now.st_mtime_ns) == (
            then.st_size,
            then.st_mtime_ns,
        )


class Images:
    def __init__(self, max_bytes: int) -> None:
        self._folder = f"{user_folder('XDG_CACHE_HOME', '.cache')}/idsd"
        self._max_bytes = max_bytes

    def _path(self, kind: Kind, version: Version) -> str:
        """The first part is the same for all versions of a file."""
        file = xxhash.xxh3_64_hexdigest(ascii((INSTALL, kind, version[:2])).encode())
        return f"{self._folder}/{file}-{xxhash.xxh3_64_hexdigest(ascii(version).encode())}.image"

    def size(self, kind: Kind, version: Version) -> int:
        """Zero if there is none."""
        try:
            return os.lstat(self._path(kind, version)).st_size
        except OSError:
            return 0

    def open(self, kind: Kind, version: Version) -> Mapped | None:
        path = self._path(kind, version)
        try:
            descriptor = os.open(path, os.O_RDONLY | os.O_NOFOLLOW | os.O_NONBLOCK)
        except OSError:
            return None
        with suppress(OSError, ValueError):
            status = os.fstat(descriptor)
            is_ours = status.st_uid == os.geteuid() and not status.st_mode & 0o022
            if stat.S_ISREG(status.st_mode) and is_ours:
                data = mmap.mmap(descriptor, 0, mmap.MAP_SHARED | mmap.MAP_POPULATE, mmap.PROT_READ)
                if (
                    _checksum(path, [memoryview(data)[:-_CHECKSUM_BYTES]])
                    == data[-_CHECKSUM_BYTES:]
                ):
                    return Mapped(descriptor, data)
        os.close(descriptor)
        with suppress(OSError):
            os.unlink(path)
        return None

    def save(self, kind: Kind, version: Version, loaded: Loaded) -> None:
        if loaded.nbytes > self._max_bytes:
            return
        path, pieces = self._path(kind, version), list(loaded.image())
        size = sum(map(len, pieces)) + _CHECKSUM_BYTES
        if size > self._max_bytes:
            return
        unfinished = f"{path}.{os.getpid()}.part"
        with suppress(OSError):
            os.makedirs(self._folder, 0o700, exist_ok=True)
            self._make_room(size, path)
            try:
                with open(
                    os.open(unfinished, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o400), "wb"
                ) as file:
                    file.writelines([*pieces, _checksum(path, pieces)])
                os.replace(unfinished, path)
            finally:
                os.unlink(unfinished)

    def _make_room(self, size: int, path: str) -> None:
        """Other versions of the same file go first, then those read longest ago."""
        same_file = path.rpartition("-")[0]
        images = []
        for entry in os.scandir(self._folder):
            with suppress(OSError):
                status = entry.stat(follow_symlinks=False)
                is_abandoned = time.time() - status.st_mtime > _ABANDONED_SECONDS
                if entry.name.endswith(".part") and is_abandoned:
                    os.unlink(entry)
                elif entry.name.endswith(".image"):
                    images.append(
                        (
                            not entry.path.startswith(same_file),
                            status.st_atime,
                            entry.path,
                            status.st_size,
                        )
                    )
        excess = size + sum(image[-1] for image in images) - self._max_bytes
        for is_other, _, other, its_size in sorted(images):
            if excess > 0 or not is_other:
                with suppress(FileNotFoundError):
                    os.unlink(other)
                excess -= its_size


def _checksum(path: str, pieces: Iterable[bytes | memoryview]) -> bytes:
    """Of its name too, so that one image cannot pass for another."""
    checksum = xxhash.xxh3_128(os.path.basename(path).encode())
    for piece in pieces:
        checksum.update(piece)
    return checksum.digest()
