"""Files as people save them: byte-order marks, UTF-16, and what is not EIDS at all."""

import codecs
import re

from eids._errors import ParseError

from .legacy import guess_legacy_encoding

SAMPLE_BYTES = 16384
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_HEAD_OPENERS = ("【".encode(), "〖".encode())
_OPERATOR = "[\u2ff0-\u2fff]"
_TABLE_ROW = re.compile(
    r"(?:U[+-][0-9A-Fa-f]{4,8}[\t ,]|[-\w]+ *\t&[^;\s]+;\t"
    rf"|[^\x00-\x7f\u2ff0-\u2fff][\t ,]+\^?{_OPERATOR})"
)


def wide_encoding(start: bytes) -> str | None:
    """UTF-16 or UTF-32, if text that starts so is in one."""
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    sample = start[:4096]
    if b"\0" in sample:
        # NUL is whitespace in EIDS, so ask for more: an operator's two bytes and a line's end.
        for encoding in ("utf-16-le", "utf-16-be"):
            text = sample.decode(encoding, errors="ignore")
            has_signs = re.search("[\r\n]", text) and re.search(_OPERATOR, text)
            if has_signs and b"\xe2\xbf" not in sample:
                return encoding
    return None


def decode(data: bytes) -> bytes:
    """`data` as UTF-8 without a byte-order mark."""
    if encoding := wide_encoding(data):
        return data.decode(encoding, errors="ignore").encode()
    return data.removeprefix(codecs.BOM_UTF8)


def decode_text(data: bytes) -> str:
    """For text in which a damaged character must not be skipped."""
    data = decode(data)
    try:
        return data.decode()
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        cause = legacy_warning(data) or "this is not UTF-8; save the file as UTF-8"
        raise ParseError(f"line {line}: {cause}", line=line) from None


def diagnose(sample: bytes) -> str | None:
    """A warning, if what should be EIDS in UTF-8 plainly is not."""
    return legacy_warning(sample) or table_warning(sample)


def legacy_warning(sample: bytes) -> str | None:
    if encoding := guess_legacy_encoding(sample[:SAMPLE_BYTES]):
        name = {"shift-jis": "Shift_JIS", "big5": "Big5"}.get(
            key := encoding.lower().replace("_", "-"), key.upper()
        )
        return (
            f"this looks like {name}, not UTF-8, so hits will be wrong; "
            f"convert it with: iconv -f {name} -t UTF-8"
        )
    return None


def table_warning(sample: bytes) -> str | None:
    if sample.startswith(_HEAD_OPENERS):
        return None
    lines = sample[:SAMPLE_BYTES].decode(errors="ignore").splitlines()
    rows = [line for line in lines if line.strip() and not line.startswith(("#", ";;"))][:20]
    matching = sum(1 for row in rows if _TABLE_ROW.match(row))
    if matching * 2 > len(rows) or (not rows and "IDS" in "".join(lines)):
        text = "".join(rows)
        kind = "babelstone" if "^" in text or "BabelStone" in "".join(lines) else "cjkvi"
        if lines[0].startswith(";;"):
            kind = "chise"
        return (
            "this looks like a raw IDS table, not EIDS, so hits will be wrong; "
            f"convert it with: idsd dict convert {kind} FILE"
        )
    return None


class Decoder:
    """`decode`, for chunks of any size. An empty chunk ends the input."""

    def __init__(self) -> None:
        self.wide_encoding: str | None = None
        self._decoder: codecs.IncrementalDecoder | None = None
        self._undecided: bytes | None = b""

    def decode(self, chunk: bytes) -> bytes:
        final = not chunk
        if self._undecided is not None:
            chunk = self._undecided + chunk
            marks = [codecs.BOM_UTF8, *(mark for mark, _ in _MARKS)]
            if not final and any(mark.startswith(chunk) for mark in marks):
                self._undecided = chunk
                return b""
            self._undecided = None
            self.wide_encoding = wide_encoding(chunk)
            if self.wide_encoding:
                self._decoder = codecs.getincrementaldecoder(self.wide_encoding)("ignore")
            else:
                chunk = chunk.removeprefix(codecs.BOM_UTF8)
        return self._decoder.decode(chunk, final).encode() if self._decoder else chunk
