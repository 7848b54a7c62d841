"""The operations of the protocol, and the one place where their errors become replies."""

import os
from time import monotonic

import trio

from eids import _bdd_filter
from eids._errors import Error, LimitError
from eids._limits import MAX_DEPTH, MAX_ENTRY_BYTES, MAX_PATTERN_BYTES
from idsc._build import VERSION
from idsc._wire import MAX_REQUEST_BYTES
from idsd._daemon import Daemon, log
from idsd._errors import DeniedError, RestartError, UsageError, fields_of
from idsd._request import Request
from idsd._run import run
from idsd._search import search

_CAPABILITIES = (
    *("search", "cancel", "ping", "status", "stop", "run", "opens"),
    *("fonts", "unicode_list", "cooking", "parts", "variants", "strokes", "sort"),
    *("extended", "define", "format", "rules", "explain", "regex"),
)
_QUERIES = {"search": search, "run": run}


async def serve(daemon: Daemon, request: Request) -> None:
    operation = request.message.get("op")
    try:
        if operation == "search" or operation == "run":
            daemon.retire_if_outdated(request.message.get("build"))
            if daemon.retired.is_set():
                raise RestartError("the daemon is leaving; connect again")
            daemon.queries += 1
            await _QUERIES[operation](daemon, request)
        elif operation == "status":
            _status(daemon, request)
        elif operation == "stop":
            _stop(daemon, request)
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
            "tasks": trio.lowlevel.current_statistics().tasks_living,
            "descriptors": len(os.listdir("/proc/self/fd")),
            "memory": resident_pages * os.sysconf("SC_PAGESIZE"),
            "warm": daemon.store.listing(request.user),
            "bdd_manager": _bdd_filter.is_warm(),
            "limits": limits,
        }
    )


def _stop(daemon: Daemon, request: Request) -> None:
    if request.user not in (0, daemon.user):
        raise DeniedError("only the daemon's own user or root may stop it")
    # Never closed, so that the client sees the connection end just when the process does.
    os.dup(request.link.socket.fileno())
    request.finish({"pid": os.getpid()})
    daemon.retire("asked to stop", hurry=True)
