"""A reading in a grammar's numbers: a slot for each part, its shape, and the costs that suit it."""

import functools
from array import array
from typing import NamedTuple

from eids._forest import ABSENT, Strings

from .costs import FOR_NAMES, FOR_PARTS, FOR_RARE, FOR_STROKES
from .grammar import Grammar, han_grammar
from .kernel import UNKNOWN_PART
from .reading import UNSAID, Layout, OneOf, Part, Reading, parts_of
from .rules import UNKNOWN_HEADS
from .stand_ins import WRONG_PART, stand_ins
from .typed_shape import NO_SHAPE, Numberer, TypedShape

_NAMED_PART_WEIGHT = 4


class Slot(NamedTuple):
    """As in search.h. Options are pairs of a symbol and a cost."""

    symbol: int
    weight: int
    exact: bytes
    near: bytes


_ANY_PART = Slot(UNKNOWN_PART, 0, b"", b"")


def _slot(grammar: Grammar, strings: Strings, part: Part | OneOf, is_literal: bool) -> Slot:
    if isinstance(part, OneOf):
        symbol, options, is_literal = ABSENT, part.choices, False
    elif not part.head or part.head in UNKNOWN_HEADS:
        return _ANY_PART
    else:
        symbol = grammar.symbol(strings.number(part.head))
        options = stand_ins(part.head, with_numbered=grammar is han_grammar())
    weight = grammar.weight[symbol] if symbol >= 0 else _NAMED_PART_WEIGHT
    exact, near = array("i"), array("i")
    heads, costs = options.T
    for option, cost in zip(grammar.symbols(heads).tolist(), costs.tolist(), strict=True):
        (near if is_literal or cost >= WRONG_PART else exact).extend((option, cost % WRONG_PART))
    return Slot(symbol, weight, exact.tobytes(), near.tobytes())


_han_slot = functools.lru_cache(maxsize=4096)(_slot)


# Its slots, the slot of each typed part, its shape, its costs, and what is added to each.
Question = tuple[list[Slot], bytes, TypedShape, bytes, int]


def question_for(
    reading: Reading, grammar: Grammar, strings: Strings, numbered: dict[object, TypedShape]
) -> Question:
    """`numbered` keeps the shapes, since a note is searched for several times."""
    shape, parts = reading.shape, parts_of(reading.shape)
    slot_of = _han_slot if grammar is han_grammar() else _slot
    numbers: dict[Slot, int] = {}
    order, strokes, has_names = bytearray(), 0, False
    for part in parts:
        slot = slot_of(grammar, strings, part, reading.is_literal)
        order.append(numbers.setdefault(slot, len(numbers)))
        strokes += slot.weight == 1
        has_names = has_names or type(part) is OneOf
    if reading.is_rare and _ANY_PART not in numbers:  # a ? leaves many, best told by rarity
        costs = FOR_RARE
    elif has_names:
        costs = FOR_NAMES
    else:
        costs = FOR_STROKES if len(parts) > 2 and strokes > 1 else FOR_PARTS
    typed, slots = NO_SHAPE, bytes(order)
    if isinstance(shape, Layout) and (shape.operator != UNSAID or Layout in map(type, shape.parts)):
        numbers.setdefault(_ANY_PART, len(numbers))  # for the shape's neighbours in a row
        if (key := (shape, slots)) not in numbered:
            symbols = [slot.symbol for slot in numbers]
            numbered[key] = Numberer(grammar, symbols, slots).numbered(shape)
        typed = numbered[key]
    return list(numbers), slots, typed, costs, reading.doubt
