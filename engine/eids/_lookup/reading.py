"""The one form in which a lookup is asked: a tree of parts, whatever notation it came from."""

from collections.abc import Callable, Sequence
from typing import NamedTuple, Protocol

from eids._forest import Array, Ids, Mask
from eids._match import NEAR
from eids._syntax import Problem

# Operators, beside Unicode's description characters.
UNSAID = "+"  # the parts are together, in any way and any order
ENCLOSED = "@"  # the first part encloses the second, from any sides

# For `Reading.unlikely`: the characters that a writer could simply have typed.
BIG5, JIS_X_0208 = "Big5", "JIS X 0208"


class Part(NamedTuple):
    """A component, by its head. With no head, it is any part at all."""

    head: str


UNKNOWN = Part("")


class OneOf:
    """A part that was named, and so may be any of several components.

    `choices` has a row for each: its code point, and what it costs to mean that one.
    The search remembers these by identity, so a reader should keep and reuse them.
    """

    __slots__ = ("choices", "name")

    def __init__(self, name: str, choices: Array) -> None:
        self.name = name
        self.choices = choices


class Layout(NamedTuple):
    """⿰, ⿱ and UNSAID take any number of parts; the others take as many as Unicode says."""

    operator: str
    parts: "tuple[Shape, ...]"


Shape = Part | OneOf | Layout


class Condition(Protocol):
    """What is known of the whole character, beside its parts. Equal ones share their answers."""

    def __hash__(self) -> int: ...

    def holds(self, heads: Ids) -> Mask: ...


class Reading(NamedTuple):
    """One way to understand what was typed.

    A list of parts is an UNSAID layout of parts alone, or a single part. Its parts are looked for
    at any depth.
    """

    shape: Shape
    doubt: int = 0  # added to the cost of each hit; 10 is about a wrong order
    is_literal: bool = False  # whether another form of a part, as 氵 for 水, only comes near
    is_rare: bool = False  # whether the writer is seldom after an everyday character, as in a note
    unlikely: str = ""
    condition: Condition | None = None  # that every hit meets
    worst_fit: int = NEAR  # of its hits. The worse fits take longest to find


class Understanding(NamedTuple):
    """What a text means in one source."""

    readings: Sequence[Reading]
    warnings: Sequence[Problem] = ()  # one for each thing that could not be read


def with_leaves(shape: Shape, changed: Callable[[Part | OneOf], Shape]) -> Shape:
    if isinstance(shape, Layout):
        return Layout(shape.operator, tuple([with_leaves(part, changed) for part in shape.parts]))
    return changed(shape)


def parts_of(shape: Shape) -> list[Part | OneOf]:
    """The leaves, as they are written."""
    if not isinstance(shape, Layout):
        return [shape]
    leaves: list[Part | OneOf] = []
    for part in shape.parts:
        if isinstance(part, Layout):
            leaves += parts_of(part)
        else:
            leaves.append(part)
    return leaves
