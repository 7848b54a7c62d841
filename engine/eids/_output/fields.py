"""What is shown of a lookup's hits, beside their heads and entries."""

from eids._characters import UNKNOWN, readings_of, strokes_of
from eids._forest import FIRST_POOLED
from eids._match import FITS, Hits


class Fields:
    """There is a method for each of LOOKUP_FIELDS, which gives a value for each hit."""

    def __init__(self, hits: Hits, region: str | None) -> None:
        self._hits, self._region = hits, region
        self._heads = hits.forest.head.take(hits.entries)

    def code(self) -> list[str | None]:
        heads = self._heads.tolist()
        return [f"U+{head:04X}" if 0 <= head < FIRST_POOLED else None for head in heads]

    def strokes(self) -> list[int | None]:
        counts = strokes_of(self._heads, self._region).tolist()
        return [None if count == UNKNOWN else count for count in counts]

    def reading(self) -> list[str | None]:
        return [reading or None for reading in readings_of(self._heads, self._region)]

    def description(self) -> list[str]:
        return self._hits.forest.descriptions(self._hits.entries)

    def fit(self) -> list[str | None]:
        fits = self._hits.fits
        return (
            [FITS[kind] for kind in fits.kinds]
            if fits and fits.kinds
            else [None] * len(self._heads)
        )

    def parts(self) -> list[list[str]]:
        if not (fits := self._hits.fits) or not fits.parts:
            return [[] for _ in self._heads]
        text, head_of = self._hits.forest.strings.text, fits.head_of
        names = {part: text(head_of(part)) for part in set().union(*fits.parts) if part >= 0}
        return [[names[part] for part in parts if part >= 0] for parts in fits.parts]
