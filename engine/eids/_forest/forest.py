"""Many trees as columns of shared subtrees, with the postings that find nodes quickly."""

import threading
from collections.abc import Callable, Hashable, Mapping
from typing import Any, NamedTuple, Protocol, TypeVar

import numpy as np

from eids import _native
from eids._lazy import lazy_pattern
from eids._limits import MAX_WORKING_BYTES, UNMETERED, Meter, too_large
from eids._tree import Tree

from .arrays import (
    INT32,
    NO_IDS,
    Array,
    Bytes,
    Ids,
    Postings,
    Rows,
    count_up,
    distinct,
    sorted_copy,
    where_true,
)
from .strings import ABSENT, FIRST_POOLED, Strings

# The table of ancestors is quadratic in depth; past these it is not built.
_MAX_ANCESTOR_PAIRS = 12_000_000
_MAX_ANCESTORS_PER_NODE = 32
POSTINGS = ("head", "label", "headless", "parents", "ancestors")
_MAX_DERIVED = 48
_MAX_BIT_ROWS = 256
_LIST = ord("+") * 4 + 2
_SAME_AS = ord("≡") * 4 + 1
_NUMBERED = lazy_pattern(r"\{[0-9]+\}")
_MAX_SCANS = 32
_MAX_SCANNED_HEIGHT = 32


class _Sized(Protocol):
    @property
    def nbytes(self) -> int: ...


_S = TypeVar("_S", bound=_Sized)


class Columns(NamedTuple):
    """One item for each node. Node i is the root of entry i; inner nodes follow the roots."""

    head: Ids  # a string's number, or ABSENT
    label: Ids  # functor * 4 + arity
    children: Ids  # three rows, padded with ABSENT
    size: Ids  # nodes in the tree, shared ones counted each time
    height: Ids


class Chains(NamedTuple):
    """The nodes that flatten into a given number of parts, and a row for each of those parts."""

    roots: Ids
    parts: Ids
    rows: Ids  # from 0 up

    @property
    def nbytes(self) -> int:
        return 2 * self.roots.nbytes + self.parts.nbytes


