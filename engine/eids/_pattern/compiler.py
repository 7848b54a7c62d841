"""From a pattern's tree to terms: operators, the rule for heads, and macro expansion."""

import itertools
from collections.abc import Iterable, Sequence
from typing import Any

from eids._characters import forms_of
from eids._errors import LimitError, PatternError
from eids._lazy import lazy_pattern
from eids._limits import MAX_EXPANSION, Meter
from eids._steps import Steps, run
from eids._tree import Tree

from . import terms as ops
from .definitions import Definitions, name_of, parameter_of, variable_of
from .regex import Regex
from .terms import Term

_LEADING_INTEGER = lazy_pattern(r"[ \t-\r]*\+?0*([0-9]{1,9})")
_ANYTHING = Tree(None, "?")
_EAGER_CALLS = 64
_MAX_DEPTH = 40
_UNREMEMBERED_DEPTH = 4  # above it, compiling a tree again is quicker than looking it up
_SEE_THROUGH_MACROS = (("*", 1), ("@", 1))


class Call:
    """One use of a recursive definition. Its body is made on demand: there may be no last one."""

    def __init__(self, compiler: "Compiler", tree: Tree, binds: bool) -> None:
        self.tree = tree
        self.binds = binds
        self._compiler = compiler
        self._body: Term | None = None

    def body(self) -> Term:
        if self._body is None:
            self._body = self._compiler.body_of(self.tree)
        return self._body


