"""Reading input of any length in chunks, and what to warn of in it."""

from eids._errors import Error
from eids._limits import UNMETERED, Meter
from eids._syntax import SAMPLE_BYTES, WHITESPACE, Decoder, legacy_warning, table_warning

from .reading import Reading, read_forest

# An unfinished entry longer than this is read again only when it has grown by a quarter.
_LONG_TAIL = 1 << 16


def _encoding_warning(reading: Reading) -> str | None:
    if reading.first_invalid < 0:
        return None
    window = max(0, reading.first_invalid - 1024)
    line_start = reading.data.rfind(b"\n", window, reading.first_invalid) + 1 or window
    return legacy_warning(reading.data[line_start : line_start + SAMPLE_BYTES])


def warning_for(reading: Reading) -> str | None:
    """If what should be EIDS in UTF-8 plainly is not."""
    return _encoding_warning(reading) or table_warning(reading.data)


class Stream:
    """Turns chunks of any size into passing forests; holds only the unfinished entry."""

    def __init__(self, aliases: bool = True) -> None:
        self.warnings: list[str] = []  # for the caller to report and clear
        self.fault: Error | None = None
        self.has_ended = False
        self.decoder = Decoder()
        self.fed_bytes = 0
        self.pending_bytes = 0
        self.offset = 0  # of the latest reading, in the input, if that is UTF-8
        self._aliases = aliases
        self._pending: list[bytes] = []
        self._wanted_bytes = 0
        self._line = 1
        self._warned = False
        self._examined_bytes = 0

    def feed(self, chunk: bytes, meter: Meter = UNMETERED) -> Reading | None:
        """Read what `chunk` completes. An empty chunk ends the input."""
        self.has_ended = not chunk
        self.fed_bytes += len(chunk)
        text = self.decoder.decode(chunk)
        self._pending.append(text)
        self.pending_bytes += len(text)
        if not self.pending_bytes or (chunk and self.pending_bytes < self._wanted_bytes):
            return None
        data = b"".join(self._pending)
        self.offset = self.fed_bytes - len(data)
        reading = read_forest(data, self._aliases, meter)
        self._examine(reading)
        if not reading.is_whole and not reading.stop.is_cut:
            self.fault = reading.fault(self._line)
            self.has_ended = True
        elif self.has_ended and not reading.is_whole:
            self.warnings.append(str(reading.fault(self._line)))
        tail = data[reading.stop.consumed :]
        self._line += data.count(b"\n", 0, reading.stop.consumed)
        self._pending, self.pending_bytes = [tail], len(tail)
        self._wanted_bytes = len(tail) * 5 // 4 if len(tail) > _LONG_TAIL else 0
        return reading

    def _examine(self, reading: Reading) -> None:
        if self._warned:
            return
        is_start = self._examined_bytes < 64
        self._examined_bytes += reading.stop.consumed
        if warning := (warning_for if is_start else _encoding_warning)(reading):
            self.warnings.append(warning)
            self._warned = True


def leading_whitespace(reading: Reading) -> bytes:
    """What stands before the first entry: the end of the entry that the chunk before held."""
    data = reading.data
    if not data or data[0] not in WHITESPACE:
        return b""
    assert reading.forest.text
    return data[: reading.forest.text[1][0]]
