"""What a source knows of components, for readers that work out a subtraction or a side."""

from collections.abc import Callable, Iterable

from eids._forest import Forest

from .grammar import Grammar
from .layouts import OPERATOR_OF
from .reading import UNKNOWN, UNSAID, Layout, Part, Reading, Shape
from .stand_ins import other_forms

_DEEPEST_GROUP = 32


class Components:
    def __init__(
        self,
        forest: Forest,
        grammar: Grammar,
        regions: int,
        symbols_of: Callable[[Reading], list[int]],
    ) -> None:
        self._symbols_of = symbols_of
        self._strings = forest.strings
        self._grammar = grammar
        self._regions = regions
        self._symbols: dict[str, int] = {}
        self._parts: dict[int, Part] = {}

    def _symbol(self, head: str) -> int:
        if (symbol := self._symbols.get(head)) is None:
            symbol = self._symbols[head] = self._grammar.symbol(self._strings.number(head))
        return symbol

    def fitting(self, reading: Reading) -> list[str]:
        """The best few characters that fit as `same`, whatever narrows the query. It searches."""
        return [self._strings.text(self._grammar.head[each]) for each in self._symbols_of(reading)]

    def knows(self, head: str) -> bool:
        """Whether it is a component, or can stand for one."""
        return self._symbol(head) >= 0

    def has_entry(self, head: str) -> bool:
        symbol = self._symbol(head)
        return symbol >= 0 and self._grammar.symbol_entry[symbol] >= 0

    def strokes(self, head: str) -> int:
        """About how many; 0 for a component that is not known."""
        symbol = self._symbol(head)
        return self._grammar.weight[symbol] if symbol >= 0 else 0

    def twin(self, head: str) -> str:
        """One head for all the codes of a shape: 金 for both 釒 and 金."""
        symbol = self._symbol(head)
        if symbol < 0:
            return head
        return self._strings.text(self._grammar.head[self._grammar.twin[symbol]])

    def may_hold(self, head: str, parts: Iterable[str]) -> bool:
        """True wherever its descriptions lead to one of them."""
        holder, grammar = self._symbol(head), self._grammar
        symbols = map(self._symbol, parts) if holder >= 0 else ()
        return any(part >= 0 and grammar.may_hold(holder, part) for part in symbols)

    forms = staticmethod(other_forms)

    def descriptions(self, head: str) -> list[Layout]:
        """Each goes down to the first parts that have heads. The usual one is first."""
        symbol = self._symbol(head)
        return self._layouts(symbol, 0) if symbol >= 0 else []

    def _layouts(self, symbol: int, depth: int) -> list[Layout]:
        return [
            Layout(
                OPERATOR_OF.get(layout, UNSAID),
                tuple([self._shape(part, depth + 1) for part in parts]),
            )
            for layout, parts in self._grammar.forms(symbol, self._regions)
        ]

    def _shape(self, symbol: int, depth: int) -> Shape:
        if part := self._parts.get(symbol):
            return part
        if (head := self._grammar.head[symbol]) >= 0:
            return self._parts.setdefault(symbol, Part(self._strings.text(head)))
        layouts = self._layouts(symbol, depth) if depth < _DEEPEST_GROUP else []
        return layouts[0] if layouts else UNKNOWN
