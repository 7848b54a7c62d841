"""Many trees as columns of ids: reading them, their strings, and their postings."""

from .arrays import (
    NO_IDS,
    Array,
    Ids,
    Mask,
    count_up,
    distinct,
    is_among,
    run_starts,
    sorted_copy,
    where_true,
)
from .forest import Forest
from .reading import Reading, read_forest
from .stream import Stream, leading_whitespace, warning_for
from .strings import ABSENT, FIRST_POOLED, Strings
from .unicode_list import UnicodeList

__all__ = [
    "ABSENT",
    "FIRST_POOLED",
    "NO_IDS",
    "Array",
    "Forest",
    "Ids",
    "Mask",
    "Reading",
    "Stream",
    "Strings",
    "UnicodeList",
    "count_up",
    "distinct",
    "is_among",
    "leading_whitespace",
    "read_forest",
    "run_starts",
    "sorted_copy",
    "warning_for",
    "where_true",
]
