"""Makes a tree of parts whose places were said one by one: 左边木，右上立，右下日."""

from collections.abc import Iterator
from operator import itemgetter
from typing import NamedTuple

from eids._lookup import ENCLOSED, UNKNOWN, UNSAID

from ..habits import usual_place
from ..places import ABOVE, BESIDE, BOTTOM, INSIDE, LEFT, MIDDLE, OUTSIDE, RIGHT, TOP
from ..sketch import Join, Sketch, joined, likeliest_rows
from .words import EITHER_SIDE, TRIANGLE

Trees = list[tuple[Sketch, int]]  # with their doubts, least first

_AXES = {BESIDE: LEFT + RIGHT, ABOVE: TOP + BOTTOM, ENCLOSED: OUTSIDE + INSIDE}
_AXIS_OF = {place: axis for axis, places in _AXES.items() for place in places}
_LATER_AXIS, _SHARED_PLACE, _LOOSE, _UNUSED_PLACE = 3, 4, 6, 12
_OTHER_SIDE, _UNUSUAL_SIDE = 6, 30
_MOST_TREES = 3
_MOST_PLACED = 9  # with more, only the axis that was said first is tried


class Clause(NamedTuple):
    part: Sketch
    said: str = ""  # places, the outermost first
    implied: str = ""  # by its name

    @property
    def places(self) -> str:
        if not self.implied:
            return self.said
        is_settled = any(_AXIS_OF.get(each) == _AXIS_OF.get(self.implied) for each in self.said)
        return self.said if is_settled else self.said + self.implied

    def place_on(self, axis: str) -> str:
        return next((place for place in self.places if place in _AXES[axis] + MIDDLE), "")

    def on_side(self, side: str) -> "Clause":
        part, said, implied = self
        return Clause(part, said.replace(EITHER_SIDE, side), implied.replace(EITHER_SIDE, side))

    def within(self, place: str) -> "Clause":
        """As it is once that place is taken."""
        is_spent = _AXIS_OF.get(self.implied) == _AXIS_OF.get(place)
        return Clause(self.part, self.said.replace(place, "", 1), "" if is_spent else self.implied)


def _best(trees: Trees) -> Trees:
    return sorted(trees, key=itemgetter(1))[:_MOST_TREES]


def in_layout(axis: str, parts: list[Sketch]) -> Sketch:
    if axis in (TRIANGLE, ENCLOSED):  # one part is over the others, or round them
        outer, inner = (ABOVE, BESIDE) if axis == TRIANGLE else (ENCLOSED, UNSAID)
        return Join(outer, (parts[0], joined(inner, parts[1:])))
    return Join(axis, tuple(parts))


def arranged(clauses: list[Clause], axis: str = "") -> Trees:
    """`axis` is for parts whose layout was said, though not their places."""
    if len(clauses) == 1:
        part, said, _ = clauses[0]
        if not said:
            return [(part, 0)]
        clauses = [*clauses, Clause(UNKNOWN)]
    if axis and not any(clause.places for clause in clauses):
        return [(in_layout(axis, [clause.part for clause in clauses]), 0)]
    ways = likeliest_rows(_sided(clauses), 2)
    return _best([(tree, doubt + more) for each, doubt in ways for tree, more in _trees([*each])])


def _sided(clauses: list[Clause]) -> Iterator[list[tuple[Clause, int]]]:
    """旁 and 旁边 do not say which side. The first that is named is most often on the left."""
    taken = {place for clause in clauses for place in clause.places[:1]}
    for index, clause in enumerate(clauses):
        sides = [("", 0)]
        if EITHER_SIDE in clause.said:
            sides = [(RIGHT, 0), (LEFT, _OTHER_SIDE)] if index else [(LEFT, 0), (RIGHT, 0)]
        elif clause.implied == EITHER_SIDE:
            sides = [(LEFT, 0), (RIGHT, 0 if index else _UNUSUAL_SIDE)]
            if usual_place(clause.part) == RIGHT:
                sides = [(RIGHT, 0), (LEFT, _OTHER_SIDE)]
        if len(sides) > 1 and (free := [way for way in sides if way[0] not in taken]):
            sides = free if len(free) > 1 else [(free[0][0], 0)]
        taken.add(sides[0][0])
        yield [(clause.on_side(side), doubt) for side, doubt in sides]


