"""Variables: a layer that joins bindings among the nodes that the matcher lets through.

A table has a row for each way to match so far. Sameness is not transitive (a headless tree can
equal two differently headed ones), so a variable keeps every node that it was bound to.
"""

from collections.abc import Iterable

import numpy as np

from eids._errors import LimitError
from eids._forest import ABSENT, Array, Forest, Ids, Mask, count_up, run_starts
from eids._limits import LONG, MAX_BINDING_ROWS
from eids._pattern import Term
from eids._pattern import terms as ops
from eids._steps import Steps, run

from .matcher import Matcher

_ENTRIES_AT_ONCE = 8192

# A variable's name, or a negation that waits for the rest of the match, with its subjects.
_Key = tuple[str | Term, int]


class _Table:
    def __init__(self, source: Array, columns: dict[_Key, Ids]) -> None:
        self.source = source  # which row of the caller's table each row continues; ascending
        self.columns = columns

    def take(self, rows: Array) -> "_Table":
        columns = {key: column.take(rows) for key, column in self.columns.items()}
        return _Table(self.source.take(rows), columns)

    def restarted(self) -> "_Table":
        return _Table(np.arange(len(self.source)), self.columns)

    def continuing(self, earlier: "_Table") -> "_Table":
        return _Table(earlier.source.take(self.source), self.columns)

    def noted(self, name: str | Term) -> list[Ids]:
        return [column for (key, _), column in self.columns.items() if key == name]

    def noting(self, name: str | Term, nodes: Ids) -> "_Table":
        """Put each node in its row's first free column of that name, unless it is there."""
        columns = dict(self.columns)
        index = 0
        while (name, index) in columns:
            column = columns[name, index]
            columns[name, index] = np.where(column < 0, nodes, column)
            nodes = np.where(columns[name, index] == nodes, ABSENT, nodes)
            index += 1
        if (nodes >= 0).any():
            columns[name, index] = nodes
        return _Table(self.source, columns)

    def without_repeats(self) -> "_Table":
        if run_starts(self.source).all():
            return self
        keys = [*self.columns.values(), self.source]
        order = np.lexsort(keys)
        fresh = np.logical_or.reduce([run_starts(key.take(order)) for key in keys])
        return self.take(np.sort(order.compress(fresh)))


def _merged(tables: list[_Table]) -> _Table:
    _check_rows(sum(len(table.source) for table in tables))
    columns = {
        key: np.concatenate(
            [t.columns.get(key, np.full(len(t.source), ABSENT, np.int32)) for t in tables]
        )
        for key in dict.fromkeys(key for table in tables for key in table.columns)
    }
    merged = _Table(np.concatenate([table.source for table in tables]), columns)
    return merged.take(merged.source.argsort(kind="stable")).without_repeats()


def _check_rows(count: int) -> None:
    if count > MAX_BINDING_ROWS:
        raise LimitError(
            f"the variables can be bound in more ways than the limit of {MAX_BINDING_ROWS:,}"
        )


def _same(forest: Forest, left: Ids, right: Ids) -> Mask:
    """Equal heads where both have one, else equal functors and the same children."""
    same = np.ones(len(left), np.bool_)
    rows = np.arange(len(left))
    while len(rows):
        heads, other_heads = forest.head.take(left), forest.head.take(right)
        named = (heads >= 0) & (other_heads >= 0)
        alike = np.where(
            named, heads == other_heads, forest.label.take(left) == forest.label.take(right)
        )
        same[rows[~alike]] = False
        undecided = alike & ~named
        left = forest.children[:, left[undecided]].ravel()
        right = forest.children[:, right[undecided]].ravel()
        differ = left != right
        rows, left, right = np.tile(rows[undecided], 3)[differ], left[differ], right[differ]
    return same


