"""`idsd serve`: making this process a daemon."""

import gc
import logging
import os
import resource
import signal
import socket
import sys
import threading

import trio

from eids._errors import Error
from idsc._build import VERSION
from idsc._places import SocketPlace
from idsd.limits import Limits

from . import loop, memory, systemd
from .listener import bind, inherited
from .state import Daemon, log

_MAX_LOG_BYTES = 1 << 20
_DESCRIPTORS_A_CONNECTION = 3


def serve(place: SocketPlace, limits: Limits, starter: str | None, all_users: bool) -> None:
    try:
        listener = inherited(all_users) or bind(place, all_users)
    except OSError as error:
        raise Error(f"cannot listen at {place.path}: {error.strerror or error}") from None
    daemon = Daemon(_prepare_process(limits), starter, all_users)

    def on_ready() -> None:
        if daemon.is_on_demand:
            _log_beside(place)
        log.info("version %s is listening at %s", VERSION, listener.path)
        systemd.notify("READY=1")
        if daemon.is_on_demand:
            systemd.leave_starters_unit()

    trio.run(loop.serve, daemon, listener, on_ready)


def serve_privately(limits: Limits) -> None:
    """One connection, on standard input, for a caller that can have no socket."""
    try:
        connected = socket.socket(fileno=0)
    except OSError:
        raise Error("--private needs a socket as standard input") from None
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # it ends when its caller does
    trio.run(loop.serve_one, Daemon(_prepare_process(limits), None, False), connected)


def _prepare_process(limits: Limits) -> Limits:
    """Returns the limits that the system allows."""
    os.chdir("/")
    handler = logging.StreamHandler()
    handler.setFormatter(systemd.log_formatter())
    log.addHandler(handler)
    log.setLevel(logging.INFO)
    # The event loop waits this long for the interpreter each time that a thread has it.
    sys.setswitchinterval(0.0002)
    threading.stack_size(8 << 20)  # not as small as the starter's limit may have made it
    gc.freeze()
    gc.enable()
    memory.keep_freed_memory()
    descriptors = min(resource.getrlimit(resource.RLIMIT_NOFILE)[1], 1 << 20)
    resource.setrlimit(resource.RLIMIT_NOFILE, (descriptors, descriptors))
    possible = max(1, (descriptors - 32) // _DESCRIPTORS_A_CONNECTION)
    return limits._replace(max_connections=min(limits.max_connections, possible))


def _log_beside(place: SocketPlace) -> None:
    """This closes the pipe that the starting client waits on."""
    try:
        file = place.open_beside(".log", os.O_WRONLY | os.O_APPEND)
        if os.fstat(file).st_size > _MAX_LOG_BYTES:
            os.ftruncate(file, 0)
    except OSError:
        file = os.open(os.devnull, os.O_WRONLY)
    os.dup2(file, sys.stderr.fileno())
    os.close(file)
