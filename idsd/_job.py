"""One call's context: its settings, its caller's files, and where its complaints go."""

from collections.abc import Callable
from typing import Any, TypeVar

from eids._errors import Error
from eids._limits import LONG
from idsd._daemon import Daemon
from idsd._files import File, Input, Opener
from idsd._request import Request
from idsd._settings import Settings
from idsd._statistics import Tally
from idsd._store import Kind, Sized

_S = TypeVar("_S", bound=Sized)


class Job:
    shows_notices = False

    def __init__(self, daemon: Daemon, request: Request, settings: Settings, asks: bool) -> None:
        self.request = request
        self.settings = settings
        self.store = daemon.store
        self.opener = Opener(request, request.user != daemon.user, asks)
        self.tally = Tally() if settings.statistics else None
        # What was made from pipes, which a batch cannot read twice.
        self.kept: dict[tuple[Kind, str], Any] = {}

    async def warn(self, message: str) -> None:
        raise NotImplementedError

    async def fail(self, error: Error) -> None:
        """A fault that the rest of the query can outlive. The call as a whole has failed."""
        raise NotImplementedError

    async def load(
        self, kind: Kind, opened: Input, make: Callable[[bytes], _S], limit: int, owner: int
    ) -> _S:
        """What `make` gives for all of `opened`: from the store, if it is a named file."""
        if isinstance(opened, File) and opened.can_be_reopened:
            if opened.status.st_size > limit:
                raise opened.too_large_to_hold(limit)
            return await self.store.load(self.request, owner, kind, opened, make)
        data = await opened.read_all(limit)
        value = await self.request.compute(lambda: make(data), LONG)
        if not opened.can_be_reopened:
            self.kept[kind, opened.name] = value
        return value

    async def open_and_load(
        self, kind: Kind, path: str, make: Callable[[bytes], _S], limit: int
    ) -> _S:
        if (kind, path) in self.kept:
            value: _S = self.kept[kind, path]
            return value
        with await self.opener.open(path) as opened:
            return await self.load(kind, opened, make, limit, self.request.user)
