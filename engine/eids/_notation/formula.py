"""What the notations with signs between their parts have in common: brackets, and sums."""

import re
from collections.abc import Mapping
from typing import ClassVar

from eids._lazy import lazy_pattern
from eids._limits import MAX_PARTS
from eids._lookup import ENCLOSED, UNSAID, Part
from eids._syntax import COMPONENTS, SELECTORS

from .sketch import Edit, Either, Join, Sketch, joined, too_deep, too_many_parts

MINUS = "-"
PART = lazy_pattern(f"[{COMPONENTS}]")
_OTHER_GROUPING = 4
_is_blank = re.compile(rf"[\s{SELECTORS}]").match


class MismatchError(Exception):
    """The text is not in this notation."""


class Formula:
    """Reads terms with signs between them, from left to right. A notation says what a term is."""

    signs: ClassVar[Mapping[str, str]]  # to operators, or MINUS
    plus: ClassVar[str] = "+"  # the signs that, after a minus, put a part in the place of another
    brackets: ClassVar[Mapping[str, str]] = {"(": ")", "（": "）"}

    def __init__(self, text: str, start: int, end: int) -> None:
        self.text, self.at, self.end = text, start, end
        self.has_signs = False
        self._depth = self._items = 0

    def term(self) -> Sketch:
        raise NotImplementedError

    def edited(self, edit: Edit) -> Sketch:
        return edit

    def count(self, items: int) -> None:
        self._items += items
        if self._items > 2 * MAX_PARTS:
            raise too_many_parts()

    def whole(self) -> Sketch | None:
        """None if the text is not in this notation. Raises LimitError."""
        try:
            sketch = self.expression()
        except MismatchError:
            return None
        return None if self.peek() else sketch

    def peek(self) -> str:
        while self.at < self.end and _is_blank(self.text, self.at):
            self.at += 1
        return self.text[self.at] if self.at < self.end else ""

    def take(self, *words: str) -> str:
        """The first of these that comes next, if any."""
        self.peek()
        for word in words if self.text.startswith(words, self.at, self.end) else ():
            if self.text.startswith(word, self.at, self.end):
                self.at += len(word)
                return word
        return ""

    def character(self) -> Part:
        if not PART.match(character := self.peek()):
            raise MismatchError
        self.at += 1
        return Part(character)

    def group(self) -> Sketch | None:
        if not (opener := self.take(*self.brackets)):
            return None
        self._depth += 1
        if self._depth > MAX_PARTS:
            raise too_deep()
        try:
            sketch = self.expression()
        finally:
            self._depth -= 1
        if not self.closes(self.brackets[opener]):
            raise MismatchError
        return sketch

    def closes(self, closer: str) -> bool:
        return bool(self.take(closer))

    def expression(self) -> Sketch:
        terms, operators = [self.term()], list[str]()
        while sign := self.take(*self.signs):
            self.has_signs = True
            self.count(1)
            if self.signs[sign] != MINUS:
                operators.append(self.signs[sign])
                terms.append(self.term())
                continue
            position = self.at
            old = self.term()
            new = self.term() if self.take(*self.plus) else None
            terms = [self.edited(Edit(_chain(terms, operators), old, new, position))]
            operators = []
        return _chain(terms, operators)


def _chain(terms: list[Sketch], operators: list[str]) -> Sketch:
    if len(set(operators)) <= 1 and ENCLOSED not in operators:
        return joined(operators[0] if operators else UNSAID, terms)
    # Without brackets, writers mean either grouping.
    from_left, from_right = terms[0], terms[-1]
    for index, operator in enumerate(operators):
        from_left = Join(operator, (from_left, terms[index + 1]))
        from_right = Join(operators[-1 - index], (terms[-2 - index], from_right))
    return Either(((from_right, 0), (from_left, _OTHER_GROUPING))) if operators[1:] else from_left
