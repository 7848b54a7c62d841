"""Patterns and modules that most queries never use, and so should not pay for at start-up."""

import re
from collections.abc import Callable
from functools import partial
from importlib import import_module
from typing import Any, cast


class _Lazy:
    def __init__(self, make: Callable[[], object]) -> None:
        self._make = make

    def __getattr__(self, name: str) -> Any:
        value = getattr(self._make(), name)
        setattr(self, name, value)
        return value


def lazy_pattern(source: str, flags: int = 0) -> re.Pattern[str]:
    return cast(re.Pattern[str], _Lazy(lambda: re.compile(source, flags)))


def lazy_modules(package: str, *names: str) -> list[Any]:
    """An `import` in a function would do, but takes microseconds at every call."""
    return [_Lazy(partial(import_module, name, package)) for name in names]
