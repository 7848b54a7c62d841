"""From the drafts of a text to the readings that are searched, in the order of their doubts."""

from eids._lookup import UNSAID, Components, Layout, Part, Reading, Shape, parts_of
from eids._match import NEAR, SAME
from eids._syntax import Problem

from ..facts import Facts
from ..habits import head_of
from ..sketch import LONGEST_TEXT, Draft, doubted
from .relatives import filed_under
from .workings import UnworkableError, Workings

_MOST_READINGS = 4  # each costs a search
_OTHER_SCRIPT, _OTHER_RADICAL = 14, 10
_LOOSEST = 4
_WHOLE_CHARACTER = 6  # strokes


def _looseness(shape: Shape, is_nested: bool = False) -> int:
    """How many joints are unsaid in a layout. The search tries every grouping of each."""
    if not isinstance(shape, Layout):
        return 0
    inner = [_looseness(part, True) for part in shape.parts if isinstance(part, Layout)]
    is_loose = shape.operator == UNSAID and (is_nested or inner)
    return (len(shape.parts) - 1 if is_loose else 0) + sum(inner)


def _has_other_script(shape: Shape, components: Components) -> bool:
    """Whether a part has a form that is another whole character, as 風 has, and not only 氵."""
    return any(
        max(components.strokes(part.head), components.strokes(form)) >= _WHOLE_CHARACTER
        for part in parts_of(shape)
        if isinstance(part, Part) and part.head
        for form in components.forms(part.head)
        if "一" <= form <= "鿿"
    )


def _counted(found: list[Reading], draft: Draft, workings: Workings) -> list[Reading]:
    """Strokes beside the parts make a total. Beside a radical, a dictionary's count comes first."""
    facts, more = draft.facts, workings.added_strokes
    if facts.is_traditional:
        facts = facts._replace(is_traditional=False)
    total = facts._replace(strokes=max(workings.strokes(draft.sketch), 1)) if more else facts
    found = [each._replace(condition=total) for each in found] if any(total) else found
    match found[0].shape:
        # It lists 臺 under 至, though that is not one of its two halves.
        case Layout("+", (radical, Part(""))) if more > 1 and len(head := head_of(radical)) == 1:
            if listed := filed_under(head, more):
                first = Reading(listed, condition=facts if any(facts) else None, worst_fit=SAME)
                return [first, *doubted(found, _OTHER_RADICAL)]
    return found


def _as_layout(shape: Shape) -> Layout:
    return shape if isinstance(shape, Layout) else Layout(UNSAID, (shape,))


def _readings(draft: Draft, components: Components, warnings: list[Problem]) -> list[Reading]:
    """Raises UnworkableError."""
    workings = Workings(components, draft.is_literal)
    ways = workings.ways(draft.sketch)
    warnings += workings.warnings
    if _looseness(ways[0][0]) > _LOOSEST:
        ways = [(Layout(UNSAID, tuple(parts_of(ways[0][0]))), 0)]
        warnings.append(Problem("crowded", 0, LONGEST_TEXT))
    manner = draft.is_literal, draft.is_rare, draft.unlikely, None, draft.worst_fit
    ways = [ways[0], *[way for way in ways[1:] if _looseness(way[0]) <= _LOOSEST]]
    found = [Reading(_as_layout(shape), draft.doubt + doubt, *manner) for shape, doubt in ways]
    found = _counted(found, draft, workings)
    if not draft.prefers_its_forms or found[-1].condition:
        return found
    # The characters in the question's own script come first.
    is_literal = _has_other_script(found[0].shape, components)
    script = Facts(is_traditional=True) if draft.facts.is_traditional else None
    own = [r._replace(is_literal=is_literal, condition=script, worst_fit=SAME) for r in found]
    return own[:2] + doubted(found, _OTHER_SCRIPT) if is_literal or script else found


def ranked(drafts: list[Draft], components: Components) -> tuple[list[Reading], list[Problem]]:
    """The first draft is what the text means, so the others do not make up for its failure."""
    readings: list[Reading] = []
    warnings: list[Problem] = []
    for draft in drafts:
        its_warnings = list(draft.warnings)
        try:
            found = _readings(draft, components, its_warnings)
        except UnworkableError as error:
            if readings or draft.if_it_fits or (draft.is_optional and not error.is_sure):
                continue
            return [], [*draft.warnings, error.problem]
        if draft.if_it_fits and not any(components.fitting(each) for each in found):
            continue
        warnings = warnings if readings else its_warnings
        readings += found
        if draft.if_it_fits:
            break
    if len(readings) < 2:
        return readings, warnings
    least: dict[object, Reading] = {}
    for reading in sorted(readings, key=lambda reading: reading.doubt):
        least.setdefault((reading.shape, reading[2:]), reading)
    kept = list(least.values())
    # One that gives only `same` hits is quick, and must not crowd out those that come near.
    thorough = [each for each in kept if each.worst_fit == NEAR][:1]
    return list(dict.fromkeys(kept[:_MOST_READINGS] + thorough)), warnings
