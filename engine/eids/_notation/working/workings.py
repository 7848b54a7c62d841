"""Works a sketch out on a source's descriptions, so that the search meets only shapes."""

from functools import cached_property
from operator import itemgetter

from eids._limits import MAX_PARTS
from eids._lookup import UNKNOWN, UNSAID, Components, Layout, OneOf, Part, Reading, Shape, parts_of
from eids._syntax import Problem

from ..habits import head_of, laid_out
from ..names import likeliest, one_of
from ..places import PLACE_NAMES
from ..sketch import (
    LEAF,
    Edit,
    Either,
    Form,
    Join,
    Restroked,
    Side,
    Sketch,
    Ways,
    likeliest_rows,
    too_many_parts,
)
from ..spelled import spelled_shape
from .cutting import Cutter, best, filled
from .relatives import ANY_STROKE, forms_of_kind, with_one_stroke, with_parts_in_form

_MOST_WAYS = 3  # each costs a search
_MOST_DOUBT = 12  # of a way to do a sum, above the best way's
_BY_ITS_PARTS = 4  # where a table of whole characters is the surer way
_MOST_WHOLES = 24  # of the characters that have one name

Step = Side | Edit | Form | Restroked


class UnworkableError(Exception):
    """A sum that cannot be done.

    It is sure unless the source may just not take the character far enough apart.
    """

    def __init__(self, code: str, step: Step, *values: str, is_sure: bool = False) -> None:
        self.problem = Problem(code, step.position, step.position + step.length, values)
        self.is_sure = is_sure


def _from_zero(ways: Ways) -> Ways:
    """How deep a part lay says which way is the likeliest, but is no doubt about the text."""
    ways = [way for way in ways if UNKNOWN not in parts_of(way[0])] or ways
    least = min(doubt for _, doubt in ways)
    return [(shape, doubt - least) for shape, doubt in ways if doubt - least <= _MOST_DOUBT]


def _as_one_name(ways: Ways) -> Ways:
    """Components that are left of many characters take one search, as one named part."""
    costs = {
        shape.head: doubt
        for shape, doubt in sorted(ways, key=itemgetter(1), reverse=True)
        if isinstance(shape, Part) and len(shape.head) == 1
    }
    if len(costs) < 2:
        return ways
    named = one_of("|".join(sorted(costs, key=costs.__getitem__)), costs)
    return [(named, 0), *(way for way in ways if isinstance(way[0], Layout))]


