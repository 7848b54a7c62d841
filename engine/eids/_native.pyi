from collections.abc import Callable
from typing import Any, TypeVar

from numpy.typing import NDArray

_T = TypeVar("_T")
_Int32s = NDArray[Any]
_Bytes = bytes | memoryview

SEED: int  # of the hash tables that this process makes

# ReadStatus; bytes consumed; offset of the fault; and of the innermost unfinished node,
# its functor, its arity and how many children it has.
_Stop = tuple[int, int, int, str, int, int]

def read_forest(
    data: bytes, flags: int, max_depth: int, max_entry: int, check: Callable[[], None], /
) -> tuple[_Stop, bytes, bytes, bytes, bytes, bytes, int]:
    """Read the whole entries at the start of `data`, calling `check` after each megabyte.

    Returns the stop, seven int32 columns, the Entry records of reader.h, the pool of strings
    with its int64 bounds and its hash table, and the offset of the first invalid byte or -1.
    """

def read_tree(
    data: bytes,
    flags: int,
    max_depth: int,
    make: Callable[[str | None, str, tuple[_T, ...]], _T],
    /,
) -> tuple[_Stop, _T | None]:
    """Read one tree, calling `make` once for each distinct subtree."""

def find_string(pool: _Bytes, bounds: _Bytes, table: _Bytes, seed: int, text: bytes, /) -> int:
    """The number of a pooled string, or -1."""

def find_all(data: _Bytes, needle: bytes, /) -> bytes:
    """Every place where `needle` starts, as int32."""

def gather(data: _Bytes | NDArray[Any], bounds: NDArray[Any], rows: _Int32s, /) -> bytes:
    """Join `data[bounds[row]:bounds[row + 1]]` for each row."""

def unite_rows(
    bounds: _Int32s,
    values: _Int32s,
    keys: _Int32s,
    labels: _Int32s | None,
    stride: int,
    slot: int,
    label: int,
    universe: int,
    /,
) -> bytes:
    """The set of the values in the rows `key * stride + slot`; with `labels`, those of `label`."""

def sift(
    nodes: _Int32s,
    through: _Int32s | None,
    members: _Int32s,
    bits: NDArray[Any] | None,
    universe: int,
    is_inside: bool,
    /,
) -> bytes:
    """The `nodes` that are among `members`, or those that are not.

    With the column `through`, a node's value there is tested instead. `bits` are the members again.
    """

def sift_by_label(
    nodes: _Int32s, through: _Int32s | None, labels: _Int32s, label: int, is_inside: bool, /
) -> bytes:
    """As `sift`, where the members are the nodes with that label."""

def unite(sets: list[_Int32s], universe: int, /) -> bytes:
    """The members of two or more sets, sorted and each once."""

def first_places(members: NDArray[Any], keys: NDArray[Any], seed: int, /) -> bytes:
    """Where the int64 `members` first have each key, or -1, as int32. Any seed will do."""

def span(nodes: _Int32s, start: int, stop: int, /) -> slice:
    """Where the sorted `nodes` are from `start` up to `stop`."""

def row_of(keys: memoryview, bounds: memoryview, key: int, /) -> slice:
    """The bounds at the place of `key`; an empty row if it has none."""

def cook(*forest_entries_and_style: Any) -> tuple[bytes, int, bytes]:
    """The text, the column after it, and where each entry ends. See `Cook.cook`."""

def join_heads(heads: _Int32s, entries: _Int32s, separator: bytes, /) -> bytes | None:
    """In UTF-8. None unless each is one character above U+202F, and so needs no escape."""

def describe(
    heads: _Int32s, labels: _Int32s, children: _Int32s, roots: _Int32s, /
) -> list[str | None]:
    """`Forest.description` of each; None if that is long, or has a string of several characters."""

def walk(children: _Int32s, roots: _Int32s, total: int, /) -> bytes:
    """The `total` nodes under `roots` in preorder, then their depths, as int32."""

def hash_strings(pool: _Bytes, bounds: _Bytes, strings: _Int32s, basis: int, /) -> bytes:
    """The hash that the .bvec format defines, for each string number, as uint32."""

def lookup_constants() -> dict[str, int]: ...
def open_grammar(
    tables: dict[str, NDArray[Any]], *, symbols: int, rows: int, alterations: int
) -> object:
    """Holds those of the tables of lookup/grammar.h that are given, by their names."""

def build_grammar(grammar: object, step: str, check: Callable[[], None], most_bytes: int) -> Any:
    """Runs the step of lookup/grammar.h with that name, and gives the tables that it allocates."""

def pack_costs(**costs: int) -> bytes: ...

# A grammar; the question of _lookup/question.py; the regions, allowed, unlikely, last_stage, wanted
# and worst_rank of lookup/search.h; and the most steps and bytes.
_Request = tuple[object, object, int, bytes | None, bytes | None, int, int, int, int, int]
# The hits of _lookup/merging.py and the steps that are left. Or else TimeoutError past the steps,
# OverflowError past the bytes, RecursionError for rows that are too deep, or MemoryError.
_Outcome = tuple[list[tuple[int, int, int, int, tuple[int, ...]]], int] | Exception

def look_up(request: _Request, check: Callable[[], None], lets_go: bool, /) -> _Outcome:
    """`check` is called now and then, and may raise. Other threads can run after the first check,
    or from the start if it `lets_go`."""

def new_queue() -> object: ...
def enqueue(queue: object, request: _Request, /) -> None: ...
def dequeue(queue: object, check: Callable[[], None], /) -> _Outcome:
    """That of the oldest request. Only the thread that enqueues may call it."""

def help_queue(queue: object, /) -> None:
    """Runs searches until the queue is closed."""

def close_queue(queue: object, /) -> None: ...

# Sight.

def edges(ink: _Bytes, height: int, width: int, /) -> bytes:
    """For each picture of float32 ink, a grid of float32 cells: sight/edges.c."""

def products(rows: _Bytes, vector: _Bytes, into: memoryview, path: int = ..., /) -> int:
    """Puts the product of each row (bytes up to 127) with an int8 vector into an int32 array.

    Path 0 is portable, 1 AVX2 and 2 VNNI. Takes and returns the last one that this machine has,
    or `path` if that is less.
    """
