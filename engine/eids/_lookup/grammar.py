"""A source's grammar: the tables that _c/lookup/grammar.h describes, and reading them."""

import functools
from bisect import bisect_left
from collections.abc import Callable, Hashable, Mapping

import numpy as np

from eids import _native
from eids._forest import ABSENT, FIRST_POOLED, Array, Ids, Mask, bundled_image

from .layouts import ALTERATIONS, ROWS, Form
from .rules import GROUP_BIT, Rules

_IMAGE_PREFIX = "grammar."
_MOST_KEPT_CHOICES = 8
_HOLDERS = "first_holder", "holders", "holder_row", "holder_bits", "unindexed"


def opened(tables: Mapping[str, Array]) -> object:
    """For the kernel."""
    symbols = len(tables["weight"])
    return _native.open_grammar(dict(tables), symbols=symbols, rows=ROWS, alterations=ALTERATIONS)


def as_bits(mask: Mask) -> Array:
    padded = np.append(mask, np.zeros(-len(mask) % 64, np.bool_))
    return np.packbits(padded, bitorder="little").view("<u8").astype(np.uint64)


class Grammar:
    """Beside the kernel's tables, it has `head` by symbol, and sorted `keys` with `key_symbol`."""

    def __init__(self, tables: Mapping[str, Array]) -> None:
        self.tables = tables
        self.kernel = opened(tables)
        self.nbytes = sum(table.nbytes for table in tables.values())
        self.symbol_count = len(tables["head"])
        self._chosen: dict[Hashable, bytes] = {}
        # Single items come faster from these than from arrays.
        self.head, self.weight, self.twin, self.symbol_entry = (
            tables[name].data for name in ("head", "weight", "twin", "symbol_entry")
        )
        self._keys, self._key_symbol = tables["keys"].data, tables["key_symbol"].data
        self._first_rule = tables["first_rule"].data
        self._holders = [tables[name].data for name in _HOLDERS]
        self._rules = [tables[name].data for name in ("layouts", "is_derived", "regions", "parts")]

    def symbol(self, head: int) -> int:
        """Negative if nothing has this head."""
        place = bisect_left(self._keys, head)
        is_there = place < len(self._keys) and self._keys[place] == head
        return self._key_symbol[place] if is_there else ABSENT

    def symbols(self, heads: Ids) -> Ids:
        """Each must be there."""
        return self.tables["key_symbol"].take(self.tables["keys"].searchsorted(heads))

    def symbols_where(self, key: Hashable, is_chosen: Callable[[Ids], Mask]) -> bytes:
        """As bits. An input method names the same fonts at every key, so the latest are kept."""
        if (bits := self._chosen.get(key)) is None:
            bits = as_bits(is_chosen(self.tables["head"])).tobytes()
            self._chosen = dict([*self._chosen.items(), (key, bits)][-_MOST_KEPT_CHOICES:])
        return bits

    def may_hold(self, holder: int, part: int) -> bool:
        """True wherever it does, at any depth."""
        first, listed, row_of, bits, unindexed = self._holders
        word, bit = divmod(holder, 64)
        if (row := row_of[part]) >= 0:
            return bool((bits[row * len(unindexed) + word] | unindexed[word]) >> bit & 1)
        place = bisect_left(listed, holder, first[part], end := first[part + 1])
        return (place < end and listed[place] == holder) or bool(unindexed[word] >> bit & 1)

    def forms(self, symbol: int, regions: int) -> list[Form]:
        """Its written descriptions, and those of its twins."""
        layouts, is_derived, in_regions, parts = self._rules
        owner, forms = self.twin[symbol], list[Form]()
        for rule in range(self._first_rule[owner], self._first_rule[owner + 1]):
            if in_regions[rule] & regions and not is_derived[rule]:
                three = parts[rule, 0], parts[rule, 1], parts[rule, 2]
                forms.append((layouts[rule], three[: 3 - three.count(ABSENT)]))
        return forms

    def rules(self) -> Rules:
        """For another forest, in which the heads that only this one can name are groups."""
        tables = self.tables
        keys = np.full(self.symbol_count + 1, ABSENT, np.int64)
        keys[tables["key_symbol"]] = tables["keys"]
        keys[keys >= FIRST_POOLED] |= GROUP_BIT
        return Rules(
            keys[:-1].repeat(np.diff(tables["first_rule"])),
            keys[tables["parts"]],
            tables["layouts"],
            tables["kind"],
            tables["regions"],
            np.full(len(tables["kind"]), ABSENT, np.int32),
            tables["is_derived"],
        )


@functools.cache
def han_grammar() -> Grammar:
    image = bundled_image("han")
    names = image[f"{_IMAGE_PREFIX}names"].tobytes().decode().split()
    return Grammar({name: image[_IMAGE_PREFIX + name] for name in names})


def image_arrays(grammar: Grammar) -> dict[str, Array | bytes]:
    arrays: dict[str, Array | bytes] = {"names": " ".join(grammar.tables).encode()}
    return {_IMAGE_PREFIX + name: array for name, array in (arrays | dict(grammar.tables)).items()}
