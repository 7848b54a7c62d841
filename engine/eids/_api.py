"""The public functions and classes; docs/python.md describes them."""

import os
import warnings
from collections.abc import Iterator

import numpy as np

from eids._arrays import Ids, count_up
from eids._compile import Compiler
from eids._forest import Forest
from eids._limits import UNMETERED
from eids._raw import entry_texts
from eids._read import parse_tree, read_forest
from eids._search import Plan
from eids._source import decode, warning_for
from eids._tree import Tree


def parse(text: str) -> Tree:
    """Read one tree. Raises ParseError."""
    return parse_tree(text)


class Entry:
    """One entry of a dictionary: its `head` (or None), its `text` in the file, and its `tree`."""

    __slots__ = ("_forest", "_number", "head", "text")

    def __init__(self, forest: Forest, number: int, head: str | None, text: str) -> None:
        self._forest = forest
        self._number = number
        self.head = head
        self.text = text

    @property
    def tree(self) -> Tree:
        return self._forest.trees(np.array([self._number], np.int32))[0]

    def __repr__(self) -> str:
        return f"<eids.Entry {self.text}>"


class Dictionary:
    """The entries of a file, less its notices. Made by `load`; threads may share one."""

    def __init__(self, forest: Forest) -> None:
        self._forest = forest
        self._all = forest.entries_among(count_up(forest.entry_count), with_notices=False)

    def __len__(self) -> int:
        return len(self._all)

    def __iter__(self) -> Iterator[Entry]:
        return iter(self._entries(self._all))

    def search(self, pattern: str | Tree) -> list[Entry]:
        """The entries that match, in file order. Raises ParseError or PatternError."""
        tree = pattern if isinstance(pattern, Tree) else parse_tree(pattern)
        plan = Plan([Compiler(UNMETERED).compile(tree)])
        return self._entries(plan.hits(plan.matcher(self._forest, UNMETERED)).entries)

    def _entries(self, numbers: Ids) -> list[Entry]:
        forest = self._forest
        columns = numbers.tolist(), forest.heads(numbers), entry_texts(forest, numbers)
        return [Entry(forest, *fields) for fields in zip(*columns, strict=True)]


def load(path: str | os.PathLike[str]) -> Dictionary:
    """Read a file of EIDS. Raises OSError or ParseError; warns if it looks like another format."""
    with open(path, "rb") as file:
        reading = read_forest(decode(file.read()))
    if warning := warning_for(reading):
        warnings.warn(f"{path}: {warning}", stacklevel=2)
    if fault := reading.fault():
        fault.args = (f"{path}: {fault}",)
        raise fault
    reading.forest.lasting = True
    return Dictionary(reading.forest)
