"""BabelStone's IDS.TXT."""

import re
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from . import sequences, writing
from .expansion import Description, define, expanded_entries
from .job import Job, RecordError
from .table import Row, Table

STYLES = "ghmtjkpvusbxz"
_COLUMN = re.compile(r"\^(.*)\$(?:\(([A-Z0-9\[\]]*)\))?")
_REGION = re.compile(r"UCS2003|\[[A-Z]\]|[A-Z]")
_PLACEHOLDER = re.compile(r"(\{\d+\})\t.*\t(\S+)")
# The header goes on from its credits and terms to some 300 lines about the format.
_END_OF_NOTICE = re.compile(r"3\. ")


class _Form(NamedTuple):
    parts: sequences.Parts
    regions: list[str]


def convert(job: Job) -> Iterator[str]:
    region = (job.style or "").upper()
    table = Table(job, usual_names=r".*IDS.*\.txt")
    characters: dict[str, Description] = {}
    components: dict[str, Description] = {}
    for row in table:
        try:
            forms = _forms(row)
        except RecordError as error:
            job.report.skip(row.place, error)
            continue
        # [J] marks the shape that a character takes inside Japanese characters.
        alone = _first_for(forms, region, f"[{region}]")
        inside = _first_for(forms, f"[{region}]", region)
        define(characters, row.character, Description(alone, row.place), job.report)
        components[row.character] = Description(inside, row.place)
    title = f"BabelStone IDS in style {job.style}" if region else "BabelStone IDS"
    yield from writing.notices(title, _notice(table))
    yield from expanded_entries(characters, job.report, {**_placeholders(table), **components})


def _forms(row: Row) -> list[_Form]:
    forms = []
    for column in row.columns:
        if column.startswith("*"):
            break
        found = _COLUMN.fullmatch(column)
        if not found:
            raise RecordError(f"{column} is not of the form ^⿱宀子$(GJ)")
        forms.append(_Form(sequences.parse(found[1]), _REGION.findall(found[2] or "")))
    if not forms:
        raise RecordError("the description is empty")
    return forms


def _first_for(forms: list[_Form], *regions: str) -> sequences.Parts:
    matching = (form for region in regions for form in forms if region in form.regions)
    return next(matching, forms[0]).parts


def _placeholders(table: Table) -> dict[str, Description]:
    """The descriptions that the header gives for unencoded components such as {42}."""
    descriptions = {}
    for place, comment in table.header:
        found = _PLACEHOLDER.fullmatch(comment)
        if found and found[2] != "？":
            with suppress(RecordError):  # it is only a comment, and the placeholder stays a leaf
                descriptions[found[1]] = Description(sequences.parse(found[2]), place)
    return descriptions


def _notice(table: Table) -> Iterator[str]:
    for line in table.notice():
        if _END_OF_NOTICE.match(line):
            return
        yield line
