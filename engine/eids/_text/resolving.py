"""Decides which character a note stands for. In any doubt, the note stays."""

import re
from functools import cache

from eids._errors import LimitError
from eids._lookup import UNKNOWN, Understanding, parts_of, stricter
from eids._match import NEAR, SAME
from eids._notation import Typed, read_note
from eids._syntax import SELECTORS

from .catalogue import MOST_NEAR_PARTS, Catalogue
from .conflicts import is_conflict
from .verdict import Candidate, Memory, Verdict

_MOST_CANDIDATES = 5
_is_character = re.compile(f"[^\0-\x9f][{SELECTORS}]?").fullmatch


def _sure_readings(meaning: Understanding) -> Understanding:
    """If a part is unknown, the one character that fits may fit by chance."""
    readings = [] if meaning.warnings else meaning.readings
    return Understanding([each for each in readings if UNKNOWN not in parts_of(each.shape)])


@cache
def _lasting_memory(region: str | None, suggests: bool) -> Memory[tuple[str, str], Verdict]:
    """The books of one corpus have the same notes, and the bundled source never changes."""
    return Memory(1 << 14)


class Resolver:
    def __init__(self, catalogue: Catalogue, suggests: bool = True) -> None:
        """If it `suggests`, a note that nothing fits gets the nearest characters as candidates."""
        self._catalogue = catalogue
        self._suggests = suggests
        is_lasting = catalogue.is_all_bundled and not catalogue.fonts
        self._known = _lasting_memory(catalogue.region, suggests) if is_lasting else Memory()

    def remembers(self, note: str, notation: str) -> bool:
        return (note, notation) in self._known

    def verdict(self, note: str, notation: str) -> Verdict:
        if verdict := self._known.get((note, notation)):
            return verdict
        try:
            return self._known.keep((note, notation), self.fresh_verdict(note, notation))
        except LimitError as error:  # one note must not end the run
            return Verdict(None, "unread", str(error))

    def fresh_verdict(self, note: str, notation: str) -> Verdict:
        if not (typed := read_note(note, notation)):
            return Verdict(None, "unread", "it cannot be read as the parts of a character")
        if typed.coded:
            return self._by_code(typed.coded, read_note(note, notation, ignores_code=True))
        return self._by_parts(note, list(map(typed.understand, self._catalogue.components)))

    def _by_parts(self, note: str, understood: list[Understanding]) -> Verdict:
        sure = list(map(_sure_readings, understood))
        if all(each.warnings for each in understood):  # what one source could read needs none
            reason = "unread"
            cause = "; ".join(each.cause for each in understood[0].warnings)
        elif not any(each.readings for each in sure):
            reason, cause = "unread", "one of its parts is unknown"
        elif len(same := self._fitting(sure)) > 1:
            return Verdict(None, "several", "more than one character fits", same)
        elif same and same[0].head in note:
            cause = f"only {same[0].head} fits, which the note says that it differs from"
            return Verdict(None, "none", cause, same)
        elif same and _is_character(same[0].head):
            return Verdict(same[0].head, "same", None, same)
        elif same:
            return Verdict(None, "none", "the entry that fits is not one character", same)
        else:
            reason, cause = "none", f"no character{self._narrowed_by()} has just these parts"
        return Verdict(None, reason, cause, self._nearest(understood) if self._suggests else [])

    def _nearest(self, understood: list[Understanding]) -> list[Candidate]:
        quick = [
            Understanding([r for r in each.readings if len(parts_of(r.shape)) <= MOST_NEAR_PARTS])
            for each in understood
        ]
        return self._catalogue.fitting(quick, NEAR, _MOST_CANDIDATES)

    def _by_code(self, coded: str, described: Typed | None) -> Verdict:
        if described:
            sure = [
                _sure_readings(described.understand(each)) for each in self._catalogue.components
            ]
            if is_conflict(coded, sure, same := self._fitting(sure), self._catalogue):
                cause = f"its code gives {coded}, which does not have the parts that it names"
                return Verdict(None, "conflict", cause, same)
        return self.given(coded, "code", "its code")

    def given(self, character: str, reason: str, giver: str) -> Verdict:
        if self._catalogue.fonts and not self._catalogue.is_in_fonts(character):
            return Verdict(None, "font", f"{giver} gives {character}, which no font has")
        return Verdict(character, reason)

    def _fitting(self, understood: list[Understanding]) -> list[Candidate]:
        """Another form of a part counts only if no character of any region or font has the very
        parts."""
        catalogue, ways = self._catalogue, stricter(understood)
        same = catalogue.fitting(exact := next(ways), SAME, _MOST_CANDIDATES)
        looser = None if same else next(ways, None)
        if looser and not catalogue.widened().fitting(exact, SAME, 1):
            same = catalogue.fitting(looser, SAME, _MOST_CANDIDATES)
        shapes = (reading.shape for each in understood for reading in each.readings)
        if len(same) > 1 and all(len(parts_of(shape)) > 1 for shape in shapes):
            # 釒 has no description of its own, and fits one only through its twin 金.
            return [each for each in same if each.description != each.head] or same
        return same

    def _narrowed_by(self) -> str:
        catalogue = self._catalogue
        limits = ["the region"] * bool(catalogue.region) + ["the fonts"] * bool(catalogue.fonts)
        return f" of {' and '.join(limits)}" if limits else ""
