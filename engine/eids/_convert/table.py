"""Read the rows of an IDS table: an optional code, a character, then its descriptions."""

import re
import sys
from collections.abc import Iterator
from typing import NamedTuple

from .files import read_files
from .job import Job, Place, RecordError
from .sequences import ENTITY, has_operator, is_component
from .text import numbered_lines

_SEPARATORS = ",;|，；、"
_FIRST_SEPARATOR = re.compile(rf'\s*(?:"[^"]*"|{ENTITY}|[^\s{_SEPARATORS}])*+\s*([{_SEPARATORS}]?)')
# Spaces part cells too, except before a tag such as [J].
_CELL = {
    separator: re.compile(
        rf'"((?:[^"\t]|"")*)"(?![^\s{separator}])|((?:{ENTITY}|[^\s{separator}]| +(?=\[))+)'
    )
    for separator in ("", *_SEPARATORS)
}
_COMMENT = re.compile(r'\s*"?(#|<?;;)')
_CODE_POINT = re.compile(r"U[+-]([0-9A-F]{4,8})", re.IGNORECASE)
_ONLY_IN_DATA = re.compile(rf"^(?i:{_CODE_POINT.pattern})$|{ENTITY}|\?|^\^.+\$|^.\[[A-Z]+\]$")


class Row(NamedTuple):
    place: Place
    character: str
    columns: list[str]


class Table:
    """The rows of all sources. Reading them also collects the comments that open each file."""

    def __init__(self, job: Job, usual_names: str = "") -> None:
        self._job = job
        self._usual_names = usual_names
        self.header: list[tuple[Place, str]] = []

    def __iter__(self) -> Iterator[Row]:
        for file in read_files(self._job, self._usual_names):
            yield from self._rows(numbered_lines(file, self._job))

    def notice(self) -> list[str]:
        """The opening comments, without repeats or the lines meant for an editor."""
        return list(dict.fromkeys(text for _, text in self.header if "-*-" not in text))

    def _rows(self, lines: Iterator[tuple[Place, str]]) -> Iterator[Row]:
        at_top = True
        for place, line in lines:
            if _COMMENT.match(line):
                if at_top:
                    self.header.append((place, line.strip().lstrip('"<#;').strip()))
                continue
            cells = _split(line)
            if not cells:
                continue
            if at_top and _is_title(cells):
                self._job.report.note(place, f"taken for a title row: {' '.join(cells)[:60]}")
                continue
            at_top = False
            try:
                yield _row(place, cells)
            except RecordError as error:
                self._job.report.skip(place, error)


def _split(line: str) -> list[str]:
    """The cells that are not empty. Each line stands alone: a quote never reaches the next."""
    if "\t" in line.strip() and '"' not in line and " " not in line:
        return line.split()
    first = None if "\t" in line.strip() else _FIRST_SEPARATOR.match(line)
    found = _CELL[first[1] if first else ""].findall(line)
    cells = (quoted.replace('""', '"').strip() or bare.strip() for quoted, bare in found)
    return [cell for cell in cells if cell]


def _is_title(cells: list[str]) -> bool:
    if any(has_operator(cell) or _ONLY_IN_DATA.search(cell) for cell in cells):
        return False
    return not is_component(cells[-1])


def _row(place: Place, cells: list[str]) -> Row:
    is_reversed = len(cells[0]) > 2 and has_operator(cells[0]) and not has_operator(cells[-1])
    first, *rest = cells[::-1] if is_reversed else cells
    coded = _character_of_code(first) if first[0] in "Uu" else None
    if rest and rest[0] == coded and not has_operator(coded):
        return Row(place, coded, rest[1:])
    is_label = not is_component(first) or (first.isdecimal() and len(rest) > 1)
    if is_label and rest and is_component(rest[0]):
        character, *columns = rest
        if coded and len(character) == 1 and character != coded:
            raise RecordError(f"{first} is {coded}, but the row is for {character}")
        return Row(place, character, columns)
    if coded and rest and has_operator(rest[0]):
        return Row(place, coded, rest)
    if is_label:
        raise RecordError(f"expected one character and its description, not {' '.join(cells)[:60]}")
    return Row(place, first, rest)


def _character_of_code(cell: str) -> str | None:
    code = _CODE_POINT.fullmatch(cell)
    value = int(code[1], 16) if code else -1
    return chr(value) if 0 < value <= sys.maxunicode and not 0xD800 <= value <= 0xDFFF else None
