"""The patterns of a batch: one a line, however the lines were saved."""

import re

from eids._errors import LimitError
from eids._limits import MAX_ENTRY_BYTES, MAX_PATTERN_BYTES, size_name
from eids._query import Asking, Host, Input
from eids._syntax import WHITESPACE, Decoder, legacy_warning

_LINE_END = re.compile(rb"\r\n?|\n")
# GBK that happens to be UTF-8 too: two high bytes for each character.
_PERHAPS_GBK = re.compile(rb"(?:[\xc2-\xd7][\xa1-\xbf])+")


class PatternLines:
    def __init__(self, host: Host, opened: Input, are_parts: bool) -> None:
        self.number = 0  # of the last whole line
        self.offset: int | None = 0  # of the next one in the input, if that can be told
        self.follows_return = False
        self._host = host
        self._input = opened
        self._are_parts = are_parts
        self._decoder = Decoder()
        self._unfinished = b""
        self._unfinished_bytes = 0
        self._has_ended = False

    def read(self) -> Asking[list[tuple[int, str]] | None]:
        """The numbered patterns that the next chunk completes; None at the end."""
        if self._has_ended:
            return None
        chunk = yield from self._input.chunk()
        self._has_ended = not chunk
        text = self._decoder.decode(chunk)
        if text:
            follows_return, self.follows_return = self.follows_return, text.endswith(b"\r")
            text = text.removeprefix(b"\n" * follows_return)
        *lines, unfinished = _LINE_END.split(self._unfinished + text + b"\n" * self._has_ended)
        pending = self._unfinished_bytes + len(chunk)
        self._unfinished_bytes = len(unfinished) if lines else pending
        if self._unfinished_bytes > MAX_ENTRY_BYTES:
            place, limit = (
                f"{self._input.name}: line {self.number + 1}",
                size_name(MAX_PATTERN_BYTES),
            )
            raise LimitError(
                f"{place}: the line does not end, and the limit of a pattern is {limit}"
            )
        if self.offset is not None:
            self.offset += pending - self._unfinished_bytes
        if self._decoder.wide_encoding:
            self.offset = None
        # Enough of a long line is kept for it to be refused.
        self._unfinished = unfinished[: MAX_PATTERN_BYTES + 1]
        self._warn_of_encoding(lines)
        first, self.number = self.number + 1, self.number + len(lines)
        return [
            (number, line.decode(errors="surrogateescape"))
            for number, line in enumerate(lines, first)
            if line.strip(WHITESPACE)
        ]

    def _warn_of_encoding(self, lines: list[bytes]) -> None:
        text, warning = b"\n".join(lines), None
        try:
            text.decode()
            if self._are_parts and any(map(_PERHAPS_GBK.fullmatch, lines)):
                warning = "a line has no ideograph; if it is GBK, convert it with: iconv -f GBK"
        except UnicodeDecodeError:
            warning = legacy_warning(text) or "this is not UTF-8, so hits may be wrong"
        if warning:
            self._host.warn(f"{self._input.name}: {warning}")
