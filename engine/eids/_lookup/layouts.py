"""The layouts, as bits, and the regroupings that keep a shape.

The search itself knows only that a row's brackets say nothing. The other regroupings are applied
here, both to a source's rules and to what was typed, and always in one direction, so the two meet.
"""

import functools
import itertools
from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

_OPERATORS = "⿰⿱⿴⿵⿶⿷⿸⿹⿺⿻⿼⿽⿾⿿〾㇯"
LAYOUT_OF = {operator: 1 << place for place, operator in enumerate(_OPERATORS)}
OPERATOR_OF = {layout: operator for operator, layout in LAYOUT_OF.items()}
ACROSS, DOWN = LAYOUT_OF["⿰"], LAYOUT_OF["⿱"]
LAYOUT_OF |= {"⿲": ACROSS, "⿳": DOWN}


def layouts_of(operators: str) -> int:
    return sum(LAYOUT_OF[operator] for operator in operators)


ROWS = ACROSS | DOWN
ENCLOSURES = layouts_of("⿴⿵⿶⿷⿸⿹⿺⿼⿽")
ALTERATIONS = layouts_of("⿾⿿〾㇯")
ANY_ARRANGEMENT = ROWS | ENCLOSURES | LAYOUT_OF["⿻"]

# A frame that is a row encloses with just one of its parts: by both layouts, which one.
_ENCLOSING = (
    *(("⿸", "⿰", -1), ("⿸", "⿱", -1), ("⿹", "⿰", 0), ("⿹", "⿱", -1)),
    *(("⿵", "⿱", -1), ("⿺", "⿰", -1)),
)
_OPEN_BELOW = layouts_of("⿸⿹⿵")
FRAMES = layouts_of("⿸⿹⿵⿺")
REGROUPED = DOWN | FRAMES
REGROUPING_DEPTH = 2  # the groups that a regrouping makes are regrouped in their turn

_Part = TypeVar("_Part")
FormOf = tuple[int, tuple[_Part, ...]]  # layouts, and the parts
Form = FormOf[int]


@functools.cache
def _ways_to_enclose(outer: int, inner: int) -> list[tuple[int, int, int]]:
    ways = [(LAYOUT_OF[enclosure], LAYOUT_OF[row], place) for enclosure, row, place in _ENCLOSING]
    return [way for way in ways if outer & way[0] and inner & way[1]]


def regroupings(
    form: FormOf[_Part],
    forms_of: Callable[[_Part], Iterable[FormOf[_Part]]],
    group: Callable[[FormOf[_Part]], _Part],
) -> Iterator[FormOf[_Part]]:
    """`forms_of` gives a part's descriptions, and `group` numbers a new part."""
    layouts, parts = form
    if len(parts) != 2 or not layouts & REGROUPED:
        return
    first, second = parts
    for inner, frame in forms_of(first):
        if layouts & DOWN and inner & ACROSS:  # two rows of two are two columns
            for below, bottom in forms_of(second):
                if below & ACROSS and len(bottom) == len(frame):
                    columns = zip(itertools.repeat(DOWN), zip(frame, bottom, strict=True))
                    yield ACROSS, tuple(map(group, columns))
        if shared := layouts & inner & _OPEN_BELOW:
            yield shared, (frame[0], group((DOWN, (frame[1], second))))
        for enclosure, row, place in _ways_to_enclose(layouts, inner):
            neighbours = list(frame)
            neighbours[place] = group((enclosure, (frame[place], second)))
            yield row, tuple(neighbours)
