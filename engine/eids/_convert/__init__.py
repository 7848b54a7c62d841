"""Convert the public character databases into EIDS dictionaries."""

from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from eids._index import build_index

from . import babelstone, chise, cjkvi, edict, kanjivg, ready
from .cjkvi import DEFAULT_STYLE
from .expansion import Expander
from .job import ConversionError, Job, Problem, Report
from .ready import indexed_trees, notices_of
from .sequences import Parts
from .sequences import parse as parse_description

__all__ = [
    "DEFAULT_STYLE",
    "FORMATS",
    "ConversionError",
    "Expander",
    "Parts",
    "Problem",
    "Report",
    "build_index",
    "convert",
    "indexed_trees",
    "notices_of",
    "parse_description",
]


class Format(NamedTuple):
    convert: Callable[[Job], Iterator[str]]
    styles: str = ""


FORMATS = {
    "cjkvi": Format(cjkvi.convert, cjkvi.STYLES),
    "chise": Format(chise.convert, chise.STYLES),
    "babelstone": Format(babelstone.convert, babelstone.STYLES),
    "kanjivg": Format(kanjivg.convert),
    "edict": Format(edict.convert),
    "eids": Format(ready.convert),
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

    `decompose` is the dictionary from which `edict` takes the structures of its characters.
    Broken records go to `report`. Raises ConversionError if no dictionary can be made.
    """
    if format not in FORMATS:
        raise ConversionError(f"unknown format {format!r}; the formats are {', '.join(FORMATS)}")
    styles = list(FORMATS[format].styles)
    if style is not None and style.lower() not in styles:
        choice = f"its styles are {', '.join(styles)}" if styles else "it takes no --style"
        raise ConversionError(f"{format} has no style {style!r}; {choice}")
    if decompose is not None and format != "edict":
        raise ConversionError("--decompose is only for edict")
    job = Job(sources, style and style.lower(), encoding, decompose, report or Report())
    return _refuse_empty(FORMATS[format].convert(job), format, job)


def _refuse_empty(pieces: Iterator[str], format: str, job: Job) -> Iterator[str]:
    yield from pieces
    if not job.report.entries:
        hint = "is it in another format?"
        if job.report.other_styles:
            hint = "its rows are tagged for other styles; choose one with --style"
        raise ConversionError(f"{', '.join(map(str, job.sources))}: no {format} entries; {hint}")
