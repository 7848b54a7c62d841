"""Chooses the likeliest run of words, where 上 may be a place or a part, and 三 a count or one.

A run costs what its words cost, and what the language charges for one state after another.
"""

from collections.abc import Iterable, Mapping

from .words import KINDS, Word

# A state is the kind of the last word that was no filler, or one of these.
START, END = "start", "end"
BARE = "bare"  # a part with nothing to show that it is one
SHORT_PLACE = "short_place"  # a place of one character, after a part
OPENING_PLACE = "opening_place"  # one that no part came before, so that one must follow
STATES = {*KINDS, START, END, BARE, SHORT_PLACE, OPENING_PLACE}

Sequences = Mapping[tuple[str, str], int]
_OF_A_PART = BARE, "part", "suffix"  # a filler after these is a state, in which no suffix may come
_Path = tuple[int, Word | None, "_Path | None"]  # its cost, its last word, and what led to that


def _after_short_place(state: str) -> str:
    if state in ("of", "at"):
        return "place"
    return SHORT_PLACE if state in _OF_A_PART else OPENING_PLACE


def best_run(words: Iterable[Word], costs: Sequences) -> list[Word]:
    """Of words that start where others end, and in order of their starts."""
    paths: dict[int, dict[str, _Path]] = {}  # by where they end, and then by their states
    for word in words:
        if not paths:
            paths[word.start] = {START: (0, None, None)}
        if not (before := paths.get(word.start)):
            continue
        ends, kind, own_cost = paths.setdefault(word.end, {}), word.kind, word.cost
        usual = BARE if word.is_bare else kind
        is_short_place = usual == "place" and word.end - word.start == 1
        for state, path in before.items():
            cost = path[0] + own_cost
            if kind == "filler":
                after = "filler" if word.telling and state in _OF_A_PART else state
            else:
                after = _after_short_place(state) if is_short_place else usual
                cost += costs.get((state, after), 0)
            if after not in ends or cost < ends[after][0]:
                ends[after] = cost, word, path
    if not paths:
        return []
    last = paths[max(paths)]
    step: _Path | None = last[min(last, key=lambda s: last[s][0] + costs.get((s, END), 0))]
    run = []
    while step and step[1]:
        run.append(step[1])
        step = step[2]
    return run[::-1]