class Workings:
    """For the drafts of one text."""

    def __init__(self, components: Components, is_literal: bool) -> None:
        self._components = components
        self._is_literal = is_literal
        self._done: dict[int, Ways | UnworkableError] = {}  # by id: ways share their parts
        self._made: list[Sketch] = []  # kept, so that no id is used again
        self.warnings: list[Problem] = []
        self.added_strokes = 0

    @cached_property
    def _cutter(self) -> Cutter:
        return Cutter(self._components, self._is_literal)

    def ways(self, sketch: Sketch) -> Ways:
        """Raises UnworkableError, or LimitError."""
        if isinstance(sketch, LEAF):
            return [(sketch, 0)]
        if (ways := self._done.get(id(sketch))) is None:
            try:
                ways = best(self._all_ways(sketch), _MOST_WAYS)
                for shape, _ in ways:
                    if len(parts_of(shape)) > MAX_PARTS:
                        raise too_many_parts()
            except UnworkableError as error:
                ways = error
            self._done[id(sketch)] = ways
        if isinstance(ways, UnworkableError):
            raise ways
        return ways

    def strokes(self, sketch: Sketch) -> int:
        """Of the likeliest way. An unknown part has none."""
        if isinstance(sketch, Restroked):
            return self.strokes(sketch.whole) + sketch.change
        if isinstance(sketch, Join):
            return sum(map(self.strokes, sketch.parts))
        if isinstance(sketch, Either) and not sketch.stops_at_one:
            return self.strokes(sketch.ways[0][0])
        heads = filter(None, map(head_of, parts_of(self.ways(sketch)[0][0])))
        return sum(map(self._components.strokes, heads))

    def _all_ways(self, sketch: Join | Either | Step) -> Ways:
        if isinstance(sketch, Join):
            return self._joined(sketch)
        if isinstance(sketch, Either):
            return self._any(sketch)
        if isinstance(sketch, Form):
            return self._in_form(sketch)
        if isinstance(sketch, Restroked):
            return self._restroked(sketch)
        ways = self._side(sketch) if isinstance(sketch, Side) else self._edited(sketch)
        is_named = any(isinstance(whole, OneOf) for whole, _ in self.ways(sketch.whole))
        return _as_one_name(_from_zero(ways)) if is_named else _from_zero(ways)

    def _joined(self, join: Join) -> Ways:
        if len(leaves := [p for p in join.parts if isinstance(p, LEAF)]) == len(join.parts):
            return laid_out(join.operator, tuple(leaves))
        return [
            (shape, doubt + more)
            for row, doubt in likeliest_rows(map(self.ways, join.parts), _MOST_WAYS)
            for shape, more in laid_out(join.operator, row)
        ]

    def _any(self, either: Either) -> Ways:
        ways: Ways = []
        failures = []
        for sketch, doubt in either.ways:
            if ways and either.stops_at_one:
                break
            try:
                ways += [(shape, doubt + more) for shape, more in self.ways(sketch)]
            except UnworkableError as error:
                failures.append(error)
        if not ways:
            raise failures[0]
        self.warnings += [error.problem for error in failures[: either.warns]]
        return ways

    def _in_form(self, form: Form) -> Ways:
        """Of a character that is described, that of one which fits, or else that of each part."""
        ways: Ways = []
        for shape, doubt in self.ways(form.whole):
            head = head_of(shape)
            if not head and form.kind != "variant":  # a variant is described as it is itself
                head = "".join(self._components.fitting(Reading(shape))[:1])
            if forms := forms_of_kind(head, form.kind):
                ways.append((forms, doubt))
            elif isinstance(shape, Layout):
                ways.append((with_parts_in_form(shape, form.kind), doubt + _BY_ITS_PARTS))
        if not ways:
            raise UnworkableError("no_such_form", form, self._name(form.whole), form.kind)
        return ways

    def _restroked(self, step: Restroked) -> Ways:
        self.added_strokes = step.change
        if step.whole == UNKNOWN:
            return [(ANY_STROKE if step.change == 1 else UNKNOWN, 0)]
        sketch = Join(UNSAID, (step.whole, ANY_STROKE)) if step.change > 0 else step.whole
        for _ in range(-step.change):
            sketch = Edit(sketch, ANY_STROKE, None, step.position, step.length)
        self._made.append(sketch)
        listed = with_one_stroke(head_of(self.ways(step.whole)[0][0]), step.change)
        return self._any(Either((*[(each, 0) for each in listed], (sketch, _BY_ITS_PARTS))))

    def _wholes(self, sketch: Sketch) -> Ways:
        wholes: Ways = []
        for shape, doubt in self.ways(sketch):
            if isinstance(shape, OneOf):
                named: Ways = [(Part(head), doubt + sum(more)) for head, *more in likeliest(shape)]
                wholes += best(named, _MOST_WHOLES)
            else:
                wholes.append((shape, doubt))
        return wholes

    def _name(self, sketch: Sketch) -> str:
        shape = self.ways(sketch)[0][0]
        return shape.name if isinstance(shape, OneOf) else spelled_shape(shape)

    def _at(self, whole: Sketch, place: str, step: Side | Edit) -> list[tuple[Shape, Shape, int]]:
        found = [
            (piece, rest, doubt + more)
            for shape, doubt in self._wholes(whole)
            for piece, rest, more in self._cutter.at(shape, place)
            if isinstance(step, Edit) or any(map(head_of, parts_of(piece)))
        ]
        if not found:
            name = " ".join(PLACE_NAMES[each] for each in reversed(place))
            raise UnworkableError("no_such_place", step, self._name(whole), name)
        return found

    def _side(self, side: Side) -> Ways:
        return [(piece, doubt) for piece, _, doubt in self._at(side.whole, side.place, side)]

    def _edited(self, edit: Edit) -> Ways:
        if isinstance(edit.old, str):
            cuts = [way[1:] for way in self._at(edit.whole, edit.old, edit)]
        else:
            cuts = self._cuts(edit.whole, edit.old, edit)
        news = self.ways(edit.new) if edit.new else [(None, 0)]
        ways = [
            (shape, doubt + more + most)
            for cut, doubt in cuts
            for new, more in news
            for shape, most in filled(cut, new)
            if any(map(head_of, parts_of(shape)))  # what is wholly unknown would fit anything
        ]
        if not ways:
            raise UnworkableError("nothing_left", edit, self._name(edit.whole))
        return ways

    def _cuts(self, whole: Sketch, old: Sketch, edit: Edit) -> Ways:
        cuts = [
            (cut, doubt + more + most)
            for shape, doubt in self._wholes(whole)
            for part, more in self.ways(old)
            for cut, most in self._cutter.without(shape, part)
        ]
        if cuts:
            return cuts
        code = "too_much_work" if self._cutter.is_spent else "absent"
        is_sure = self._is_plain(whole) and self._is_plain(old)
        raise UnworkableError(code, edit, self._name(old), self._name(whole), is_sure=is_sure)

    def _is_plain(self, sketch: Sketch) -> bool:
        """Whether it is an ordinary character: no stroke or two, and no part with a mere number."""
        head = sketch.head if isinstance(sketch, Part) else ""
        return len(head) == 1 and self._components.strokes(head) > 2
