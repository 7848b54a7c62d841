"""Where the socket and the user's dictionaries are. The binary has the same rules."""

import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import NamedTuple

_MAX_ADDRESS_BYTES = 107


class SocketPlace(NamedTuple):
    path: str
    is_named: bool  # by the user, so that its folder is not ours to judge

    def make_folder(self) -> None:
        folder = os.path.dirname(self.path)
        with suppress(FileExistsError):
            os.mkdir(folder, 0o700)
        status = os.lstat(folder)
        is_private = status.st_uid == os.geteuid() and not status.st_mode & 0o077
        if not self.is_named and not (stat.S_ISDIR(status.st_mode) and is_private):
            raise PermissionError(f"{folder} is not a folder of this user's with mode 0700")

    def open_beside(self, suffix: str, flags: int = os.O_RDWR) -> int:
        return os.open(self.path + suffix, flags | os.O_CREAT | os.O_NOFOLLOW, 0o600)

    @contextmanager
    def address(self) -> Iterator[str]:
        """The path, or an alias of it that fits in a socket address."""
        if len(os.fsencode(self.path)) <= _MAX_ADDRESS_BYTES:
            yield self.path
            return
        folder, name = os.path.split(self.path)
        descriptor = os.open(folder, os.O_PATH)
        try:
            yield f"/proc/self/fd/{descriptor}/{name}"
        finally:
            os.close(descriptor)


def socket_place(named: str | os.PathLike[str] | None = None) -> SocketPlace:
    if path := named or os.environ.get("IDSD_SOCKET"):
        return SocketPlace(os.path.abspath(path), True)
    if runtime := os.environ.get("XDG_RUNTIME_DIR"):
        folder = f"{runtime}/idsd"
    else:
        folder = f"{os.environ.get('TMPDIR') or '/tmp'}/idsd-{os.geteuid()}"
    return SocketPlace(os.path.abspath(f"{folder}/socket"), False)


def user_dictionaries() -> str:
    data = os.environ.get("XDG_DATA_HOME") or os.path.expanduser("~/.local/share")
    return os.path.abspath(f"{data}/idsd/dicts")


def dictionary_folder() -> dict[str, str]:
    """The key of a request that says where this process's dictionaries are."""
    if folder := os.environ.get("IDSGREP_DICTDIR"):
        return {"dictdir": os.path.abspath(folder)}
    return {"user_dicts": user_dictionaries()}
