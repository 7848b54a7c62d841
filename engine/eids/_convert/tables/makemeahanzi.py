"""The dictionary.txt of Make Me a Hanzi: a JSON object on each line."""

import json
from collections.abc import Iterator

from ..job import Job, Place, RecordError
from .collecting import Table

_CREDIT = "The descriptions are by the Make Me a Hanzi project, under the GNU LGPL 3 or later."


def convert(job: Job) -> Iterator[str]:
    table = Table(job)

    def take(place: Place, line: str) -> None:
        try:
            record = json.loads(line.strip().rstrip(","))
            character, text = record["character"].strip(), record["decomposition"].strip()
            f"{character[0]}{character}{text}".encode()  # JSON can spell half a surrogate pair
        except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
            raise RecordError('not a JSON object with "character" and "decomposition"') from None
        table.add(place, character, table.readable(place, [("" if text == "？" else text, "")]))

    table.each(table.all_lines(), take)
    yield from table.entries("Make Me a Hanzi", [_CREDIT, *table.notice()])
