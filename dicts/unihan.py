"""Derives the two small tables behind --variants, --strokes and --sort from Unicode's data."""

import zlib
from collections import Counter, defaultdict
from pathlib import Path

import numpy as np

from inputs import checked_path, data_lines

Unihan = dict[str, dict[str, str]]  # field, character, value

_RADICAL_BLOCKS = range(0x2E80, 0x2FE0)
_EVERYDAY_LISTS = ("kJoyoKanji", "kGradeLevel", "kKoreanEducationHanja", "kFrequency")
_WIDER_LISTS = ("kIICore", "kUnihanCore2020", "kJinmeiyoKanji", "kTGH")
_EVERYDAY_IN_TGH = 3500  # the first level of China's standard list
_UNKNOWN = 0xFFFF


def _character(code: str) -> str:
    return chr(int(code.strip().removeprefix("U+"), 16))


def read_unihan() -> Unihan:
    fields: Unihan = defaultdict(dict)
    for part in ("DictionaryLikeData", "IRGSources", "OtherMappings"):
        for line in data_lines(checked_path(f"Unihan_{part}.txt")):
            code, field, value = line.split("\t")
            fields[field][_character(code)] = value
    return fields


def _radical_groups(unihan: Unihan) -> list[set[str]]:
    groups = {}
    for line in data_lines(checked_path("CJKRadicals.txt")):
        number, radical, ideograph = line.split(";")
        groups[number] = {_character(radical), _character(ideograph)}
    for line in data_lines(Path(__file__).with_name("radical-forms.txt")):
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


def variants(unihan: Unihan) -> str:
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


def ranks(unihan: Unihan) -> bytes:
    """By code point, commonness * 256 + strokes."""
    everyday = Counter(character for field in _EVERYDAY_LISTS for character in unihan[field])
    for character, place in unihan["kTGH"].items():
        everyday[character] += int(place.partition(":")[2]) <= _EVERYDAY_IN_TGH
    wider = {character for field in _WIDER_LISTS for character in unihan[field]}

    def commonness(character: str) -> int:
        if everyday[character]:
            return 0 if everyday[character] > 1 else 1
        return 2 if character in wider else 3 if ord(character) <= 0xFFFF else 4

    strokes = unihan["kTotalStrokes"]
    table = np.full(ord(max(strokes)) + 2, _UNKNOWN, "<u2")
    for character, counts in strokes.items():
        table[ord(character)] = commonness(character) * 256 + int(counts.split()[0])
    return zlib.compress(table.tobytes(), 9)
