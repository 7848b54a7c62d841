"""What `idsd dict` tells the user on standard error: progress, broken lines and a summary."""

import os
import sys
import time
from types import TracebackType
from typing import Self

from eids._convert import Report
from eids._syntax import printable

_PROBLEMS_ON_A_TERMINAL = 20
_SECONDS_BETWEEN_UPDATES = 0.1
_ERASE_LINE = "\r\x1b[K"


def say(message: str) -> None:
    print(f"idsd: {printable(message)}", file=sys.stderr)


class Console:
    """Shows the progress of the conversion that fills `report`, and on exit its account."""

    def __init__(self, *, quiet: bool, verbose: bool) -> None:
        on_terminal = sys.stderr.isatty()
        self._shows_progress = on_terminal and not quiet and os.environ.get("TERM") != "dumb"
        self._most_problems = None if verbose or not on_terminal else _PROBLEMS_ON_A_TERMINAL
        self._quiet = quiet
        self._next_update = 0.0
        self.report = Report(on_progress=self._show_progress)

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self,
        kind: type[BaseException] | None,
        error: BaseException | None,
        traceback: TracebackType | None,
    ) -> None:
        if self._shows_progress:
            sys.stderr.write(_ERASE_LINE)
        if not self._quiet and not isinstance(error, KeyboardInterrupt):
            self._list_problems()
        if error is None:
            say(_summary(self.report))

    def _show_progress(self, activity: str) -> None:
        if self._shows_progress and (now := time.monotonic()) >= self._next_update:
            self._next_update = now + _SECONDS_BETWEEN_UPDATES
            sys.stderr.write(f"{_ERASE_LINE}idsd: {printable(activity)[:60]}")
            sys.stderr.flush()

    def _list_problems(self) -> None:
        shown = self.report.problems[: self._most_problems]
        sys.stderr.write("".join(f"{printable(str(problem))}\n" for problem in shown))
        if hidden := len(self.report.problems) - len(shown):
            say(f"and {hidden:,} more, which --verbose lists")


def _summary(report: Report) -> str:
    skipped = sum(problem.skipped for problem in report.problems)
    clauses = [f"{report.entries:,} {'entry' if report.entries == 1 else 'entries'}"]
    if skipped:
        clauses.append(f"{skipped:,} broken {'line' if skipped == 1 else 'lines'} skipped")
    if report.other_styles:
        clauses.append(f"{report.other_styles:,} left out as not of this style")
    if report.undivided:
        clauses.append(f"{report.undivided:,} left out as having no parts")
    return "; ".join(clauses)
