"""Facts about single characters: Unicode's, and which of them a font can show."""

from .fonts import Coverage, read_coverage
from .unihan import (
    ALL_REGIONS,
    NO_REGION,
    REGIONS,
    UNKNOWN,
    commonness_then_strokes,
    forms_of,
    rarity_of,
    readings_of,
    region_bit,
    strokes_of,
)

__all__ = [
    "ALL_REGIONS",
    "NO_REGION",
    "REGIONS",
    "UNKNOWN",
    "Coverage",
    "commonness_then_strokes",
    "forms_of",
    "rarity_of",
    "read_coverage",
    "readings_of",
    "region_bit",
    "strokes_of",
]
