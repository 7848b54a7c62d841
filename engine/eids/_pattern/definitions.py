"""Named patterns: definitions, macros and rule files."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from eids._errors import Error, ParseError, PatternError
from eids._limits import UNMETERED, Meter
from eids._syntax import HEAD, KIND_OF_OPENER, NEWER_SUGAR, PLAIN, SUGAR, speller_for
from eids._tree import Tree, parse_tree

Name = tuple[str, int]  # functor and arity

_SAME_SUBJECT = {("&", 2), ("|", 2), ("!", 1), (".", 1), ("*", 1)}
_RESERVED = {*SUGAR.items(), (".", 1), ("$", 1)}


def name_of(tree: Tree) -> Name:
    return tree.functor, len(tree.children)


def spell(name: Name) -> str:
    return speller_for(PLAIN).unit(*name)[0]


def variable_of(tree: Tree) -> str | None:
    """The name after `$`, if the tree is a variable or a parameter."""
    if tree.functor != "$" or len(tree.children) != 1:
        return None
    [name] = tree.children
    return None if name.children else name.head


def parameter_of(tree: Tree) -> int | None:
    """The child, from 0, that `$1` to `$3` stand for."""
    name = variable_of(tree)
    return int(name) - 1 if name in ("1", "2", "3") else None


def subtrees(tree: Tree) -> Iterator[Tree]:
    pending, seen = [tree], {id(tree)}
    while pending:
        yield (node := pending.pop())
        for child in node.children:
            if id(child) not in seen:
                seen.add(id(child))
                pending.append(child)


def parse_definition(text: str, aliases: bool) -> tuple[Name, Tree]:
    """`FUNCTOR=PATTERN`, where the functor's brackets give its arity."""
    text = text.lstrip()
    arity = KIND_OF_OPENER.get(text[:1], HEAD)
    for place in range(len(text) if arity != HEAD else 0):
        if text[place] != "=":
            continue
        try:
            call = parse_tree(text[:place] + "?" * arity, aliases)
        except ParseError:
            continue  # the sign is inside the brackets
        if any(child != Tree(None, "?") for child in call.children):
            break
        name = name_of(call)
        if name in _RESERVED or (len(call.functor) == 1 and call.functor in NEWER_SUGAR):
            raise PatternError(f"{spell(name)} is built in and cannot be defined")
        try:
            body = parse_tree(text[place + 1 :], aliases, variables=True)
        except ParseError as error:
            message = f"in the definition of {spell(name)}: {error}"
            raise ParseError(message, error.position + place + 1) from None
        for node in subtrees(body):
            if (parameter := parameter_of(node)) is not None and parameter >= arity:
                raise PatternError(
                    f"{spell(name)} has no child {parameter + 1} for ${parameter + 1}"
                )
        return name, body
    raise PatternError(
        f"{text[:40]!r} is not FUNCTOR=PATTERN with a bracketed functor, "
        "such as (pair)=⿰$a$a or [beside]=*⿰$1$2"
    )


class Definitions:
    """A set of definitions, checked so that every recursion goes down the subject."""

    def __init__(self, definitions: Iterable[tuple[Name, Tree]], meter: Meter = UNMETERED) -> None:
        self._meter = meter
        self.bodies = dict(definitions)
        calls = {
            name: {name_of(node) for node in subtrees(body)} & self.bodies.keys()
            for name, body in self.bodies.items()
        }
        self._reached = {name: self._reachable(calls, name) for name in calls}
        self.recursive = {name for name, reached in self._reached.items() if name in reached}
        if self.recursive:
            self._refuse_endless()

    def variables_in(self, tree: Tree) -> set[str]:
        """The variables of `tree` and of every definition that it uses."""
        used = {name_of(node) for node in subtrees(tree)} & self.bodies.keys()
        bodies = [self.bodies[name] for name in used.union(*(self._reached[n] for n in used))]
        return {
            name
            for each in (tree, *bodies)
            for node in subtrees(each)
            if (name := variable_of(node)) and parameter_of(node) is None
        }

    def _refuse_endless(self) -> None:
        exposed: dict[Name, set[Name | int]] = {name: set() for name in self.bodies}
        while exposed != (again := {n: self._exposed(b, exposed) for n, b in self.bodies.items()}):
            exposed = again
        calls = {
            name: {e for e in found if isinstance(e, tuple)} for name, found in exposed.items()
        }
        for name in self.bodies:
            if name in self._reachable(calls, name):
                raise PatternError(
                    f"{spell(name)} can reach itself without going down the subject, so it would "
                    "never end; put the recursion under a functor such as ⿰"
                )

    def _exposed(self, body: Tree, known: dict[Name, set[Name | int]]) -> set[Name | int]:
        """The definitions and parameters that `body` tries on its own subject."""
        self._meter.check()
        found: set[Name | int] = set()
        pending, seen = [body], set()
        while pending:
            tree = pending.pop()
            if id(tree) in seen:
                continue
            seen.add(id(tree))
            name = name_of(tree)
            if (parameter := parameter_of(tree)) is not None:
                found.add(parameter)
            elif name in self.bodies:
                found.add(name)
                pending += [tree.children[e] for e in known[name] if isinstance(e, int)]
            elif name in _SAME_SUBJECT:
                pending += tree.children
            elif name == ("@", 1):
                [operand] = tree.children
                if name_of(operand) in self.bodies or parameter_of(operand) is not None:
                    pending.append(operand)
        return found

    def _reachable(self, calls: dict[Name, set[Name]], start: Name) -> set[Name]:
        self._meter.check()
        reached: set[Name] = set()
        pending = [start]
        while pending:
            fresh = calls[pending.pop()] - reached
            reached |= fresh
            pending += fresh
        return reached


class RuleFile(NamedTuple):
    definitions: list[tuple[Name, Tree]]
    rules: dict[str, Tree]


def parse_rules(text: str, aliases: bool) -> RuleFile:
    """Lines of `FUNCTOR = PATTERN` and `NAME = PATTERN`; docs/extended.md has the format."""
    statements: list[tuple[int, str]] = []
    margin = 0
    for number, line in enumerate(re.split(r"\r\n?|\n", text), 1):
        statement = line.strip()
        if not statement or statement.startswith("#"):
            continue
        indent = len(line) - len(line.lstrip())
        if statements and indent > margin:
            statements[-1] = statements[-1][0], f"{statements[-1][1]} {statement}"
        else:
            statements.append((number, statement))
            margin = indent
    if not statements:
        raise PatternError("there are no rules or definitions")
    parsed = RuleFile([], {})
    for number, statement in statements:
        try:
            _add_statement(parsed, statement, aliases)
        except Error as error:
            raise PatternError(f"line {number}: {error}") from None
    return parsed


def _add_statement(parsed: RuleFile, statement: str, aliases: bool) -> None:
    if statement[0] in KIND_OF_OPENER:
        name, body = parse_definition(statement, aliases)
        if name in dict(parsed.definitions):
            raise PatternError(f"{spell(name)} is defined twice")
        parsed.definitions.append((name, body))
        return
    rule, sign, pattern = statement.partition("=")
    rule = rule.strip()
    if not sign or len(rule.split()) != 1:
        raise PatternError("expected NAME = PATTERN, with no space in the name")
    if rule in parsed.rules:
        raise PatternError(f"there are two rules named {rule}")
    parsed.rules[rule] = parse_tree(pattern, aliases, variables=True)
