"""Two ways to run the searches that a lookup asks for: at once, or beside those of others."""

import threading
from collections import deque
from collections.abc import Generator, Iterable
from contextlib import suppress
from time import perf_counter
from typing import TYPE_CHECKING, TypeVar

from eids import _native
from eids._limits import Meter

_T = TypeVar("_T")
# A lookup is a generator that yields each request for the kernel, and is sent its outcome.
if TYPE_CHECKING:
    Searching = Generator[_native._Request, _native._Outcome, _T]
else:
    Searching = Generator[object, object, _T]

_MAIN_THREAD = threading.main_thread().ident
_PATIENCE_SECONDS = 0.006
# Lookups under way. They are few at first, so that slow ones do not hold back their answers.
_FEWEST_AHEAD, _MOST_AHEAD = 4, 32


def at_once(lookup: Searching[_T], meter: Meter) -> _T:
    patience_ends = perf_counter() + _PATIENCE_SECONDS

    def check() -> None:
        """Most lookups that outlast a turn are nearly done, and would be slower if restarted."""
        if perf_counter() < patience_ends:
            meter.note_progress()
        meter.check()

    # The main thread may run an event loop, which must not wait to get the lock back.
    lets_go = threading.get_ident() != _MAIN_THREAD
    try:
        request = next(lookup)
        while True:
            request = lookup.send(_native.look_up(request, check, lets_go))
    except StopIteration as end:
        result: _T = end.value
        return result


def on_two_cores(lookups: Iterable[Searching[_T]], meter: Meter) -> Generator[_T, None, None]:
    """Their results in order. All their Python runs on this thread, and a second only searches."""
    queue = _native.new_queue()
    helper = threading.Thread(target=_native.help_queue, args=(queue,))
    with suppress(RuntimeError):  # no thread can be started, so this one does all
        helper.start()
    try:
        yield from _through(queue, lookups, meter)
    finally:
        _native.close_queue(queue)
        if helper.ident:
            helper.join()


def _through(
    queue: object, lookups: Iterable[Searching[_T]], meter: Meter
) -> Generator[_T, None, None]:
    coming, check = enumerate(lookups), meter.check
    waiting = deque[tuple[int, Searching[_T]]]()  # in the order of the queue
    results: dict[int, _T] = {}
    given = 0
    while True:
        has_room = len(waiting) < _MOST_AHEAD and len(waiting) < _FEWEST_AHEAD + given
        try:
            if has_room and (place_and_lookup := next(coming, None)):
                request = next(place_and_lookup[1])
            elif waiting:
                place_and_lookup = waiting.popleft()
                request = place_and_lookup[1].send(_native.dequeue(queue, check))
            else:
                return
        except StopIteration as end:
            assert place_and_lookup
            results[place_and_lookup[0]] = end.value
        else:
            _native.enqueue(queue, request)
            waiting.append(place_and_lookup)
        while given in results:
            yield results.pop(given)
            given += 1
