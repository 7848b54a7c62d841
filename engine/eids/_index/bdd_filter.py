"""BDD filters, on one `dd` manager that lives as long as the process."""

import sys
import threading
from typing import Any, NamedTuple

import numpy as np

from eids._forest import Array, Ids
from eids._limits import LONG, Meter
from eids._pattern import Term

from .calculus import filter_for

MAX_NODES = 1000
_VARIABLES = [f"b{bit}" for bit in range(128)]
_CACHE_SLOTS = 1 << 14

# The manager is not for concurrent threads, and even dropping a reference is a use of it.
_lock = threading.Lock()
_algebra: "_BddAlgebra | None" = None


class Diagram(NamedTuple):
    """A BDD copied out of the manager. Value 0 is false, 1 is true, and n + 2 is node n's."""

    nodes: list[tuple[int, int, int]]  # bit, value if clear, value if set; children first
    root: int

    def passing(self, words: Array, rows: Ids) -> Ids:
        """Evaluates all rows together: a value is an integer with one bit for each."""
        if self.root < 2:
            return rows if self.root else rows[:0]
        octets = words.view("V16")[:, 0][rows].view(np.uint8).reshape(-1, 16)
        columns = {
            octet: octets[:, octet].copy() for octet in {bit >> 3 for bit, _, _ in self.nodes}
        }
        planes = {
            bit: int.from_bytes(
                np.packbits(columns[bit >> 3] & 1 << (bit & 7), bitorder="little").data, "little"
            )
            for bit in {bit for bit, _, _ in self.nodes}
        }
        values = [0, (1 << len(rows)) - 1]
        for bit, if_clear, if_set in self.nodes:
            # Filters are monotonic: setting a bit never makes one fail.
            values.append(values[if_clear] | planes[bit] & values[if_set])
        packed = np.frombuffer(values[self.root].to_bytes((len(rows) + 7) // 8, "little"), np.uint8)
        return rows.compress(
            np.unpackbits(packed, count=len(rows), bitorder="little").view(np.bool_)
        )


def _new_manager() -> Any:
    # dd takes networkx as optional, for drawing, and that is most of its import time and memory.
    blocked = "networkx" not in sys.modules
    if blocked:
        sys.modules["networkx"] = None  # type: ignore[assignment]
    try:
        import dd
    finally:
        if blocked:
            del sys.modules["networkx"]
    if dd.BDD.__module__ == "dd.cudd":
        return dd.BDD(memory_estimate=64 << 20, initial_cache_size=_CACHE_SLOTS)
    return dd.BDD()


class _BddAlgebra:
    def __init__(self) -> None:
        self._manager: Any = _new_manager()
        self._manager.configure(reordering=False)  # the order of the bits suits monotonic filters
        self._manager.declare(*_VARIABLES)
        self._bits = [self._manager.var(name) for name in _VARIABLES]
        self.true = self._manager.true
        self.false = self._manager.false

    def all_bits(self, mask: int) -> Any:
        result = self.true
        while mask:
            bit = mask.bit_length() - 1
            result &= self._bits[bit]
            mask ^= 1 << bit
        return result

    def both(self, left: Any, right: Any) -> Any:
        return self._bounded(left & right)

    def either(self, left: Any, right: Any) -> Any:
        return self._bounded(left | right)

    def _bounded(self, function: Any) -> Any:
        """Forgetting a bit only lets more through. The dense word's bits say least, so go first."""
        if function.dag_size > MAX_NODES:
            for name in sorted(function.support, key=_VARIABLES.index, reverse=True):
                function = self._manager.exist([name], function)
                if function.dag_size <= MAX_NODES:
                    break
        return function

    def tidy(self) -> None:
        """The pure-Python manager, used where CUDD has no wheel, frees nothing by itself."""
        if type(self._manager).__module__ != "dd.cudd" and len(self._manager) > 2 * MAX_NODES:
            self._manager.collect_garbage()

    def diagram(self, function: Any) -> Diagram:
        nodes: list[tuple[int, int, int]] = []
        values = {int(self.false): 0, int(self.true): 1}

        def value(node: Any) -> int:  # at most 128 deep
            if int(node) not in values:
                low, high = (~node.low, ~node.high) if node.negated else (node.low, node.high)
                nodes.append((node.level, value(low), value(high)))
                values[int(node)] = len(nodes) + 1
            return values[int(node)]

        return Diagram(nodes, value(function))


def has_manager() -> bool:
    return _algebra is not None


def make_manager() -> "_BddAlgebra":
    global _algebra
    with _lock:
        if _algebra is None:
            _algebra = _BddAlgebra()
        return _algebra


def diagram_for(terms: list[Term], meter: Meter) -> Diagram:
    if _algebra is None or _lock.locked():
        meter.expect(LONG)
    algebra = _algebra or make_manager()
    while not _lock.acquire(timeout=0.02):
        meter.check()
    try:
        algebra.tidy()
        return algebra.diagram(filter_for(terms, algebra, meter))
    finally:
        _lock.release()
