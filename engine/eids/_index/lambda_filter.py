"""Lambda filters: a vector passes if it has enough of the bits of a mask."""

import functools
import itertools
import math
from typing import NamedTuple

import numpy as np

from eids._forest import Array, Ids, count_up, where_true

_SPARSE_WORDS = (1 << 96) - 1
# The share of set bits in the three words of one node each, and in the word of all others.
_SPARSE, _DENSE = 0.18, 0.6


class Lambda(NamedTuple):
    mask: int
    least: int  # the manual's threshold, plus one

    def __str__(self) -> str:
        return f"{self.mask:032X} {self.least}/{self.mask.bit_count()}"

    def passing(self, words: Array) -> Ids:
        if self.least <= 0:
            return count_up(len(words))
        counts = np.zeros(len(words), np.uint8)
        halves = words.view("<u8")
        for half, mask in enumerate((self.mask & (1 << 64) - 1, self.mask >> 64)):
            if mask:
                counts += np.bitwise_count(halves[:, half] & np.uint64(mask))
        return where_true(counts >= self.least)


@functools.cache
def _chance(sparse: int, dense: int, least: int) -> float:
    """That a random vector has `least` of so many sparse and dense bits."""
    bits = sparse + dense
    density = (sparse * _SPARSE + dense * _DENSE) / max(bits, 1)
    return sum(
        math.comb(bits, count) * density**count * (1 - density) ** (bits - count)
        for count in range(max(least, 0), bits + 1)
    )


def _looseness(candidate: Lambda) -> float:
    sparse = (candidate.mask & _SPARSE_WORDS).bit_count()
    return _chance(sparse, candidate.mask.bit_count() - sparse, candidate.least)


class LambdaAlgebra:
    true = Lambda(0, 0)
    false = Lambda(0, 1)

    def all_bits(self, mask: int) -> Lambda:
        return Lambda(mask, mask.bit_count())

    def both(self, left: Lambda, right: Lambda) -> Lambda:
        """Each union of the masks' three regions has a provable count; take the sharpest."""
        if self.false in (left, right):
            return self.false
        if left.least <= 0 or right.least <= 0:
            return max(left, right, key=lambda each: each.least)
        regions = left.mask & ~right.mask, left.mask & right.mask, right.mask & ~left.mask
        left_only, shared, right_only = (region.bit_count() for region in regions)
        # The fewest bits in each region, for every number that the shared one might have.
        spreads = [
            (max(left.least - count, 0), count, max(right.least - count, 0))
            for count in range(max(left.least - left_only, right.least - right_only, 0), shared + 1)
        ]
        candidates = [
            Lambda(
                sum(itertools.compress(regions, chosen)),
                min(sum(itertools.compress(spread, chosen)) for spread in spreads),
            )
            for chosen in itertools.product((1, 0), repeat=3)
        ]
        return min(candidates, key=_looseness)

    def either(self, left: Lambda, right: Lambda) -> Lambda:
        if self.false in (left, right):
            return right if left == self.false else left
        loose, strict = sorted((left, right), key=lambda each: each.least)
        if loose.least <= 0:
            return self.true
        # The stricter side can give up a bit for each one that it demands beyond the other.
        extra = strict.mask & ~loose.mask
        for _ in range(min(strict.least - loose.least, extra.bit_count())):
            extra ^= 1 << extra.bit_length() - 1  # the highest, since the dense word is last
        return Lambda(loose.mask | extra, loose.least)
