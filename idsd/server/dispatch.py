"""The operations of the protocol, and the one place where their errors become replies."""

import os
from time import monotonic

from eids._errors import Error, LimitError, UsageError
from eids._limits import MAX_DEPTH, MAX_ENTRY_BYTES, MAX_PATTERN_BYTES
from eids._query import Asking, has_bdd_manager
from idsc._build import INSTALL, VERSION
from idsc._wire import MAX_REQUEST_BYTES, Message
from idsd import limits, system
from idsd.errors import DeniedError, InstallError, RestartError, fields_of
from idsd.operations import QUERIES
from idsd.request import Request

from .link import Link
from .state import Daemon
from .systemd import ERROR, log

_CAPABILITIES = (
    *("search", "cancel", "ping", "status", "stop", "run", "opens"),
    *("fonts", "unicode_list", "cooking", "parts", "variants", "strokes", "sort"),
    *("extended", "define", "format", "rules", "explain", "regex"),
    *("han", "find", "readings", "region", "unique", "set"),
    *(
        "notations",
        "find_pages",
        "problems",
        "resolve",
        "describe",
        "about",
        "picture",
        "like",
        "decisions",
    ),
)
_INSTALL = INSTALL.encode()


def serve(daemon: Daemon, request: Request, link: Link) -> Asking[None]:
    operation = request.message.get("op")
    try:
        if isinstance(operation, str) and operation in QUERIES:
            if request.message.get("install") != _INSTALL or daemon.is_retired:
                _check_install(daemon, request.message)
            daemon.queries += 1
            yield from QUERIES[operation](request, daemon.store)
        elif operation == "status":
            _status(daemon, request)
        elif operation == "stop":
            _stop(daemon, request, link)
        else:
            raise UsageError(f"unknown op {operation!r:.60}; `status` lists the capabilities")
    except Error as error:
        request.finish({"error": fields_of(error)})
    except MemoryError:
        request.finish({"error": fields_of(LimitError("the daemon ran out of memory"))})
    except Exception as error:
        import traceback

        log(f"a fault of idsd's own ended a request\n{traceback.format_exc()}", ERROR)
        message = f"internal error ({type(error).__name__}); the daemon's log has the details"
        request.finish({"error": fields_of(Error(message))})


def _check_install(daemon: Daemon, message: Message) -> None:
    """The binary's request is private to each install; `search` is the same for all."""
    daemon.retire_if_outdated(unless_checked_within=limits.AWAKE_SECONDS)
    # The first release's binary knows no socket but this one, so it must be given that.
    if (
        message["op"] == "run"
        and daemon.is_on_demand
        and str(message.get("build")) != daemon.starter
    ):
        daemon.retire("an older install needs its socket", hurry=False)
    if daemon.is_retired:
        raise RestartError("the daemon is leaving; connect again")
    if message["op"] == "command":
        raise InstallError("the daemon is of another install")


def _status(daemon: Daemon, request: Request) -> None:
    in_force = daemon.limits._asdict() | {
        "max_frame_bytes": MAX_REQUEST_BYTES,
        "max_pattern_bytes": MAX_PATTERN_BYTES,
        "max_entry_bytes": MAX_ENTRY_BYTES,
        "max_depth": MAX_DEPTH,
    }
    request.finish(
        {
            "version": VERSION,
            "capabilities": _CAPABILITIES,
            "pid": os.getpid(),
            "socket": daemon.socket_path,
            "uptime": round(monotonic() - daemon.started, 3),
            "queries": daemon.queries,
            "connections": len(daemon.connections),
            "requests": daemon.active_requests - 1,
            "tasks": daemon.count_tasks(),
            "descriptors": len(system.open_descriptors()),
            "memory": system.resident_bytes(),
            "warm": daemon.store.listing(request.user),
            "bdd_manager": has_bdd_manager(),
            "limits": in_force,
        }
    )


def _stop(daemon: Daemon, request: Request, link: Link) -> None:
    if request.user not in (0, daemon.user):
        raise DeniedError("only the daemon's own user or root may stop it")
    # Never closed, so that the client sees the connection end just when the process does.
    os.dup(link.socket.fileno())
    request.finish({"pid": os.getpid()})
    daemon.retire("asked to stop", hurry=True)
