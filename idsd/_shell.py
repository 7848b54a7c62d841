"""A command's standard output, standard error and exit status, as frames."""

from eids._errors import Error, ParseError
from eids._width import width
from idsd._daemon import Daemon
from idsd._job import Job
from idsd._request import Request
from idsd._settings import Settings

BLOCK_BYTES = 1 << 19
_WORTH_A_FRAME, _MAX_FRAME = 1 << 16, 2 * BLOCK_BYTES
_CONTEXT_CHARACTERS = 30
_UNPRINTABLE = dict.fromkeys([*range(0x20), *range(0x7F, 0xA0)], " ")


def encoded(text: str) -> bytes:
    return text.encode(errors="surrogateescape")


class Shell(Job):
    def __init__(self, daemon: Daemon, request: Request, settings: Settings) -> None:
        super().__init__(daemon, request, settings, asks=True)
        self.shows_notices = settings.output == "entries" and settings.parts is None
        self.has_failed = False
        self._unsent: list[bytes | memoryview] = []
        self._unsent_bytes = 0
        self._said: set[str] = set()

    async def write(self, data: bytes | memoryview) -> None:
        """The latest data is held back, so that it can leave together with the status."""
        if self._unsent and self._unsent_bytes + len(data) >= _WORTH_A_FRAME:
            await self.flush()
        self._unsent.append(data)
        self._unsent_bytes += len(data)
        if self._unsent_bytes >= BLOCK_BYTES // 2:
            await self.flush()

    def _take_unsent(self) -> bytes | memoryview:
        unsent, self._unsent, self._unsent_bytes = self._unsent, [], 0
        return unsent[0] if len(unsent) == 1 else b"".join(unsent)

    async def flush(self) -> None:
        data = memoryview(self._take_unsent())
        for start in range(0, len(data), _MAX_FRAME):
            await self.request.send({}, data[start : start + _MAX_FRAME])

    def exit(self, status: int) -> None:
        self.request.finish({"exit": status}, self._take_unsent())

    async def say(self, message: str) -> None:
        await self.request.send({"err": encoded(f"idsc: {message}\n")}, self._take_unsent())

    async def warn(self, message: str) -> None:
        """In a batch, what is wrong with a source is said once, not for every pattern."""
        if message not in self._said:
            if self.settings.batch is not None and not self.settings.bitvec_debug:
                self._said.add(message)
            await self.say(message)

    async def fail(self, error: Error) -> None:
        self.has_failed = True
        await self.warn(str(error))

    async def reject(self, error: Error, pattern: str | None, place: str = "") -> None:
        self.has_failed = True
        if isinstance(error, ParseError) and pattern:
            where = f"bad pattern at character {error.position + 1}"
            await self.say(f"{place}{where}: {error}\n{_pointer(pattern, error.position)}")
        else:
            await self.say(f"{place}{error}")


def _pointer(pattern: str, position: int) -> str:
    start, stop = max(0, position - _CONTEXT_CHARACTERS), position + _CONTEXT_CHARACTERS
    before = "…" * (start > 0) + pattern[start:position].translate(_UNPRINTABLE)
    after = pattern[position:stop].translate(_UNPRINTABLE) + "…" * (stop < len(pattern))
    return f"  {before}{after}\n  {' ' * width(before)}^"
