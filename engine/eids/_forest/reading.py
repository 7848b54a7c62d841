"""From EIDS text to a forest."""

from typing import NamedTuple

import numpy as np

from eids import _native
from eids._errors import Error, LimitError, ParseError
from eids._limits import MAX_DEPTH, MAX_ENTRY_BYTES, MAX_FOREST_BYTES, UNMETERED, Meter, too_large
from eids._syntax import READ_ALIASES, Status, Stop

from .arrays import where_true
from .forest import Columns, Forest
from .strings import Strings

_ENTRY = np.dtype([("start", np.int32), ("is_notice", np.int32)])


class Reading(NamedTuple):
    """The whole entries at the start of some text, and what stopped the reader."""

    forest: Forest
    data: bytes
    stop: Stop
    first_invalid: int  # offset of the first byte that is not UTF-8, or -1

    @property
    def is_whole(self) -> bool:
        return self.stop.status == Status.DONE

    def fault(self, first_line: int = 1) -> Error | None:
        """Why the rest was not read, if there is a rest. `stop.is_cut` if more text may help."""
        stop, data = self.stop, self.data
        if self.is_whole:
            return None
        place = stop.consumed if stop.is_cut or stop.status == Status.TOO_LONG else stop.fault
        line = first_line + data.count(b"\n", 0, place)
        cause = ("the input ends inside a tree: " if stop.is_cut else "") + stop.cause(data)
        if stop.status >= Status.TOO_DEEP:
            return LimitError(f"line {line}: {cause}")
        column = len(data[data.rfind(b"\n", 0, place) + 1 : place].decode(errors="replace"))
        return ParseError(f"line {line}: {cause}", column, line)


def read_forest(data: bytes, aliases: bool = True, meter: Meter = UNMETERED) -> Reading:
    if len(data) > MAX_FOREST_BYTES:
        raise too_large("the dictionary", MAX_FOREST_BYTES)
    stopped, cells, records, pool, pool_bounds, table, first_invalid = _native.read_forest(
        data, aliases * READ_ALIASES, MAX_DEPTH, MAX_ENTRY_BYTES, meter.check
    )
    stop = Stop(*stopped)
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
