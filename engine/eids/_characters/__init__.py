"""Facts about single characters: Unicode's, and which of them a font can show."""

from .fonts import Coverage, read_coverage
from .unihan import DATA_FOLDER, UNKNOWN, commonness_then_strokes, forms_of, strokes_of

__all__ = [
    "DATA_FOLDER",
    "UNKNOWN",
    "Coverage",
    "commonness_then_strokes",
    "forms_of",
    "read_coverage",
    "strokes_of",
]
