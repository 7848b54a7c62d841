"""Recursion on the heap: trees may be far deeper than Python's stack."""

from collections.abc import Generator
from typing import Any, TypeVar

_T = TypeVar("_T")

# A recursive function is a generator, and `result = yield f(x)` is its recursive call.
Steps = Generator[Any, Any, _T]


def run(steps: Steps[_T]) -> _T:
    callers: list[Steps[Any]] = []
    result: Any = None
    while True:
        try:
            callee = steps.send(result)
        except StopIteration as stop:
            result = stop.value
            if not callers:
                return result  # type: ignore[no-any-return]
            steps = callers.pop()
        else:
            callers.append(steps)
            steps, result = callee, None
