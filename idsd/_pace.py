"""Keeps work off the event loop when it is long, and within the time limit."""

from time import monotonic

import trio

from eids._errors import LimitError
from eids._limits import Meter

TURN_MICROSECONDS = 3000  # for which one request may hold the event loop
TURN_SECONDS = TURN_MICROSECONDS / 1e6


class TooLongForTheLoop(BaseException):
    """The work must start again in a thread."""


class Pace(Meter):
    def __init__(self, max_seconds: float) -> None:
        self._max_seconds = max_seconds
        self._spent = 0.0
        self._deadline = 0.0
        self._in_thread = False

    def begin_query(self) -> None:
        """The limit is on each pattern of a batch and each chunk of a stream."""
        self._spent = 0.0

    def begin_on_loop(self, now: float) -> None:
        self._deadline = now + TURN_SECONDS

    def __enter__(self) -> None:
        """In the thread."""
        self._in_thread = True
        self._deadline = monotonic() + self._max_seconds - self._spent

    def __exit__(self, *_: object) -> None:
        self._in_thread = False
        self._spent = self._max_seconds - (self._deadline - monotonic())

    def check(self) -> None:
        if self._in_thread:
            trio.from_thread.check_cancelled()
        if monotonic() > self._deadline:
            if not self._in_thread:
                raise TooLongForTheLoop
            raise LimitError(f"the query took longer than the limit of {self._max_seconds:g} s")

    def expect(self, microseconds: float) -> None:
        if microseconds > TURN_MICROSECONDS and not self._in_thread:
            raise TooLongForTheLoop
