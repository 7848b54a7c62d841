"""One client's requests: pipelining, cancelling, and noticing that the client has left."""

import os
import socket
from collections import deque
from collections.abc import Coroutine
from contextlib import suppress
from time import monotonic
from typing import Any

import trio

from idsc._wire import MAX_REQUEST_BYTES, FrameError, Message
from idsd import _eager, _limits
from idsd._daemon import Daemon
from idsd._link import Link
from idsd._operations import serve
from idsd._pace import TURN_SECONDS
from idsd._request import Request

_HANG_UP_POLL_SECONDS = 0.05
_CANCELLED = {"code": "cancelled", "message": "the request was cancelled"}


class Connection:
    def __init__(
        self, daemon: Daemon, nursery: trio.Nursery, connected: socket.SocketType, user: int
    ) -> None:
        self.user = user
        self._daemon = daemon
        self._nursery = nursery
        self._link = Link(connected, nursery, self.close)
        self._active: list[Request] = []
        self._waiting: deque[tuple[Message, int, int | None]] = deque()
        self._waiting_bytes = 0
        self._has_had_last_request = False

    def open(self) -> None:
        """The first request is usually there already, and then needs no task at all."""
        self._daemon.connections.add(self)
        self._receive()
        self._start_waiting()
        if not self._link.is_closed:
            self._nursery.start_soon(self._listen)

    def refuse(self, code: str, message: str) -> None:
        self._link.post({"id": None, "error": {"code": code, "message": message}})
        self.close()

    def is_idle(self) -> bool:
        return not self._active and not self._waiting and self._link.drained is None

    def close(self) -> None:
        if self._link.is_closed:
            return
        self._link.close()
        for request in self._active:
            if request.scope:
                request.scope.cancel()
        for _, _, descriptor in self._waiting:
            _discard(descriptor)
        self._waiting.clear()
        self._daemon.connections.discard(self)
        self._daemon.last_use = monotonic()

    async def _listen(self) -> None:
        link = self._link
        with suppress(trio.ClosedResourceError):
            while not link.is_closed:
                if self._can_start():
                    await trio.lowlevel.checkpoint()
                    self._start_waiting()
                elif self._can_receive():
                    await trio.lowlevel.wait_readable(link.socket)
                    if not link.is_closed:
                        self._receive()
                        self._start_waiting()
                elif self._is_over():
                    self.close()
                else:
                    await trio.sleep(_HANG_UP_POLL_SECONDS)

    def _can_start(self) -> bool:
        return bool(self._waiting) and len(self._active) < _limits.ACTIVE_REQUESTS

    def _can_receive(self) -> bool:
        return not (
            self._link.has_ended
            or len(self._waiting) >= _limits.WAITING_REQUESTS
            or self._waiting_bytes > MAX_REQUEST_BYTES
            or self._link.is_congested()
        )

    def _is_over(self) -> bool:
        is_stuck = any(request.awaits_answer() for request in self._active)
        return (self._link.has_ended and (is_stuck or self.is_idle())) or self._link.is_hung_up()

    def _receive(self) -> None:
        link = self._link
        try:
            link.receive()
            while not link.is_closed and (received := link.next_message()):
                self._sort(*received)
        except FrameError as error:
            self._start_waiting()
            self.refuse(error.code, str(error))

    def _sort(self, message: Message, size: int, descriptor: int | None) -> None:
        """What must never wait behind other requests is done here."""
        operation, number = message.get("op"), message.get("id")
        if not isinstance(number, int | str | bytes | None):
            _discard(descriptor)
            raise FrameError("`id` must be an integer or a string")
        if operation == "ping":
            self._link.post({"id": number, "pong": True})
        elif operation == "cancel":
            cancelled = self._cancel(message.get("target", number))
            if message.get("target", number) != number:
                self._link.post({"id": number, "cancelled": cancelled})
        elif operation != "answer":
            self._waiting.append((message, size, descriptor))
            self._waiting_bytes += size
            return
        elif any(r.id == number and r.take_answer(message, descriptor) for r in self._active):
            return
        _discard(descriptor)

    def _cancel(self, number: object) -> bool:
        scopes = [r.scope for r in self._active if r.id == number and r.scope]
        for scope in scopes:
            scope.cancel()
        dropped = [each for each in self._waiting if each[0].get("id") == number]
        self._waiting = deque(each for each in self._waiting if each[0].get("id") != number)
        for _, size, descriptor in dropped:
            self._waiting_bytes -= size
            _discard(descriptor)
            self._link.post({"id": number, "error": _CANCELLED})
        return bool(scopes or dropped)

    def _start_waiting(self) -> None:
        turn_ends = monotonic() + TURN_SECONDS
        while self._can_start():
            message, size, descriptor = self._waiting.popleft()
            self._waiting_bytes -= size
            request = Request(
                self._link, message, descriptor, self.user, self._daemon.limits.max_seconds
            )
            self._active.append(request)
            self._daemon.active_requests += 1
            serving = serve(self._daemon, request)
            if not _eager.finishes_at_once(serving):
                self._nursery.start_soon(self._resume, request, serving)
            elif self._link.drained is not None:
                self._nursery.start_soon(self._finish_when_read, request)
            else:
                self._finish(request)
            if monotonic() > turn_ends:
                return

    async def _resume(self, request: Request, serving: Coroutine[Any, Any, None]) -> None:
        assert request.scope
        if self._link.is_closed:
            request.scope.cancel()
        with request.scope:
            await _eager.resume(serving)
        if request.scope.cancelled_caught:
            self._link.post({"id": request.id, "error": _CANCELLED})
        request.scope = None
        await self._finish_when_read(request)

    async def _finish_when_read(self, request: Request) -> None:
        """So that a client that does not read cannot pile up answers."""
        while self._link.drained is not None:
            await self._link.drained.wait()
        self._finish(request)
        while self._can_start():
            self._start_waiting()
            await trio.lowlevel.checkpoint()

    def _finish(self, request: Request) -> None:
        request.close()
        self._active.remove(request)
        self._daemon.active_requests -= 1
        self._has_had_last_request |= request.is_last
        if self._has_had_last_request and self.is_idle():
            self.close()


def _discard(descriptor: int | None) -> None:
    if descriptor is not None:
        os.close(descriptor)
