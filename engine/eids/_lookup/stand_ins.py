"""What a typed character may stand for, from the table that dicts/lookup.py makes."""

import functools
from bisect import bisect_left

from eids._forest import FIRST_POOLED, Array, bundled_image

WRONG_PART = 256  # added to a cost: the stand-in only comes near


@functools.cache
def _tables() -> tuple[memoryview, Array]:
    image = bundled_image("han")
    return image["stand_ins.typed"].data, image["stand_ins"]


@functools.lru_cache(maxsize=1024)
def other_forms(head: str) -> tuple[str, ...]:
    """The components that fit as well where this one is typed: 氵 for 水."""
    return tuple([chr(code) for code, cost in stand_ins(head).tolist() if cost < WRONG_PART])


def stand_ins(head: str, with_numbered: bool = False) -> Array:
    """A row for each: its code point and its cost. A numbered part has its number in `--han`."""
    typed, pairs = _tables()
    code = ord(head) if len(head) == 1 else -1
    start = bisect_left(typed, code)
    found = pairs[start : bisect_left(typed, code + 1, start)]
    return found if with_numbered else found[found[:, 0] < FIRST_POOLED]
