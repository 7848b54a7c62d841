"""Dictionaries that are EIDS already: check them, and pass them on as UTF-8."""

import re
from collections.abc import Iterator
from pathlib import Path

from eids._errors import ParseError
from eids._index import build_index

from .job import ConversionError, Job
from .text import DAMAGE

USUAL_NAMES = r".*\.eids(\.(gz|xz|bz2))?$"
_NOTICE = re.compile(r"\s*(〖(?:[^〗\\]|\\.)+〗;)", re.DOTALL)
_SAMPLE_SIZE = 65_536
_INDEX_MAGIC_SIZE = 8
_INDEX_RECORD_SIZE = 24


def convert(job: Job) -> Iterator[str]:
    for name, text, encoding in job.texts:
        if DAMAGE in text:
            line = text.count("\n", 0, text.index(DAMAGE)) + 1
            raise ConversionError(
                f"{name}:{line}: not valid {encoding}; "
                "if the file is in another encoding, give --encoding"
            )
        data = text.encode()
        try:
            index = build_index(data)
        except ParseError as error:
            # A tree may span lines, so there is no safe place to resume after a broken one.
            raise ConversionError(f"{name}: {error}") from error
        job.report.entries += indexed_trees(len(index)) - len(_opening_notices(text))
        yield text if text.endswith("\n") else text + "\n"


def indexed_trees(index_size: int) -> int:
    """How many trees a .bvec file of this size describes. Its last record only closes it."""
    return (index_size - _INDEX_MAGIC_SIZE) // _INDEX_RECORD_SIZE - 1


def notices_of(dictionary: Path) -> list[str]:
    """The notice entries that open a dictionary file."""
    with dictionary.open(encoding="utf-8-sig", errors="replace") as file:
        return _opening_notices(file.read(_SAMPLE_SIZE))


def _opening_notices(text: str) -> list[str]:
    notices = []
    position = 0
    while found := _NOTICE.match(text, position):
        notices.append(found[1])
        position = found.end()
    return notices
