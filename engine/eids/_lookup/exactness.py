"""A note's readings, made stricter.

Among parts that someone types, 钅 may stand for 金. But an editor who wrote [金*同] saw 銅, and 铜
would be a wrong character in the book.
"""

import functools
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from eids._characters import forms_of, variants_of

from .reading import OneOf, Part, Reading, Shape, with_leaves


def with_very_parts(readings: Sequence[Reading]) -> list[Reading]:
    return _as_literal(readings, _very_part)


def with_any_form(readings: Sequence[Reading]) -> list[Reading]:
    """With the parts in the forms that their places ask for, as 氵 for 水."""
    return _as_literal(readings, _in_any_form)


def stricter(readings: Sequence[Reading]) -> Iterator[list[Reading]]:
    """The strictest first."""
    yield (exact := with_very_parts(readings))
    if (looser := with_any_form(readings)) != exact:
        yield looser


def _as_literal(
    readings: Sequence[Reading], changed: Callable[[Part | OneOf], Shape]
) -> list[Reading]:
    return [
        each
        if each.is_literal
        else Reading(with_leaves(each.shape, changed), each.doubt, True, *each[3:])
        for each in readings
    ]


@functools.lru_cache(maxsize=1024)
def _very_part(leaf: Part | OneOf) -> Shape:
    """A name is the part that it means first of all."""
    if isinstance(leaf, Part):
        return leaf
    costs = leaf.choices[:, 1]
    return OneOf(leaf.name, leaf.choices[costs == costs.min()])


@functools.lru_cache(maxsize=1024)
def _in_any_form(leaf: Part | OneOf) -> Shape:
    if isinstance(leaf, OneOf):
        return leaf
    forms = set(forms_of(head := leaf.head))
    if len(forms) > 1:
        # 钅 is a form of 金, but of another script.
        simplified = {form for form in forms if _is_simplified(form)}
        forms = forms & simplified if head in simplified else forms - simplified
    if len(forms) < 2:
        return leaf
    return OneOf(head, np.array([(ord(form), 0) for form in sorted(forms)], np.int32))


def _is_simplified(form: str) -> bool:
    return any(each.kind == "traditional" and each.character != form for each in variants_of(form))
