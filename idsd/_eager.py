"""Runs a coroutine at once, and makes a task of it only if it has to wait.

Most queries never wait, and a task with its turn of the event loop would double their cost.
"""

import types
from collections.abc import Coroutine, Generator
from typing import Any

_NEEDS_A_TASK = object()


@types.coroutine
def ask_for_task() -> Generator[object, None, None]:
    """An eager coroutine awaits this once, before anything of trio's."""
    yield _NEEDS_A_TASK


def finishes_at_once(coroutine: Coroutine[Any, Any, None]) -> bool:
    """If not, a task must `resume` it."""
    try:
        signal = coroutine.send(None)
    except StopIteration:
        return True
    assert signal is _NEEDS_A_TASK, "an eager coroutine waited without a task"
    return False


@types.coroutine
def resume(coroutine: Coroutine[Any, Any, None]) -> Generator[Any, Any, None]:
    yield from coroutine
