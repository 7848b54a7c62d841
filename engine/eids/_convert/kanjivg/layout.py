"""Turn KanjiVG's stroke groups, which follow the order of writing, into a structure in space."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import groupby

from .. import writing
from ..expansion import is_one_component, verbatim
from ..sequences import SAME_AS, Parts, is_component
from . import strokes

# IDSgrep's KanjiVG dictionary also writes ? for strokes that have no name.
_UNNAMED = verbatim("?")
_OPERATOR_OF_ENCLOSER = {
    name: operator
    for operator, names in {
        "⿴": "囗行衣",
        "⿵": "門鬥冂几𠘨",
        "⿶": "凵",
        "⿷": "匚匸",
        "⿸": "厂广疒尸虍",
        "⿹": "勹气弋戈𢦏",
        "⿺": "⻌⻍辶廴",
    }.items()
    for name in names
}
# None leaves it to the encloser's shape.
_OPERATOR_OF_POSITION = {
    "tare": "⿸",
    "nyo": "⿺",
    "⿵A": "⿵",
    "⿶1": "⿶",
    "kamae": None,
    "kamae1": None,
}
_ROWS = {"⿰⿲": ("left", "middle", "right"), "⿱⿳": ("top", "middle", "bottom")}


@dataclass
class Group:
    """A group of strokes, or with `path` a single stroke.

    A component whose strokes are not written in one run is several groups, its fragments. They
    share a name and a `number`.
    """

    name: str = ""
    position: str = ""
    is_fragment: bool = False
    is_partial: bool = False
    number: str = ""
    starts_anew: bool = False
    path: str | None = None
    members: list["Group"] = field(default_factory=list)

    def walk(self) -> Iterator["Group"]:
        yield self
        for member in self.members:
            yield from member.walk()

    @cached_property
    def lines(self) -> list[strokes.Line]:
        if self.path is not None:
            return strokes.lines_of(self.path)
        return [line for member in self.members for line in member.lines]


def describe(character: Group) -> Parts:
    """The structure of a character, or () if it is only strokes."""
    members = _join_fragments(character.members)
    if not _has_names(members):
        return ()
    return _arrange(members)


def _has_names(groups: list[Group]) -> bool:
    return any(inner.name for group in groups for inner in group.walk())


def _component(group: Group) -> Parts:
    members = _join_fragments(group.members)
    if not _has_names(members):
        if not group.name:
            return (_UNNAMED,)
        # A plain name is expanded from its own entry, which would overstate a partial shape.
        is_whole = is_component(group.name) and not (group.is_partial or group.is_fragment)
        return (group.name if is_whole else verbatim(writing.leaf(group.name)),)
    inside = _arrange(members)
    if not group.name:
        return inside
    if is_one_component(inside):
        # The 亻 that begins the 攸 of 修 is a 亻, and no 攸.
        if group.is_fragment or members[0].name == group.name:
            return inside
        inside = (verbatim(writing.functor(SAME_AS, 1)), *inside)
    return (verbatim(writing.inner_head(group.name)), *inside)


def _join_fragments(members: list[Group]) -> list[Group]:
    """`members`, with sibling fragments made one and each run of loose strokes made a group."""
    joined: list[Group] = []
    begun: dict[tuple[str, str], int] = {}
    for member in _lift_enclosers([_unwrap(member) for member in members]):
        key = member.name, member.number
        if member.is_fragment and key in begun and not member.starts_anew:
            first = joined[begun[key]]
            # Fragments on opposite sides say nothing of where the whole lies.
            agreed = first.position == member.position or first.position in _OPERATOR_OF_POSITION
            joined[begun[key]] = replace(
                first,
                members=first.members + member.members,
                position=first.position if agreed else "",
                is_fragment=False,
            )
            continue
        if member.is_fragment:
            begun[key] = len(joined)
        joined.append(member)
    runs = groupby(joined, key=lambda member: member.path is not None)
    return [
        group for loose, run in runs for group in ([Group(members=list(run))] if loose else run)
    ]


def _unwrap(group: Group) -> Group:
    while not group.name and len(group.members) == 1 and group.members[0].path is None:
        group = replace(group.members[0], position=group.position or group.members[0].position)
    return group


def _lift_enclosers(members: list[Group]) -> list[Group]:
    """Open a nameless group that hides the rest of an encloser: 裏 is 衣 above (里 and 衣)."""
    split = {m.name for m in members if m.is_fragment and m.name in _OPERATOR_OF_ENCLOSER}
    lifted = []
    for member in members:
        hides = not member.name and any(m.is_fragment and m.name in split for m in member.members)
        lifted += member.members if hides else [member]
    return lifted


def _arrange(members: list[Group]) -> Parts:
    if len(members) == 1:
        return _component(members[0])
    operator, groups = (
        _by_enclosing_position(members)
        or _by_row_positions(members)
        or _by_known_encloser(members)
        or _by_gaps(members)
        or ("⿻", [members[:1], members[1:]])
    )
    return (operator, *(part for group in groups for part in _arrange(group)))


# An operator, and the members that make up each of its operands.
_Layout = tuple[str, list[list[Group]]]


def _lines(members: list[Group]) -> list[strokes.Line]:
    return [line for member in members for line in member.lines]


def _by_enclosing_position(members: list[Group]) -> _Layout | None:
    outer = next((m for m in members if m.position in _OPERATOR_OF_POSITION), None)
    if outer is None:
        return None
    frame = [m for m in members if m.position in (outer.position, "kamae2")]
    inner = [m for m in members if m.position not in (outer.position, "kamae2")]
    if not inner:
        return None
    operator = (
        _OPERATOR_OF_POSITION[outer.position]
        or _OPERATOR_OF_ENCLOSER.get(outer.name)
        or strokes.enclosure(_lines(frame), _lines(inner))
        or "⿴"
    )
    return operator, [frame, inner]


def _by_row_positions(members: list[Group]) -> _Layout | None:
    """A row in which every member has its place, or one of just two has."""
    for operators, order in _ROWS.items():
        if len(members) == 2 and (members[0].position, members[1].position) in (
            (order[0], ""),
            ("", order[2]),
        ):
            return operators[0], [members[:1], members[1:]]
        if all(member.position in order for member in members):
            places = [[m for m in members if m.position == place] for place in order]
            if len(filled := [place for place in places if place]) > 1:
                return operators[len(filled) - 2], filled
    return None


def _by_known_encloser(members: list[Group]) -> _Layout | None:
    """Older data often gives no position for the frame of 国 or 問."""
    for outer, inner in ((members[0], members[1:]), (members[-1], members[:-1])):
        operator = _OPERATOR_OF_ENCLOSER.get(outer.name)
        if operator and not outer.is_fragment and strokes.holds(outer.lines, _lines(inner)):
            return operator, [[outer], inner]
    return None


def _by_gaps(members: list[Group]) -> _Layout | None:
    """Where the data gives no positions, the drawing may still show a row or a stack."""
    gaps = [
        (strokes.separation(_lines(members[:cut]), _lines(members[cut:]), axis), axis, cut)
        for cut in range(1, len(members))
        for axis in (0, 1)
    ]
    widest, axis, cut = max(gaps)
    if widest < strokes.APART:
        return None
    operators = list(_ROWS)[axis]
    cuts = [cut for gap, along, cut in gaps if along == axis and gap >= strokes.APART]
    if len(cuts) == 2:
        return operators[1], [members[: cuts[0]], members[cuts[0] : cuts[1]], members[cuts[1] :]]
    return operators[0], [members[:cut], members[cut:]]