class Forest:
    def __init__(
        self,
        columns: Columns,
        strings: Strings,
        entry_count: int,
        notices: Ids = NO_IDS,
        text: tuple[Bytes, Array] | None = None,
    ) -> None:
        self.head, self.label, self.children, self.size, self.height = columns
        self.child = tuple(self.children)
        self.strings = strings
        self.node_count = len(self.head)
        self.entry_count = entry_count
        self.text = text  # the bytes read and the entries' bounds; None if generated
        self.lasting = False  # whether postings that pay off over many queries are worth building
        self.nbytes = strings.nbytes + sum(c.nbytes for c in columns if c.strides[-1])
        if text:
            self.nbytes += len(text[0]) + text[1].nbytes
        self.notices = notices
        # Only where entries with one head are the descriptions of one character: their regions.
        self.regions: Array | None = None
        self._scans = 0
        self._leading_notices = int((notices == count_up(len(notices))).sum())
        self._later_notices = notices[self._leading_notices :]
        self._derived: dict[Hashable, Any] = {}
        self._bit_rows: dict[int, Array] = {}
        self._building = threading.RLock()

    def derived(self, key: Hashable, meter: Meter, build: Callable[[], _S]) -> _S:
        """A table made from the columns, built on first need and then kept."""
        table: _S | None = self._derived.get(key)
        if table is None:
            meter.expect(self.node_count / 20)
            with self._building:
                table = self._derived.get(key)
                if table is None:
                    table = build()
                    # Keys that a pattern chooses are tuples; they must not pile up.
                    if isinstance(key, str) or len(self._derived) < _MAX_DERIVED:
                        self._derived[key] = table
                        self.nbytes += table.nbytes
        return table

    def postings(self) -> dict[str, Postings | Rows]:
        """All that queries build of their own accord."""
        self.by_head(UNMETERED)
        self.by_label(UNMETERED)
        self.parents(UNMETERED)
        self.derived("headless", UNMETERED, self._group_headless)
        self.derived("ancestors", UNMETERED, self._group_ancestors)
        return {key: self._derived[key] for key in POSTINGS}

    def adopt(self, tables: Mapping[str, _Sized]) -> None:
        """Take tables that were derived before."""
        self._derived.update(tables.items())
        self.nbytes += sum(table.nbytes for table in tables.values())

    def label_of(self, functor: str, arity: int) -> int:
        """Negative if no node can have it."""
        return self.strings.number(functor) * 4 + arity

    def may_scan(self) -> bool:
        """Whether to pass over a column rather than build postings: so, a few times, in a forest
        that serves one query."""
        if self.lasting or self._scans >= _MAX_SCANS:
            return False
        self._scans += 1
        return True

    def with_head(self, head: int, meter: Meter) -> Ids:
        if not self.lasting and head >= 0 and self.may_scan():
            return where_true(self.head == head)
        return (self._derived.get("head") or self.by_head(meter)).find(head)

    def with_label(self, label: int, meter: Meter) -> Ids:
        if self.may_scan():
            return where_true(self.label == label)
        return self.by_label(meter).find(label)

    def headless_with_label(self, label: int, meter: Meter) -> Ids:
        if self.may_scan():
            return where_true((self.label == label) & (self.head < 0))
        return self.derived("headless", meter, self._group_headless).find(label)

    def _group_headless(self) -> Postings:
        return Postings.of_column(np.where(self.head < 0, self.label, ABSENT))

    def by_head(self, meter: Meter) -> Postings:
        return self.derived("head", meter, lambda: Postings.of_column(self.head))

    def by_label(self, meter: Meter) -> Postings:
        return self.derived("label", meter, lambda: Postings.of_column(self.label))

    def parents(self, meter: Meter) -> Rows:
        """Row `3 * node + slot` holds the nodes that have it as that child."""
        return self._derived.get("parents") or self.derived("parents", meter, self._group_parents)

    def parents_of(self, nodes: Ids, slot: int, label: int | None, meter: Meter) -> Ids:
        """Those that have one of `nodes` as that child, and that label if one is given."""
        rows, labels = self.parents(meter), None if label is None else self.label
        found = _native.unite_rows(
            rows.bounds, rows.values, nodes, labels, 3, slot, label or 0, self.node_count
        )
        return np.frombuffer(found, INT32)

    def _group_parents(self) -> Rows:
        parents = [where_true(column >= 0) for column in self.child]
        keys = [self.child[slot].take(parents[slot]) * 3 + slot for slot in range(3)]
        return Rows.group(np.concatenate(keys), np.concatenate(parents), self.node_count * 3)

    def containing(self, nodes: Ids, meter: Meter) -> Ids:
        """`nodes` and all their ancestors, sorted."""
        if self.lasting:
            rows: Rows = self._derived.get("ancestors") or self.derived(
                "ancestors", meter, self._group_ancestors
            )
            if len(rows.values):
                if len(nodes) == 1:
                    return rows.row(nodes.item())
                meter.expect(len(nodes) / 20)
                found = _native.unite_rows(
                    rows.bounds, rows.values, nodes, None, 1, 0, 0, self.node_count
                )
                return np.frombuffer(found, INT32)
        elif self.may_scan() and self.height.max() <= _MAX_SCANNED_HEIGHT:
            return self._scan_upwards(nodes)
        parents = self.parents(meter)
        unseen = np.ones(self.node_count, np.bool_)
        levels = [nodes]
        while len(nodes):
            meter.check()
            unseen[nodes] = False
            above = parents.joined((nodes[:, None] * 3 + count_up(3)).ravel())
            nodes = distinct(above.compress(unseen.take(above)))
            levels.append(nodes)
        return sorted_copy(np.concatenate(levels))

    def containing_as_bits(self, node: int, members: Ids) -> Array | None:
        """A second form of a long row of ancestors. Together these are smaller than the rows."""
        if not self.lasting or len(self._bit_rows) > _MAX_BIT_ROWS:
            return None
        bits = self._bit_rows.get(node)
        if bits is None:
            mask = np.zeros((self.node_count // 64 + 1) * 64, np.bool_)
            mask[members] = True
            bits = self._bit_rows[node] = (
                np.packbits(mask, bitorder="little").view("<u8").astype(np.uint64)
            )
        return bits

    def _scan_upwards(self, nodes: Ids) -> Ids:
        found = np.zeros(self.node_count + 1, np.bool_)  # the last is for an absent child
        found[nodes] = True
        children = self.children.astype(np.intp)
        count = 0
        while count != (count := int(np.count_nonzero(found))):
            for slot in children:
                found[:-1] |= found.take(slot)
        return where_true(found)

    def _group_ancestors(self) -> Rows:
        pairs = int(self.size.sum())
        if pairs > min(_MAX_ANCESTOR_PAIRS, _MAX_ANCESTORS_PER_NODE * self.node_count):
            return Rows(NO_IDS, NO_IDS)
        everything = count_up(self.node_count)
        return Rows.group(self.walk(everything)[0], everything.repeat(self.size), self.node_count)

    def walk(self, roots: Ids) -> tuple[Ids, Ids]:
        """Every node of the trees at `roots` in preorder, and its depth."""
        return _walk(self.children, roots, int(self.size.take(roots).sum()))

    def spelled_out(self, entries: Ids) -> tuple["Forest", Ids]:
        """A forest whose columns and strings are all in memory, and these entries in that."""
        return self, entries

    def chains(self, label: int, length: int, meter: Meter) -> Chains:
        """The nodes with `label` that have `length` parts once nested ones are flattened."""
        return self.derived((label, length), meter, lambda: self._flatten(label, length, meter))

    def _flatten(self, label: int, length: int, meter: Meter) -> Chains:
        members = self.with_label(label, meter)
        arity = label & 3
        links = np.zeros(self.node_count, np.int32)  # nodes with the label that flatten away
        for level in self.levels(members):
            meter.check()
            links[level] = 1 + links.take(self.children[:arity].take(level, axis=1)).sum(axis=0)
        roots = members.compress(links.take(members) * (arity - 1) + 1 == length)
        through = np.where(self.label == label, self.children, ABSENT)
        nodes, _ = _walk(through, roots, int(links.take(roots).sum()) + length * len(roots))
        parts = nodes.compress(self.label.take(nodes) != label)
        return Chains(roots, parts.reshape(len(roots), length).T.copy(), count_up(len(roots)))

    def levels(self, nodes: Ids) -> list[Ids]:
        """`nodes` in groups by height, lowest first, so that children come before parents."""
        packed = sorted_copy(self.height.take(nodes).astype(np.int64) << 32 | nodes)
        heights = packed >> 32
        cuts = [0, *(where_true(heights[1:] != heights[:-1]) + 1).tolist(), len(nodes)]
        ordered = packed.astype(np.int32)
        return [ordered[cuts[i] : cuts[i + 1]] for i in range(len(cuts) - 1)]

    def entries_among(self, nodes: Ids, with_notices: bool) -> Ids:
        first = 0 if with_notices else self._leading_notices
        entries = nodes[_native.span(nodes, first, self.entry_count)]
        if not with_notices and len(self._later_notices):
            return entries.compress(~np.isin(entries, self._later_notices))
        return entries

    def trees(self, roots: Ids) -> list[Tree]:
        nodes = distinct(self.walk(roots)[0])
        nodes = nodes.take(self.height[nodes].argsort())
        text = self.strings.text
        made: dict[int, Tree] = {}
        for node, head, label, children in zip(
            nodes.tolist(),
            self.head.take(nodes).tolist(),
            self.label[nodes].tolist(),
            self.children[:, nodes].T.tolist(),
            strict=True,
        ):
            below = tuple([made[child] for child in children[: label & 3]])
            made[node] = Tree(None if head < 0 else text(head), text(label >> 2), below)
        return [made[root] for root in roots.tolist()]

    def descriptions(self, roots: Ids) -> list[str]:
        """`description` of each. Most are short and all of single characters, and so quick."""
        texts = _native.describe(
            self.head, self.label, self.children, np.ascontiguousarray(roots, INT32)
        )
        return [text or self.description(roots.item(row)) for row, text in enumerate(texts)]

    def description(self, root: int) -> str:
        """The tree as people write it: down to the first heads, and without brackets.

        A number such as {49} tells a reader nothing, so such a part is written out if it can be.
        """
        pieces: list[str] = []
        pending, text = [root], self.strings.text
        while pending:
            node = pending.pop()
            head, label = self.head.item(node), self.label.item(node)
            is_named = head >= 0 and (bool(pieces) or not label & 3)
            if is_named and head >= FIRST_POOLED and label & 3 and _NUMBERED.fullmatch(text(head)):
                if label == _SAME_AS:
                    pending.append(self.child[0].item(node))
                    continue
                is_named = False
            if not is_named and label == _LIST:  # its parts are simply written in a row
                pending += [self.child[1].item(node), self.child[0].item(node)]
                pieces.append("")
                continue
            name = text(head if is_named else label >> 2)
            pieces.append(name if len(name) == 1 or name[0] == "{" else f"<{name}>")
            if not is_named:
                pending += [self.child[slot].item(node) for slot in reversed(range(label & 3))]
        return "".join(pieces)

    def heads(self, nodes: Ids) -> list[str | None]:
        text = self.strings.text
        return [
            None if head < 0 else chr(head) if head < FIRST_POOLED else text(head)
            for head in self.head.take(nodes).tolist()
        ]

    def names(self, nodes: Ids) -> list[str]:
        """Each node's head, or its tree in EIDS if it has none."""
        heads = self.head.take(nodes)
        try:
            return self.strings.texts(heads)
        except ValueError:
            named = heads >= 0
            texts = iter(self.strings.texts(heads.compress(named)))
            trees = iter(self.trees(nodes.compress(~named)))
            return [next(texts) if has_head else str(next(trees)) for has_head in named.tolist()]


def _walk(children: Ids, roots: Ids, total: int) -> tuple[Ids, Ids]:
    if total * 8 > MAX_WORKING_BYTES:
        raise too_large("the memory that this query needs", MAX_WORKING_BYTES)
    walked = np.frombuffer(_native.walk(children, roots, total), np.int32)
    return walked[:total], walked[total:]
