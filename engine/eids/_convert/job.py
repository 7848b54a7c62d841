"""What a conversion is asked to do, and what it has to say on the way."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from eids._errors import Error


class ConversionError(Error):
    """A source or an option from which no dictionary can be made."""


class Misreading(ConversionError):
    """A source that is not in the format named. `likely` is the one to try."""

    def __init__(self, message: str, likely: str) -> None:
        super().__init__(message)
        self.likely = likely


class RecordError(Error):
    """One record that cannot be read. The records around it are not affected."""

    def __init__(self, message: str, kind: str = "") -> None:
        super().__init__(message)
        self.kind = kind or message


class NoDescription(RecordError):
    """A row that leaves its description out, which is no fault."""

    def __init__(self) -> None:
        super().__init__("the description is empty")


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
    kind: str  # the cause without its particulars

    def __str__(self) -> str:
        return f"{self.place}: {'skipped' if self.skipped else 'note'}: {self.cause}"


@dataclass
class Report:
    """The running account of a conversion. It is complete once the output is exhausted."""

    on_progress: Callable[[str], None] = lambda activity: None
    problems: list[Problem] = field(default_factory=list)
    recognised: str | None = None  # the format that `auto` chose
    records: int = 0  # broken ones too
    entries: int = 0
    other_styles: int = 0
    undivided: int = 0
    undescribed: int = 0

    @property
    def skipped(self) -> int:
        return sum(problem.skipped for problem in self.problems)

    def count_entry(self) -> None:
        self.entries += 1
        if not self.entries % 5000:
            self.on_progress(f"{self.entries:,} entries written")

    def skip(self, place: Place, error: RecordError) -> None:
        if isinstance(error, NoDescription):
            self.undescribed += 1
        else:
            self.problems.append(Problem(place, str(error), True, error.kind))

    def note(self, place: Place, cause: str, kind: str = "") -> None:
        self.problems.append(Problem(place, cause, False, kind or cause))


class Text(NamedTuple):
    """A source file, decoded."""

    name: str
    text: str
    encoding: str


@dataclass(frozen=True)
class Job:
    """The arguments of `convert`, as each format's module receives them."""

    texts: Sequence[Text]
    style: str | None
    keeps_all: bool
    uses_han: bool
    decompose: Path | None
    report: Report
