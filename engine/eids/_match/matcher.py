"""The matcher: each term becomes the set of a forest's nodes that it matches."""

from collections import deque
from collections.abc import Callable, Sequence

import numpy as np

from eids._characters import Coverage
from eids._forest import NO_IDS, Forest, Ids, sorted_copy
from eids._limits import MAX_WORKING_BYTES, Meter, too_large
from eids._pattern import Regex, Term
from eids._pattern import terms as ops
from eids._steps import Steps, run

from .parts import with_parts
from .sets import Complement, Described, Labelled, Listed, NodeSet, complement, intersection, union

_MEMO_BYTES = 64 << 20
_QUICK_SIZE = 4096  # a smaller set takes little time and memory
_TALL = 40


class Matcher:
    """Evaluates each term once. A term with variables gets every node that might match it."""

    def __init__(self, forest: Forest, fonts: Sequence[Coverage | None], meter: Meter) -> None:
        self.forest = forest
        self.meter = meter
        self.memo_checks = self.memo_hits = 0
        self._fonts = fonts
        self._universe = forest.node_count
        self._nothing = Listed(NO_IDS, forest.node_count)
        self._memo: dict[Term, NodeSet] = {}
        self._memo_bytes = 0
        self._held_bytes = 0  # in sets that unfinished terms wait with
        self._ready: dict[Term, NodeSet] = {}  # the tall parts of the term being evaluated
        self._labelled: dict[tuple[str, int], Labelled] = {}
        self._headless: dict[Term, Ids] = {}  # by a term without parts
        # While a recursion is solved: what its calls match so far, and this round's results.
        self._assumed: dict[Term, NodeSet] | None = None
        self._provisional: dict[Term, NodeSet] = {}

    def nodes(self, term: Term, has_tall_parts_ready: bool = False) -> NodeSet:
        memo = self._provisional if term.recurs and self._assumed is not None else self._memo
        self.memo_checks += 1
        found = memo.get(term)
        if found is not None:
            self.memo_hits += 1
            return found
        if term.height > _TALL and not has_tall_parts_ready:
            return self._ready.get(term) or run(self._from_below(term))
        found = _EVALUATORS[term.op](self, term)
        if found.size > _QUICK_SIZE or not len(memo) & 15:
            self.meter.check()
        self._memo_bytes += found.stored_bytes
        if self._memo_bytes > _MEMO_BYTES:
            self._memo.clear()
            self._provisional.clear()
            self._memo_bytes = 0
        if self._assumed is None or term.op is not ops.CALL:
            memo[term] = found
        return found

    def _from_below(self, term: Term) -> Steps[NodeSet]:
        """A tall term's tall parts are evaluated first, so that Python's stack stays shallow."""
        ready, before = {}, self._held_bytes
        memo = self._provisional if term.recurs and self._assumed is not None else self._memo
        for part in term.parts if term not in memo else ():
            if part.height > _TALL:
                ready[part] = yield self._from_below(part)
                self._hold(ready[part].stored_bytes)
        outer, self._ready = self._ready, ready
        found = self.nodes(term, has_tall_parts_ready=True)
        self._ready, self._held_bytes = outer, before
        return found

    def _hold(self, size: int) -> None:
        self._held_bytes += size
        if self._held_bytes > MAX_WORKING_BYTES:
            self._held_bytes = 0
            raise too_large("the memory that this query needs", MAX_WORKING_BYTES)

    def _anything(self, term: Term) -> NodeSet:
        return Complement(self._nothing)

    def _not(self, term: Term) -> NodeSet:
        return self._anything(term) if term.binds else complement(self.nodes(term.parts[0]))

    def _anywhere(self, term: Term) -> NodeSet:
        found = self.nodes(term.parts[0])
        if not found.size or found.is_everything:
            return found
        nodes = found.ids()
        members, bits = self.forest.containing(nodes, self.meter), None
        if len(members) * 32 >= self._universe and len(nodes) == 1:
            bits = self.forest.containing_as_bits(nodes.item(), members)
        return Listed(members, self._universe, bits)

    def _parts(self, term: Term) -> NodeSet:
        parts = [self._with_heads(forms) for forms in term.value]
        return Listed(with_parts(self.forest, parts, self.meter), self._universe)

    def _call(self, term: Term) -> NodeSet:
        if term.binds:
            return self._anything(term)
        return (
            self._recursion(term)
            if self._assumed is None
            else self._assumed.get(term, self._nothing)
        )

    def _with_heads(self, test: tuple[str, ...] | Regex) -> Ids:
        forest = self.forest
        if type(test) is tuple and len(test) == 1:
            head = test[0]
            number = ord(head) if len(head) == 1 else forest.strings.number(head)
            return forest.with_head(number, self.meter)
        postings = forest.by_head(self.meter)
        if isinstance(test, Regex):
            return postings.find_all(test.select(forest.strings, postings.keys, self.meter))
        return postings.find_all(np.array([forest.strings.number(t) for t in test], np.int32))

    def _by_head(self, term: Term) -> NodeSet:
        [otherwise] = term.parts
        headless = self._headless.get(otherwise)
        if headless is None:
            forest = self.forest
            if (
                otherwise.op is ops.NODE
                and not otherwise.parts
                and isinstance(otherwise.value, str)
            ):
                label = forest.label_of(otherwise.value, 0)
                headless = self._headless[otherwise] = forest.headless_with_label(label, self.meter)
            else:
                headless = self.nodes(otherwise).ids()
                headless = headless.compress(forest.head.take(headless) < 0)
        named = self._with_heads(term.value)
        if len(headless):
            named = sorted_copy(np.concatenate([named, headless]))
        return Listed(named, self._universe)

    def _with_matching_functor(self, test: Regex, arity: int) -> NodeSet:
        postings = self.forest.by_label(self.meter)
        functors = postings.keys.compress(postings.keys & 3 == arity) >> 2
        functors = test.select(self.forest.strings, functors, self.meter)
        return Listed(postings.find_all(functors * 4 + arity), self._universe)

    def _with_label(self, key: tuple[str, int]) -> Labelled:
        label = self.forest.label_of(*key)
        ids = self.forest.with_label(label, self.meter)
        self._labelled[key] = Labelled(ids, self._universe, self.forest.label, label)
        return self._labelled[key]

    def _node(self, term: Term) -> NodeSet:
        forest, functor, label = self.forest, term.value, None
        labelled: NodeSet
        if type(functor) is str:
            key = functor, len(term.parts)
            labelled = self._labelled.get(key) or self._with_label(key)
            label = labelled.label
        else:
            labelled = self._with_matching_functor(functor, len(term.parts))
        if not labelled.size:
            return labelled
        constraints: list[tuple[int, int, NodeSet]] = []  # likely parents, slot, children
        before = self._held_bytes
        for slot, part in enumerate(term.parts):
            if part.op is not ops.ANY:
                children = self.nodes(part)
                if not children.size:
                    self._held_bytes = before
                    return self._nothing
                if not children.is_everything:
                    constraints.append((self._likely_parents(children, slot), slot, children))
                    if children.size > _QUICK_SIZE:
                        self._hold(children.stored_bytes)
        self._held_bytes = before
        if not constraints:
            return labelled
        # Start from whichever is rarer: the functor, or the parents of one of the children.
        if len(constraints) > 1:
            constraints.sort()
        likely, slot, children = constraints[0]
        if likely < labelled.size:
            nodes = forest.parents_of(children.ids(), slot, label, self.meter)
            if label is None:
                nodes = labelled.keep(nodes)
            del constraints[0]
        else:
            nodes = labelled.ids()
        for _, slot, children in constraints:
            nodes = children.keep(nodes, forest.child[slot])
        return Listed(nodes, self._universe)

    def _likely_parents(self, children: NodeSet, slot: int) -> int:
        if not self.forest.lasting and self.forest.may_scan():
            return self._universe
        if children.size == 1 and type(children) is Listed:
            return self.forest.parents(self.meter).length(children.ids().item() * 3 + slot)
        return children.size * 4

    def _chain(self, term: Term) -> NodeSet:
        label = self.forest.label_of(*term.value)
        if label < 0:
            return self._nothing
        chains = self.forest.chains(label, len(term.parts), self.meter)
        rows = chains.rows
        for place, part in enumerate(term.parts):
            if part.op is not ops.ANY:
                rows = self.nodes(part).keep(rows, chains.parts[place])
        return Listed(chains.roots.take(rows), self._universe)

    def _every(self, term: Term) -> NodeSet:
        found, before = self.nodes(term.parts[0]), self._held_bytes
        for part in term.parts[1:]:
            if not found.size:
                break
            if found.size > _QUICK_SIZE:
                self._hold(found.stored_bytes)
            found = intersection(found, self.nodes(part))
            self._held_bytes = before
        return found

    def _either(self, term: Term) -> NodeSet:
        found: list[NodeSet] = []
        members, before = 0, self._held_bytes
        for part in term.parts:
            if members > _QUICK_SIZE:
                self._hold(members * 4)
            found.append(self.nodes(part))
            self._held_bytes = before
            members += found[-1].size
            if members > 2 * self._universe:
                found = [union(found)]
                members = found[0].size
        return union(found)

    def _covered(self, term: Term) -> NodeSet:
        number = term.value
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

    def _recursion(self, root: Term) -> NodeSet:
        """Repeat until nothing changes.

        Every recursion goes down the subject, so each round settles the next higher nodes, and
        there is one solution even where a call stands under `!`.
        """
        assumed: dict[Term, NodeSet] = dict.fromkeys(self._calls_under(root)[::-1], self._nothing)
        self._assumed = assumed
        try:
            changed = True
            while changed:
                changed = False
                self._provisional.clear()
                for call, before in assumed.items():
                    after = Listed(self.nodes(call.value.body()).ids(), self._universe)
                    changed |= not np.array_equal(before.ids(), after.ids())
                    assumed[call] = after
                    self.meter.check()
        finally:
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


_EVALUATORS: dict[str, Callable[[Matcher, Term], NodeSet]] = {
    ops.ANY: Matcher._anything,
    ops.VARIABLE: Matcher._anything,
    ops.NOT: Matcher._not,
    ops.AND: Matcher._every,
    ops.OR: Matcher._either,
    ops.ANYWHERE: Matcher._anywhere,
    ops.HEAD: Matcher._by_head,
    ops.NODE: Matcher._node,
    ops.CHAIN: Matcher._chain,
    ops.FONT: Matcher._covered,
    ops.PARTS: Matcher._parts,
    ops.CALL: Matcher._call,
}
