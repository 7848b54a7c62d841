"""Unicode's USourceData.txt: an id first, and the description in the sixth field."""

import csv
from collections.abc import Iterator

from ..job import Job, Place, RecordError
from .collecting import Table

_DESCRIPTION = 5


def convert(job: Job) -> Iterator[str]:
    table = Table(job)

    def take(place: Place, line: str) -> None:
        separator = next((mark for mark in line if mark in ";,\t"), ";")  # a spreadsheet's, perhaps
        try:
            fields = [field.strip() for field in next(csv.reader([line], delimiter=separator))]
        except csv.Error:
            fields = []
        if len(fields) <= _DESCRIPTION or not fields[0]:
            raise RecordError("not of the form ID;STATUS;CODE;RADICAL;PAGE;DESCRIPTION;…")
        table.add(place, fields[0], table.readable(place, [(fields[_DESCRIPTION], "")]))

    table.each(table.all_lines(), take)
    # Its terms come before the account of its fields.
    yield from table.entries("Unicode's U-source ideographs", table.notice()[:6])
