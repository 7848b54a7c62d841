"""From EIDS text to a tree or a forest, with messages that name the place and the cause."""

import enum
from typing import NamedTuple

import numpy as np

from eids import _native
from eids._arrays import where_true
from eids._errors import Error, LimitError, ParseError
from eids._forest import Columns, Forest
from eids._limits import (
    MAX_DEPTH,
    MAX_ENTRY_BYTES,
    MAX_FOREST_BYTES,
    MAX_PATTERN_BYTES,
    UNMETERED,
    Meter,
    size_name,
    too_large,
)
from eids._spelling import PLAIN, speller_for
from eids._strings import Strings
from eids._syntax import BRACKETS
from eids._tree import Tree

_ALIASES, _VARIABLES = 1, 2
_ENTRY = np.dtype([("start", np.int32), ("is_notice", np.int32)])
_CLOSER = {pair[0]: pair[1] for pairs in BRACKETS for pair in pairs}
_NUMBERS = ("none", "one", "two", "three")


class _Status(enum.IntEnum):
    """ReadStatus of reader.h."""

    DONE = 1
    CUT_IN_STRING = 2
    CUT_AFTER_HEAD = 3
    CUT_IN_TREE = 4
    CUT_IN_CHARACTER = 5
    HEAD_AFTER_HEAD = 6
    SYRUP_AFTER_HEAD = 7
    TOO_DEEP = 8
    TOO_LONG = 9


_DONE = int(_Status.DONE)


class _Stop(NamedTuple):
    status: int
    consumed: int
    fault: int
    functor: str
    arity: int
    filled: int

    @property
    def is_cut(self) -> bool:
        return _Status.CUT_IN_STRING <= self.status <= _Status.CUT_IN_CHARACTER

    def cause(self, data: bytes) -> str:
        token = data[self.fault : self.fault + 16].decode(errors="ignore")[:1]
        match self.status:
            case _Status.CUT_IN_STRING:
                return f"{token} is never closed by {_CLOSER.get(token, 'its bracket')}"
            case _Status.CUT_AFTER_HEAD:
                return "a head needs a functor after it, such as ;"
            case _Status.CUT_IN_TREE:
                name = speller_for(PLAIN).unit(self.functor, self.arity)[0]
                parts = f"{_NUMBERS[self.arity]} part{'s' * (self.arity > 1)}"
                return f"{name[:40]} needs {parts} and has {_NUMBERS[self.filled]}"
            case _Status.CUT_IN_CHARACTER:
                return "an escape or a UTF-8 sequence is malformed or cut short"
            case _Status.HEAD_AFTER_HEAD:
                return "a head needs a functor after it, not another head"
            case _Status.SYRUP_AFTER_HEAD:
                return f"a head needs a functor after it, such as ; or ⿰, not {token}"
            case _Status.TOO_DEEP:
                return f"the tree is deeper than the limit of {MAX_DEPTH:,} levels"
        return f"the entry is larger than the limit of {size_name(MAX_ENTRY_BYTES)}"


def parse_tree(text: str | bytes, aliases: bool = True, variables: bool = False) -> Tree:
    data = text if isinstance(text, bytes) else _encode(text)
    if len(data) > MAX_PATTERN_BYTES:
        raise too_large("the pattern", MAX_PATTERN_BYTES)
    flags = aliases * _ALIASES | variables * _VARIABLES
    stopped, tree = _native.read_tree(data, flags, MAX_DEPTH, Tree)
    if tree is not None and stopped[1] == len(data):
        return tree
    stop = _Stop(*stopped)
    if stop.status >= _Status.TOO_DEEP:
        raise LimitError(stop.cause(data))
    if tree is not None:
        place = stop.consumed
        cause = "text follows a complete tree; join two trees with an operator such as ⿰ or &"
    elif stop.status == _DONE:
        place, cause = 0, "the pattern is empty"
    else:
        place, cause = stop.fault, stop.cause(data)
    position = len(data[:place].decode(errors="surrogateescape"))
    raise ParseError(cause, position, 1 + data.count(b"\n", 0, place))


def _encode(text: str) -> bytes:
    try:
        return text.encode(errors="surrogateescape")
    except UnicodeEncodeError:
        return text.encode(errors="surrogatepass")


class Reading(NamedTuple):
    """The whole entries at the start of some text, and what stopped the reader."""

    forest: Forest
    data: bytes
    stop: _Stop
    first_invalid: int  # offset of the first byte that is not UTF-8, or -1

    @property
    def is_whole(self) -> bool:
        return self.stop.status == _DONE

    def fault(self, first_line: int = 1) -> Error | None:
        """Why the rest was not read, if there is a rest. `stop.is_cut` if more text may help."""
        stop, data = self.stop, self.data
        if self.is_whole:
            return None
        place = stop.consumed if stop.is_cut or stop.status == _Status.TOO_LONG else stop.fault
        line = first_line + data.count(b"\n", 0, place)
        cause = ("the input ends inside a tree: " if stop.is_cut else "") + stop.cause(data)
        if stop.status >= _Status.TOO_DEEP:
            return LimitError(f"line {line}: {cause}")
        column = len(data[data.rfind(b"\n", 0, place) + 1 : place].decode(errors="replace"))
        return ParseError(f"line {line}: {cause}", column, line)


def read_forest(data: bytes, aliases: bool = True, meter: Meter = UNMETERED) -> Reading:
    if len(data) > MAX_FOREST_BYTES:
        raise too_large("the dictionary", MAX_FOREST_BYTES)
    stopped, cells, records, pool, pool_bounds, table, first_invalid = _native.read_forest(
        data, aliases * _ALIASES, MAX_DEPTH, MAX_ENTRY_BYTES, meter.check
    )
    stop = _Stop(*stopped)
    rows = np.frombuffer(cells, np.int32).reshape(7, -1)
    entries = np.frombuffer(records, _ENTRY)
    forest = Forest(
        Columns(rows[0], rows[1], rows[2:5], rows[5], rows[6]),
        Strings(pool, pool_bounds, table),
        len(entries),
        where_true(entries["is_notice"] != 0),
        (data, np.append(entries["start"], np.int32(stop.consumed))),
    )
    return Reading(forest, data, stop, first_invalid)
