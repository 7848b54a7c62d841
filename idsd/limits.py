"""The daemon's bounds. docs/service.md lists them with the engine's."""

import os
from collections.abc import Callable
from typing import Any, NamedTuple

ACTIVE_REQUESTS = 8  # on one connection; more wait their turn
WAITING_REQUESTS = 256  # on one connection; then it is not read
UNCLAIMED_DESCRIPTORS = 16
LIST_ITEMS = 200_000
GUESTS = 8  # connections over the limit, which may only ask for `status` or `stop`
GUEST_SECONDS = 0.5
THREADS = 64
DRAIN_SECONDS = 5.0
# If a request came so soon after the last answer, the daemon stays awake so long for the next.
STREAMING_SECONDS, AWAKE_SECONDS = 0.0005, 0.0003


class Limits(NamedTuple):
    """The bounds that `idsd serve` takes as options."""

    max_connections: int = 1024
    max_seconds: float = 60.0
    max_memory: int = 1024  # MiB
    idle_seconds: float = 1800.0
    cache_size: int = 2048  # MiB

    @classmethod
    def of_environment(cls) -> "Limits":
        """Raises ValueError."""
        values: dict[str, Any] = {}
        for name, default in cls._field_defaults.items():
            if text := os.environ.get(variable := f"IDSD_{name.upper()}"):
                try:
                    values[name] = positive(type(default))(text)
                except ValueError:
                    raise ValueError(
                        f"{variable} must be a positive number, not {text!r}"
                    ) from None
        return cls(**values)


def positive(kind: type[float]) -> Callable[[str], float]:
    def number(text: str) -> float:
        if not 0 < (value := kind(text)) < 1e12:
            raise ValueError(text)
        return value

    number.__name__ = "positive number"
    return number
