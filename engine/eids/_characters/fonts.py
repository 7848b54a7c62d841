"""Which characters a font covers."""

import io
import logging

import numpy as np

from eids._errors import FontError
from eids._forest import FIRST_POOLED, Ids, Mask

_UNICODE_ENCODINGS = {(2, 0), (2, 1), (2, 2), (3, 0), (3, 1), (3, 10)}
_MAC_ROMAN = (1, 0)
_MAX_GLYPHS = 0x10000


class Coverage:
    def __init__(self, codes: Ids) -> None:
        self.codes = codes
        # Shifted by one, so that clipping sends ABSENT and pooled strings to an end that is False.
        self._mask = np.zeros(int(codes.max(initial=0)) + 3, np.bool_)
        self._mask[codes + 1] = True
        self.nbytes = codes.nbytes + self._mask.nbytes

    def covers(self, heads: Ids) -> Mask:
        return self._mask.take(heads + 1, mode="clip")


def read_coverage(data: bytes, face: int = 0) -> Coverage:
    """Of a TrueType, OpenType or WOFF font, or of one face of a collection."""
    faces = int.from_bytes(data[8:12]) if data.startswith(b"ttcf") else 1
    if face >= faces > 0:
        raise FontError(f"there is no face {face}; the faces are numbered 0 to {faces - 1}")
    try:
        codes = _covered_codes(data, face)
    except FontError:
        raise
    except Exception as error:  # fontTools meets damage with whatever Python raises
        cause = str(error).strip("'") or type(error).__name__
        raise FontError(f"not a font that can be read ({cause})") from None
    return Coverage(np.array(sorted(code for code in codes if code < FIRST_POOLED), np.int32))


def _covered_codes(data: bytes, face: int) -> set[int]:
    from fontTools.ttLib import TTFont

    logging.getLogger("fontTools").setLevel(logging.CRITICAL)
    font = TTFont(io.BytesIO(data), fontNumber=face, lazy=True)
    ends = (table.offset + table.length for table in font.reader.tables.values())
    if font.flavor != "woff2" and max(ends) > len(data):  # WOFF2's are of the unpacked font
        raise FontError("the font is cut short")
    if "cmap" not in font:
        raise FontError("the font has no character map")
    # Only glyph 0 matters here, and reading the real names would parse the outlines.
    font.setGlyphOrder([".notdef", *["glyph"] * _MAX_GLYPHS])
    tables = font["cmap"].tables
    unicode = [
        table
        for table in tables
        if table.platformID == 0 or (table.platformID, table.platEncID) in _UNICODE_ENCODINGS
    ]
    codes = {
        code
        for table in unicode or [t for t in tables if (t.platformID, t.platEncID) == _MAC_ROMAN]
        for code, glyph in table.cmap.items()
        if glyph != ".notdef"
    }
    if unicode:
        return codes
    if not codes:
        raise FontError("the font has no Unicode character map")
    return set(map(ord, bytes(code for code in codes if code < 256).decode("mac_roman")))
