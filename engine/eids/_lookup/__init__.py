"""`--find`: from readings of what was typed to hits in one order. It knows no notation."""

from .building import build_grammar
from .components import Components
from .driving import Searching, on_two_cores
from .exactness import stricter
from .finder import Finder
from .grammar import image_arrays
from .reading import (
    BIG5,
    ENCLOSED,
    JIS_X_0208,
    UNKNOWN,
    UNSAID,
    Layout,
    OneOf,
    Part,
    Reading,
    Shape,
    Understanding,
    parts_of,
    with_leaves,
)
from .rules import rules_of
from .stand_ins import WRONG_PART

__all__ = [
    "BIG5",
    "ENCLOSED",
    "JIS_X_0208",
    "UNKNOWN",
    "UNSAID",
    "WRONG_PART",
    "Components",
    "Finder",
    "Layout",
    "OneOf",
    "Part",
    "Reading",
    "Searching",
    "Shape",
    "Understanding",
    "build_grammar",
    "image_arrays",
    "on_two_cores",
    "parts_of",
    "rules_of",
    "stricter",
    "with_leaves",
]
