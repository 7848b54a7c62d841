"""Write entries whose components are replaced, recursively, by their own descriptions."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from . import writing
from .job import Place, Report
from .sequences import SAME_AS, Parts, arity, name_of

# Real entries stay under 1,000 characters, but a few dozen rows that each double the one
# before would fill the disk.
LONGEST_EXPANSION = 20_000
_VERBATIM = "\0"


class Description(NamedTuple):
    parts: Parts
    place: Place


def define(
    characters: dict[str, Description], character: str, description: Description, report: Report
) -> None:
    """The later description wins. Across files that is how one corrects a database; within a
    file it is probably a slip."""
    earlier = characters.get(character, description)
    if earlier.parts != description.parts and earlier.place.file == description.place.file:
        report.note(description.place, f"replaces the {character} of line {earlier.place.line}")
    characters[character] = description


def verbatim(eids: str) -> str:
    """A part that is EIDS already, for what an IDS cannot say."""
    return _VERBATIM + eids


def expanded_entries(
    characters: Mapping[str, Description],
    report: Report,
    components: Mapping[str, Description] | None = None,
) -> Iterator[str]:
    """One line for each of `characters`, sorted by head.

    `components` holds the descriptions to use inside other characters, where they differ.
    """
    described = {**characters, **(components or {})}
    used = {part for parts, _ in (*characters.values(), *described.values()) for part in parts}
    expander = Expander({name: parts for name, (parts, _) in described.items() if name in used})
    for character in sorted(characters, key=name_of):
        parts, place = characters[character]
        body = expander.body(character, parts)
        if not body:
            report.note(place, f"{character} is too large to expand, and is written as it stands")
            body = _prefix(parts) + "".join(map(_unexpanded, parts))
        report.count_entry()
        yield f"{writing.entry_head(name_of(character))}{body}\n"


def _unexpanded(part: str) -> str:
    if part[0] == _VERBATIM:
        return part[1:]
    children = arity(part)
    return writing.functor(name_of(part), children) if children else writing.leaf(name_of(part))


def is_one_component(parts: Parts) -> bool:
    """Then it needs a functor above it to get another name, since a node has only one head."""
    return len(parts) == 1 or parts[0].startswith(_VERBATIM + "<")


def _prefix(parts: Parts) -> str:
    return writing.functor(SAME_AS, 1) if is_one_component(parts) else ""


class Expander:
    def __init__(self, descriptions: Mapping[str, Parts]) -> None:
        used = {part for parts in descriptions.values() for part in parts}
        self._divisible = {name: parts for name, parts in descriptions.items() if parts != (name,)}
        # The EIDS of every part that reads the same wherever it occurs.
        self._settled = {part: _unexpanded(part) for part in used - self._divisible.keys()}
        self._settle_from_the_leaves_up()

    def _settle_from_the_leaves_up(self) -> None:
        """Settle all components but those that lead into a cycle or grow too large."""
        waiting = {
            name: set(parts).difference(self._settled) for name, parts in self._divisible.items()
        }
        users = defaultdict(list)
        for name, needed in waiting.items():
            for part in needed:
                users[part].append(name)
        ready = [name for name, needed in waiting.items() if not needed]
        while ready:
            name = ready.pop()
            body = self.expand(name, self._divisible[name])
            if body is None:
                continue
            self._settled[name] = writing.inner_head(name_of(name)) + body
            for user in users[name]:
                waiting[user].remove(name)
                if not waiting[user]:
                    ready.append(user)

    def body(self, character: str, parts: Parts) -> str:
        return ";" if parts == (character,) else self.expand(character, parts) or ""

    def expand(self, character: str, parts: Parts) -> str | None:
        """The EIDS of `parts`, or None if too long. A component inside itself stays a leaf."""
        pieces = [_prefix(parts)]
        length = 0
        path = {character: iter(parts)}
        while path:
            for part in next(reversed(path.values())):
                piece = self._settled.get(part)
                descends = piece is None and part not in path and part in self._divisible
                if descends:
                    piece = writing.inner_head(name_of(part)) + _prefix(self._divisible[part])
                    path[part] = iter(self._divisible[part])
                pieces.append(piece or _unexpanded(part))
                length += len(pieces[-1])
                if length > LONGEST_EXPANSION:
                    return None
                if descends:
                    break
            else:
                path.popitem()
        return "".join(pieces)
