"""Convert the public character databases into EIDS dictionaries."""

from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from eids._convert import cjkvi
from eids._convert.job import ConversionError, Job, Problem, Report

__all__ = ["FORMATS", "ConversionError", "Problem", "Report", "convert"]


class Format(NamedTuple):
    convert: Callable[[Job], Iterator[str]]
    styles: str = ""


FORMATS = {
    "cjkvi": Format(cjkvi.convert, cjkvi.STYLES),
}


def convert(
    format: str,
    sources: Sequence[Path],
    *,
    style: str | None = None,
    encoding: str | None = None,
    decompose: Path | None = None,
    report: Report | None = None,
) -> Iterator[str]:
    """Yield, piece by piece, the EIDS dictionary made from `sources`.

    `decompose` is the dictionary that `edict` takes its characters' structures from. Broken
    records go to `report`. Raises ConversionError if no dictionary can be made.
    """
    job = Job(sources, style and style.lower(), encoding, decompose, report or Report())
    return FORMATS[format].convert(job)