class Compiler:
    """Patterns that one compiler makes share their common terms."""

    def __init__(
        self,
        meter: Meter,
        *,
        extended: bool = False,
        definitions: Definitions | None = None,
        variants: bool = False,
        dialect: str = "pcre",
    ) -> None:
        self._meter = meter
        self._extended = extended
        self._definitions = definitions
        self._variants = variants
        self._dialect = dialect
        self._terms: dict[tuple[str, Any, tuple[Term, ...]], Term] = {}
        self._compiled: dict[Tree, Term] = {}
        self._expanded: dict[Tree, Tree] = {}
        self._regexes: dict[str, Regex] = {}
        self._calls: list[Call] = []
        self._expansion = 0
        self._leaves: dict[str | None, Term] = {None: self.make(ops.NODE, ";")}
        self._anything = self.make(ops.ANY)
        self._depth = self._gaps = 0
        self._put_off: list[Tree] = []
        self._unfinished: set[Tree] = set()  # which have a part that was put off

    def compile(self, pattern: Tree) -> Term:
        term = self._match_whole(pattern)
        # So that a fault in a definition is reported before any hit.
        for call in itertools.islice(self._calls, _EAGER_CALLS) if self._calls else ():
            call.body()
        return term

    def parts(self, characters: list[str]) -> Term:
        return self.make(ops.PARTS, tuple(map(self._forms, characters)))

    def body_of(self, call: Tree) -> Term:
        if name_of(call) in _SEE_THROUGH_MACROS:
            operand = self._unfold(call.children[0], recursive=True)
            return self._match_whole(Tree(None, call.functor, (operand,)))
        return self._match_whole(self._expand(call))

    def make(self, op: str, value: Any = None, parts: tuple[Term, ...] = ()) -> Term:
        term = self._terms.get(key := (op, value, parts))
        if term is None:
            term = self._terms[key] = Term(op, value, parts)
            if not len(self._terms) & 63:
                self._meter.check()
        return term

    def _forms(self, head: str) -> tuple[str, ...]:
        return forms_of(head) if self._variants else (head,)

    def _match_whole(self, pattern: Tree) -> Term:
        """Parts that lie too deep for Python's stack are put off, and compiled first."""
        pending = [pattern]
        while True:
            self._depth = 0
            if self._put_off or self._unfinished:
                self._put_off, self._unfinished = [], set()
            term = self._match(pending[-1])
            if self._put_off:
                pending += self._put_off
            elif len(pending) == 1:
                return term
            else:
                self._compiled[pending.pop()] = term

    def _match(self, pattern: Tree) -> Term:
        """The manual's match()."""
        head = pattern.head
        if not pattern.children and pattern.functor == ";":
            term = self._leaves.get(head)
            if term is None:
                term = self._leaves[head] = self._by_head(pattern, self._leaves[None])
            return term
        if self._depth < _UNREMEMBERED_DEPTH and not self._definitions:
            self._depth += 1
            term = self._match_functor(pattern)
            self._depth -= 1
            return term if head is None else self._by_head(pattern, term)
        term = self._compiled.get(pattern)
        if term is not None:
            return term
        if self._depth > _MAX_DEPTH or (self._unfinished and pattern in self._unfinished):
            self._put_off += [pattern] * (self._depth > _MAX_DEPTH)
            self._gaps += 1
            return self._leaves[None]
        gaps = self._gaps
        self._depth += 1
        term = self._match_functor(pattern)
        self._depth -= 1
        if pattern.head is not None:
            term = self._by_head(pattern, term)
        if gaps == self._gaps:
            self._compiled[pattern] = term
        else:
            self._unfinished.add(pattern)
        return term

    def _by_head(self, pattern: Tree, otherwise: Term) -> Term:
        if pattern.head is None:
            return otherwise
        forms = forms_of(pattern.head) if self._variants else (pattern.head,)
        return self.make(ops.HEAD, forms, (otherwise,))

    def _all(self, patterns: Iterable[Tree]) -> tuple[Term, ...]:
        return tuple(map(self._match, patterns))

    def _match_functor(self, pattern: Tree) -> Term:
        """The manual's match'()."""
        functor, children = pattern.functor, pattern.children
        if defined := self._definitions:
            call = Tree(None, functor, children)
            if self._recurs(call, defined):
                return self._deferred(call, defined)
            if name_of(call) in defined.bodies:
                return self._match(self._expand(call))
        if not children:
            return self._anything if functor == "?" else self.make(ops.NODE, functor)
        if len(children) == 1:
            if term := self._unary(pattern):
                return term
        elif len(children) == 2 and functor in ("&", "|"):
            parts = self._all(_operands(pattern))
            return self.make(ops.AND if functor == "&" else ops.OR, None, parts)
        return self.make(ops.NODE, functor, tuple(map(self._match, children)))

    def _unary(self, pattern: Tree) -> Term | None:
        [operand] = pattern.children
        match pattern.functor:
            case ".":
                inner = self._match(operand)
                return (
                    inner if inner.op is ops.ANYWHERE else self.make(ops.ANYWHERE, None, (inner,))
                )
            case "!":
                return self.make(ops.NOT, None, (self._match(operand),))
            case "*":
                operand = self._unfold(operand, recursive=False)
                orders = dict.fromkeys(itertools.permutations(operand.children))
                parts = self._all([Tree(operand.head, operand.functor, o) for o in orders])
                return self.make(ops.OR, None, parts) if len(parts) > 1 else parts[0]
            case "=":
                parts = self._all(operand.children)
                return self._by_head(operand, self.make(ops.NODE, operand.functor, parts))
            case "/":
                parts = self._all(operand.children)
                node = self.make(ops.NODE, self._regex(operand.functor), parts)
                if operand.head is None:
                    return node
                return self.make(ops.HEAD, self._regex(operand.head), (node,))
            case "@":
                operand = self._unfold(operand, recursive=False)
                parts = self._all(self._flatten(operand))
                if not parts:
                    return self.make(ops.NODE, operand.functor)
                return self.make(ops.CHAIN, name_of(operand), parts)
            case "#":
                number = _LEADING_INTEGER.match(operand.head or "")
                return self.make(ops.FONT, max(1, int(number[1])) if number else 1)
            case "$" if self._extended:
                if not (name := variable_of(pattern)):
                    raise PatternError("$ needs a name after it, as in $a or $<left>;")
                if parameter_of(pattern) is not None:
                    raise PatternError(f"${name} stands for a child only inside a definition")
                return self.make(ops.VARIABLE, name)
        return None

    def _regex(self, source: str) -> Regex:
        if source not in self._regexes:
            self._regexes[source] = Regex(source, self._dialect, self._meter)
        return self._regexes[source]

    def _flatten(self, pattern: Tree) -> list[Tree]:
        parts = []
        pending = list(reversed(pattern.children))
        while pending:
            if self._definitions:
                self._count_expansion()
            part = self._unfold(pending.pop(), recursive=False)
            if name_of(part) == name_of(pattern):
                pending += reversed(part.children)
            else:
                parts.append(part)
        return parts

    def _recurs(self, call: Tree, definitions: Definitions) -> bool:
        if name_of(call) in _SEE_THROUGH_MACROS:
            call = self._unfold(call.children[0], recursive=False)
        return call.head is None and name_of(call) in definitions.recursive

    def _deferred(self, call: Tree, definitions: Definitions) -> Term:
        if call not in self._compiled:
            self._calls.append(Call(self, call, bool(definitions.variables_in(call))))
            self._compiled[call] = self.make(ops.CALL, self._calls[-1])
        return self._compiled[call]

    def _unfold(self, tree: Tree, recursive: bool) -> Tree:
        """`*` and `@` look at their operand's shape, so they must see through a macro."""
        defined = self._definitions
        while defined and tree.head is None and name_of(tree) in defined.bodies:
            if not recursive and name_of(tree) in defined.recursive:
                break
            tree = self._expand(tree)
        return tree

    def _expand(self, call: Tree) -> Tree:
        assert self._definitions
        if call not in self._expanded:
            body = self._definitions.bodies[name_of(call)]
            self._expanded[call] = run(self._substitute(body, call.children, {}))
        return self._expanded[call]

    def _substitute(
        self, body: Tree, arguments: tuple[Tree, ...], done: dict[int, Tree]
    ) -> Steps[Tree]:
        if not body.children or not arguments:
            return body
        if (parameter := parameter_of(body)) is not None:
            argument = arguments[parameter]
            return argument if body.head is None else Tree(body.head, "&", (argument, _ANYTHING))
        if id(body) not in done:
            self._count_expansion()
            children = []
            for child in body.children:
                children.append((yield self._substitute(child, arguments, done)))  # noqa: PERF401
            done[id(body)] = Tree(body.head, body.functor, tuple(children))
        return done[id(body)]

    def _count_expansion(self) -> None:
        self._meter.check()
        self._expansion += 1
        if self._expansion > MAX_EXPANSION:
            raise LimitError(f"the definitions expand past the limit of {MAX_EXPANSION:,} nodes")


def _operands(pattern: Tree) -> Sequence[Tree]:
    """Of a run of one Boolean operator, so that a 3,000-way OR is one union and not 3,000."""
    if pattern.children[0].functor != pattern.functor != pattern.children[1].functor:
        return pattern.children
    operands = []
    pending, seen = list(reversed(pattern.children)), set()
    while pending:
        tree = pending.pop()
        if tree.head is not None or tree.functor != pattern.functor or len(tree.children) != 2:
            operands.append(tree)
        elif id(tree) not in seen:
            seen.add(id(tree))
            pending += reversed(tree.children)
    return operands
