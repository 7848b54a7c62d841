"""The daemon's life under trio: accepting, waiting, housekeeping, and leaving."""

import errno
import os
import signal
import socket
import threading
from collections.abc import Callable
from contextlib import suppress
from time import monotonic
from typing import NoReturn

import trio

from eids._query import Wait
from idsd import limits
from idsd.request import PAUSE, TURN_SECONDS, Work

from . import memory, systemd
from .connection import Connection
from .link import Link
from .listener import Listener
from .state import Daemon, log

_HOUSEKEEPING_SECONDS = 0.5
_ALONE_MILLISECONDS = 250  # the longest that a signal or the housekeeping is kept waiting
_TURNS_BEFORE_BLOCKING = 2
_POLL_SECONDS = 0.01
_HANG_UP_POLL_SECONDS = 0.05
_PAUSE_SECONDS = 0.003
_SECONDS_FOR_THREADS = 1


class _Tasks:
    """Waits on behalf of the connections."""

    turn_seconds = TURN_SECONDS

    def __init__(self, nursery: trio.Nursery) -> None:
        self.has_worked = False  # for so long that much memory may have been used
        self._nursery = nursery

    def after(self, wait: Wait, then: Callable[[], None]) -> None:
        self._nursery.start_soon(self._after, wait, then)

    async def _after(self, wait: Wait, then: Callable[[], None]) -> None:
        if isinstance(wait, Work):
            await trio.to_thread.run_sync(wait.run)
            self.has_worked = True
        elif wait is PAUSE:
            await trio.sleep(_PAUSE_SECONDS)
        then()

    def when_writable(self, link: Link, then: Callable[[], None]) -> None:
        self._nursery.start_soon(self._when_writable, link, then)

    async def _when_writable(self, link: Link, then: Callable[[], None]) -> None:
        with suppress(trio.ClosedResourceError):
            if not link.is_closed:
                await trio.lowlevel.wait_writable(link.socket)
                then()

    def forget(self, link: Link) -> None:
        trio.lowlevel.notify_closing(link.socket)

    def listen_to(self, connection: Connection) -> None:
        if not connection.link.is_closed:
            self._nursery.start_soon(self._listen_to, connection)

    async def _listen_to(self, connection: Connection) -> None:
        link = connection.link
        with suppress(trio.ClosedResourceError):
            while not link.is_closed:
                if connection.can_receive():
                    await trio.lowlevel.wait_readable(link.socket)
                    if not link.is_closed:
                        connection.receive()
                elif connection.is_over():
                    connection.close()
                else:
                    await trio.sleep(_HANG_UP_POLL_SECONDS)


async def serve(daemon: Daemon, listener: Listener, on_ready: Callable[[], None]) -> NoReturn:
    def stop_listening() -> None:
        trio.lowlevel.notify_closing(listener.socket)
        listener.close()
        systemd.notify("STOPPING=1")
        retired.set()

    retired = trio.Event()
    daemon.count_tasks = lambda: trio.lowlevel.current_statistics().tasks_living
    daemon.socket_path = listener.path
    daemon.stop_listening = stop_listening
    trio.to_thread.current_default_thread_limiter().total_tokens = limits.THREADS
    async with trio.open_nursery() as nursery:
        await nursery.start(_obey_signals, daemon)
        tasks = _Tasks(nursery)
        nursery.start_soon(_accept, daemon, listener, tasks)
        nursery.start_soon(_keep_house, daemon, listener, tasks)
        on_ready()
        await retired.wait()
        await _leave(daemon)
    raise AssertionError


async def serve_one(daemon: Daemon, connected: socket.socket) -> NoReturn:
    async with trio.open_nursery() as nursery:
        tasks = _Tasks(nursery)
        connection = Connection(daemon, tasks, connected)
        connection.open()
        tasks.listen_to(connection)
        while daemon.connections:
            await trio.sleep(_POLL_SECONDS)
        await _leave(daemon)
    raise AssertionError


async def _accept(daemon: Daemon, listener: Listener, tasks: _Tasks) -> None:
    with suppress(trio.ClosedResourceError):
        while not daemon.is_retired:
            if daemon.connections or daemon.active_requests:
                await trio.lowlevel.wait_readable(listener.socket)
            else:
                # With no client there is nothing else to wait for, and waking through the event
                # loop is a fifth of a small query's time.
                listener.block(_ALONE_MILLISECONDS)
            try:
                connection = Connection(daemon, tasks, listener.accept())
                connection.open()
                tasks.listen_to(connection)
            except OSError as error:
                if error.errno in (errno.EMFILE, errno.ENFILE, errno.ENOMEM, errno.ENOBUFS):
                    log.warning("cannot accept a connection: %s", error.strerror)
                    await trio.sleep(_HOUSEKEEPING_SECONDS)
            if not daemon.connections:
                for _ in range(_TURNS_BEFORE_BLOCKING):
                    await trio.lowlevel.checkpoint()


async def _obey_signals(daemon: Daemon, task_status: trio.TaskStatus[None]) -> None:
    with trio.open_signal_receiver(signal.SIGTERM, signal.SIGINT, signal.SIGHUP) as signals:
        task_status.started()
        async for number in signals:
            daemon.retire(signal.Signals(number).name, hurry=True)


async def _keep_house(daemon: Daemon, listener: Listener, tasks: _Tasks) -> None:
    in_huge_pages = 0
    while not daemon.is_retired:
        if listener.is_gone():
            daemon.retire("its socket is gone", hurry=False)
        is_unused = not daemon.connections and daemon.is_on_demand
        if is_unused and 0 < daemon.limits.idle_seconds < monotonic() - daemon.last_use:
            daemon.retire("idle", hurry=False)
        daemon.retire_if_outdated()
        for guest, deadline in list(daemon.guests.items()):
            if monotonic() > deadline:
                guest.refuse("busy", daemon.busy_message())
        daemon.store.trim()
        if tasks.has_worked and not daemon.active_requests:
            tasks.has_worked = False
            memory.give_back()
        has_resized = abs(daemon.store.nbytes - in_huge_pages) > memory.HUGE_PAGE
        if has_resized and not daemon.active_requests:
            in_huge_pages = daemon.store.nbytes
            with suppress(RuntimeError):  # no thread to spare
                threading.Thread(target=memory.use_huge_pages).start()
        await trio.sleep(_HOUSEKEEPING_SECONDS)


async def _leave(daemon: Daemon) -> NoReturn:
    deadline = float("inf")
    while daemon.connections:
        if daemon.must_hurry:
            deadline = min(deadline, monotonic() + limits.DRAIN_SECONDS)
        for connection in list(daemon.connections):
            if connection.is_idle() or monotonic() > deadline:
                connection.close()
        if daemon.connections:
            await trio.sleep(_POLL_SECONDS)
    with trio.move_on_after(_SECONDS_FOR_THREADS):
        while daemon.active_requests:
            await trio.sleep(_POLL_SECONDS)
    # Not an orderly return: a thread stuck in a read must not keep the process.
    os._exit(0)
