"""Marks, from which a batch that loses its daemon can be carried on by another, exactly.

The client keeps the last mark, the patterns after it, and how much it has printed. The next daemon
answers those patterns again, and drops the output that the client has had.
"""

from typing import NamedTuple

import msgpack
import xxhash

from eids._errors import Error, UsageError
from eids._query import File, Input, Job
from idsc._wire import Message

from .lines import PatternLines
from .shell import Shell


class _Mark(NamedTuple):
    offset: int = 0  # in the patterns
    number: int = 0
    follows_return: bool = False
    out: int = 0
    err: int = 0
    said: list[bytes] = []  # noqa: RUF012
    has_failed: bool = False
    has_matched: bool = False
    sources: int = 0  # a hash of the files' versions
    patterns: list[int] = []  # where a file of patterns starts, and its version  # noqa: RUF012


class Marks:
    def __init__(self, job: Job, shell: Shell, message: Message) -> None:
        self.has_matched = False
        self._job = job
        self._shell = shell
        self._mark = mark = _read(message) if message.get("mark") else _Mark()
        self._is_given_up = False
        shell.versions = {}
        if message.get("mark"):
            shell.out.made, shell.out.had = mark.out, message["out"]
            shell.err.made, shell.err.had = mark.err, message["err"]
            shell.said = {said.decode(errors="surrogateescape") for said in mark.said}
            shell.has_failed, self.has_matched = mark.has_failed, mark.has_matched

    def start(self, opened: Input, lines: PatternLines) -> None:
        mark = self._mark
        lines.offset, lines.number, lines.follows_return = mark[:3]
        if isinstance(opened, File):
            version = [opened.status.st_ino, opened.status.st_size, opened.status.st_mtime_ns]
            start, *earlier = mark.patterns or [opened.offset, *version]
            if earlier != version:
                raise Error(f"the daemon stopped, and {opened.name} has changed since; try again")
            opened.offset = start + mark.offset
            self._mark = mark._replace(patterns=[start, *version])
        self.advance(lines)

    def advance(self, lines: PatternLines) -> None:
        """All lines read so far have been answered."""
        shell = self._shell
        if lines.offset is None:
            self._give_up()
            return
        self._mark = _Mark(
            *(lines.offset, lines.number, lines.follows_return, shell.out.made, shell.err.made),
            [said.encode(errors="surrogateescape") for said in shell.said],
            *(shell.has_failed, self.has_matched, self._mark.sources, self._mark.patterns),
        )
        self._send()

    def note_sources(self) -> None:
        """Before answers are made from them."""
        versions = sorted(
            (name, status.st_ino, status.st_size, status.st_mtime_ns)
            for name, status in (self._shell.versions or {}).items()
            if status and not name.endswith(".bvec")
        )
        sources = xxhash.xxh3_64_intdigest(ascii(versions).encode())
        if sources != self._mark.sources:
            if self._shell.out.had > self._shell.out.made:
                raise Error("the daemon stopped, and the sources have changed since; try again")
            self._mark = self._mark._replace(sources=sources)
            self._send()

    def _send(self) -> None:
        if self._job.kept or self._job.tally:  # a pipe is gone, and times differ
            self._give_up()
        elif not self._is_given_up:
            self._shell.post(mark=msgpack.packb(self._mark), used=self._mark.offset)

    def _give_up(self) -> None:
        if not self._is_given_up:
            self._is_given_up = True
            self._shell.post(mark=b"")


def _read(message: Message) -> _Mark:
    try:
        mark = _Mark(*msgpack.unpackb(message["mark"]))
        numbers = mark.offset, mark.out, mark.err, message["out"], message["err"], *mark.patterns
        if list(map(type, mark)) == list(map(type, _Mark())) and min(numbers) >= 0:
            return mark._replace(said=[b"" + said for said in mark.said])
    except (KeyError, TypeError, ValueError):
        pass
    raise UsageError("`mark` is not one that a daemon gave")
