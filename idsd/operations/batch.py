"""The patterns of a batch: one a line, however the lines were saved."""

import re

from eids._limits import MAX_PATTERN_BYTES
from eids._query import Asking, Host, Input
from eids._syntax import WHITESPACE, Decoder, legacy_warning

_LINE_END = re.compile(rb"\r\n?|\n")


class PatternLines:
    def __init__(self, host: Host, opened: Input) -> None:
        self._host = host
        self._input = opened
        self._decoder = Decoder()
        self._unfinished = b""
        self._number = 0
        self._follows_return = False
        self._has_ended = False

    def read(self) -> Asking[list[tuple[int, str]] | None]:
        """The numbered patterns that the next chunk completes; None at the end."""
        if self._has_ended:
            return None
        chunk = yield from self._input.chunk()
        self._has_ended = not chunk
        text = self._decoder.decode(chunk)
        if text:
            follows_return, self._follows_return = self._follows_return, text.endswith(b"\r")
            text = text.removeprefix(b"\n" * follows_return)
        *lines, unfinished = _LINE_END.split(self._unfinished + text + b"\n" * self._has_ended)
        # Enough of an endless line is kept for it to be refused as too long.
        self._unfinished = unfinished[: MAX_PATTERN_BYTES + 1]
        if warning := legacy_warning(b"\n".join(lines)):
            self._host.warn(f"{self._input.name}: {warning}")
        first, self._number = self._number + 1, self._number + len(lines)
        return [
            (number, line.decode(errors="surrogateescape"))
            for number, line in enumerate(lines, first)
            if line.strip(WHITESPACE)
        ]
