"""What Unicode says of characters: forms of one component, strokes, commonness, readings."""

import functools

import numpy as np

from eids._forest import Array, Ids, bundled_image

UNKNOWN = 255
REGIONS = "ghmtjkpvusb"  # a region's bit is its place here
NO_REGION = 1 << len(REGIONS)  # the bit of a form that no region has as its own
ALL_REGIONS = NO_REGION * 2 - 1


def region_bit(region: str | None) -> int:
    return 1 << REGIONS.index(region) if region else ALL_REGIONS


@functools.cache
def _table(name: str) -> Array:
    return bundled_image("characters")[name]


@functools.cache
def _forms() -> dict[str, tuple[str, ...]]:
    # A character may be in two groups: 阝 is a form of 邑 and of 阜, which stay apart.
    groups: dict[str, str] = {}
    for group in _table("variants").tobytes().decode().split():
        for character in group:
            groups[character] = groups.get(character, "") + group
    return {character: tuple(sorted(set(forms))) for character, forms in groups.items()}


def forms_of(head: str) -> tuple[str, ...]:
    return _forms().get(head) or (head,)


@functools.cache
def _ranks(region: str | None) -> Array:
    """By code point, commonness * 256 + strokes. Both ends are UNKNOWN, for clipped lookups."""
    ranks = _table("ranks")
    if f"strokes.{region}" in bundled_image("characters"):
        codes, strokes = _table(f"strokes.{region}")
        ranks = ranks.copy()
        ranks[codes] = ranks[codes] & 0xFF00 | strokes
    return ranks


def commonness_then_strokes(heads: Ids, region: str | None = None) -> Array:
    return _ranks(region).take(heads, mode="clip")


def strokes_of(heads: Ids, region: str | None = None) -> Array:
    return commonness_then_strokes(heads, region) & 0xFF


def rarity_of(heads: Ids) -> Array:
    """How unlikely a person is to be looking for each, from 0 to about 30."""
    return _table("rarity").take(heads, mode="clip")


def readings_of(heads: Ids, region: str | None = None) -> list[str]:
    """One for each, or an empty text: Mandarin before Japanese, except in the region j."""
    numbers = _table("reading.j" if region == "j" else "reading").take(heads, mode="clip")
    return list(np.take(_table("readings"), numbers).tolist())
