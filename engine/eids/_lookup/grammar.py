"""A forest's descriptions as a grammar, in which every way to take a component apart applies
wherever it occurs. _c/grammar.h has the layout of the tables.

A symbol is a head, or a subtree that has none. Components that no entry describes get the
descriptions of `--han`.
"""

import functools
from bisect import bisect_left
from collections.abc import Mapping

import numpy as np

from eids import _native
from eids._characters import ALL_REGIONS, UNKNOWN, rarity_of, strokes_of
from eids._forest import (
    ABSENT,
    FIRST_POOLED,
    Array,
    Forest,
    Ids,
    bundled_image,
    count_up,
    distinct,
    run_starts,
    where_true,
)
from eids._limits import LONG, Meter

UNKNOWN_PART = 0
PLAIN, ALIAS, ALTERED, REMOVAL = range(4)
# A layout is a place here. The two with three parts are the same as those with two.
LAYOUTS = "⿰⿱⿴⿵⿶⿷⿸⿹⿺⿻⿼⿽⿾⿿〾㇯≡"
NO_LAYOUT = len(LAYOUTS)
LAYOUT_OF = {symbol: number for number, symbol in enumerate(LAYOUTS)} | {"⿲": 0, "⿳": 1}
_KIND_OF = {"≡": ALIAS, "⿾": ALTERED, "⿿": ALTERED, "〾": ALTERED, "㇯": REMOVAL}
_NO_TARGET = 255
# Question marks, and the circled numbers that stand for some part of so many strokes.
_UNKNOWN_HEADS = np.array([ord("?"), ord("？"), ord("〓"), *range(0x2460, 0x2474)])
_STROKES = (
    "一㇀",
    "丨亅",
    "丿",
    "丶乀乁",
    "𠃍𠃌乛㇇㇅",
    "𠃊𠃋𠄌𡿨乚㇄㇂",
    "乙⺄㇈㇉𠃑𠄎𠃎㇋㇌㇎𠃉㇍",
)
# Characters that open to take a part in their middle: each with its layout and its two halves.
_WRAPPERS = ("行⿲彳亍", "衣⿳亠𧘇", "辡⿲辛辛", "弜⿲弓弓")
_A_FEW_OF_EACH = 0x0101010102020203
_KERNEL_TABLES = ("first", "descriptions", "facts", "least", "most", "holder_bounds", "holders")
_TABLES = (*_KERNEL_TABLES, "keys", "description_entry", "symbol_entry")

# A key is a head's number, a hash with this bit for a subtree without one, or this for unknown.
_ANONYMOUS, _UNKNOWN_KEY = 1 << 62, -2
# The columns of a table of rules.
_OWNER, _CHILDREN, _LAYOUT, _KIND, _REGIONS, _ENTRY = 0, slice(1, 4), 4, 5, 6, 7


class Grammar:
    def __init__(self, tables: Mapping[str, Array]) -> None:
        self.tables = tables
        self.kernel_tables = tuple(tables[name] for name in _KERNEL_TABLES)
        self.keys = tables["keys"]
        self.nbytes = sum(table.nbytes for table in tables.values())
        self.last_allowed: tuple[object, Array | None] = None, None
        self._keys = self.keys.data
        self._first = tables["first"].data
        self._facts = tables["facts"].reshape(-1).data

    def symbol(self, head: int) -> int:
        """Negative if nothing has this head."""
        place = bisect_left(self._keys, head)
        return place if place < len(self._keys) and self._keys[place] == head else ABSENT

    def head(self, symbol: int) -> int:
        key: int = self._keys[symbol]
        return key if 0 <= key < _ANONYMOUS else ABSENT

    def heads(self) -> Ids:
        return np.where(self.keys < _ANONYMOUS, self.keys, ABSENT).astype(np.int32)

    def weight(self, symbol: int) -> int:
        return self._facts[4 * symbol]

    def descriptions(self, symbol: int, regions: int) -> list[tuple[int, tuple[int, ...]]]:
        """The layout and the parts of each."""
        rows = self.tables["descriptions"][self._first[symbol] : self._first[symbol + 1]].tolist()
        return [
            (packed >> 16 & 0xFF, tuple([part for part in parts if part >= 0]))
            for *parts, packed in rows
            if packed & regions
        ]

    def rules(self) -> Array:
        """Less those of heads that only the forest of this grammar can name."""
        descriptions = self.tables["descriptions"]
        keys = np.append(self.keys, ABSENT)
        keys[:-1][(self.keys >= FIRST_POOLED) & (self.keys < _ANONYMOUS)] += _ANONYMOUS
        rules = np.full((len(descriptions), 8), ABSENT, np.int64)
        rules[:, _OWNER] = keys[:-1].repeat(np.diff(self.tables["first"]))
        rules[:, _CHILDREN] = keys[descriptions[:, :3]]
        packed = descriptions[:, 3]
        rules[:, _LAYOUT], rules[:, _KIND] = packed >> 16 & 0xFF, packed >> 24
        rules[:, _REGIONS] = packed & 0xFFFF
        return rules


