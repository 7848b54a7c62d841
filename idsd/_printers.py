"""The sinks of the command line: one for each kind of output."""

import json
import re
from typing import Any

from eids._cook import Cooked, cook_for
from eids._errors import Error
from eids._raw import raw_blocks, raw_entries
from eids._search import Hits
from eids._spelling import UNWRAPPED
from idsd._errors import fields_of
from idsd._language import Query
from idsd._render import Renderer
from idsd._shell import BLOCK_BYTES, Shell, encoded
from idsd._sink import Origin, Sink

_to_json = json.JSONEncoder(ensure_ascii=False, check_circular=False).encode
_CONTROL, _CONTROL_OR_SPACE = re.compile("[\0-\x1f]"), re.compile("[\0- ]")


class Printer(Sink):
    """Prints nothing, as -q does. `query` is None for a batch's bad pattern."""

    def __init__(self, shell: Shell, query: Query | None) -> None:
        super().__init__(shell)
        self._shell = shell
        self._in_batch = shell.settings.batch is not None
        self._query = query

    def _renderer(self) -> Renderer:
        assert self._query
        return Renderer(self._shell.settings, self._query)

    async def flush(self) -> None:
        await self._shell.flush()

    async def begin(self, text: str | None) -> None:
        """Before the hits of the pattern with this text."""

    async def end(self, error: Error | None) -> None:
        """After them. In a batch, every answer is closed, even one that failed."""

    async def end_answer(self) -> None:
        """After the statistics too."""


class _Count(Printer):
    async def end(self, error: Error | None) -> None:
        if self._in_batch or not error:
            await self._shell.write(b"%d\n" % self.total)


class _Lines(Printer):
    """Output of any number of lines, which a form feed closes in a batch."""

    block = 1000
    _ends_in_newline = True

    async def emit(self, items: list[Any]) -> None:
        await self._write(b"".join(items))

    async def _write(self, data: bytes | memoryview) -> None:
        if data:
            self._ends_in_newline = data[-1] == 0x0A
            await self._shell.write(data)

    async def end_answer(self) -> None:
        if self._in_batch:
            await self._shell.write(b"\f\n" if self._ends_in_newline else b"\n\f\n")


class _Formatted(_Lines):
    def render(self, hits: Hits, origin: Origin) -> list[bytes]:
        return [encoded(line + "\n") for line in self._renderer().format(hits, origin)]


class _Entries(_Lines):
    """Raw where the source has a text and no recipe is chosen; otherwise cooked."""

    block = 4096
    _column = 0
    _awaits_line_end = False  # a stream's chunk ended with a hit, whose text may go on

    def _is_raw(self, hits: Hits) -> bool:
        return self._shell.settings.recipe is None and hits.forest.text is not None

    def _prefixes(self, hits: Hits, origin: Origin) -> list[list[str]]:
        """For each rule, or for all hits, the names that stand before an entry."""
        names = [origin.name] if origin.is_shown else []
        if hits.rules is None or not self._query:
            return [names]
        return [[*names, rule] for rule in self._query.plan.rule_names]

    async def take(self, hits: Hits, origin: Origin) -> None:
        if not self._is_raw(hits):
            await super().take(hits, origin)
            return
        if origin.is_shown or hits.rules is not None:
            self.microseconds_a_hit = 0.3
            shown = min(len(hits.entries), self._most - self.total)
            await super().take(hits, origin)
        else:
            shown = self._count(len(hits.entries)).stop
            for block in raw_blocks(hits.forest, hits.entries[:shown], BLOCK_BYTES):
                await self._write(block)
        last = hits.entries.item(shown - 1) if shown > 0 and hits.rules is None else None
        self._awaits_line_end = last == hits.forest.entry_count - 1

    async def continue_entry(self, whitespace: bytes | None) -> None:
        if whitespace is None:
            self._awaits_line_end = False
        elif self._awaits_line_end:
            await self._write(whitespace)

    def wants_more_of_stream(self) -> bool:
        return not self.is_full() or (self._awaits_line_end and not self._ends_in_newline)

    def render_run(self, hits: Hits, origin: Origin) -> list[bytes]:
        if not self._is_raw(hits):
            return [self._cook(hits, origin).text]
        texts = raw_entries(hits.forest, hits.entries)
        prefixes = [self._raw_prefix(names) for names in self._prefixes(hits, origin)]
        if hits.rules is None:
            return [prefixes[0], prefixes[0].join(texts)]
        return [prefixes[r] + _ended(t) for r, t in zip(hits.rules.tolist(), texts, strict=True)]

    def render(self, hits: Hits, origin: Origin) -> list[bytes]:
        if not self._is_raw(hits):
            return self._cook(hits, origin).apart()
        if hits.rules is not None:
            return self.render_run(hits, origin)
        prefix = self._raw_prefix(self._prefixes(hits, origin)[0])
        return [prefix + _ended(text) for text in raw_entries(hits.forest, hits.entries)]

    def _raw_prefix(self, names: list[str]) -> bytes:
        return cook_for(UNWRAPPED, False).prefix(names).text

    def _cook(self, hits: Hits, origin: Origin) -> Cooked:
        settings = self._shell.settings
        cook = cook_for(settings.recipe or UNWRAPPED, settings.is_coloured)
        prefixes = [cook.prefix(names) for names in self._prefixes(hits, origin) if names]
        prefix_of = 0 if hits.rules is None else hits.rules
        cooked = cook.cook(hits.forest, hits.entries, prefixes, prefix_of, self._column)
        self._column = cooked.column
        return cooked


