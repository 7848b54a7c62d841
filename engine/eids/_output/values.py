"""Hits as values: what `search` sends, and what --heads, --json and --format print."""

import itertools
from collections.abc import Sequence
from typing import Any, NamedTuple

from eids._match import Hits, Line
from eids._syntax import UNWRAPPED

from .cook import cook_for
from .raw import entry_texts
from .template import Template

_SEPARATOR_DIGIT = 7
_MAX_INDENT = 40


class Origin(NamedTuple):
    """The source of some hits."""

    name: str
    is_shown: bool  # as a prefix


class Renderer:
    """Each method gives one value for each hit."""

    def __init__(
        self,
        recipe: str | None,
        is_coloured: bool,
        rule_names: Sequence[str],
        template: Template | None,
    ) -> None:
        self._recipe = recipe
        self._is_coloured = is_coloured
        self._rule_names = rule_names
        self._template = template

    def heads(self, hits: Hits, origin: Origin) -> list[str]:
        return hits.forest.names(hits.entries)

    def entries(self, hits: Hits, origin: Origin) -> list[str]:
        recipe = self._recipe
        if recipe is None and hits.forest.text:
            return entry_texts(hits.forest, hits.entries)
        digits = list(recipe or UNWRAPPED)
        digits[_SEPARATOR_DIGIT] = "1"
        cook = cook_for("".join(digits), self._is_coloured)
        return [text[:-1].decode() for text in cook.cook(hits.forest, hits.entries).apart()]

    def trees(self, hits: Hits, origin: Origin) -> list[list[tuple[str | None, str, int]]]:
        """Flat, in preorder: msgpack readers refuse the nesting of a deep tree."""
        forest = hits.forest
        nodes, _ = forest.walk(hits.entries)
        labels = forest.label[nodes]
        functors, arities = forest.strings.texts(labels >> 2), (labels & 3).tolist()
        described = zip(forest.heads(nodes), functors, arities, strict=True)
        return [list(itertools.islice(described, n)) for n in forest.size[hits.entries].tolist()]

    def records(self, hits: Hits, origin: Origin) -> list[dict[str, Any]]:
        records: list[dict[str, Any]] = [
            {"head": head, "entry": entry, "source": origin.name}
            for head, entry in zip(
                hits.forest.heads(hits.entries), self.entries(hits, origin), strict=True
            )
        ]
        if hits.rules is not None:
            for record, rule in zip(records, self.rules(hits), strict=True):
                record["rule"] = rule
        if hits.bindings is not None:
            bound = {name: _bound(hits, name) for name in sorted(hits.bindings)}
            for row, record in enumerate(records):
                record["bindings"] = {name: each[row] for name, each in bound.items() if each[row]}
        return records

    def format(self, hits: Hits, origin: Origin) -> list[str]:
        template, count = self._template, len(hits.entries)
        assert template

        def column(field: str) -> list[str]:
            if field in template.variables:
                return _bound(hits, field)
            if field == "source":
                return [origin.name] * count
            if field == "rule":
                return self.rules(hits)
            return self.heads(hits, origin) if field == "head" else self.entries(hits, origin)

        return template.lines(count, {field: column(field) for field in set(template.fields)})

    def rules(self, hits: Hits) -> list[str]:
        if hits.rules is None:
            return [""] * len(hits.entries)
        return [self._rule_names[rule] for rule in hits.rules.tolist()]


def _bound(hits: Hits, variable: str) -> list[str]:
    """Empty where the variable stayed unbound."""
    nodes = (hits.bindings or {}).get(variable)
    if nodes is None:
        return [""] * len(hits.entries)
    names = iter(hits.forest.names(nodes.compress(nodes >= 0)))
    return [next(names) if node >= 0 else "" for node in nodes.tolist()]


def explanation_table(lines: list[Line]) -> str:
    rows = [("entries", "inside", "pattern")] + [
        (str(line.entries), str(line.inside), "  " * min(line.depth, _MAX_INDENT) + line.part)
        for line in lines
    ]
    return "".join(f"{entries:>7} {inside:>7}  {part}\n" for entries, inside, part in rows)
