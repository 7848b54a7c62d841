"""A dictionary as a host keeps it: read from its text, or mapped from an image."""

import mmap
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from eids._forest import (
    Bytes,
    Forest,
    Image,
    bundled_forest,
    forest_arrays,
    forest_in,
    packed,
    read_forest,
    warning_for,
)
from eids._limits import Meter
from eids._syntax import decode


class Loaded(NamedTuple):
    forest: Forest
    warnings: Sequence[str] = ()
    fault: str | None = None  # what ended the file early

    @property
    def nbytes(self) -> int:
        return self.forest.nbytes

    def image(self) -> Iterator[Bytes]:
        return packed(forest_arrays(self.forest), warnings=list(self.warnings), fault=self.fault)

    @classmethod
    def read(cls, data: bytes, aliases: bool, meter: Meter) -> "Loaded":
        reading = read_forest(decode(data), aliases, meter)
        reading.forest.lasting = True
        warnings = [warning] if (warning := warning_for(reading)) else []
        if reading.stop.is_cut:
            return cls(reading.forest, [*warnings, str(reading.fault())])
        return cls(reading.forest, warnings, None if reading.is_whole else str(reading.fault()))

    @classmethod
    def from_image(cls, data: mmap.mmap) -> "Loaded":
        image = Image(data)
        return cls(forest_in(image), image.facts["warnings"], image.facts["fault"])

    @classmethod
    def bundled(cls, name: str) -> "Loaded":
        return cls(bundled_forest(name))
