"""What Chinese and Japanese share: words that are found with no spaces to show them."""

import re
from collections.abc import Iterator

from eids._characters import readings_by_language
from eids._lookup import UNKNOWN, Part
from eids._syntax import COMPONENTS, category

from ..formula import PART
from ..habits import head_of
from ..lists.plain import LETTERS
from ..names import SOUNDS, any_of, frequent_parts, radical_numbered, radicals
from ..notes.cbeta import DRAWN
from ..spelling import spelling_of
from .grammar import costs_of
from .vocabulary import lexicon_of
from .words import MOST_STROKES, SURE, Word, named, named_part

is_part = PART.match
_QUOTES = "\"'“”‘’「」『』《》〈〉【】〔〕()[]`"
_QUOTED = re.compile(f"[{re.escape(_QUOTES)}]([{COMPONENTS}])[{re.escape(_QUOTES)}]")
_LETTERS = re.compile(f"[{LETTERS}]+[1-5]?")
_SOUND = re.compile(
    f"[ :{re.escape(_QUOTES)}]*([{LETTERS}]+[1-5]?|[ァ-ヶー]+|[ぁ-ゖ]+?(?=です|$|[、, ]))"
)
_NUMBER = re.compile(
    "(?<![0-9])([1-9][0-9]{0,2}|[二三四五六]?十[一二三四五六七八九]?|[一二两三四五六七八九]) ?"
)
_LIKE_A_CHARACTER = re.compile('(?<=[同作做])[“「"]?([^什甚啥])[”」"]?(?=[, ]|$)')
_CLAUSE = re.compile("(?<=[,、;。])[^,、;。]{2,}")
_AFTER_TALK = re.compile("[ぁ-ゖ]$|[么啥].{0,3}$")
_REST = re.compile("(?!是)[^,、;。?么麼啥]{4,}(?=[,、;。]|$)")
_BLANKS = "○〇◯●□■△×✕*?"  # for a part that cannot be typed
_OPEN_ENDED = frozenset(("naming", "sound", "numbered", "strokes", "aside", "filler"))
_IN_BOTH_SCRIPTS = ("讠言", "钅金", "饣食", "纟糸", "门門")  # radicals with one name for both forms
_BY_EITHER_FORM = {form: pair for pair in _IN_BOTH_SCRIPTS for form in pair} | {"飠": "饣食"}


def _number(numeral: str) -> int:
    if numeral.isascii():
        return int(numeral)
    tens, ten, ones = numeral.replace("两", "二").rpartition("十")
    value = "〇一二三四五六七八九".index
    return 10 * value(tens or "一") * bool(ten) + value(ones or "〇")


def in_script(word: Word, is_simplified: bool) -> Word:
    """言字旁 is 讠 in simplified characters, where 言 by itself may be too."""
    if word.kind != "part" or not (pair := _BY_EITHER_FORM.get(head_of(word.part))):
        return word
    if word.value:
        return word._replace(part=Part(pair[not is_simplified]))
    is_in_full = is_simplified and word.part == Part(pair[1])
    return word._replace(part=any_of(pair)) if is_in_full else word


