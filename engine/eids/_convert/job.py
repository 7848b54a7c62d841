"""What a conversion is asked to do, and what it has to say on the way."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from eids._errors import Error


class ConversionError(Error):
    """A source or an option from which no dictionary can be made."""


class RecordError(Error):
    """One record that cannot be read. The records around it are not affected."""


class Place(NamedTuple):
    """A line of a source, counted from 1."""

    file: str
    line: int

    def __str__(self) -> str:
        return f"{self.file}:{self.line}"


class Problem(NamedTuple):
    """A record that was left out (`skipped`), or that deserves a look."""

    place: Place
    cause: str
    skipped: bool

    def __str__(self) -> str:
        return f"{self.place}: {'skipped' if self.skipped else 'note'}: {self.cause}"


@dataclass
class Report:
    """The running account of a conversion. It is complete once the output is exhausted."""

    on_progress: Callable[[str], None] = lambda activity: None
    problems: list[Problem] = field(default_factory=list)
    entries: int = 0
    other_styles: int = 0
    undivided: int = 0

    def count_entry(self) -> None:
        self.entries += 1
        if not self.entries % 5000:
            self.on_progress(f"{self.entries:,} entries written")

    def skip(self, place: Place, cause: object) -> None:
        self.problems.append(Problem(place, str(cause), skipped=True))

    def note(self, place: Place, cause: object) -> None:
        self.problems.append(Problem(place, str(cause), skipped=False))


@dataclass(frozen=True)
class Job:
    """The arguments of `convert`, as each format's module receives them."""

    sources: Sequence[Path]
    style: str | None
    encoding: str | None
    decompose: Path | None
    report: Report
