"""What all connections share."""

import logging
import os
from collections.abc import Callable
from time import monotonic
from typing import Protocol

from eids import _native
from idsc._build import BUILD_TIME
from idsd.limits import Limits
from idsd.warm import Store

log = logging.getLogger("idsd")


class Client(Protocol):
    user: int

    def is_idle(self) -> bool: ...
    def close(self) -> None: ...


class Daemon:
    def __init__(self, limits: Limits, starter_build: int | None, serves_all_users: bool) -> None:
        """`starter_build` is that of the client that started the daemon, if one did."""
        self.limits = limits
        self.store = Store(limits.max_memory << 20)
        self.user = os.geteuid()
        self.serves_all_users = serves_all_users
        self.is_on_demand = starter_build is not None
        self.socket_path: str | None = None
        self.connections: set[Client] = set()
        self.active_requests = 0
        self.queries = 0
        self.started = self.last_use = monotonic()
        self.is_retired = False
        self.must_hurry = False
        self.stop_listening: Callable[[], None] = lambda: None
        self.count_tasks: Callable[[], int] = lambda: 0
        # The starter's counts too: a newer client that finds only this idsd must not loop.
        self._build = max(BUILD_TIME, starter_build or 0)
        self._installation = _installation()

    def retire(self, reason: str, *, hurry: bool) -> None:
        """Make way for a successor. Without `hurry`, requests under way may take their time."""
        self.must_hurry |= hurry
        if not self.is_retired:
            log.info("stopping: %s", reason)
            self.is_retired = True
            self.stop_listening()

    def retire_if_outdated(self, client_build: object = None) -> None:
        if client_build == BUILD_TIME:  # its install is still ours, which saves looking
            return
        if _installation() != self._installation:
            self.retire("its package was changed", hurry=not self.is_on_demand)
        elif self.is_on_demand and type(client_build) is int and client_build > self._build:
            self.retire("a newer install has called", hurry=False)


def _installation() -> object:
    """Installers replace every file, so one stands for all."""
    try:
        status = os.stat(_native.__file__)
    except OSError:
        return None
    # Not the change time, which a backup's hard link or a chmod moves too.
    return status.st_ino, status.st_size, status.st_mtime_ns
