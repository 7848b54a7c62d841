"""The daemon's life under trio: accepting, waiting, housekeeping, and leaving."""

import errno
import gc
import os
import select
import signal
import threading
from collections.abc import Callable
from contextlib import suppress
from time import monotonic
from typing import NoReturn

import trio

from eids._errors import Error
from eids._query import Wait
from idsd import limits, system
from idsd.request import PAUSE, TURN_SECONDS, Work
from idsd.warm import Store

from . import systemd
from .connection import Connection
from .link import Link
from .listener import Listener
from .prelude import Prelude
from .state import Daemon

_HOUSEKEEPING_SECONDS = 0.5
_ALONE_MILLISECONDS = 250  # the longest that a signal or the housekeeping is kept waiting
_TURNS_BEFORE_BLOCKING = 2
_POLL_SECONDS = 0.01
_HANG_UP_POLL_SECONDS = 0.05
_PAUSE_SECONDS = 0.003
_SECONDS_FOR_THREADS = 1
_SECONDS_FOR_IMAGES = 1.5


class _Tasks:
    """Waits on behalf of the connections."""

    turn_seconds = TURN_SECONDS

    def __init__(self, nursery: trio.Nursery, daemon: Daemon, listener: Listener | None) -> None:
        self._daemon, self._listener = daemon, listener
        self.is_saving = False
        self.has_worked = False  # for so long that much memory may have been used
        self._nursery = nursery

    def after(self, wait: Wait, then: Callable[[], None]) -> None:
        self._nursery.start_soon(self._after, wait, then)

    async def _after(self, wait: Wait, then: Callable[[], None]) -> None:
        if isinstance(wait, Work):
            try:
                await trio.to_thread.run_sync(wait.run)
            except RuntimeError:  # no thread can be started
                wait.run()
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

    def save_images(self, store: Store) -> None:
        if store.unsaved and not self.is_saving:
            self.is_saving = True
            self._nursery.start_soon(self._save_images, store)

    async def _save_images(self, store: Store) -> None:
        while store.unsaved:
            unsaved = store.unsaved.pop()
            with suppress(Error, MemoryError, RuntimeError):  # the last for want of a thread
                if mapped := await trio.to_thread.run_sync(store.save, unsaved):
                    store.replace(unsaved, mapped)
        self.is_saving, self.has_worked = False, True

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
                        self._serve_while_alone(connection)
                elif connection.is_over():
                    connection.close()
                else:
                    await trio.sleep(_HANG_UP_POLL_SECONDS)

    def _serve_while_alone(self, connection: Connection) -> None:
        """With one client there is little else to wait for, and the event loop is slow to wake."""
        daemon, link, ends = self._daemon, connection.link, monotonic() + _ALONE_MILLISECONDS / 1000
        if not self._listener or daemon.is_retired or link.is_closed or len(daemon.connections) > 1:
            return
        watcher = select.poll()
        for each in (link.socket, self._listener.socket):
            watcher.register(each, select.POLLIN)
        only_a_request = [(link.socket.fileno(), select.POLLIN)]
        is_streaming = False
        while not (daemon.active_requests or self.is_saving or daemon.is_retired or link.is_closed):
            is_ready = connection.is_idle() and connection.can_receive()
            now = monotonic()
            if not is_ready or now >= ends:
                return
            events = []
            if is_streaming:
                daemon.retire_if_outdated()  # now, so that the request need not wait for it
                events = _soon(watcher, now + limits.AWAKE_SECONDS)
            if (events or watcher.poll((ends - now) * 1000)) != only_a_request:
                return
            is_streaming = monotonic() - now < limits.STREAMING_SECONDS
            connection.receive()


def _soon(watcher: "select.poll", ends: float) -> list[tuple[int, int]]:
    """Its events, if any come by then. A core that goes to sleep is slow to wake."""
    while not (events := watcher.poll(0)) and monotonic() < ends:
        os.sched_yield()  # the client may need this very core
    return events


def run(
    daemon: Daemon, listener: Listener | None, prelude: Prelude, first: Connection | None
) -> NoReturn:
    """Without a listener, the daemon ends with its `first` connection."""

    def stop_listening() -> None:
        if listener:
            trio.lowlevel.notify_closing(listener.socket)
            listener.close()
        systemd.notify("STOPPING=1")
        retired.set()

    async def main() -> None:
        trio.to_thread.current_default_thread_limiter().total_tokens = limits.THREADS
        async with trio.open_nursery() as nursery:
            tasks = _Tasks(nursery, daemon, listener)
            if first:
                prelude.hand_over(first, tasks)
                tasks.listen_to(first)
            if listener and not daemon.is_retired:
                await nursery.start(_obey_signals, daemon)
                nursery.start_soon(_accept, daemon, listener, tasks)
                nursery.start_soon(_keep_house, daemon, listener, tasks)
                await retired.wait()
            while not listener and daemon.connections:
                await trio.sleep(_POLL_SECONDS)
            await _leave(daemon, tasks)

    retired = trio.Event()
    daemon.stop_listening = stop_listening
    daemon.count_tasks = lambda: trio.lowlevel.current_statistics().tasks_living
    trio.run(main)
    raise AssertionError


async def _accept(daemon: Daemon, listener: Listener, tasks: _Tasks) -> None:
    with suppress(trio.ClosedResourceError):
        while not daemon.is_retired:
            if daemon.connections or daemon.active_requests or tasks.is_saving:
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
                    systemd.log(f"cannot accept a connection: {error.strerror}", systemd.WARNING)
                    await trio.sleep(_HOUSEKEEPING_SECONDS)
            if not daemon.connections:
                for _ in range(_TURNS_BEFORE_BLOCKING):
                    await trio.lowlevel.checkpoint()


async def _obey_signals(daemon: Daemon, task_status: trio.TaskStatus[None]) -> None:
    with trio.open_signal_receiver(signal.SIGTERM, signal.SIGINT, signal.SIGHUP) as signals:
        signal.pthread_sigmask(signal.SIG_SETMASK, ())
        task_status.started()
        async for number in signals:
            daemon.retire(signal.Signals(number).name, hurry=True)


async def _keep_house(daemon: Daemon, listener: Listener, tasks: _Tasks) -> None:
    in_huge_pages = 0
    daemon.store.tidy_cache()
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
        tasks.save_images(daemon.store)
        if tasks.has_worked and not daemon.active_requests:
            tasks.has_worked = False
            gc.collect()
            system.give_back_memory()
        has_resized = abs(daemon.store.nbytes - in_huge_pages) > system.HUGE_PAGE
        if has_resized and not daemon.active_requests:
            in_huge_pages = daemon.store.nbytes
            with suppress(RuntimeError):  # no thread to spare
                threading.Thread(target=system.use_huge_pages).start()
        await trio.sleep(_HOUSEKEEPING_SECONDS)


async def _leave(daemon: Daemon, tasks: _Tasks) -> NoReturn:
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
    with trio.move_on_after(_SECONDS_FOR_IMAGES):
        while daemon.store.unsaved or tasks.is_saving:
            tasks.save_images(daemon.store)
            await trio.sleep(_POLL_SECONDS)
    # Not an orderly return: a thread stuck in a read must not keep the process.
    os._exit(0)
