"""What Unicode says of characters: forms of one component, stroke counts, commonness."""

import functools
import zlib
from pathlib import Path

import numpy as np

from eids import _native
from eids._forest import Array, Ids

# Beside the extension, not this file: the two differ in an editable install.
DATA_FOLDER = Path(_native.__file__).with_name("data")
UNKNOWN = 255


@functools.cache
def _forms() -> dict[str, tuple[str, ...]]:
    # A character may be in two groups: 阝 is a form of 邑 and of 阜, which stay apart.
    groups: dict[str, str] = {}
    for group in (DATA_FOLDER / "variants.txt").read_text(encoding="utf-8").split():
        for character in group:
            groups[character] = groups.get(character, "") + group
    return {character: tuple(sorted(set(forms))) for character, forms in groups.items()}


def forms_of(head: str) -> tuple[str, ...]:
    return _forms().get(head) or (head,)


@functools.cache
def _ranks() -> Array:
    """By code point, commonness * 256 + strokes. Both ends are UNKNOWN, for clipped lookups."""
    return np.frombuffer(zlib.decompress((DATA_FOLDER / "ranks.bin").read_bytes()), "<u2")


def commonness_then_strokes(heads: Ids) -> Array:
    return _ranks().take(heads, mode="clip")


def strokes_of(heads: Ids) -> Array:
    return commonness_then_strokes(heads) & 0xFF
