"""The matcher: each term becomes the set of a forest's nodes that it matches."""

from collections import deque
from collections.abc import Sequence

import numpy as np

from eids._characters import Coverage
from eids._forest import NO_IDS, Forest, Ids, sorted_copy
from eids._limits import MAX_WORKING_BYTES, Meter, too_large
from eids._pattern import Regex, Term
from eids._pattern import terms as ops
from eids._steps import Steps, run

from .parts import with_parts
from .sets import Complement, Described, Listed, NodeSet, complement, intersection, union

_MEMO_BYTES = 64 << 20


class Matcher:
    """Evaluates each term once. A term with variables gets every node that might match it."""

    def __init__(self, forest: Forest, fonts: Sequence[Coverage | None], meter: Meter) -> None:
        self.forest = forest
        self.meter = meter
        self.memo_checks = self.memo_hits = 0
        self._fonts = fonts
        self._nothing = Listed(NO_IDS, forest.node_count)
        self._memo: dict[Term, NodeSet] = {}
        self._memo_bytes = 0
        self._held_bytes = 0  # in sets that unfinished terms wait with
        # While a recursion is solved: what its calls match so far, and this round's results.
        self._assumed: dict[Term, NodeSet] | None = None
        self._provisional: dict[Term, NodeSet] = {}

    def nodes(self, term: Term) -> NodeSet:
        return run(self._evaluate(term))

    def _listed(self, ids: Ids) -> Listed:
        return Listed(ids, self.forest.node_count)

    def _evaluate(self, term: Term) -> Steps[NodeSet]:
        memo = self._provisional if term.recurs and self._assumed is not None else self._memo
        self.memo_checks += 1
        if term in memo:
            self.memo_hits += 1
            return memo[term]
        op = term.op
        if op is ops.HEAD:
            found = yield from self._by_head(term)
        elif op is ops.NODE:
            found = yield from self._node(term)
        elif op is ops.ANY or op is ops.VARIABLE or (term.binds and op in (ops.NOT, ops.CALL)):
            return Complement(self._nothing)
        elif op is ops.ANYWHERE:
            found = yield self._evaluate(term.parts[0])
            if found.size and not found.is_everything():
                found = self._listed(self.forest.containing(found.ids(), self.meter))
        elif op is ops.AND:
            found = yield from self._every(term.parts)
        elif op is ops.OR:
            found = yield from self._either(term.parts)
        elif op is ops.NOT:
            found = complement((yield self._evaluate(term.parts[0])))
        elif op is ops.CHAIN:
            found = yield from self._chain(term)
        elif op is ops.FONT:
            found = self._covered(term.value)
        elif op is ops.PARTS:
            parts = [self._with_heads(forms) for forms in term.value]
            found = self._listed(with_parts(self.forest, parts, self.meter))
        elif self._assumed is not None:
            return self._assumed.get(term, self._nothing)
        else:
            found = yield from self._recursion(term)
        self.meter.check()
        self._memo_bytes += found.stored_bytes()
        if self._memo_bytes > _MEMO_BYTES:
            self._memo.clear()
            self._provisional.clear()
            self._memo_bytes = 0
        memo[term] = found
        return found

    def _holding(self, held: int, term: Term) -> Steps[NodeSet]:
        """Evaluate `term` while the caller keeps `held` bytes of sets."""
        self._held_bytes += held
        if self._held_bytes > MAX_WORKING_BYTES:
            raise too_large("the memory that this query needs", MAX_WORKING_BYTES)
        found: NodeSet = yield self._evaluate(term)
        self._held_bytes -= held
        return found

    def _with_heads(self, test: tuple[str, ...] | Regex) -> Ids:
        forest = self.forest
        if isinstance(test, tuple) and len(test) == 1:
            return forest.with_head(forest.strings.number(test[0]), self.meter)
        postings = forest.by_head(self.meter)
        if isinstance(test, Regex):
            return postings.find_all(test.select(forest.strings, postings.keys, self.meter))
        return postings.find_all(np.array([forest.strings.number(t) for t in test], np.int32))

    def _by_head(self, term: Term) -> Steps[NodeSet]:
        forest = self.forest
        [otherwise] = term.parts
        if otherwise.op is ops.NODE and not otherwise.parts and isinstance(otherwise.value, str):
            headless = forest.headless_with_label(forest.label_of(otherwise.value, 0), self.meter)
        else:
            headless = (yield self._evaluate(otherwise)).ids()
            headless = headless.compress(forest.head.take(headless) < 0)
        named = self._with_heads(term.value)
        return self._listed(
            sorted_copy(np.concatenate([named, headless])) if len(headless) else named
        )

    def _with_functor(self, test: str | Regex, arity: int) -> NodeSet:
        forest = self.forest
        if isinstance(test, Regex):
            postings = forest.by_label(self.meter)
            functors = postings.keys.compress(postings.keys & 3 == arity) >> 2
            functors = test.select(forest.strings, functors, self.meter)
            return self._listed(postings.find_all(functors * 4 + arity))
        label = forest.label_of(test, arity)
        ids = forest.with_label(label, self.meter)
        return Described(
            len(ids),
            forest.node_count,
            lambda: ids,
            lambda nodes: forest.label.take(nodes) == label,
        )

    def _node(self, term: Term) -> Steps[NodeSet]:
        labelled = self._with_functor(term.value, len(term.parts))
        if not labelled.size:
            return labelled
        constraints: list[tuple[int, int, NodeSet]] = []  # likely parents, slot, children
        held = 0
        for slot, part in enumerate(term.parts):
            if part.op is not ops.ANY:
                children = yield from self._holding(held, part)
                if not children.size:
                    return self._nothing
                if not children.is_everything():
                    constraints.append((self._likely_parents(children, slot), slot, children))
                    held += children.stored_bytes()
        if not constraints:
            return labelled
        # Start from whichever is rarer: the functor, or the parents of one of the children.
        constraints.sort()
        likely, slot, children = constraints[0]
        if likely < labelled.size:
            nodes = labelled.keep(self._parents(children.ids(), slot))
            del constraints[0]
        else:
            nodes = labelled.ids()
        for _, slot, children in constraints:
            nodes = nodes.compress(children.holds(self.forest.child[slot].take(nodes)))
        return self._listed(nodes)

    def _likely_parents(self, children: NodeSet, slot: int) -> int:
        if self.forest.may_scan():
            return self.forest.node_count
        if children.size == 1 and isinstance(children, Listed):
            return self.forest.parents(self.meter).length(children.ids().item() * 3 + slot)
        return children.size * 4

    def _parents(self, children: Ids, slot: int) -> Ids:
        parents = self.forest.parents(self.meter)
        if len(children) == 1:
            return parents.row(children.item() * 3 + slot)
        return sorted_copy(parents.joined(children * 3 + slot))

    def _chain(self, term: Term) -> Steps[NodeSet]:
        label = self.forest.label_of(*term.value)
        if label < 0:
            return self._nothing
        chains = self.forest.chains(label, len(term.parts), self.meter)
        rows = None
        for column, part in zip(chains.parts, term.parts, strict=True):
            if part.op is not ops.ANY:
                wanted: NodeSet = yield self._evaluate(part)
                if rows is None:
                    rows = wanted.holds(column).nonzero()[0]
                else:
                    rows = rows.compress(wanted.holds(column.take(rows)))
        return self._listed(chains.roots if rows is None else chains.roots.take(rows))

    def _every(self, parts: tuple[Term, ...]) -> Steps[NodeSet]:
        found: NodeSet = yield self._evaluate(parts[0])
        for part in parts[1:]:
            if not found.size:
                break
            found = intersection(found, (yield from self._holding(found.stored_bytes(), part)))
        return found

    def _either(self, parts: tuple[Term, ...]) -> Steps[NodeSet]:
        found: list[NodeSet] = []
        members = 0
        for part in parts:
            found.append((yield from self._holding(members * 4, part)))
            members += found[-1].size
            if members > 2 * self.forest.node_count:
                found = [union(found)]
                members = found[0].size
        return union(found)

    def _covered(self, number: int) -> NodeSet:
        font = self._fonts[number - 1] if number <= len(self._fonts) else None
        if font is None:
            return self._nothing
        forest, meter = self.forest, self.meter
        return Described(
            len(font.codes) + len(font.sequences),
            forest.node_count,
            lambda: forest.by_head(meter).find_all(
                np.append(font.codes, font.pooled_heads(forest.strings))
            ),
            lambda nodes: font.covers(forest.head.take(nodes), forest.strings),
        )

    def _recursion(self, root: Term) -> Steps[NodeSet]:
        """Repeat until nothing changes.

        Every recursion goes down the subject, so each round settles the next higher nodes, and
        there is one solution even where a call stands under `!`.
        """
        assumed: dict[Term, NodeSet] = dict.fromkeys(self._calls_under(root)[::-1], self._nothing)
        self._assumed = assumed
        changed = True
        while changed:
            changed = False
            self._provisional.clear()
            for call, before in assumed.items():
                after = self._listed((yield self._evaluate(call.value.body())).ids())
                changed |= not np.array_equal(before.ids(), after.ids())
                assumed[call] = after
        self._assumed = None
        return assumed[root]

    def _calls_under(self, root: Term) -> list[Term]:
        """Macro arguments can grow without end, but no call matters below the tallest tree."""
        tallest = int(self.forest.height.max(initial=0))
        depths: dict[Term, int] = {}
        pending = deque([(root, 0)])
        while pending:
            term, depth = pending.popleft()
            if term in depths or not term.recurs or depth > tallest:
                continue
            depths[term] = depth
            if term.op in ops.DESCENDING:
                pending.extend((part, depth + 1) for part in term.parts)
            else:
                parts = (term.value.body(),) if term.op is ops.CALL else term.parts
                pending.extendleft((part, depth) for part in parts)
        return [term for term in depths if term.op is ops.CALL]