class Vocabulary:
    """A language's words and its names of radicals. `folded` is a text as these spell it."""

    def __init__(self, language: str, code: str) -> None:
        self.lexicon, self._radicals = lexicon_of(language), radicals(code)
        self.costs = costs_of(language)
        words = *self.lexicon, *self._radicals
        self._starts = {word[:length] for word in words for length in range(1, len(word) + 1)}

    def listed_at(self, folded: str, at: int, end: int) -> Iterator[Word]:
        stop = at + 1
        while stop <= end and (word := folded[at:stop]) in self._starts:
            for kind, value in self.lexicon.get(word, ()):
                telling = min(len(word) - (kind == "filler" and len(word) > 1), SURE)
                yield Word(kind, at, stop, self.costs.word, value, telling=telling)
            if radical := self._radicals.get(word):
                yield named(radical, at, stop, self.costs.word, 1 if word in SOUNDS else SURE)
            stop += 1

    def words_at(self, text: str, folded: str, at: int, end: int) -> Iterator[Word]:
        """What both languages find alike. A character that is no part always gives something."""
        for word in self.listed_at(folded, at, end) if folded[at] in self._starts else ():
            if word.kind in _OPEN_ENDED:
                yield from self._completed(word, text, folded, end)
            else:
                yield word
        if number := _NUMBER.match(folded, at, end):
            yield from self._numbered(number, folded, end)
        if clause := _CLAUSE.match(text, at, end):
            cost = self.costs.aside + self.costs.character_of_an_aside * len(clause[0])
            yield Word("aside", at, clause.end(), cost, is_doubtful=True)
        if not is_part(text[at]) or text[at] in _BLANKS:
            yield from self._signs_at(text, at, end)

    def _numbered(self, number: re.Match[str], folded: str, end: int) -> Iterator[Word]:
        """8画, +8 and 85号部首."""
        at, count, is_digits = number.start(), _number(number[1]), number[1].isascii()
        radical = radical_numbered(count) if is_digits else None
        if is_digits and count <= MOST_STROKES and folded[:at].rstrip().endswith("+"):
            yield Word("strokes", at, number.end(), self.costs.part, str(count), telling=SURE)
        for unit in self.listed_at(folded, number.end(), end):
            if unit.kind == "strokes" and count <= MOST_STROKES:
                yield unit._replace(start=at, value=str(count), telling=SURE)
            elif unit.kind == "numbered" and radical:
                yield named_part(radical, at, unit.end, unit.cost)

    def _completed(self, word: Word, text: str, folded: str, end: int) -> Iterator[Word]:
        """Some kinds of word are whole only with what follows them."""
        kind, at, stop, cost = word[:4]
        if kind == "naming" and stop < end and (is_part(text[stop]) or text[stop] in DRAWN):
            yield named_part(any_of(DRAWN.get(text[stop], text[stop])), at, stop + 1, cost)
        elif kind == "sound" and (sound := _SOUND.match(text, stop, end)):
            if spelling_of(sound[1]) in SOUNDS:
                yield Word("sound", at, sound.end(), cost, sound[1], telling=SURE)
        elif kind == "sound" and (like := _LIKE_A_CHARACTER.match(folded, stop, end)):
            for reading in readings_by_language(text[like.start(1)]).get("Mandarin", [])[:1]:
                yield Word("sound", at, like.end(), cost, reading, telling=SURE)
        elif kind == "aside" and (rest := _REST.match(text, stop, end)):
            cost = self.costs.remark + len(rest[0])
            yield Word("aside", at, rest.end(), cost, is_doubtful=True)
        elif kind == "numbered" and (number := _NUMBER.match(folded, stop, end)):
            if text[stop].isdigit() and (radical := radical_numbered(int(number[1]))):
                yield named_part(radical, at, number.end(), cost)
        elif kind == "filler" and text[at:stop] in frequent_parts():
            # 又 may be a part, unless it stands in talk, or a phrase such as 一个 goes on from it.
            counts = (w for w in self.listed_at(folded, stop, end) if w.kind == "count")
            is_sure = any(w.telling == SURE for w in counts) or _AFTER_TALK.search(folded, 0, at)
            cost += self.costs.part_as_filler
            yield word if is_sure else word._replace(cost=cost, is_doubtful=True)
        elif kind == "filler":
            yield word

    def _signs_at(self, text: str, at: int, end: int) -> Iterator[Word]:
        character, costs = text[at], self.costs
        if quoted := _QUOTED.match(text, at, end):
            yield Word("part", at, quoted.end(), 0, "", Part(quoted[1]))
        if character in _BLANKS:
            stop = end - len(text[at:end].lstrip(character))
            yield Word("part", at, stop, costs.spelled_part * (character == "?"), "", UNKNOWN)
        if is_part(character):
            return
        if character in _QUOTES + " ":
            yield Word("filler", at, at + 1, 1)
        elif character in "+&" or (character == "-" and is_part(text[at + 1 : at + 2])):
            yield Word("minus" if character == "-" else "and", at, at + 1, 0)
        elif category(character)[0] == "P" or character in "~=…→":
            yield Word("stop", at, at + 1, 0)
        elif letters := _LETTERS.match(text, at, end):
            if (name := spelling_of(letters[0])) in SOUNDS:
                part = SOUNDS.called(name)
                yield Word("part", at, letters.end(), costs.spelled_part, "", part, is_bare=True)
            yield Word("strange", at, letters.end(), costs.strange)
        else:
            yield Word("strange", at, at + 1, costs.strange)
