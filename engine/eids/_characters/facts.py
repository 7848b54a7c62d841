"""All that Unihan says of one character. Of any other character, each function says nothing."""

import functools
import re
from bisect import bisect_left
from typing import NamedTuple

import numpy as np

from eids._forest import Ids, bundled_image

from .unihan import REGIONS, UNKNOWN, region_bit, region_bits_of, strokes_of, table

LANGUAGES = ("Mandarin", "Japanese", "Cantonese", "Korean", "Vietnamese", "Zhuang", "Tang Chinese")
REGION_NAMES = {
    "g": "China",
    "h": "Hong Kong",
    "m": "Macao",
    "t": "Taiwan",
    "j": "Japan",
    "k": "South Korea",
    "p": "North Korea",
    "v": "Vietnam",
    "u": "Unicode",
    "s": "SAT",
    "b": "the United Kingdom",
}


class Radical(NamedTuple):
    number: int  # of the 214 in the Kangxi dictionary
    form: str  # an ideograph: 言, or 讠 in a simplified character
    residual: int  # the strokes beside the radical; negative if some of its own are missing


class Variant(NamedTuple):
    """`kind` says what `character` is to the one that was asked about.

    It is its `simplified` or `traditional` form, or its `old` or `new` form in Japan. It is a
    `semantic` variant, which writes the same word, or a `specialized` one, which does in some
    senses. It is a `z` variant, the same but for print style, or a `spoofing` one, which only looks
    alike. Or it is another code for the same shape: a `compatibility` ideograph, a `radical`, or
    the `unified` or plain `ideograph` that such a code stands for.
    """

    character: str
    kind: str


def _place(codes: memoryview, character: str) -> int | None:
    place = bisect_left(codes, ord(character))
    return place if place < len(codes) and codes[place] == ord(character) else None


@functools.cache
def _texts(name: str) -> list[memoryview]:
    return [table(name + ending).data for ending in (".codes", ".starts", "")]


def _text(name: str, character: str) -> str:
    codes, starts, text = _texts(name)
    place = _place(codes, character)
    return "" if place is None else str(text[starts[place] : starts[place + 1] - 1], "utf-8")


def characters_with(name: str, word: str) -> Ids:
    """Those whose `radicals`, or readings in one of LANGUAGES, have a word that `word` matches."""
    text = table(name).tobytes()
    found = re.finditer(f"(?:{word})(?=[ \n])".encode(), text)
    starts = [at for each in found if not (at := each.start()) or text[at - 1] in b" \n"]
    return table(f"{name}.codes").take(table(f"{name}.starts").searchsorted(starts, "right") - 1)


def _as_heads(character: str) -> Ids:
    return np.array([ord(character)], np.int32)


def regions_of(character: str) -> str:
    """The letters of the regions that have it, in the order of REGIONS."""
    bits = region_bits_of(_as_heads(character)).item()
    return "".join(region for region in REGIONS if bits & region_bit(region))


def stroke_count_of(character: str) -> int | None:
    count: int = strokes_of(_as_heads(character)).item()
    return None if count == UNKNOWN else count


def regional_strokes_of(character: str) -> dict[str, int]:
    """By letter, for the regions that count otherwise than `stroke_count_of`."""
    found = {}
    for region in REGIONS:
        if f"strokes.{region}" in bundled_image("characters"):
            codes, counts = table(f"strokes.{region}")
            place = _place(codes.data, character)
            if place is not None and counts[place] != stroke_count_of(character):
                found[region] = int(counts[place])
    return found


@functools.cache
def _radical_forms() -> dict[str, str]:
    return dict(map(str.split, table("radical_forms").tobytes().decode().splitlines()))


def radicals_of(character: str) -> list[Radical]:
    """The usual one first. A few characters are filed under several."""
    forms = _radical_forms()
    filed = (word.split(".") for word in _text("radicals", character).split())
    return [Radical(int(number.rstrip("'")), forms[number], int(rest)) for number, rest in filed]


def readings_by_language(character: str) -> dict[str, list[str]]:
    """For those of LANGUAGES that have any, with the usual reading first."""
    return {name: text.split() for name in LANGUAGES if (text := _text(name, character))}


def meaning_of(character: str) -> str | None:
    """In English."""
    return _text("meaning", character) or None


def variants_of(character: str) -> list[Variant]:
    """A variant of several kinds stands once for each."""
    return [Variant(word[0], word[1:]) for word in _text("variants", character).split()]
