"""`--explain`: the pattern as it was understood, with what each part matches."""

from typing import NamedTuple

from eids._forest import Forest
from eids._limits import Meter
from eids._pattern import Regex, Term, spell
from eids._pattern import terms as ops
from eids._tree import Tree

from .plan import Plan

_MAX_LINES = 10_000
_OPERATORS = {
    ops.ANY: "?  (anything)",
    ops.NOT: "!  (not)",
    ops.AND: "&  (all of)",
    ops.OR: "|  (any of)",
    ops.ANYWHERE: "...  (anywhere)",
}


class Line(NamedTuple):
    depth: int
    part: str
    entries: int  # that the part matches
    inside: int  # entries in which it matches at any depth


def _head(text: str) -> str:
    return str(Tree(text, ";")).removesuffix(";")


def _is_leaf(term: Term) -> bool:
    return term.op is ops.NODE and not term.parts and ";" in (term.value, _source(term.value))


def _source(test: object) -> str | None:
    return test.source if isinstance(test, Regex) else None


def _describe(term: Term) -> str:
    value = term.value
    match term.op:
        case ops.HEAD:
            if isinstance(value, Regex):
                heads = f"/<{value.source}>"
            else:
                heads = " or ".join(map(_head, value))
            return heads if _is_leaf(term.parts[0]) else f"{heads}  (this head; with no head:)"
        case ops.NODE:
            return "/" * isinstance(value, Regex) + spell(
                (_source(value) or value, len(term.parts))
            )
        case ops.CHAIN:
            return f"@{spell(value)}  (in any grouping)"
        case ops.FONT:
            return f"#{value}  (in font {value})"
        case ops.PARTS:
            return "all these parts, without overlap"
        case ops.VARIABLE:
            return f"${_head(value)}"
        case ops.CALL:
            return str(value.tree)
    return _OPERATORS[term.op]


def _outline(plan: Plan) -> list[tuple[int, str, Term]]:
    names = [f"{name} = " for name in plan.rule_names] or [""]
    pending = [(0, name, term) for name, term in zip(names, plan.terms, strict=True)][::-1]
    outline: list[tuple[int, str, Term]] = []
    opened = set()
    while pending and len(outline) < _MAX_LINES:
        depth, name, term = pending.pop()
        outline.append((depth, name + _describe(term), term))
        parts = term.parts
        if term.op is ops.HEAD and _is_leaf(parts[0]):
            parts = ()
        elif term.op is ops.PARTS:
            leaf = (Term(ops.NODE, ";", ()),)
            parts = tuple(Term(ops.HEAD, forms, leaf) for forms in term.value)
        elif term.op is ops.CALL and term.value.tree.functor not in opened:
            opened.add(term.value.tree.functor)
            parts = (term.value.body(),)
        pending += [(depth + 1, "", part) for part in reversed(parts)]
    return outline


def explain(plan: Plan, forests: list[Forest], meter: Meter) -> list[Line]:
    matchers = [plan.matcher(forest, meter) for forest in forests]

    def count(term: Term) -> int:
        return sum(len(plan.hits_of(term, matcher).entries) for matcher in matchers)

    return [
        Line(depth, text, count(term), count(Term(ops.ANYWHERE, None, (term,))))
        for depth, text, term in _outline(plan)
    ]
