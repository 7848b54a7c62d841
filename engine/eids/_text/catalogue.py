"""The sources of one call, asked together: which characters fit a note, and what parts one has."""

from bisect import bisect_left
from collections.abc import Sequence
from functools import cached_property, partial

import numpy as np

from eids._characters import Coverage
from eids._forest import FIRST_POOLED, Forest, Ids, Mask
from eids._limits import Meter
from eids._lookup import Components, Finder, Understanding
from eids._match import FITS, Narrowing

from .verdict import Candidate

MOST_NEAR_PARTS = 6  # with more, finding the nearest characters takes long


class Catalogue:
    """Only the characters of `region`, and of `fonts` if there are any, can fit."""

    def __init__(
        self,
        forests: Sequence[Forest],
        meter: Meter,
        region: str | None = None,
        fonts: Sequence[Coverage] = (),
    ) -> None:
        self.forests = forests
        self.meter = meter
        self.region = region
        self.fonts = fonts
        self._narrowing = Narrowing(None, region)

    @property
    def is_all_bundled(self) -> bool:
        """Whether the one source is `han`."""
        return len(self.forests) == 1 and self.forests[0].regions is not None

    def widened(self, region: str | None = None) -> "Catalogue":
        """Without the fonts, and for `region` or for all."""
        return Catalogue(self.forests, self.meter, region)

    @cached_property
    def components(self) -> list[Components]:
        """Of each source."""
        found: list[Components] = []

        def take(components: Components) -> Understanding:
            found.append(components)
            return Understanding([])

        for forest in self.forests:
            Finder(take, 0, 0, self._narrowing, ()).understanding(forest, self.meter)
        return found

    def has_parts(self, head: str) -> bool:
        """By an entry of its own, and not only through a twin."""
        return any(mask[ord(head)] for mask in self._described)

    @cached_property
    def _described(self) -> list[memoryview]:
        def by_code(forest: Forest) -> Mask:
            entries, mask = slice(forest.entry_count), np.zeros(FIRST_POOLED, np.bool_)
            heads = forest.head[entries].compress(forest.label[entries] & 3 > 0)
            mask[heads.compress((heads >= 0) & (heads < FIRST_POOLED))] = True
            return mask

        return [
            each.derived("described", self.meter, partial(by_code, each)).data
            for each in self.forests
        ]

    def nodes(self, head: str, forest: Forest) -> Ids:
        return forest.with_head(forest.strings.number(head), self.meter)

    def descriptions(self, head: str, forest: Forest) -> Ids:
        """Its entries that have parts."""
        entries = forest.entries_among(self.nodes(head, forest), False)
        return entries.compress(forest.label.take(entries) & 3 > 0)

    def is_in_fonts(self, text: str) -> bool:
        """Whether each of its characters is in one of them."""
        return all(any(_has(font, ord(each)) for font in self.fonts) for each in text)

    def fitting(
        self, understood: Sequence[Understanding], worst_fit: int, most: int
    ) -> list[Candidate]:
        """The best few, each character once. `understood` has an item for each source."""
        ranked = []
        for forest, meaning in zip(self.forests, understood, strict=True):
            finder = Finder(meaning, most, worst_fit, self._narrowing, self.fonts)
            hits = finder.hits(finder.matcher(forest, self.meter))
            assert hits.fits
            rows = hits.entries.tolist(), forest.names(hits.entries), *hits.fits[:2]
            for entry, head, kind, rank in zip(*rows, strict=True):
                ranked.append((rank, Candidate(head, forest.description(entry), FITS[kind])))
        best: dict[str, Candidate] = {}
        for _, candidate in sorted(ranked, key=lambda pair: pair[0]):
            best.setdefault(candidate.head, candidate)
        return list(best.values())[:most]


def _has(font: Coverage, code: int) -> bool:
    codes = font.codes.data
    return (place := bisect_left(codes, code)) < len(codes) and codes[place] == code
