"""The IDS-*.txt files of CHISE."""

from collections.abc import Iterator

from . import sequences, writing
from .expansion import Description, expanded_entries
from .job import Job, RecordError, Report
from .table import Row, Table

STYLES = "a"
_APPARENT = "@apparent="
# The tables themselves carry no notice.
_CREDIT = "CHISE IDS is by Tomohiko Morioka and the CHISE project, under the GNU GPL 2 or later."


def convert(job: Job) -> Iterator[str]:
    table = Table(job, usual_names=r"IDS-.*\.txt")
    characters: dict[str, Description] = {}
    for row in table:
        try:
            parts = _choose(row, job.style == "a", job.report)
        except RecordError as error:
            job.report.skip(row.place, error)
            continue
        # Many characters are in several tables. The Unicode ones sort last and are kept up best.
        earlier = characters.get(row.character)
        if earlier is None or _detail(row, parts) >= _detail(row, earlier.parts):
            characters[row.character] = Description(parts, row.place)
    yield from writing.notices("CHISE IDS", [_CREDIT, *table.notice()])
    yield from expanded_entries(characters, job.report)


def _detail(row: Row, parts: sequences.Parts) -> int:
    """A structure says more than another name for the character, and that more than its own."""
    return 2 if len(parts) > 1 else int(parts[0] != row.character)


def _choose(row: Row, prefer_apparent: bool, report: Report) -> sequences.Parts:
    """The first of the row's most detailed readable descriptions."""
    if len(row.columns) == 1 and row.columns[0][0] != "@" and row.columns[0][-1] != "]":
        return sequences.parse(row.columns[0])
    columns = sorted(row.columns, key=lambda text: text.startswith(_APPARENT) != prefer_apparent)
    readable, errors = [], []
    for column in columns or [""]:
        text, _ = sequences.split_tags(column.removeprefix(_APPARENT))
        try:
            readable.append(sequences.parse(text))
        except RecordError as error:
            errors.append(error)
    structures = [parts for parts in readable if len(parts) > 1]
    # A lone character after a broken description is a remark or a piece of it.
    if errors and not structures:
        raise errors[0]
    for cause in errors:
        report.note(row.place, f"another column is used, because {cause}")
    return (structures or readable)[0]
