"""A caller's files: opened with the caller's rights, and read so that no change goes unseen."""

import errno
import fcntl
import os
import stat
from typing import Self

from eids._errors import LimitError
from eids._limits import LONG, too_large
from idsd._errors import DeniedError, FileError, UsageError
from idsd._request import Request

CHUNK_BYTES = 1 << 18
_BYTES_A_MICROSECOND = 1000


class Unreadable(FileError):
    def __init__(self, name: str, number: object) -> None:
        self.number = number if isinstance(number, int) and 0 < number < 4096 else errno.EIO
        super().__init__(f"{name}: {os.strerror(self.number)}")


class Input:
    """Something open. `name` is for messages."""

    name: str
    can_be_reopened: bool

    async def chunk(self) -> bytes:
        """The next bytes; none at the end."""
        raise NotImplementedError

    async def read_all(self, limit: int) -> bytes:
        chunks, size = [], 0
        while chunk := await self.chunk():
            chunks.append(chunk)
            size += len(chunk)
            if size > limit:
                raise self.too_large_to_hold(limit)
        return b"".join(chunks)

    def too_large_to_hold(self, limit: int) -> LimitError:
        return too_large(f"{self.name}, which this query must hold whole,", limit)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        pass


class Stream(Input):
    """A pipe or the like, which the client reads: the daemon must never block on one."""

    def __init__(self, request: Request, name: str, number: int, can_be_reopened: bool) -> None:
        """`number` is that of the ask which opened it."""
        self.name = name
        self.can_be_reopened = can_be_reopened
        self._request = request
        self._number = number
        self._reading = 0

    def __exit__(self, *_: object) -> None:
        self._request.withdraw(self._reading)
        self._request.link.post({"id": self._request.id, "close": self._number, "more": True})

    def _ask_for_more(self) -> int:
        return self._request.ask({"read": CHUNK_BYTES, "stream": self._number})

    async def chunk(self) -> bytes:
        answer, descriptor = await self._request.answer(self._reading or self._ask_for_more())
        if descriptor is not None:
            os.close(descriptor)
        data = answer.get("data")
        if not isinstance(data, bytes):
            raise Unreadable(self.name, answer.get("errno"))
        # The client reads on while this chunk is worked on.
        self._reading = self._ask_for_more() if data else 0
        return data


class File(Input):
    """A regular file. It is copied, never mapped: a mapping that shrinks raises SIGBUS."""

    def __init__(
        self, request: Request, name: str, descriptor: int, is_stdin: bool, is_foreign: bool
    ) -> None:
        self.name = name
        self.can_be_reopened = not is_stdin
        self.status = os.fstat(descriptor)
        self._request = request
        self._descriptor = descriptor
        self._is_foreign = is_foreign
        self._offset = os.lseek(descriptor, 0, os.SEEK_CUR) if is_stdin else 0

    def __exit__(self, *_: object) -> None:
        os.close(self._descriptor)

    def microseconds_for(self, size: int) -> float:
        """Another user's file may be on a file system that stalls."""
        return LONG if self._is_foreign else size / _BYTES_A_MICROSECOND

    def read_at(self, size: int, offset: int) -> bytes:
        try:
            return os.pread(self._descriptor, size, offset)
        except OSError as error:
            raise Unreadable(self.name, error.errno) from None

    def has_changed(self) -> bool:
        """In its content: a rename or a deletion leaves what is open as it was."""
        now, then = os.fstat(self._descriptor), self.status
        return (now.st_size, now.st_mtime_ns) != (then.st_size, then.st_mtime_ns)

    def _check_unchanged(self) -> None:
        if self.has_changed():
            raise FileError(f"{self.name}: it changed while it was being read; try again")

    def snapshot(self) -> bytes:
        """The whole content at one moment, which `status` then describes."""
        for _ in range(3):
            data = self.read_at(self.status.st_size, 0)
            if not self.has_changed():
                return data
            self.status = os.fstat(self._descriptor)
        raise FileError(f"{self.name}: it keeps changing while it is being read; try again")

    async def chunk(self) -> bytes:
        size = max(0, min(CHUNK_BYTES, self.status.st_size - self._offset))
        data = await self._request.compute(
            lambda: self.read_at(size, self._offset), self.microseconds_for(size)
        )
        self._check_unchanged()
        self._offset += len(data)
        if not self.can_be_reopened:
            os.lseek(self._descriptor, self._offset, os.SEEK_SET)
        return data


class Opener:
    """With `asks`, the client opens. Otherwise the daemon does, for its own user alone."""

    def __init__(self, request: Request, is_foreign: bool, asks: bool) -> None:
        self.is_foreign = is_foreign
        self.can_open = asks or not is_foreign
        self._request = request
        self._asks = asks

    async def open(self, path: str | None, *, optional: bool = False) -> Input:
        """None is standard input. An `optional` file is not waited for, should it be a FIFO."""
        name = "standard input" if path is None else path
        opened = await self._open(name, path, optional)
        return opened if isinstance(opened, Stream) else self._file(name, opened, path is None)

    def open_bundled(self, path: str) -> File:
        return File(self._request, path, _open_here(path), is_stdin=False, is_foreign=False)

    async def list_folder(self, path: str) -> list[str]:
        opened = await self._open(path, path, optional=True)
        if isinstance(opened, Stream):
            with opened:
                raise Unreadable(path, errno.ENOTDIR)
        try:
            return os.listdir(opened)
        except OSError as error:
            raise Unreadable(path, error.errno) from None
        finally:
            os.close(opened)

    async def _open(self, name: str, path: str | None, optional: bool) -> int | Stream:
        if path is not None and "\0" in path:
            raise UsageError(f"{path!r:.80} is not a path: it has a NUL")
        if not self.can_open:
            raise DeniedError(
                f"{name}: this daemon opens no file for another user; send `opens` and pass it"
            )
        if not self._asks:
            if path is None or not os.path.isabs(path):
                raise UsageError(f"{name}: without `opens`, a path must be absolute")
            return _open_here(path)
        ask = self._request.ask(
            {"open_stdin": True} if path is None else {"open": _encoded(path), "optional": optional}
        )
        answer, descriptor = await self._request.answer(ask)
        if descriptor is not None:
            return descriptor
        if answer.get("stream"):
            return Stream(self._request, name, ask, bool(path and answer.get("regular")))
        raise Unreadable(name, answer.get("errno"))

    def _file(self, name: str, descriptor: int, is_stdin: bool) -> File:
        try:
            mode, flags = os.fstat(descriptor).st_mode, fcntl.fcntl(descriptor, fcntl.F_GETFL)
            if stat.S_ISDIR(mode):
                raise Unreadable(name, errno.EISDIR)
            # Holding such a descriptor does not show a right to read.
            if flags & os.O_PATH or flags & os.O_ACCMODE not in (os.O_RDONLY, os.O_RDWR):
                raise Unreadable(name, errno.EBADF)
            if not stat.S_ISREG(mode):
                raise FileError(f"{name}: not a regular file")
            return File(self._request, name, descriptor, is_stdin, self.is_foreign)
        except BaseException:
            os.close(descriptor)
            raise


def _encoded(path: str) -> bytes:
    return path.encode(errors="surrogateescape")


def _open_here(path: str) -> int:
    try:
        return os.open(path, os.O_RDONLY | os.O_NONBLOCK | os.O_NOCTTY)
    except OSError as error:
        raise Unreadable(path, error.errno) from None
