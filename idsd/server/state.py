"""What all connections share."""

import os
from collections.abc import Callable
from time import monotonic
from typing import Protocol

from eids import _native
from idsd.limits import Limits
from idsd.warm import Store

from .systemd import log


class Client(Protocol):
    user: int

    def is_idle(self) -> bool: ...
    def close(self) -> None: ...
    def refuse(self, code: str, message: str) -> None: ...


class Daemon:
    def __init__(self, limits: Limits, starter: str | None, serves_all_users: bool) -> None:
        """`starter` names the install of the client that started the daemon, if one did."""
        self.limits = limits
        self.store = Store(limits.max_memory << 20, limits.cache_size << 20)
        self.user = os.geteuid()
        self.serves_all_users = serves_all_users
        self.is_on_demand = starter is not None
        self.socket_path: str | None = None
        self.connections: set[Client] = set()
        self.guests: dict[Client, float] = {}  # over the limit, until then, for `status` or `stop`
        self.active_requests = 0
        self.queries = 0
        self.started = self.last_use = monotonic()
        self.is_retired = False
        self.must_hurry = False
        self.stop_listening: Callable[[], None] = lambda: None
        self.count_tasks: Callable[[], int] = lambda: 0
        self.starter = starter
        self._installation, self._last_check = _installation(), 0.0

    def retire(self, reason: str, *, hurry: bool) -> None:
        """Make way for a successor. Without `hurry`, requests under way may take their time."""
        self.must_hurry |= hurry
        if not self.is_retired:
            log(f"stopping: {reason}")
            self.is_retired = True
            self.stop_listening()

    def retire_if_outdated(self, unless_checked_within: float = 0) -> None:
        if (now := monotonic()) - self._last_check < unless_checked_within:
            return
        self._last_check = now
        if _installation() != self._installation:
            self.retire("its package was changed", hurry=not self.is_on_demand)

    def busy_message(self) -> str:
        most = self.limits.max_connections
        if len(self.connections) - len(self.guests) >= most:
            return f"the daemon is at its limit of {most} connections"
        return f"one user may hold half of the limit of {most} connections"


def _installation() -> object:
    """Installers replace every file, so one stands for all."""
    try:
        status = os.stat(_native.__file__)
    except OSError:
        return None
    # Not the change time, which a backup's hard link or a chmod moves too.
    return status.st_ino, status.st_size, status.st_mtime_ns
