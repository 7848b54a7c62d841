"""Answers the call that started the daemon before trio is imported, which would double its wait."""

import select
from collections.abc import Callable
from time import monotonic

from eids._query import Wait

from .connection import Connection, Tasks
from .link import Link

_SECONDS = 0.2  # for which this call may keep others waiting
_QUIET_MILLISECONDS = 30


class Prelude:
    """What it cannot wait for itself, it hands over to the event loop."""

    turn_seconds = _SECONDS

    def __init__(self) -> None:
        self._later: list[tuple[Wait, Callable[[], None]]] = []
        self._when_writable: tuple[Link, Callable[[], None]] | None = None

    def after(self, wait: Wait, then: Callable[[], None]) -> None:
        self._later.append((wait, then))

    def when_writable(self, link: Link, then: Callable[[], None]) -> None:
        self._when_writable = link, then

    def forget(self, link: Link) -> None:
        self._when_writable = None

    def attend(self, connection: Connection) -> None:
        """Until the connection ends, falls quiet, or needs a thread."""
        link, deadline = connection.link, monotonic() + _SECONDS
        connection.open()
        while not link.is_closed and not self._later and connection.can_receive():
            watcher = select.poll()
            watcher.register(
                link.socket, select.POLLIN | select.POLLOUT * bool(self._when_writable)
            )
            if monotonic() > deadline or not (events := watcher.poll(_QUIET_MILLISECONDS)):
                return
            if self._when_writable and events[0][1] & select.POLLOUT:
                then, self._when_writable = self._when_writable[1], None
                then()
            else:
                connection.receive()

    def hand_over(self, connection: Connection, tasks: Tasks) -> None:
        connection.tasks = tasks
        for wait, then in self._later:
            tasks.after(wait, then)
        if self._when_writable:
            tasks.when_writable(*self._when_writable)
