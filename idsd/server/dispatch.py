"""The operations of the protocol, and the one place where their errors become replies."""

import os
from time import monotonic

from eids._errors import Error, LimitError, UsageError
from eids._limits import MAX_DEPTH, MAX_ENTRY_BYTES, MAX_PATTERN_BYTES
from eids._query import Asking, has_bdd_manager
from idsc._build import VERSION
from idsc._wire import MAX_REQUEST_BYTES
from idsd.errors import DeniedError, RestartError, fields_of
from idsd.operations import serve_run, serve_search
from idsd.request import Request

from .link import Link
from .state import Daemon, log

_CAPABILITIES = (
    *("search", "cancel", "ping", "status", "stop", "run", "opens"),
    *("fonts", "unicode_list", "cooking", "parts", "variants", "strokes", "sort"),
    *("extended", "define", "format", "rules", "explain", "regex"),
    *("han", "find", "readings", "region", "unique"),
)
_QUERIES = {"search": serve_search, "run": serve_run}


def serve(daemon: Daemon, request: Request, link: Link) -> Asking[None]:
    operation = request.message.get("op")
    try:
        if operation == "search" or operation == "run":
            daemon.retire_if_outdated(request.message.get("build"))
            if daemon.is_retired:
                raise RestartError("the daemon is leaving; connect again")
            daemon.queries += 1
            yield from _QUERIES[operation](request, daemon.store)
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
        log.exception("a fault of idsd's own ended a request")
        message = f"internal error ({type(error).__name__}); the daemon's log has the details"
        request.finish({"error": fields_of(Error(message))})


def _status(daemon: Daemon, request: Request) -> None:
    with open("/proc/self/statm", "rb") as memory:
        resident_pages = int(memory.read().split()[1])
    limits = daemon.limits._asdict() | {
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
            "descriptors": len(os.listdir("/proc/self/fd")),
            "memory": resident_pages * os.sysconf("SC_PAGESIZE"),
            "warm": daemon.store.listing(request.user),
            "bdd_manager": has_bdd_manager(),
            "limits": limits,
        }
    )


def _stop(daemon: Daemon, request: Request, link: Link) -> None:
    if request.user not in (0, daemon.user):
        raise DeniedError("only the daemon's own user or root may stop it")
    # Never closed, so that the client sees the connection end just when the process does.
    os.dup(link.socket.fileno())
    request.finish({"pid": os.getpid()})
    daemon.retire("asked to stop", hurry=True)
