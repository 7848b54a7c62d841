"""The hits of several readings of one text, in one order."""

import sys
from collections.abc import Callable, Sequence
from operator import itemgetter

import numpy as np

from eids._characters import variants_of
from eids._forest import FIRST_POOLED
from eids._match import CONTAINS, NEAR, SAME

from .driving import Searching
from .exactness import stricter
from .grammar import Grammar
from .kernel import TIER
from .reading import OneOf, Reading, Understanding

_MOST_VARIANTS = 2
_place = itemgetter(0, 1, 2)

# Its rank, symbol and fit; the entry that matched; and what each typed part was found as.
Hit = tuple[int, int, int, int, tuple[int, ...]]
# Given the worst fit, the most hits, and the worst rank that is of use.
Search = Callable[[Reading, int, int, int], Searching[list[Hit]]]
ANY_RANK = 2 * TIER


def best_hits(
    meaning: Understanding, search: Search, grammar: Grammar, worst_fit: int, most: int
) -> Searching[list[Hit]]:
    readings = meaning.readings if most else ()
    for each in readings:
        if each.is_rare and not each.is_literal:
            return _of_note_with_variants(readings, search, grammar, worst_fit, most)
    if len(readings) == 1:
        return search(readings[0], min(worst_fit, readings[0].worst_fit), most, ANY_RANK)
    return _of_readings(readings, search, worst_fit, most)


def _of_note_with_variants(
    readings: Sequence[Reading], search: Search, grammar: Grammar, worst_fit: int, most: int
) -> Searching[list[Hit]]:
    hits = yield from _of_note(readings, search, worst_fit, most)
    has_room = len(hits) < most or hits[-1][2] != SAME
    if worst_fit == NEAR and hits and hits[0][2] == SAME and has_room:
        variants = yield from _variants_of(grammar.head[hits[0][1]], search, grammar)
        return _merged(hits, variants, most) if variants else hits
    return hits


def _variants_of(head: int, search: Search, grammar: Grammar) -> Searching[list[Hit]]:
    """A note often describes an old way to write an everyday character, as 鞵 is of 鞋."""
    variants = variants_of(chr(head)) if 0 <= head < FIRST_POOLED else []
    codes = {code for each in variants if grammar.symbol(code := ord(each.character)) >= 0}
    if not codes:
        return []
    any_of_them = OneOf("", np.array([(code, 0) for code in sorted(codes)], np.int32))
    found = yield from search(Reading(any_of_them), SAME, _MOST_VARIANTS, ANY_RANK)
    entry_of = grammar.symbol_entry
    return [(TIER // 4 + rank, symbol, NEAR, entry_of[symbol], ()) for rank, symbol, *_ in found]


def _of_readings(
    readings: Sequence[Reading], search: Search, worst_fit: int, most: int
) -> Searching[list[Hit]]:
    hits: list[Hit] = []
    for reading in readings:
        fit, worst_rank = min(worst_fit, reading.worst_fit), ANY_RANK
        if len(hits) == most:
            fit, worst_rank = SAME if hits[-1][2] == SAME else fit, hits[-1][0]
        if more := (yield from search(reading, fit, most, worst_rank)):
            hits = _merged(hits, more, most) if hits else more
    return hits


def _of_note(
    readings: Sequence[Reading], search: Search, worst_fit: int, most: int
) -> Searching[list[Hit]]:
    """Where a character has the very parts, or else their positional forms, those with other
    stand-ins only come near."""
    for (strict,) in stricter([Understanding(readings)]):
        if same := (yield from _of_readings(strict.readings, search, SAME, most)):
            break
    else:
        return (yield from _of_readings(readings, search, worst_fit, most))
    if worst_fit == SAME or len(same) == most:
        return same
    dropped = 0
    if worst_fit == CONTAINS:
        dropped = len((yield from _of_readings(readings, search, SAME, sys.maxsize)))
    loose = yield from _of_readings(readings, search, worst_fit, most + dropped)
    others = [
        (rank + TIER // 2, symbol, NEAR if fit == SAME else fit, entry, matched)
        for rank, symbol, fit, entry, matched in loose
        if fit != SAME or worst_fit == NEAR
    ]
    return _merged(same, others, most) if others else same


def _merged(hits: list[Hit], more: list[Hit], most: int) -> list[Hit]:
    """A character that is in both has its better rank."""
    best: dict[int, Hit] = {}
    for hit in sorted(hits + more, key=_place):
        best.setdefault(hit[1], hit)
    return list(best.values())[:most]
