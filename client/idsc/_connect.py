"""Finding the daemon, and starting it, as client/c/daemon.c does for the binary."""

import fcntl
import os
import socket
import struct
import subprocess
from contextlib import suppress

from idsc._build import BUILD_TIME
from idsc._exchange import Error
from idsc._places import SocketPlace

_START_TIMEOUT_SECONDS = 60
_CREDENTIALS = struct.Struct("iII")
# The shell leaves at once, so the daemon is no child of ours to be waited for.
_IN_BACKGROUND = 'exec 3<&0; "$@" <&3 3<&- &'


def peer_user(connection: socket.SocketType) -> int:
    credentials = connection.getsockopt(socket.SOL_SOCKET, socket.SO_PEERCRED, _CREDENTIALS.size)
    user: int = _CREDENTIALS.unpack(credentials)[1]
    return user


def connect_to(place: SocketPlace) -> socket.socket:
    connection = socket.socket(socket.AF_UNIX)
    try:
        connection.settimeout(None)
        with place.address() as address:
            connection.connect(address)
        if peer_user(connection) not in (0, os.geteuid()):
            raise PermissionError("the daemon there is another user's")
    except BaseException:
        connection.close()
        raise
    return connection


def reach_daemon(place: SocketPlace, start: bool) -> socket.socket:
    try:
        return connect_to(place)
    except OSError as error:
        if isinstance(error, PermissionError) and place.is_named:
            raise Error("denied", f"{place.path} belongs to another user") from None
        if not start:
            cause = error.strerror or error
            raise Error("connection", f"no daemon answers at {place.path}: {cause}") from None
    with suppress(OSError):
        return _start_and_connect(place)
    ours, theirs = socket.socketpair()
    with theirs:
        _spawn("--private", theirs.fileno(), None)
    ours.settimeout(None)
    return ours


def _start_and_connect(place: SocketPlace) -> socket.socket:
    place.make_folder()
    with open(place.open_beside(".start"), "rb") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        with suppress(OSError):
            return connect_to(place)
        named = ["--socket", place.path] if place.is_named else []
        _spawn(f"--on-demand={BUILD_TIME}", subprocess.DEVNULL, subprocess.PIPE, *named)
        return connect_to(place)


def _spawn(mode: str, stdin: int, stderr: int | None, *options: str) -> None:
    """With a pipe for `stderr`, returns when the daemon listens or dies: either closes it."""
    try:
        subprocess.run(
            ["/bin/sh", "-c", _IN_BACKGROUND, "sh", daemon_command(), "serve", mode, *options],
            stdin=stdin,
            stdout=subprocess.DEVNULL,
            stderr=stderr,
            start_new_session=True,
            timeout=_START_TIMEOUT_SECONDS,
        )
    except subprocess.TimeoutExpired:
        message = "the daemon did not start within a minute; to see why, run: idsd serve"
        raise Error("connection", message) from None


def daemon_command() -> str:
    """The idsd that was installed with this package, which need not be on PATH."""
    from importlib import metadata

    with suppress(metadata.PackageNotFoundError):
        for file in metadata.files("idsd") or ():
            if file.parts[-2:] == ("bin", "idsd") and os.path.isfile(file.locate()):
                return os.path.abspath(file.locate())
    return "idsd"
