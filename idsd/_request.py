"""A request being served: how it computes, replies, and asks its client for things."""

import os
from collections.abc import Callable
from time import monotonic
from typing import TypeVar

import trio

from idsc._wire import Message
from idsd import _eager
from idsd._link import Link
from idsd._pace import TURN_MICROSECONDS, TURN_SECONDS, Pace, TooLongForTheLoop

_T = TypeVar("_T")


class Request:
    """It starts eagerly, so its handler must wait only through these methods."""

    def __init__(
        self, link: Link, message: Message, descriptor: int | None, user: int, max_seconds: float
    ) -> None:
        self.link = link
        self.message = message
        self.id = message.get("id")
        self.descriptor = descriptor  # that came with the message; closed with the request
        self.user = user
        self.meter = Pace(max_seconds)
        self.scope: trio.CancelScope | None = None  # once it has a task
        self.is_last = False  # of its connection
        self._turn_ends = monotonic() + TURN_SECONDS
        self._asks = 0
        self._answer: tuple[Message, int | None] | None = None
        self._answered: trio.Event | None = None

    async def become_task(self) -> None:
        if self.scope is None:
            self.scope = trio.CancelScope()
            await _eager.ask_for_task()

    async def wait(self, event: trio.Event) -> None:
        await self.become_task()
        await event.wait()
        self._turn_ends = monotonic() + TURN_SECONDS

    async def compute(self, work: Callable[[], _T], microseconds: float = 0) -> _T:
        """`work` may be stopped at a check of the meter, and then run again from its start."""
        if microseconds <= TURN_MICROSECONDS:
            now = monotonic()
            if now > self._turn_ends:
                await self.become_task()
                await trio.lowlevel.checkpoint()
                now = monotonic()
                self._turn_ends = now + TURN_SECONDS
            self.meter.begin_on_loop(now)
            try:
                return work()
            except TooLongForTheLoop:
                pass
        await self.become_task()
        result = await trio.to_thread.run_sync(self._in_thread, work)
        self._turn_ends = monotonic() + TURN_SECONDS
        return result

    def _in_thread(self, work: Callable[[], _T]) -> _T:
        with self.meter:
            self.meter.check()
            return work()

    def finish(self, fields: Message, out: bytes | memoryview = b"") -> None:
        """The last frame. It does not wait, so that no cancellation can follow it."""
        self.link.post({"id": self.id, **fields}, out)

    async def send(self, fields: Message, out: bytes | memoryview = b"") -> None:
        """Waits for a slow reader, so that an answer is made no faster than it is taken."""
        self.link.post({"id": self.id, **fields}, out)
        if self.link.drained is not None:
            await self.wait(self.link.drained)
        elif self.link.is_closed:
            await self.become_task()
            assert self.scope
            self.scope.cancel()
            await trio.lowlevel.checkpoint()

    def ask(self, fields: Message) -> None:
        """The answer to any earlier ask is then ignored."""
        self._drop_answer()
        self._asks += 1
        self._answered = trio.Event()
        self.link.post({"id": self.id, "ask": self._asks, **fields})

    async def answer(self) -> tuple[Message, int | None]:
        """With the descriptor that it passed, which the caller then owns."""
        assert self._answered is not None
        await self.wait(self._answered)
        assert self._answer
        answer, self._answer = self._answer, None
        return answer

    def take_answer(self, message: Message, descriptor: int | None) -> bool:
        if not self.awaits_answer() or message.get("ask") != self._asks:
            return False
        self._answer = message, descriptor
        assert self._answered is not None
        self._answered.set()
        return True

    def awaits_answer(self) -> bool:
        return self._answered is not None and not self._answered.is_set()

    def _drop_answer(self) -> None:
        if self._answer and self._answer[1] is not None:
            os.close(self._answer[1])
        self._answer = None

    def close(self) -> None:
        self._drop_answer()
        if self.descriptor is not None:
            os.close(self.descriptor)
