"""Hits as values: what `search` sends, and what --heads, --json and --format print."""

import itertools
from collections.abc import Sequence
from typing import Any, NamedTuple

from eids._lazy import lazy_pattern
from eids._match import Hits, Line
from eids._syntax import UNWRAPPED, all_printable, printable, width

from .cook import cook_for
from .fields import Fields
from .raw import entry_texts
from .template import LOOKUP_FIELDS, Template

_SEPARATOR_DIGIT = 7
_MAX_INDENT = 40
_LATER_CONTROLS = lazy_pattern("[\x7f-\x9f\u2028\u2029]")  # which no recipe adds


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
        region: str | None,
        rule_names: Sequence[str],
        template: Template | None,
    ) -> None:
        self._recipe = recipe
        self._is_coloured = is_coloured
        self._region = region
        self._rule_names = rule_names
        self._template = template

    def heads(self, hits: Hits, origin: Origin) -> list[str]:
        return hits.forest.names(hits.entries)

    def entries(self, hits: Hits, origin: Origin, hides_controls: bool = False) -> list[str]:
        recipe = self._recipe
        if recipe is None and hits.forest.text:
            return entry_texts(hits.forest, hits.entries)
        digits = list(recipe or UNWRAPPED)
        digits[_SEPARATOR_DIGIT] = "1"
        cook = cook_for("".join(digits), self._is_coloured, hides_controls)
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
        if hits.fits is not None:
            found = self._records_of_lookup(hits, origin)
            for record, likeness in zip(found, hits.fits.likenesses, strict=False):
                record["likeness"] = likeness
            return found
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

    def _records_of_lookup(self, hits: Hits, origin: Origin) -> list[dict[str, Any]]:
        heads, entries = hits.forest.heads(hits.entries), self.entries(hits, origin)
        of = Fields(hits, self._region)
        columns = of.code(), of.strokes(), of.reading(), of.description(), of.fit(), of.parts()
        return [
            {
                "head": head,
                "entry": entry,
                "source": origin.name,
                "code": code,
                "strokes": strokes,
                "reading": reading,
                "description": description,
                "fit": fit,
                "parts": parts,
            }
            for head, entry, code, strokes, reading, description, fit, parts in zip(
                heads, entries, *columns, strict=True
            )
        ]

    def lines(self, hits: Hits, origin: Origin) -> list[str]:
        """The plain output of a lookup."""
        of = Fields(hits, self._region)
        is_by_sight = hits.fits and hits.fits.likenesses
        last = self._column(hits, origin, "likeness") if is_by_sight else of.fit()
        columns = of.code(), of.strokes(), of.reading(), of.description(), last
        rows = zip(self.heads(hits, origin), *columns, strict=True)
        return [
            f"{head}\t{code or ''}\t{strokes or ''}\t{reading or ''}\t{description}\t{fit or ''}"
            if head.isprintable() and description.isprintable()
            else "\t".join(all_printable([str(each or "") for each in row]))
            for row in rows
            for head, code, strokes, reading, description, fit in [row]
        ]

    def format(self, hits: Hits, origin: Origin, is_shown: bool = False) -> list[str]:
        """With `is_shown`, for a terminal: only the template and the recipe may add controls."""
        template = self._template
        assert template
        columns = {
            field: _bound(hits, field)
            if field in template.variables
            else self._column(hits, origin, field)
            for field in set(template.fields)
        }
        if is_shown:
            columns = {field: all_printable(column) for field, column in columns.items()}
            if "entry" in columns and self._recipe is not None:  # with our colours and indents
                cooked = self.entries(hits, origin, hides_controls=True)
                columns["entry"] = [
                    _LATER_CONTROLS.sub(lambda c: printable(c[0]), entry) for entry in cooked
                ]
        return template.lines(len(hits.entries), columns)

    def _column(self, hits: Hits, origin: Origin, field: str) -> list[str]:
        if field == "source":
            return [origin.name] * len(hits.entries)
        if field == "rule":
            return self.rules(hits)
        if field == "likeness":
            likenesses = hits.fits.likenesses if hits.fits else ()
            return [f"{each:.3f}" for each in likenesses] or [""] * len(hits.entries)
        if field == "parts":
            return list(map("".join, Fields(hits, self._region).parts()))
        if field in LOOKUP_FIELDS:
            return [str(value or "") for value in getattr(Fields(hits, self._region), field)()]
        return self.heads(hits, origin) if field == "head" else self.entries(hits, origin)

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


def lined_up(lines: list[str]) -> list[str]:
    """With spaces for the tabs, so that each column starts at one place."""
    rows = [line.split("\t") for line in lines]
    widths = [[width(cell) for cell in row[:-1]] for row in rows]
    widest = list(map(max, itertools.zip_longest(*widths, fillvalue=0)))
    return [
        "".join(
            cell + " " * (most - own + 2)
            for cell, own, most in zip(row, sizes, widest, strict=False)
        )
        + row[-1]
        for row, sizes in zip(rows, widths, strict=True)
    ]


def explanation_table(lines: list[Line]) -> str:
    rows = [("entries", "inside", "pattern")] + [
        (
            str(line.entries),
            str(line.inside),
            "  " * min(line.depth, _MAX_INDENT) + printable(line.part),
        )
        for line in lines
    ]
    return "".join(f"{entries:>7} {inside:>7}  {part}\n" for entries, inside, part in rows)