def _trees(clauses: list[Clause]) -> Trees:
    unused = sum(_UNUSED_PLACE for clause in clauses if clause.said)
    if len(clauses) == 1:
        return [(clauses[0].part, unused)]
    axes = list(dict.fromkeys(_AXIS_OF[p] for c in clauses for p in c.places if p != MIDDLE))
    trees = [
        (tree, doubt + _LATER_AXIS * order)
        for order, axis in enumerate(axes[: 1 if len(clauses) > _MOST_PLACED else None])
        for tree, doubt in _along(axis, clauses)
    ]
    if not axes and any(MIDDLE in clause.said for clause in clauses):
        trees = _round_the_middle(clauses)
    if not (trees := _best(trees)):
        return [(Join(UNSAID, tuple(clause.part for clause in clauses)), unused)]
    return [tree for tree in trees if tree[1] <= trees[0][1] + _LOOSE]


def _round_the_middle(clauses: list[Clause]) -> Trees:
    middle = joined(UNSAID, [clause.part for clause in clauses if MIDDLE in clause.said])
    around = [clause.part for clause in clauses if MIDDLE not in clause.said]
    if not around:
        return []
    anyhow = Join(UNSAID, (*around, middle))
    if len(around) == 2:
        row = around[0], middle, around[1]
        return [(Join(BESIDE, row), 0), (Join(ABOVE, row), 0), (anyhow, _LOOSE)]
    # What is in the middle of a character may be inside it, across it, or between its halves.
    return [(Join(ENCLOSED, (joined(UNSAID, around), middle)), 0), (anyhow, _LOOSE)]


def _along(axis: str, clauses: list[Clause]) -> Trees:
    """The trees whose outermost division is this one."""
    first, last = _AXES[axis][0], _AXES[axis][1]
    own_places = [clause.place_on(axis) for clause in clauses]
    if axis == ENCLOSED:
        own_places = [INSIDE if place == MIDDLE else place for place in own_places]
    slots: dict[str, list[list[Clause]]] = {first: [], MIDDLE: [], last: []}
    said = [clause.said for clause in clauses if clause.said]
    if axis == ENCLOSED and len(said) == 1 and INSIDE not in own_places and said[0] in _AXIS_OF:
        # What is below 广, or on top of 辶, is inside it.
        pairs = zip(clauses, own_places, strict=True)
        clauses = [clause if own else clause._replace(said="") for clause, own in pairs]
    doubt = 0
    for index, (clause, own) in enumerate(zip(clauses, own_places, strict=True)):
        place = own or _place_for(index, own_places, axis, bool(clause.said))
        groups = slots[place]
        doubt += _UNUSED_PLACE * bool(place == MIDDLE and not own and clause.implied)
        if own:
            clause = clause.within(clause.place_on(axis))
        is_nested = groups and any(each.said for each in groups[-1])
        if groups and (not own or axis == ENCLOSED or clause.said or is_nested):
            doubt += _SHARED_PLACE * (not own and place in own_places and not is_nested)
            groups[-1].append(clause)
        else:
            # Of two that are both above a third, the later one is further out.
            is_further = place == first and clauses[index].said and not own_places[0]
            groups.insert(0 if is_further else len(groups), [clause])
    if len(groups := [group for slot in slots.values() for group in slot]) < 2:
        return []
    rows = likeliest_rows(map(_trees, groups), _MOST_TREES)
    return [(_joined_along(axis, row), doubt + more) for row, more in rows]


def _place_for(index: int, places: list[str], axis: str, has_another: bool) -> str:
    """For a part with no place on this axis: a free one, or else that of its neighbour."""
    before, after = (next(filter(None, run), "") for run in (places[index::-1], places[index:]))
    if free := [place for place in _AXES[axis] if place not in places]:
        return before if before and not places[0] else free[0]  # those that came first took it
    is_one_of_several = has_another and not all(places[index - 1 : index + 2 : 2])
    is_between = not before or (after not in ("", before) and is_one_of_several)
    return MIDDLE if is_between and axis != ENCLOSED and MIDDLE not in places else before or after


def _joined_along(axis: str, row: tuple[Sketch, ...]) -> Sketch:
    if axis == ENCLOSED:
        # People also say "inside" of a roof, and of a radical at the side.
        axis = {TOP: ABOVE, LEFT: BESIDE}.get(usual_place(row[0]), axis)
        return Join(axis, (row[0], joined(UNSAID, row[1:])))
    return Join(axis, row)