class _Solver:
    def __init__(self, matcher: Matcher) -> None:
        self._matcher = matcher
        self._forest = matcher.forest

    def match(self, term: Term, table: _Table, nodes: Ids) -> Steps[_Table]:
        """Solve, then apply the negations, which so see every binding made beside them."""
        table = yield self._solve(term, table, nodes)
        variables = {
            key: column for key, column in table.columns.items() if isinstance(key[0], str)
        }
        bound = _Table(np.arange(len(table.source)), variables)
        holds = np.ones(len(table.source), np.bool_)
        for (negation, _), subjects in table.columns.items():
            if isinstance(negation, Term):
                rows = (holds & (subjects >= 0)).nonzero()[0]
                refuted = yield self.match(negation.parts[0], bound.take(rows), subjects.take(rows))
                holds[refuted.source] = False
        return _Table(table.source, variables).take(holds.nonzero()[0])

    def _solve(self, term: Term, table: _Table, nodes: Ids) -> Steps[_Table]:
        """Every way to go on from each row by matching `term` at that row's node."""
        if not len(nodes):
            return table
        self._matcher.meter.expect(len(nodes) / 10)
        self._matcher.meter.check()
        rows = self._matcher.nodes(term).holds(nodes).nonzero()[0]
        table, nodes = table.take(rows), nodes.take(rows)
        if not term.binds or not len(nodes):
            return table
        solved: _Table = yield self._bind(term, table.restarted(), nodes)
        return solved.continuing(table)

    def _bind(self, term: Term, table: _Table, nodes: Ids) -> Steps[_Table]:
        forest = self._forest
        match term.op:
            case ops.VARIABLE:
                agrees = np.ones(len(nodes), np.bool_)
                for earlier in table.noted(term.value):
                    agrees &= _same(forest, np.where(earlier < 0, nodes, earlier), nodes)
                rows = agrees.nonzero()[0]
                return table.take(rows).noting(term.value, nodes.take(rows))
            case ops.NOT:
                return table.noting(term, nodes)
            case ops.CALL:
                return (yield from self._in_turn(table, [(term.value.body(), nodes)]))
            case ops.AND:
                return (yield from self._in_turn(table, [(part, nodes) for part in term.parts]))
            case ops.NODE:
                children = forest.children[: len(term.parts), nodes]
                return (yield from self._in_turn(table, zip(term.parts, children, strict=True)))
            case ops.CHAIN:
                label = forest.label_of(*term.value)
                chains = forest.chains(label, len(term.parts), self._matcher.meter)
                parts = chains.parts[:, chains.roots.searchsorted(nodes)]
                return (yield from self._in_turn(table, zip(term.parts, parts, strict=True)))
            case ops.OR:
                ways = []
                for part in term.parts:
                    ways.append((yield self._solve(part, table, nodes)))  # noqa: PERF401
                return _merged(ways)
            case ops.HEAD:
                named = forest.head.take(nodes) >= 0
                rest = (~named).nonzero()[0]
                solved = yield self._solve(term.parts[0], table.take(rest), nodes.take(rest))
                return _merged([table.take(named.nonzero()[0]), solved])
        sizes = forest.size.take(nodes)
        _check_rows(int(sizes.sum()))
        self._matcher.meter.expect(sizes.sum() / 10)
        spread = table.take(table.source.repeat(sizes))
        found: _Table = yield self._solve(term.parts[0], spread, forest.walk(nodes)[0])
        return found.without_repeats()

    def _in_turn(self, table: _Table, steps: Iterable[tuple[Term, Ids]]) -> Steps[_Table]:
        for term, nodes in steps:
            table = yield self._solve(term, table, nodes.take(table.source))
        return table


def bind(matcher: Matcher, term: Term, entries: Ids) -> tuple[Ids, dict[str, Ids]]:
    """The `entries` that match, and for the first way that each does, its variables' nodes."""
    if len(entries) > _ENTRIES_AT_ONCE:
        matcher.meter.expect(LONG)
    solver = _Solver(matcher)
    tables = []
    for start in range(0, max(len(entries), 1), _ENTRIES_AT_ONCE):
        block = entries[start : start + _ENTRIES_AT_ONCE]
        table = run(solver.match(term, _Table(count_up(len(block)) + start, {}), block))
        tables.append(table.take(run_starts(table.source).nonzero()[0]))
    found = _merged(tables)
    bindings: dict[str, Ids] = {}
    for (name, _), column in found.columns.items():
        assert isinstance(name, str)
        # Of the nodes that a variable took, show the first that has a head.
        shown = bindings.get(name, column)
        better = (matcher.forest.head.take(shown) < 0) & (matcher.forest.head.take(column) >= 0)
        bindings[name] = np.where(better & (column >= 0), column, shown)
    return entries.take(found.source), bindings
