"""CJKVI's ids.txt and ids-cdp.txt, and tables of one's own in the same shape."""

from collections.abc import Iterator

from . import sequences, writing
from .expansion import Description, define, expanded_entries
from .job import Job, RecordError, Report
from .table import Row, Table

STYLES = "gtjkvahuxosm"
DEFAULT_STYLE = "j"


def convert(job: Job) -> Iterator[str]:
    style = job.style or DEFAULT_STYLE
    table = Table(job)
    characters: dict[str, Description] = {}
    for row in table:
        try:
            parts = _choose(row, style.upper(), job.report)
        except RecordError as error:
            job.report.skip(row.place, error)
            continue
        if parts is None:
            job.report.other_styles += 1
        elif parts == (row.character,):
            job.report.undivided += 1
        else:
            define(characters, row.character, Description(parts, row.place), job.report)
    yield from writing.notices(f"A table of character structures in style {style}", table.notice())
    yield from expanded_entries(characters, job.report)


def _choose(row: Row, letter: str, report: Report) -> sequences.Parts | None:
    """The first sequence tagged with `letter`, else the row's first if that has no tag."""
    columns = [sequences.split_tags(column) for column in row.columns or [""]]
    untagged = None if columns[0][1] else columns[0][0]
    chosen = next((text for text, tags in columns if letter in tags), untagged)
    parts = None if chosen is None else sequences.parse(chosen)
    for text, _ in columns:
        if text != chosen and sequences.has_operator(text):
            try:
                sequences.parse(text)
            except RecordError as error:
                if parts is None:
                    raise
                report.note(row.place, f"in a column that this style does not use, {error}")
    return parts