def _ended(entry: bytes) -> bytes:
    """A file's last entry may lack a newline, and sorting or rules put others after it."""
    return entry if entry[-1] <= 0x20 else entry + b"\n"


class _Heads(Printer):
    block = 4096
    microseconds_a_hit = 0.3
    _has_printed = False

    def render(self, hits: Hits, origin: Origin) -> list[str]:
        renderer = self._renderer()
        heads = renderer.heads(hits, origin)
        separators = _CONTROL_OR_SPACE if self._in_batch else _CONTROL
        if separators.search("".join(heads)):
            heads = [separators.sub(lambda found: f"\\x{ord(found[0]):02X}", h) for h in heads]
        if hits.rules is None:
            return heads
        return [f":{rule}:{head}" for rule, head in zip(renderer.rules(hits), heads, strict=True)]

    async def emit(self, items: list[Any]) -> None:
        if self._in_batch:
            await self._shell.write(encoded(" " * self._has_printed + " ".join(items)))
            self._has_printed = True
        else:
            await self._shell.write(encoded("\n".join(items) + "\n"))

    async def end(self, error: Error | None) -> None:
        if self._in_batch:
            await self._shell.write(b"\n")


class _Records(Printer):
    block = 500
    microseconds_a_hit = 5.0
    _has_printed = False

    def render(self, hits: Hits, origin: Origin) -> list[dict[str, Any]]:
        return self._renderer().records(hits, origin)

    async def _write(self, text: str) -> None:
        # A file name that is not UTF-8 becomes JSON's own escapes.
        await self._shell.write(text.encode(errors="backslashreplace"))

    async def begin(self, text: str | None) -> None:
        if self._in_batch:
            await self._write(f'{{"pattern": {_to_json(text)}, "hits": [')

    async def emit(self, items: list[Any]) -> None:
        if self._in_batch:
            await self._write(", " * self._has_printed + _to_json(items)[1:-1])
            self._has_printed = True
        else:
            await self._write("\n".join(map(_to_json, items)) + "\n")

    async def end(self, error: Error | None) -> None:
        if self._in_batch:
            failure = f', "error": {_to_json(fields_of(error))}' if error else ""
            await self._write(f'], "count": {self.total}{failure}}}\n')


_PRINTERS = {
    "entries": _Entries,
    "heads": _Heads,
    "count": _Count,
    "records": _Records,
    "format": _Formatted,
    "explain": _Lines,
}


def printer_for(shell: Shell, query: Query | None) -> Printer:
    return (Printer if shell.settings.quiet else _PRINTERS[shell.settings.output])(shell, query)
