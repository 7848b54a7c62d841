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


class _Ask:
    def __init__(self) -> None:
        self.answered = trio.Event()
        self.answer: Message = {}
        self.descriptor: int | None = None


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
        self._last_ask = 0
        self._asks: dict[int, _Ask] = {}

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

    def ask(self, fields: Message) -> int:
        """Returns the ask's number, for `answer` or `withdraw`."""
        self._last_ask += 1
        self._asks[self._last_ask] = _Ask()
        self.link.post({"id": self.id, "ask": self._last_ask, **fields})
        return self._last_ask

    async def answer(self, number: int) -> tuple[Message, int | None]:
        """With the descriptor that it passed, which the caller then owns."""
        await self.wait(self._asks[number].answered)
        ask = self._asks.pop(number)
        return ask.answer, ask.descriptor

    def withdraw(self, number: int) -> None:
        if (ask := self._asks.pop(number, None)) and ask.descriptor is not None:
            os.close(ask.descriptor)

    def take_answer(self, message: Message, descriptor: int | None) -> bool:
        number = message.get("ask")
        ask = self._asks.get(number) if isinstance(number, int) else None
        if ask is None or ask.answered.is_set():
            return False
        ask.answer, ask.descriptor = message, descriptor
        ask.answered.set()
        return True

    def awaits_answer(self) -> bool:
        return not all(ask.answered.is_set() for ask in self._asks.values())

    def close(self) -> None:
        for number in list(self._asks):
            self.withdraw(number)
        if self.descriptor is not None:
            os.close(self.descriptor)
