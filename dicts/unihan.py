"""The image of facts about single characters: forms, strokes, commonness and readings."""

from collections import defaultdict
from typing import Any

import numpy as np

from eids._syntax import character_width
from inputs import checked_path, data_lines, label_lines, table_rows

Unihan = dict[str, dict[str, str]]  # field, character, value

_RADICAL_BLOCKS = range(0x2E80, 0x2FE0)
# The letters of tables/characters.tsv, and f for Unihan 14's kFrequency, which later ones lack.
_EVERYDAY_LISTS, _WIDER_LISTS = set("jhkgf"), set("IUNG")
# How much each list says for a character being the one that is looked for.
_READERS = {"g": 2, "1": 3, "j": 1, "2": 3, "3": 1, "h": 1, "k": 1, "f": 1, "p": 2, "P": 3}
_FIELDS_OF_14 = {"kRSUnicode", "kCompatibilityVariant", "kFrequency", "kTotalStrokes"}
_UNKNOWN = 0xFFFF


def _character(code: str) -> str:
    return chr(int(code.strip().removeprefix("U+"), 16))


def _unihan_14() -> Unihan:
    fields: Unihan = defaultdict(dict)
    for part in ("DictionaryLikeData", "IRGSources"):
        for line in data_lines(checked_path(f"Unihan_{part}.txt")):
            code, field, value = line.split("\t")
            if field in _FIELDS_OF_14:
                fields[field][_character(code)] = value
    return fields


def _radical_groups(unihan: Unihan) -> list[set[str]]:
    groups = {}
    for line in data_lines(checked_path("CJKRadicals.txt")):
        number, radical, ideograph = line.split(";")
        groups[number] = {_character(radical), _character(ideograph)}
    for line in label_lines("radical-forms.txt"):
        number, forms = line.split()
        for form in forms.partition("+")[0]:
            filed = [each.split(".")[0] for each in unihan["kRSUnicode"].get(form, "").split()]
            if ord(form) not in _RADICAL_BLOCKS and not {number, number + "'"} & set(filed):
                raise SystemExit(
                    f"radical-forms.txt: Unihan has {form} under {filed}, not {number}"
                )
        groups[number].update(forms.replace("+", ""))
    return list(groups.values())


def _equivalents(unihan: Unihan) -> dict[str, str]:
    """The ideograph for each radical and each compatibility ideograph."""
    found = {form: _character(code) for form, code in unihan["kCompatibilityVariant"].items()}
    for line in data_lines(checked_path("EquivalentUnifiedIdeograph.txt")):
        span, ideograph = line.split(";")
        first, _, last = span.partition("..")
        for code in range(int(first, 16), int(last or first, 16) + 1):
            if code in _RADICAL_BLOCKS:  # the rest are strokes, which only look like ideographs
                found[chr(code)] = _character(ideograph)
    return found


def _variants(unihan: Unihan) -> str:
    """A line for each component, with all its forms."""
    groups = _radical_groups(unihan)
    groups_of = defaultdict(list)
    for group in groups:
        for form in group:
            groups_of[form].append(group)
    for form, ideograph in _equivalents(unihan).items():
        if form in groups_of and ideograph in groups_of:
            continue
        if ideograph not in groups_of:
            groups.append({ideograph})
            groups_of[ideograph].append(groups[-1])
        for group in groups_of[ideograph]:
            group.add(form)
    return "".join(sorted("".join(sorted(group)) + "\n" for group in groups))


def _commonness(character: str, lists: set[str]) -> int:
    if everyday := len(lists & _EVERYDAY_LISTS):
        return 0 if everyday > 1 else 1
    return 2 if lists & _WIDER_LISTS else 3 if ord(character) <= 0xFFFF else 4


def _rarity(character: str, lists: set[str]) -> int:
    if everyday := sum(_READERS.get(letter, 0) for letter in lists):
        return max(0, 7 - everyday) + len({"p", "P"} - lists)
    if lists & _WIDER_LISTS:
        return 13 - len(lists & _WIDER_LISTS)
    return 15 if "\u4e00" <= character <= "\u9fff" else 18 if character <= "\uffff" else 20


def _readings(size: int) -> dict[str, Any]:
    numbers = {"": 0}
    usual, japanese = np.zeros((2, size), np.uint16)
    for character, *columns in table_rows("readings.tsv", 3):
        mandarin, kana = (column.partition(" ")[0] for column in columns)
        usual[ord(character)] = numbers.setdefault(mandarin or kana, len(numbers))
        japanese[ord(character)] = numbers.setdefault(kana or mandarin, len(numbers))
    return {"reading": usual, "reading.j": japanese, "readings": np.array(list(numbers))}


def arrays() -> dict[str, Any]:
    """engine/eids/_characters/unihan.py reads these."""
    older, rows = _unihan_14(), table_rows("characters.tsv", 4)
    size = ord(rows[-1][0]) + 2
    ranks, rarity = (
        np.full(size, _UNKNOWN, "<u2"),
        np.full(size, _rarity("\U00020000", set()), "u1"),
    )
    regional: dict[str, dict[int, int]] = defaultdict(dict)
    for character, counts in older["kTotalStrokes"].items():
        if " " in counts:  # the second is Taiwan's, which later versions leave out
            regional["t"][ord(character)] = int(counts.split()[1])
    for character, strokes, letters, others in rows:
        lists = {*letters, *"f" * (character in older["kFrequency"])}
        ranks[ord(character)] = _commonness(character, lists) * 256 + int(strokes)
        rarity[ord(character)] = _rarity(character, lists)
        for other in others.split():
            regional[other[0].lower()][ord(character)] = int(other[1:])
    return {
        "variants": _variants(older).encode(),
        "ranks": ranks,
        "rarity": rarity,
        "widths": np.array(list(map(character_width, map(chr, range(0x110000)))), np.uint8),
        **_readings(size),
        **{
            f"strokes.{r}": np.array([*counts.items()], np.int32).T
            for r, counts in regional.items()
        },
    }
