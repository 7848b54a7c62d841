"""Why the C reader stopped, in words that name the cause."""

import enum
from typing import NamedTuple

from eids._limits import MAX_DEPTH, MAX_ENTRY_BYTES, size_name

from .spelling import PLAIN, speller_for
from .tables import BRACKETS

READ_ALIASES, READ_VARIABLES = 1, 2  # the flags of reader.h
_CLOSER = {pair[0]: pair[1] for pairs in BRACKETS for pair in pairs}
_NUMBERS = ("none", "one", "two", "three")


class Status(enum.IntEnum):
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


class Stop(NamedTuple):
    status: int
    consumed: int
    fault: int
    functor: str
    arity: int
    filled: int

    @property
    def is_cut(self) -> bool:
        return Status.CUT_IN_STRING <= self.status <= Status.CUT_IN_CHARACTER

    def cause(self, data: bytes) -> str:
        token = data[self.fault : self.fault + 16].decode(errors="ignore")[:1]
        match self.status:
            case Status.CUT_IN_STRING:
                return f"{token} is never closed by {_CLOSER.get(token, 'its bracket')}"
            case Status.CUT_AFTER_HEAD:
                return "a head needs a functor after it, such as ;"
            case Status.CUT_IN_TREE:
                name = speller_for(PLAIN).unit(self.functor, self.arity)[0]
                parts = f"{_NUMBERS[self.arity]} part{'s' * (self.arity > 1)}"
                return f"{name[:40]} needs {parts} and has {_NUMBERS[self.filled]}"
            case Status.CUT_IN_CHARACTER:
                return "an escape or a UTF-8 sequence is malformed or cut short"
            case Status.HEAD_AFTER_HEAD:
                return "a head needs a functor after it, not another head"
            case Status.SYRUP_AFTER_HEAD:
                return f"a head needs a functor after it, such as ; or ⿰, not {token}"
            case Status.TOO_DEEP:
                return f"the tree is deeper than the limit of {MAX_DEPTH:,} levels"
        return f"the entry is larger than the limit of {size_name(MAX_ENTRY_BYTES)}"