def _mixed(*columns: Array) -> Array:
    hashed = np.zeros(len(columns[0]), np.uint64)
    for column in columns:
        hashed = (hashed ^ column.astype(np.uint64)) * np.uint64(0x9E3779B97F4A7C15)
        hashed ^= hashed >> np.uint64(29)
    return (hashed >> np.uint64(2)).astype(np.int64)


def _keys_of(forest: Forest) -> Array:
    """For each node, and last for an absent one."""
    keys = np.append(forest.head, ABSENT).astype(np.int64)
    is_unknown = np.isin(forest.head, _UNKNOWN_HEADS) | (
        (forest.head < 0) & (forest.label == ord("?") * 4)
    )
    keys[:-1][is_unknown] = _UNKNOWN_KEY
    for level in forest.levels(where_true((forest.head < 0) & ~is_unknown)):
        below = keys[forest.children[:, level]]
        keys[level] = _mixed(forest.label[level], *below) | _ANONYMOUS
    return keys


def _rules_of(forest: Forest, keys: Array) -> Array:
    nodes = where_true(forest.label & 3 > 0)
    rules = np.empty((len(nodes), 8), np.int64)
    rules[:, _OWNER], rules[:, _CHILDREN] = keys[nodes], keys[forest.children[:, nodes]].T
    rules[:, _LAYOUT], rules[:, _KIND], rules[:, _REGIONS] = NO_LAYOUT, PLAIN, ALL_REGIONS
    functors = forest.label[nodes] >> 2
    for symbol, layout in LAYOUT_OF.items():
        rules[functors == ord(symbol), _LAYOUT : _KIND + 1] = layout, _KIND_OF.get(symbol, PLAIN)
    is_entry = nodes < forest.entry_count
    rules[:, _ENTRY] = np.where(is_entry, nodes, ABSENT)
    if forest.regions is not None:  # a component is a copy of an entry, which has the regions
        rules[forest.head[nodes] >= 0, _REGIONS] = 0
        rules[is_entry, _REGIONS] = forest.regions[nodes[is_entry]]
    says_nothing = (rules[:, _KIND] == ALIAS) & (rules[:, 1] == _UNKNOWN_KEY)
    return rules.compress((rules[:, _OWNER] != _UNKNOWN_KEY) & ~says_nothing, axis=0)


def _wrapped_and_unwrapped(rules: Array) -> list[Array]:
    """⿲彳X亍 is ⿴行X, whichever of them a forest has."""
    more: list[Array] = []
    for wrapper, row, first, last in map(list, _WRAPPERS):
        layouts, (one, _, three) = rules[:, _LAYOUT], rules[:, _CHILDREN].T
        wrapped = rules[(layouts == LAYOUT_OF[row]) & (one == ord(first)) & (three == ord(last))]
        wrapped[:, (1, 3, _LAYOUT)] = ord(wrapper), ABSENT, LAYOUT_OF["⿴"]
        unwrapped = rules[(layouts == LAYOUT_OF["⿴"]) & (one == ord(wrapper))]
        unwrapped[:, (1, 3, _LAYOUT)] = ord(first), ord(last), LAYOUT_OF[row]
        more += wrapped, unwrapped
    return more


