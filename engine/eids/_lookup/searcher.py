"""All the searches of one lookup in one source, which share one allowance of work."""

import numpy as np

from eids._characters import CHARSETS, is_in_charset
from eids._forest import Strings
from eids._limits import MAX_WORKING_BYTES, Meter
from eids._match import SAME

from .driving import Searching, at_once
from .grammar import Grammar
from .kernel import as_limit
from .merging import ANY_RANK, Hit
from .question import question_for
from .reading import Reading
from .typed_shape import TypedShape

# Steps of the kernel. A lookup gets as many again for each further so many hits or symbols.
_STEPS, _HITS, _SYMBOLS = 20_000_000, 200, 250_000
_MICROSECONDS_A_HIT = 1.0
_MOST_FITTING = 3


class Searcher:
    allowed: bytes | None = None  # the symbols that may be hits

    def __init__(
        self, grammar: Grammar, strings: Strings, regions: int, meter: Meter, most: int
    ) -> None:
        self._grammar = grammar
        self._strings = strings
        self._regions = regions
        self._meter = meter
        self._numbered: dict[object, TypedShape] = {}
        symbols = grammar.symbol_count
        self._steps = _STEPS * (1 + min(most, symbols) // _HITS) * (1 + symbols // _SYMBOLS)

    def fitting(self, reading: Reading) -> list[int]:
        """For a reader, and so before `allowed` is set."""
        hits = at_once(self.search(reading, SAME, _MOST_FITTING, ANY_RANK), self._meter)
        return [hit[1] for hit in hits]

    def search(
        self, reading: Reading, worst_fit: int, most: int, worst_rank: int
    ) -> Searching[list[Hit]]:
        grammar, allowed, unlikely = self._grammar, self.allowed, None
        if reading.condition is not None:
            meeting = grammar.symbols_where(reading.condition, reading.condition.holds)
            allowed = _in_both(allowed, meeting) if allowed else meeting
        if (charset := reading.unlikely) in CHARSETS:
            unlikely = grammar.symbols_where(charset, lambda heads: is_in_charset(heads, charset))
        outcome = yield (
            grammar.kernel,
            question_for(reading, grammar, self._strings, self._numbered),
            self._regions,
            allowed,
            unlikely,
            worst_fit,
            min(most, grammar.symbol_count),
            worst_rank,
            self._steps,
            MAX_WORKING_BYTES,
        )
        if isinstance(outcome, Exception):
            raise as_limit(outcome)
        hits, self._steps = outcome
        self._meter.expect(len(hits) * _MICROSECONDS_A_HIT)
        return hits


def _in_both(bits: bytes, others: bytes) -> bytes:
    return (np.frombuffer(bits, np.uint64) & np.frombuffer(others, np.uint64)).tobytes()
