"""A note's readings, made stricter.

Among parts that someone types, 钅 may stand for 金. But an editor who wrote [金*同] saw 銅, and 铜
would be a wrong character in the book.
"""

import functools
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from eids._characters import forms_of, variants_of

from .reading import OneOf, Part, Shape, Understanding, with_leaves


def stricter(meanings: Sequence[Understanding]) -> Iterator[list[Understanding]]:
    """With the very parts. Then, if that is different, with the parts in the forms that their
    places ask for, as 氵 for 水."""
    yield (exact := [_as_literal(each, _very_part) for each in meanings])
    if (looser := [_as_literal(each, _in_any_form) for each in meanings]) != exact:
        yield looser


def _as_literal(meaning: Understanding, changed: Callable[[Part | OneOf], Shape]) -> Understanding:
    return Understanding(
        [
            each
            if each.is_literal
            else each._replace(shape=with_leaves(each.shape, changed), is_literal=True)
            for each in meaning.readings
        ]
    )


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
