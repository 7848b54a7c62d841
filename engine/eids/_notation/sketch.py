"""What a reader makes of a text before any source is known: shapes, and sums still to be done."""

from collections.abc import Iterable, Sequence
from itertools import repeat
from operator import itemgetter
from typing import NamedTuple, TypeVar

from eids._limits import MAX_PARTS
from eids._lookup import OneOf, Part, Reading, Shape
from eids._match import NEAR
from eids._syntax import Problem, TextError

from .facts import Facts
from .places import BOTTOM, INSIDE, LEFT, OUTSIDE, RIGHT, TOP

LONGEST_TEXT = 4096
DEEPEST = 2 * MAX_PARTS


class Join(NamedTuple):
    operator: str
    parts: "tuple[Sketch, ...]"


class Side(NamedTuple):
    """What is in one place of a character. `position` and `length` are for a warning."""

    whole: "Sketch"
    place: str
    position: int
    length: int = 1


class Edit(NamedTuple):
    """A character with a part, or whatever is in a place, taken out or replaced."""

    whole: "Sketch"
    old: "Sketch | str"
    new: "Sketch | None"
    position: int
    length: int = 1


class Form(NamedTuple):
    """The simplified, traditional or variant form of a character."""

    whole: "Sketch"
    kind: str
    position: int = 0
    length: int = 1


class Restroked(NamedTuple):
    """A character with strokes more, or fewer. Of an unknown one: any part of so many strokes."""

    whole: "Sketch"
    change: int
    position: int
    length: int


class Either(NamedTuple):
    """Each way to understand something, with its doubt."""

    ways: "tuple[tuple[Sketch, int], ...]"
    stops_at_one: bool = False  # whether a way counts only if none before it can be worked out
    warns: bool = False  # whether a later way then counts only with a warning


Sketch = Part | OneOf | Join | Side | Edit | Form | Restroked | Either
Ways = list[tuple[Shape, int]]  # with their doubts, least first


class Draft(NamedTuple):
    """A reading that is still to be worked out. The other fields are a Reading's."""

    sketch: Sketch
    doubt: int = 0
    is_literal: bool = False
    is_rare: bool = False
    unlikely: str = ""
    warnings: tuple[Problem, ...] = ()
    prefers_its_forms: bool = False  # whether 風, though it fits for 风, does so less well
    is_optional: bool = False  # whether the later drafts may stand if this cannot be worked out
    if_it_fits: bool = False  # whether it stands only if a character fits it, and then alone
    worst_fit: int = NEAR
    facts: Facts = Facts()


class Choice(NamedTuple):
    """What the readers made of a text."""

    drafts: list[Draft]  # the likeliest first
    warnings: tuple[Problem, ...] = ()
    head: str = ""  # what the text is instead, if the source has such a head
    coded: str = ""
    code_position: int = 0


LEAF = Part, OneOf
_Doubtful = TypeVar("_Doubtful", Draft, Reading)
_Item = TypeVar("_Item")


def doubted(ways: list[_Doubtful], doubt: int) -> list[_Doubtful]:
    return [each._replace(doubt=each.doubt + doubt) for each in ways]


def likeliest_rows(
    choices: Iterable[list[tuple[_Item, int]]], most: int
) -> list[tuple[tuple[_Item, ...], int]]:
    """The least doubtful ways to take an item of each list, with the sums of their doubts."""
    rows: list[tuple[tuple[_Item, ...], int]] = [((), 0)]
    for items in choices:
        longer = [((*row, item), doubt + more) for row, doubt in rows for item, more in items]
        rows = sorted(longer, key=itemgetter(1))[:most] if longer[1:] else longer
    return rows


def too_many_parts() -> TextError:
    return Problem("too_many_parts", 0, LONGEST_TEXT, (str(MAX_PARTS),)).error()


def too_deep() -> TextError:
    return Problem("too_deep", 0, LONGEST_TEXT, (str(MAX_PARTS),)).error()


def joined(operator: str, parts: Sequence[Sketch]) -> Sketch:
    return parts[0] if len(parts) == 1 else Join(operator, tuple(parts))


def first_of(sketches: list[Sketch], warns: bool = False) -> Sketch:
    return Either(tuple((sketch, 0) for sketch in sketches), True, warns)


def side_named(whole: Sketch, place: str, position: int) -> Sketch:
    """へん and つくり are also said of characters that have no left and right."""
    side = Side(whole, place, position)
    if place not in (LEFT, RIGHT):
        return side
    others = (OUTSIDE, TOP) if place == LEFT else (INSIDE, BOTTOM)
    return first_of([side, *(Side(whole, other, position) for other in others)])


def checked_leaves(sketch: Sketch) -> list[Part | OneOf]:
    """Those of the first way, as they are written. Raises LimitError."""
    leaves: list[Part | OneOf] = []
    waiting = [(sketch, 0)]
    while waiting:
        sketch, depth = waiting.pop()
        if depth > DEEPEST:
            raise too_deep()
        if isinstance(sketch, LEAF):
            leaves.append(sketch)
            if len(leaves) > MAX_PARTS:
                raise too_many_parts()
            continue
        if isinstance(sketch, Join):
            below = sketch.parts
        elif isinstance(sketch, Either):
            below = (sketch.ways[0][0],)
        else:
            below = tuple(field for field in sketch if isinstance(field, Sketch))
        waiting += zip(reversed(below), repeat(depth + 1))
    return leaves
