"""Which characters a font covers."""

import io
import struct
from typing import Any

import numpy as np

from eids._errors import FontError
from eids._forest import FIRST_POOLED, NO_IDS, Ids, Mask, Strings, is_among

_UNICODE_ENCODINGS = {(2, 0), (2, 1), (2, 2), (3, 0), (3, 1), (3, 10)}
_MAC_ROMAN = (1, 0)
_MAX_GLYPHS = 0x10000
_REAL = "real"


class Coverage:
    def __init__(self, codes: Ids, sequences: frozenset[str] = frozenset()) -> None:
        self.codes = codes
        self.sequences = sequences  # of a character and a variation selector
        # Shifted by one, so that clipping sends ABSENT and pooled strings to an end that is False.
        self._mask = np.zeros(int(codes.max(initial=0)) + 3, np.bool_)
        self._mask[codes + 1] = True
        self.nbytes = codes.nbytes + self._mask.nbytes + 120 * len(sequences)

    def pooled_heads(self, strings: Strings) -> Ids:
        """The numbers of the covered variation sequences, sorted."""
        if not self.sequences:
            return NO_IDS
        found = strings.variation_sequences.items()
        return np.array([number for number, text in found if text in self.sequences], np.int32)

    def covers(self, heads: Ids, strings: Strings) -> Mask:
        covered: Mask = self._mask.take(heads + 1, mode="clip")
        pooled = self.pooled_heads(strings)
        return covered | is_among(heads, pooled) if len(pooled) else covered


def read_coverage(data: bytes, face: int = 0) -> Coverage:
    """Of a TrueType, OpenType or WOFF font, or of one face of a collection."""
    faces = int.from_bytes(data[8:12]) if data.startswith(b"ttcf") else 1
    if face >= faces > 0:
        raise FontError(f"there is no face {face}; the faces are numbered 0 to {faces - 1}")
    try:
        codes, sequences = _covered(data, face)
    except FontError:
        raise
    except Exception as error:  # fontTools meets damage with whatever Python raises
        cause = str(error).strip("'") or type(error).__name__
        raise FontError(f"not a font that can be read ({cause})") from None
    return Coverage(
        np.array(sorted(code for code in codes if code < FIRST_POOLED), np.int32), sequences
    )


def _covered(data: bytes, face: int) -> tuple[set[int], frozenset[str]]:
    import logging

    from fontTools.ttLib import TTFont

    logging.getLogger("fontTools").setLevel(logging.CRITICAL)
    font = TTFont(io.BytesIO(data), fontNumber=face, lazy=True)
    ends = (table.offset + table.length for table in font.reader.tables.values())
    if font.flavor != "woff2" and max(ends) > len(data):  # WOFF2's are of the unpacked font
        raise FontError("the font is cut short")
    if "cmap" not in font:
        raise FontError("the font has no character map")
    # Only whether a glyph exists matters here, and reading the real names would parse the outlines.
    glyphs = int.from_bytes(font.reader["maxp"][4:6]) if "maxp" in font else _MAX_GLYPHS
    font.setGlyphOrder([".notdef", *[_REAL] * (glyphs - 1)])
    tables = font["cmap"].tables
    unicode = [
        table
        for table in tables
        if table.platformID == 0 or (table.platformID, table.platEncID) in _UNICODE_ENCODINGS
    ]
    codes = {
        code
        for table in unicode or [t for t in tables if (t.platformID, t.platEncID) == _MAC_ROMAN]
        for code in _codes_in(table, glyphs)
    }
    if unicode:
        return codes, frozenset(
            chr(code) + chr(selector)
            for table in unicode
            if table.format == 14
            for selector, pairs in table.uvsDict.items()
            for code, glyph in pairs
            if glyph == _REAL or (glyph is None and code in codes)  # None is the usual glyph
        )
    if not codes:
        raise FontError("the font has no Unicode character map")
    return set(
        map(ord, bytes(code for code in codes if code < 256).decode("mac_roman"))
    ), frozenset()


def _codes_in(table: Any, glyphs: int) -> list[int]:
    if table.format == 10:  # which fontTools passes on unread
        first, count = struct.unpack_from(">II", table.data, 12)
        numbers = struct.unpack_from(f">{count}H", table.data, 20)
        return [code for code, glyph in enumerate(numbers, first) if 0 < glyph < glyphs]
    if table.format not in (0, 2, 4, 6, 12, 13, 14):
        raise FontError(f"its character map has format {table.format}, which cannot be read")
    return [code for code, glyph in table.cmap.items() if glyph == _REAL]
