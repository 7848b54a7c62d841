"""Descriptions from `--han`, for the components that a table uses and does not describe."""

from collections.abc import Iterable, Mapping

from eids._characters import REGIONS, region_bit
from eids._forest import Forest, bundled_forest
from eids._limits import UNMETERED

from .sequences import Parts, parse


def components_from_han(
    used: Iterable[str], own: Mapping[str, Parts], style: str | None
) -> dict[str, Parts]:
    """The descriptions of `used` and of their parts in turn: the table's own, else those of han."""
    forest = bundled_forest("han")
    region = region_bit(style if style and style in REGIONS else None)
    found: dict[str, Parts] = {}
    pending = list(used)
    while pending:
        name = pending.pop()
        if name not in found:
            found[name] = own.get(name) or _description(forest, name, region, own)
            pending += found[name]
    return found


def _description(forest: Forest, name: str, region: int, own: Mapping[str, Parts]) -> Parts:
    if len(name) == 1:
        regions = forest.regions
        assert regions is not None
        entries = forest.entries_among(forest.with_head(ord(name), UNMETERED), True).tolist()
        for entry in sorted(entries, key=lambda each: not regions[each] & region):
            text = forest.description(entry)
            # What ㇯ takes away is no part, and han's {42} is not the table's.
            if not set("㇯≡<") & set(text):
                parts = parse(text)
                if not any(part[0] == "{" and part in own for part in parts):
                    return parts
    return (name,)
