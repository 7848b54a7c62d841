"""The words of a question in Chinese, simplified or traditional: 三点水加一个可, 上山下石."""

import re
from collections.abc import Iterator

from eids._lookup import Part
from eids._syntax import HAN

from ...names import any_of, to_simplified
from ..unspaced import Vocabulary, in_script, is_part
from ..words import SURE, Word, named_part

Offered = dict[int, list[Word]]  # by where they start

VOCABULARY = Vocabulary("chinese", "zh")
_COSTS = VOCABULARY.costs
_TRADITIONAL = [word for word, kinds in VOCABULARY.lexicon.items() if ("traditional", "") in kinds]
_CHANGES = ("swap", "minus")
_SHAPING = (*_CHANGES, "place", "half", "both", "form", "strokes", "sound", "layout")
_OPENERS = ("place", "ask", "object")  # of a clause that belongs to the question
# What else a character may be, as a part.
_SHAPES = {"点": "丶点", "横": "一横", "竖": "丨竖", "撇": "丿", "捺": "乀丶", "钩": "亅乚",
           "叉": "叉㐅乂", "框": "囗匚冂", "丝": "纟丝糸"}  # fmt: skip
_SELDOM_PARTS = "是的加和为在再字个念读怎什啥么请吗"
_LINKS, _PLAIN_LINKS = ("and", "is", "of"), _SELDOM_PARTS + "与跟及+&"
_NAMED_BY_A_WORD = re.compile(
    f"[“\"'「]?([{HAN}]{{2,7}}?)[”\"'」]?(?:里面|里|中|当中)?(?:的|[地滴](?!.?.?的))"
    f"(?:那个|这个)?[“\"'「]?([{HAN}])[”\"'」]?"
)


def folded_text(text: str) -> str:
    return text.translate(to_simplified())


def _part_at(text: str, folded: str, at: int, words: list[Word]) -> Word:
    character, known = text[at], folded[at]
    cost = _COSTS.part
    if known in _SELDOM_PARTS:
        cost += _COSTS.seldom_a_part
    elif known in VOCABULARY.lexicon:
        cost += _COSTS.word_as_part
    if known in "念读" and any(word.kind == "ask" and word.end > at + 1 for word in words):
        cost += _COSTS.seldom_a_part  # in 女是念什么, 是 is the likelier part
    parts = _SHAPES.get(known, character).replace(known, character)
    return Word("part", at, at + 1, cost, "", any_of(parts), True)


def _named_by_a_word(said: re.Match[str], text: str, words: Offered, is_due: bool) -> Word:
    """文化的化, and 动物的象. The word should not swallow those that say where the part goes."""
    start, end = said.span(1)
    cost = _COSTS.word + _COSTS.longer_naming_word * (end - start - 2)
    cost += _COSTS.naming_word_without_it * (said[2] not in said[1])
    named_at = start + said[1].index(said[2]) if said[2] in said[1] else end
    for at in range(start, end - 2):
        is_short_free = at >= named_at or (at == start and is_due)
        swallowed = (w for w in words[at] if w.kind not in ("filler", "count") or w.telling == SURE)
        cost += _COSTS.swallowed_word * any(w.end > at + 1 or not is_short_free for w in swallowed)
    return named_part(Part(text[said.start(2)]), *said.span(), cost)


def _weighed_aside(aside: Word, shaping: list[Word], words: Offered) -> Word:
    """After a whole description, a clause that neither places nor changes a part is talk."""
    earlier = [word for word in shaping if word.end <= aside.start]
    if any(word.kind in ("place", "half") and word.telling == SURE for word in words[aside.start]):
        return aside._replace(cost=aside.cost + _COSTS.aside_with_a_place)
    is_whole = len({w.start for w in earlier}) > 1 or any(w.kind in _CHANGES for w in earlier)
    says_more = any(aside.start <= word.start < aside.end for word in shaping) or any(
        word.kind in _OPENERS or (word.kind == "count" and word.telling == SURE)
        for word in words[aside.start]
    )
    return aside._replace(cost=_COSTS.aside_after_all) if is_whole and not says_more else aside


def _has_both(words: list[Word]) -> bool:
    return any(word.kind == "both" for word in words)


def is_in_traditional(text: str) -> bool:
    """By its characters, or, if both scripts have them all, by its words."""
    simplified = to_simplified()
    if any(ord(each) in simplified and not each.encode("gb2312", "ignore") for each in text):
        return True
    is_shown = any(word in text for word in _TRADITIONAL)
    return is_shown and text.encode("big5", "ignore").decode("big5") == text


def words_in(text: str, start: int, end: int) -> Iterator[Word]:
    folded = folded_text(text)
    words = {at: list(VOCABULARY.words_at(text, folded, at, end)) for at in range(start, end)}
    shaping = [w for at in words for w in words[at] if w.kind in _SHAPING and w.telling == SURE]
    due = {word.end for word in shaping}
    is_simplified = not is_in_traditional(text)
    for at, found in words.items():
        if said := _NAMED_BY_A_WORD.match(folded, at, end):
            yield in_script(_named_by_a_word(said, text, words, at in due), is_simplified)
        if is_part(text[at]):
            yield in_script(_part_at(text, folded, at, found), is_simplified)
        for word in found:
            if word.kind == "aside":
                yield _weighed_aside(word, shaping, words)
            elif word.kind == "count" and word.end == at + 1:
                yield word._replace(cost=word.cost + _COSTS.count_without_measure)
            elif word.kind == "place" and word.end == at + 1 and _has_both(found):
                yield word._replace(cost=word.cost + _COSTS.half_of_two_places)
            elif word.kind in _LINKS and word.end == at + 1 and folded[at] not in _PLAIN_LINKS:
                yield word._replace(telling=0, is_doubtful=True)  # 艹多里 is no question
            elif word.kind != "traditional":
                yield in_script(word, is_simplified)
