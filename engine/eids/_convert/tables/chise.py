"""The IDS-*.txt files of CHISE."""

from collections.abc import Iterator

from .. import sequences, writing
from ..expansion import Description, expanded_entries
from ..job import Job, Place, RecordError, Report
from .collecting import Form, Table
from .rows import APPARENT, Row, rows_of

USUAL_NAMES = r"IDS-.*\.txt"
STYLES = "a"
# The tables themselves carry no notice.
_CREDIT = "CHISE IDS is by Tomohiko Morioka and the CHISE project, under the GNU GPL 2 or later."


def convert(job: Job) -> Iterator[str]:
    table = Table(job)
    characters: dict[str, list[Description]] = {}

    def keep_one(place: Place, row: Row) -> None:
        parts = _choose(place, row, job.style == "a", job.report)
        # Many characters are in several tables. The Unicode ones sort last and are kept up best.
        earlier = characters.get(row.character)
        if earlier is None or _detail(row, parts) >= _detail(row, earlier[0].parts):
            characters[row.character] = [Description(parts, place)]

    def keep_all(place: Place, row: Row) -> None:
        if _is_plain(row):
            table.add(place, row.character, [Form(sequences.parse(row.columns[0]))])
            return
        tagged = [
            (sequences.split_tags(text.removeprefix(APPARENT))[0], "A" * (text[0] == "@"))
            for text in row.columns
        ]
        table.add(place, row.character, table.readable(place, tagged))

    table.each(rows_of(table, is_published=True), keep_all if job.keeps_all else keep_one)
    if job.keeps_all:
        yield from table.entries("CHISE IDS", [_CREDIT, *table.notice()])
    else:
        yield from writing.notices("CHISE IDS", [_CREDIT, *table.notice()])
        yield from expanded_entries(characters, job)


def _is_plain(row: Row) -> bool:
    return len(row.columns) == 1 and row.columns[0][0] != "@" and row.columns[0][-1] != "]"


def _detail(row: Row, parts: sequences.Parts) -> int:
    """A structure says more than another name for the character, and that more than its own."""
    return 2 if len(parts) > 1 else int(parts[0] != row.character)


def _choose(place: Place, row: Row, prefer_apparent: bool, report: Report) -> sequences.Parts:
    """The first of the row's most detailed readable descriptions."""
    if _is_plain(row):
        return sequences.parse(row.columns[0])
    columns = sorted(row.columns, key=lambda text: text.startswith(APPARENT) != prefer_apparent)
    readable, errors = [], []
    for column in columns or [""]:
        text, _ = sequences.split_tags(column.removeprefix(APPARENT))
        try:
            readable.append(sequences.parse(text))
        except RecordError as error:
            errors.append(error)
    structures = [parts for parts in readable if len(parts) > 1]
    # A lone character after a broken description is a remark or a piece of it.
    if errors and not structures:
        raise errors[0]
    for cause in errors:
        report.note(place, f"another column is used, because {cause}", cause.kind)
    return (structures or readable)[0]
