"""The daemon's bounds. docs/service.md lists them with the engine's."""

from typing import NamedTuple

ACTIVE_REQUESTS = 8  # on one connection; more wait their turn
WAITING_REQUESTS = 256  # on one connection; then it is not read
UNCLAIMED_DESCRIPTORS = 16
LIST_ITEMS = 200_000
GUESTS = 8  # connections over the limit, which may only ask for `status` or `stop`
GUEST_SECONDS = 0.5
THREADS = 64
DRAIN_SECONDS = 5.0


class Limits(NamedTuple):
    """The bounds that `idsd serve` takes as options."""

    max_connections: int = 1024
    max_seconds: float = 60.0
    max_memory: int = 1024  # MiB
    idle_seconds: float = 1800.0