def _merged(rules: Array) -> Array:
    """Sorted by owner and without repeats. An owner's first rule serves the regions with none."""
    identity = _mixed(*rules[:, :_KIND].T)
    order = identity.argsort(kind="stable")
    starts = run_starts(identity[order]).nonzero()[0]
    firsts = order[starts]
    rules[firsts, _REGIONS] = np.bitwise_or.reduceat(rules[order, _REGIONS], starts)
    rules = rules[np.sort(firsts)]
    rules = rules[rules[:, _OWNER].argsort(kind="stable")]
    starts = run_starts(rules[:, _OWNER]).nonzero()[0]
    rules[starts, _REGIONS] |= ALL_REGIONS & ~np.bitwise_or.reduceat(rules[:, _REGIONS], starts)
    return rules


def _stroke_counts(keys: Array, first: Ids) -> tuple[Array, Array]:
    """Of the symbols that have no parts. One that is no stroke may hold a few of any kind."""
    least = np.zeros(len(keys), np.uint64)
    is_undivided = first[:-1] == first[1:]
    most = np.where(is_undivided, np.uint64(_A_FEW_OF_EACH), least)
    for kind, strokes in enumerate(_STROKES):
        chosen = is_undivided & np.isin(keys, list(map(ord, strokes)))
        least[chosen] = most[chosen] = 1 << 8 * kind
    return least, most


def build_grammar(forest: Forest, more_rules: Array, mentioned: Array) -> Grammar:
    """Of `more_rules`, only aliases apply to what an entry of the forest describes."""
    node_keys = _keys_of(forest)
    own = _rules_of(forest, node_keys)
    described = own[own[:, _ENTRY] >= 0, _OWNER]
    applies = (more_rules[:, _KIND] == ALIAS) | ~np.isin(more_rules[:, _OWNER], described)
    rules = _merged(np.concatenate([own, *_wrapped_and_unwrapped(own), more_rules[applies]]))
    keys = np.concatenate([[_UNKNOWN_KEY], node_keys, rules[:, :_LAYOUT].ravel(), mentioned])
    keys = distinct(keys[keys != ABSENT])
    descriptions = np.empty((len(rules), 4), np.int32)
    children = rules[:, _CHILDREN]
    descriptions[:, :3] = np.where(children == ABSENT, ABSENT, keys.searchsorted(children))
    descriptions[:, 3] = rules[:, _KIND] << 24 | rules[:, _LAYOUT] << 16 | rules[:, _REGIONS]

    entries = forest.entries_among(count_up(forest.entry_count), with_notices=False)[::-1]
    symbol_entry = np.full(len(keys), ABSENT, np.int32)
    symbol_entry[keys.searchsorted(node_keys[entries])] = entries
    symbol_entry[UNKNOWN_PART] = ABSENT
    heads = keys.clip(ABSENT, FIRST_POOLED).astype(np.int32)
    strokes = strokes_of(heads)
    facts = np.zeros((len(keys), 4), np.uint8)
    facts[:, 0] = np.where(strokes == UNKNOWN, 0, strokes)
    facts[:, 2] = np.where(symbol_entry < 0, _NO_TARGET, rarity_of(heads))
    facts[:, 3] = (keys >= 0) & (keys < _ANONYMOUS)
    first = rules[:, _OWNER].searchsorted(np.append(keys, keys[-1] + 1)).astype(np.int32)
    least, most = _stroke_counts(keys, first)
    filled = first, descriptions, facts, least, most, np.zeros(len(keys) + 1, np.int32)
    holders = np.frombuffer(_native.settle_grammar(*filled), np.int32)
    tables = *filled, holders, keys, rules[:, _ENTRY].astype(np.int32), symbol_entry
    return Grammar(dict(zip(_TABLES, tables, strict=True)))


def rules_of(forest: Forest) -> Array:
    rules = _rules_of(forest, _keys_of(forest))
    rules[:, _ENTRY] = ABSENT
    return rules


@functools.cache
def _han() -> Grammar:
    image = bundled_image("han")
    return Grammar({name: image[f"grammar.{name}"] for name in _TABLES})


def grammar_of(forest: Forest, meter: Meter) -> Grammar:
    if forest.regions is not None:
        return _han()

    def build() -> Grammar:
        meter.expect(LONG)
        return build_grammar(forest, _han().rules(), _han().keys[_han().keys < FIRST_POOLED])

    return forest.derived("grammar", meter, build)
