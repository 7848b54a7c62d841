"""A typed layout as more of the grammar: its slots are numbered after the symbols, and its groups
after the slots."""

from typing import NamedTuple

from eids._characters import ALL_REGIONS
from eids._forest import ABSENT

from .grammar import Grammar
from .kernel import UNKNOWN_PART
from .layouts import (
    ANY_ARRANGEMENT,
    ENCLOSURES,
    LAYOUT_OF,
    REGROUPED,
    REGROUPING_DEPTH,
    ROWS,
    Form,
    regroupings,
)
from .reading import ENCLOSED, UNSAID, Layout, Shape

_MOST_UNSAID = 4  # parts that are tried in every grouping; more are grouped from the right
_OF_OPERATOR = LAYOUT_OF | {ENCLOSED: ENCLOSURES, UNSAID: ANY_ARRANGEMENT}


class TypedShape(NamedTuple):
    groups: list[list[Form]]  # the forms of each
    root: int
    within: int  # the root among neighbours, if it is a row
    layouts: int  # that the root may have


NO_SHAPE = TypedShape([], ABSENT, ABSENT, 0)  # of a list of parts


class Numberer:
    def __init__(self, grammar: Grammar, slots: list[int], order: bytes) -> None:
        """`slots` has the symbol of each, and `order` the slot of each typed part."""
        self._grammar = grammar
        self._slots = slots
        self._leaves = iter(order)
        self._first_group = grammar.symbol_count + len(slots)
        self._groups: list[list[Form]] = []
        self._arrangements: dict[tuple[int, ...], int] = {}

    def numbered(self, shape: Layout) -> TypedShape:
        root, within, layouts = self._number(shape), ABSENT, 0
        for each, _ in self._forms_of(root):
            layouts |= each
        if rows := layouts & ROWS:
            other = self._grammar.symbol_count + self._slots.index(UNKNOWN_PART)
            places = (other, root), (root, other), (other, root, other)
            within = self._group([(rows, parts) for parts in places], REGROUPING_DEPTH)
        return TypedShape(self._groups, root, within, layouts)

    def _number(self, shape: Shape) -> int:
        if not isinstance(shape, Layout):
            return self._grammar.symbol_count + next(self._leaves)
        layouts, parts = _OF_OPERATOR[shape.operator], tuple(map(self._number, shape.parts))
        if shape.operator == UNSAID:
            return self._arranged(parts)
        while len(parts) > 3:
            parts = *parts[:-2], self._group([(layouts, parts[-2:])])
        return parts[0] if layouts & ROWS and len(parts) == 1 else self._group([(layouts, parts)])

    def _arranged(self, parts: tuple[int, ...]) -> int:
        """Any arrangement in which neighbours stay together."""
        while len(parts) > _MOST_UNSAID:
            parts = *parts[:-2], self._arranged(parts[-2:])
        if len(parts) == 1:
            return parts[0]
        if parts not in self._arrangements:
            halves = [
                (self._arranged(parts[:cut]), self._arranged(parts[cut:]))
                for cut in range(1, len(parts))
            ]
            forms = [(ANY_ARRANGEMENT, pair[::way]) for pair in halves for way in (1, -1)]
            self._arrangements[parts] = self._group(forms, REGROUPING_DEPTH)
        return self._arrangements[parts]

    def _group(self, forms: list[Form], depth: int = 0) -> int:
        """All the forms have the same layouts."""
        if depth < REGROUPING_DEPTH and forms[0][0] & REGROUPED:

            def inner_group(form: Form) -> int:
                return self._group([form], depth + 1)

            forms += [
                new for form in forms for new in regroupings(form, self._forms_of, inner_group)
            ]
        self._groups.append(forms)
        return self._first_group + len(self._groups) - 1

    def _forms_of(self, number: int) -> list[Form]:
        if number >= self._first_group:
            return self._groups[number - self._first_group]
        if number >= self._grammar.symbol_count:
            number = self._slots[number - self._grammar.symbol_count]
        return self._grammar.forms(number, ALL_REGIONS) if number >= 0 else []
