"""The filter calculus: from a term, a test on index vectors that every match passes.

The calculus is the same for both kinds of filter; an Algebra supplies the operations. A term is
translated for the word of the vector in which its subject lies, so no filter is ever shifted.
"""

import functools
from collections.abc import Iterable
from typing import Generic, Protocol, TypeVar

from eids._limits import Meter
from eids._pattern import Term
from eids._pattern import terms as ops
from eids._steps import Steps, run

from .bvec import functor_bits, head_bits

ROOT, FIRST, LAST, REST = range(4)
_CHILD_WORDS = {1: (FIRST,), 2: (FIRST, LAST), 3: (FIRST, REST, LAST)}

F = TypeVar("F")


class Algebra(Protocol[F]):
    true: F
    false: F

    def all_bits(self, mask: int) -> F: ...
    def both(self, left: F, right: F) -> F: ...
    def either(self, left: F, right: F) -> F: ...


class _Calculus(Generic[F]):
    def __init__(self, algebra: Algebra[F], meter: Meter) -> None:
        self._algebra = algebra
        self._meter = meter
        self._known: dict[tuple[Term, int, bool], F] = {}

    def _bits(self, bits: int, word: int) -> F:
        return self._algebra.all_bits(bits << 32 * word)

    def _any_head(self, heads: Iterable[str], word: int) -> F:
        return functools.reduce(
            self._algebra.either, [self._bits(head_bits(head), word) for head in heads]
        )

    def fold(self, every: bool, cases: Iterable[tuple[Term, int]], negated: bool) -> Steps[F]:
        algebra = self._algebra
        combine, result = (algebra.both, algebra.true) if every else (algebra.either, algebra.false)
        for term, word in cases:
            key = term, word, negated
            if key not in self._known:
                self._known[key] = yield self._filter(*key)
            result = combine(result, self._known[key])
            self._meter.check()
        return result

    def _filter(self, term: Term, word: int, negated: bool) -> Steps[F]:
        algebra, op = self._algebra, term.op
        here = [(part, word) for part in term.parts]
        if op is ops.ANY:
            return algebra.false if negated else algebra.true
        if op is ops.NOT and not term.binds:
            return (yield from self.fold(True, here, not negated))
        if op in (ops.AND, ops.OR):
            return (yield from self.fold((op is ops.AND) != negated, here, negated))
        if negated:  # a vector can say "maybe" but never "yes"
            return algebra.true
        if op is ops.ANYWHERE:
            return (yield from self.fold(False, [(term.parts[0], w) for w in _under(word)], False))
        if op is ops.HEAD and isinstance(term.value, tuple):
            otherwise = yield from self.fold(True, here, False)
            headless = algebra.both(self._bits(head_bits(""), word), otherwise)
            return algebra.either(self._any_head(term.value, word), headless)
        if op is ops.NODE:
            words = _CHILD_WORDS.get(len(term.parts), ()) if word == ROOT else (REST,) * 3
            children = yield from self.fold(True, zip(term.parts, words, strict=False), False)
            if not isinstance(term.value, str):
                return children
            return algebra.both(
                self._bits(functor_bits(term.value, len(term.parts)), word), children
            )
        if op is ops.CHAIN:
            return self._bits(functor_bits(*term.value), word)
        if op is ops.PARTS:
            return functools.reduce(algebra.both, [self._inside(h, word) for h in term.value])
        return algebra.true

    def _inside(self, heads: tuple[str, ...], word: int) -> F:
        return functools.reduce(
            self._algebra.either, [self._any_head(heads, w) for w in _under(word)]
        )


def _under(word: int) -> Iterable[int]:
    """The words in which a subject in `word` and its descendants lie."""
    return range(4) if word == ROOT else sorted({word, REST})


def filter_for(terms: list[Term], algebra: Algebra[F], meter: Meter) -> F:
    """A filter that passes every entry that matches one of `terms`."""
    return run(_Calculus(algebra, meter).fold(False, [(term, ROOT) for term in terms], False))
