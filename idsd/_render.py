"""Hits as values: what `search` sends, and what --heads, --json and --format print."""

import itertools
from typing import Any

from eids._cook import cook_for
from eids._raw import entry_texts
from eids._search import Hits
from eids._spelling import UNWRAPPED
from idsd._language import Query
from idsd._settings import Settings
from idsd._sink import Origin

_SEPARATOR_DIGIT = 7


class Renderer:
    """Each method gives one value for each hit."""

    def __init__(self, settings: Settings, query: Query) -> None:
        self._settings = settings
        self._query = query

    def heads(self, hits: Hits, origin: Origin) -> list[str]:
        return hits.forest.names(hits.entries)

    def entries(self, hits: Hits, origin: Origin) -> list[str]:
        recipe = self._settings.recipe
        if recipe is None and hits.forest.text:
            return entry_texts(hits.forest, hits.entries)
        digits = list(recipe or UNWRAPPED)
        digits[_SEPARATOR_DIGIT] = "1"
        cook = cook_for("".join(digits), self._settings.is_coloured)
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
        template, count = self._query.template, len(hits.entries)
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
        names = self._query.plan.rule_names
        return [names[rule] for rule in hits.rules.tolist()]


def _bound(hits: Hits, variable: str) -> list[str]:
    """Empty where the variable stayed unbound."""
    nodes = (hits.bindings or {}).get(variable)
    if nodes is None:
        return [""] * len(hits.entries)
    names = iter(hits.forest.names(nodes.compress(nodes >= 0)))
    return [next(names) if node >= 0 else "" for node in nodes.tolist()]
