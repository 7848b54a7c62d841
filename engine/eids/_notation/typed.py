"""The door: a text is put in its normal form and read, and its problems get their true places."""

from typing import TYPE_CHECKING

from eids._lazy import lazy_modules, lazy_pattern
from eids._lookup import UNSAID, Components, Layout, Part, Reading, Understanding
from eids._syntax import NormalText, Problem, TextError

from . import quick
from .sketch import LONGEST_TEXT, Choice, checked_leaves, too_many_parts

if TYPE_CHECKING:
    from . import choosing
    from .working import ranking, strangers
else:
    choosing, ranking, strangers = lazy_modules(
        __package__, ".choosing", ".working.ranking", ".working.strangers"
    )

_CLOSING = " .,、。;:!…~"
_KEEPS_ITS_END = lazy_pattern(r"&[^;\s]+$")
_ASKED_NOTE = lazy_pattern(r"[※\[].*\](\?+)")
_HEAD = lazy_pattern(r"<([^<>]+)>|【([^【】]+)】|(\{[^{}]+\})")


def _without_closing(text: str) -> str:
    """The punctuation of the sentence that a text was copied from. Elsewhere, ? is a part."""
    kept = text.rstrip(_CLOSING)
    if asked := _ASKED_NOTE.fullmatch(kept):
        return kept[: asked.start(1)]
    if not kept or not text[len(kept) :].strip():
        return text  # a space at the end says that the last name is finished
    return text[: len(kept) + 1] if _KEEPS_ITS_END.search(kept) else kept


class Typed:
    """A text as far as it can be read without a source. Raises ParseError or LimitError."""

    coded = ""  # the character, or sequence, that a code in a note gives
    _normal: NormalText | None = None
    settled: Understanding | None = None  # what it means in any source

    def __init__(self, text: str, choice: Choice | None = None) -> None:
        """With a `choice`, the text has been read already, just as it is spelled."""
        if choice:
            self._text = text
            self._adopt(choice)
            return
        if reading := quick.reading_of(text):
            self.settled = Understanding([reading])
            return
        self._normal = NormalText(text[: LONGEST_TEXT + 1])
        self._text = _without_closing(self._normal.text)
        try:
            if len(text) > LONGEST_TEXT:
                raise too_many_parts()
            if self._text != text and (reading := quick.reading_of(self._text)):
                self.settled = Understanding([reading])
            else:
                self._adopt(choosing.choice_for(self._text))
        except TextError as error:
            raise self._placed(error.problem).error() from None

    def _adopt(self, choice: Choice) -> None:
        self._choice, self.coded = choice, choice.coded
        first = None
        for draft in choice.drafts:
            leaves = checked_leaves(draft.sketch)
            if first is None and not draft.if_it_fits:
                first = leaves
        self._suspects = [
            leaf.head
            for leaf in first or ()
            if isinstance(leaf, Part) and leaf.head and not quick.plain_part(leaf.head)
        ]

    def _placed(self, problem: Problem) -> Problem:
        if not self._normal:
            return problem
        start, end = self._normal.span(problem.start, problem.end)
        quoted, written = self._text[problem.start : problem.end], self._normal.original[start:end]
        values = tuple(written if value == quoted else value for value in problem.values)
        return Problem(problem.code, start, end, values)

    def understand(self, components: Components) -> Understanding:
        if self.settled:
            return self.settled
        if (normal := self._normal) and normal.text != normal.original:
            # A head of the user's own table may be spelled in any way.
            heads = set(map(max, _HEAD.findall(normal.original)))
            if heads and any(head not in normal.text and components.knows(head) for head in heads):
                return Typed(normal.original, choosing.choice_for(normal.original)).understand(
                    components
                )
        readings, warnings = self._understood(components)
        return Understanding(readings, list(map(self._placed, warnings)))

    def _understood(self, components: Components) -> tuple[list[Reading], list[Problem]]:
        choice = self._choice
        for head in filter(None, (choice.coded, choice.head)):
            if components.has_entry(head) or (head == choice.head and components.knows(head)):
                return [Reading(Layout(UNSAID, (Part(head),)))], []
        if choice.coded:
            codes = " ".join(f"U+{ord(character):04X}" for character in choice.coded)
            span = choice.code_position, len(self._text.rstrip("]"))
            return [], [Problem("not_in_source", *span, (f"{choice.coded} ({codes})",))]
        readings, warnings = ranking.ranked(choice.drafts, components)
        warnings[:0] = choice.warnings
        if self._suspects and (
            more := strangers.warnings_for(self._suspects, self._text, components)
        ):
            warnings = warnings + more if readings else more
        return readings, warnings
