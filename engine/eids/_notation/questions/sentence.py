"""From a text to drafts: its words are chosen, and reduced by its language's rules."""

from collections import defaultdict
from operator import itemgetter
from typing import NamedTuple

from eids._limits import MAX_PARTS
from eids._lookup import UNKNOWN
from eids._syntax import Problem

from ..facts import Facts
from ..sketch import LEAF, Draft, Either, Form, first_of, too_many_parts
from .arranging import Clause, arranged
from .grammar import Rule, letters_of, module_of, rules_of, sequences_of
from .phrases import Phrases
from .tagging import best_run
from .talk import without_talk
from .words import SURE, Word

_LONGEST_QUESTION = 500
_MOST_WAYS = 3
_MUST_APPLY = ("minus", "removed", "instead", "swap", "turned", "times", "object", "both")
_GRAMMAR_OF = {"pinyin": "chinese"}


class Sentence(NamedTuple):
    drafts: list[Draft]  # those before the last stand only if some character fits them
    words: list[Word]  # as they were chosen for the last

    @property
    def says_anything(self) -> bool:
        """That a list of parts would not. A list may have the names of radicals too."""
        return any(word.telling > (word.kind == "part") for word in self.words)

    @property
    def is_sure(self) -> bool:
        """Whether no list of parts would read so by chance."""
        return sum(word.telling for word in self.words if not word.is_doubtful) >= SURE

    @property
    def is_one_part(self) -> bool:
        kinds = [
            word.kind for word in self.words if word.kind not in ("filler", "aside", "stop", "ask")
        ]
        return kinds == ["part", "suffix"] or isinstance(self.drafts[-1].sketch, LEAF)


def _reduced(words: list[Word], rules: list[Rule]) -> Phrases:
    ways: Phrases = [(words, 0)]
    spelled = [letters_of(words)]
    for rule in rules:
        for letters in spelled:
            if rule.pattern.search(letters):
                break
        else:
            continue
        waiting, ways = [(*way, 0) for way in ways], []
        while waiting:
            words, doubt, at = waiting.pop()
            if len(words) > 4 * MAX_PARTS:
                raise too_many_parts()
            if not (match := rule.pattern.search(letters_of(words), at)):
                ways.append((words, doubt))
                continue
            groups: dict[str, list[Word]] = defaultdict(list)
            for name in rule.pattern.groupindex:
                groups[name[:-2]] += words[slice(*match.span(name))]
            start, end = match.end() - len(groups["all"]), match.end()
            if not (phrases := rule.action(groups)):
                waiting.append((words, doubt, match.start() + 1))
            for phrase, more in phrases[: 1 if len(ways) + len(waiting) >= _MOST_WAYS else None]:
                # A phrase that is one part may begin another of its kind.
                is_shorter = len(phrase) <= 1 and len(phrase) < end - start
                at = match.start() if is_shorter else start + len(phrase)
                waiting.append(([*words[:start], *phrase, *words[end:]], doubt + more, at))
        ways.sort(key=itemgetter(1))
        spelled = [letters_of(words) for words, _ in ways]
    return ways


def _clauses(words: list[Word]) -> tuple[list[Clause], list[Word]]:
    """The parts with their places, and the places that no part follows."""
    clauses, said, waiting = [], "", []
    for word in words:
        if word.kind in ("place", "half"):
            said += word.value * (not said.endswith(word.value))
            waiting.append(word)
        elif word.kind == "part":
            clauses.append(Clause(word.part, said, word.value))
            said, waiting = "", []
    if len(clauses) > MAX_PARTS:
        raise too_many_parts()
    return clauses, waiting


def _draft(ways: Phrases) -> tuple[Draft | None, list[Word]]:
    """Also gives the words that apply to nothing."""
    words = ways[0][0]
    first = {word.kind: word for word in reversed(words)}
    said = defaultdict(str, {kind: word.value for kind, word in first.items()})
    facts = Facts(int(said["strokes"] or 0), said["sound"])
    trees = []
    for reduced, doubt in ways:
        clauses, _ = _clauses(reduced)
        if (facts.strokes or facts.sound) and len(clauses) < 2:
            is_placed = clauses and clauses[0].said
            clauses += [] if is_placed else [Clause(UNKNOWN)]  # the rest of the character
        if clauses:
            trees += [(tree, doubt + more) for tree, more in arranged(clauses, said["layout"])]
    unused = [word for word in words if word.kind in _MUST_APPLY] + _clauses(words)[1]
    unused += [w for w in words if w.kind in ("strokes", "sound") and w != first[w.kind]]
    if not trees:
        return None, unused
    sketch = trees[0][0] if len(trees) == 1 else Either(tuple(sorted(trees, key=itemgetter(1))))
    if form := first.get("form"):
        other = Form(sketch, form.value, form.start, form.end - form.start)
        return Draft(first_of([other, sketch], warns=True), facts=facts), unused
    return Draft(sketch, facts=facts, prefers_its_forms=True), unused


def _attempt(
    offered: list[Word], grammar: str, text: str, keeps_all: bool = False
) -> tuple[Sentence | None, list[Word]]:
    """Also gives the words that may hide parts."""
    chosen = best_run(offered, sequences_of(grammar))
    words, warnings = without_talk(chosen, text, keeps_all)
    draft, unused = _draft(_reduced(words, rules_of(grammar)))
    is_lone = not draft or isinstance(draft.sketch, LEAF)
    for word in unused:
        # を and the forms of する have other uses than to say that something was changed.
        if is_lone or word.kind not in ("swap", "object") or not "ぁ" <= text[word.start] <= "ゖ":
            warnings.append(Problem.about("unused", text, word.start, word.end))
    short = [word for word in chosen if is_lone and (word.kind, word.telling) == ("filler", 1)]
    sentence = draft and Sentence([draft._replace(warnings=tuple(warnings))], chosen)
    return sentence, [word for word in chosen if word.is_doubtful] + short + unused


def _without(offered: list[Word], doubtful: list[Word]) -> list[Word]:
    """Where the doubtful words stood, it leaves nothing that could hide a part."""
    spans = (range(word.start, word.end) for word in doubtful if word.kind != "aside")
    hidden = set[int]().union(*spans)

    def hides(word: Word) -> bool:
        if word.start in hidden:
            return word.is_doubtful or word.kind not in ("part", "strange", "stop")
        return word.is_doubtful and word.kind == "aside"

    return [word for word in offered if not hides(word)]


def read(language: str, text: str, start: int, end: int) -> Sentence | None:
    """None if the text names no part. Raises LimitError.

    Where words were left out, the text is read again with those as parts. That reading stands if
    some character fits it.
    """
    if end - start > _LONGEST_QUESTION:
        raise Problem("too_long", start, end, (str(_LONGEST_QUESTION),)).error()
    offered = list(module_of(language).words_in(text, start, end))
    grammar = _GRAMMAR_OF.get(language, language)
    first, doubtful = _attempt(offered, grammar, text)
    if (not first or first.is_one_part) and (left_out := [w for w in doubtful if w.is_doubtful]):
        # That must be the description itself.
        return _attempt(_without(offered, left_out), grammar, text)[0] or first
    if not first or not (doubtful or first.drafts[0].warnings):
        return first
    second, _ = _attempt(_without(offered, doubtful), grammar, text, keeps_all=True)
    if not second or second.drafts[0].warnings:
        return first
    if second.drafts[0].sketch == first.drafts[0].sketch:  # there was nothing in them to miss
        return second
    return first._replace(drafts=[second.drafts[0]._replace(if_it_fits=True), *first.drafts])
