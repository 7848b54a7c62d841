"""Asks the C library and the kernel for the kind of memory that suits short, rare queries."""

import ctypes
import gc
from contextlib import suppress

_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD, _M_ARENA_MAX = -1, -3, -8
_MADV_COLLAPSE = 25
HUGE_PAGE = 2 << 20
_libc = ctypes.CDLL(None)


def keep_freed_memory() -> None:
    """Fresh pages for each query's arrays would cost more than the query."""
    with suppress(AttributeError):  # only glibc has these
        _libc.mallopt(_M_MMAP_THRESHOLD, 4 << 20)
        _libc.mallopt(_M_TRIM_THRESHOLD, 16 << 20)
        _libc.mallopt(_M_ARENA_MAX, 1)


def give_back() -> None:
    """What long work has freed."""
    gc.collect()
    with suppress(AttributeError):
        _libc.malloc_trim(4 << 20)


def use_huge_pages() -> None:
    """After a pause, a query spends much of its time on missing address translations.

    This moves what is in use now, so it is worth repeating after a load. Before Linux 6.1, and
    where there are no huge pages, it does nothing.
    """
    with suppress(OSError), open("/proc/self/maps", "rb") as maps:
        for span, rights, _, _, _, *name in map(bytes.split, maps.readlines()):
            if rights == b"rw-p" and name in ([], [b"[heap]"]):
                _collapse(*(int(address, 16) for address in span.split(b"-")))


def _collapse(start: int, end: int) -> None:
    """A page at a time, since the kernel gives up on a range at its first unused page."""
    for page in range(start + -start % HUGE_PAGE, end - HUGE_PAGE + 1, HUGE_PAGE):
        _libc.madvise(ctypes.c_void_p(page), ctypes.c_size_t(HUGE_PAGE), _MADV_COLLAPSE)
