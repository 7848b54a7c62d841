"""A candidate window for the terminal: type the parts that you see, and pick a character.

Text that has a layout such as ⿰ is taken as a pattern. 1 to 9 pick, Enter picks the first,
Tab turns the page, and Escape or Ctrl-C leaves. The choice goes to standard output.
"""

import codecs
import os
import re
import sys
import termios
import tty
from typing import TextIO

import trio

import idsc
import idsc.aio

PAGE = 9
LEAVE, ERASE, TURN, ENTER = "\x1b\x03\x04", "\x7f\b", "\t", "\r\n"


class Window:
    def __init__(self, client: idsc.aio.Client, nursery: trio.Nursery, screen: TextIO) -> None:
        self._client = client
        self._nursery = nursery
        self._screen = screen
        self._text = ""
        self._offset = 0
        self._result = idsc.Result()
        self._searching = trio.CancelScope()
        self._settled = trio.Event()

    async def choose(self, keyboard: int) -> str | None:
        decoder = codecs.getincrementaldecoder("utf-8")("ignore")
        self._search_anew(0)
        while True:
            await trio.lowlevel.wait_readable(keyboard)
            for key in decoder.decode(os.read(keyboard, 1024) or b"\x04"):
                if key in LEAVE:
                    return None
                if key in ENTER + "123456789":
                    await self._settled.wait()
                    place = 0 if key in ENTER else int(key) - 1
                    if place < len(self._result.items):
                        return str(self._result.items[place])
                elif key == TURN:
                    await self._settled.wait()
                    following = self._offset + PAGE
                    self._search_anew(following if following < self._result.total else 0)
                elif key in ERASE or key.isprintable():
                    self._text = self._text[:-1] if key in ERASE else self._text + key
                    self._search_anew(0)

    def _search_anew(self, offset: int) -> None:
        self._searching.cancel()  # which stops the daemon's work on the last keystroke too
        self._offset, self._searching, self._settled = offset, trio.CancelScope(), trio.Event()
        self._nursery.start_soon(self._search, self._searching, self._settled)

    async def _search(self, scope: trio.CancelScope, settled: trio.Event) -> None:
        with scope:
            try:
                result, note = await self._candidates(), ""
            except idsc.Error as error:
                result, note = idsc.Result(), str(error)
            if not scope.cancel_called:
                self._result = result
                self._draw(note or f"{result.total} in all")
                settled.set()

    async def _candidates(self) -> idsc.Result:
        options: idsc.Options = {"variants": True, "sort": "common", "output": "heads"}
        options |= {"offset": self._offset, "limit": PAGE}
        if re.search("[⿰-⿿]", self._text):
            return await self._client.search(self._text, **options)
        options["parts"] = self._text
        return await self._client.search(**options) if self._text else idsc.Result()

    def _draw(self, note: str) -> None:
        choices = "".join(f"{n} {head}  " for n, head in enumerate(self._result.items, 1))
        self._screen.write(f"\r\x1b[J\n{choices}({note})\x1b[A\r> {self._text}")
        self._screen.flush()


async def choose(terminal: TextIO) -> str | None:
    async with idsc.aio.connect() as client, trio.open_nursery() as nursery:
        choice = await Window(client, nursery, terminal).choose(sys.stdin.fileno())
        nursery.cancel_scope.cancel()
    return choice


def main() -> int:
    if not sys.stdin.isatty():
        sys.exit("candidates.py needs a terminal as its input")
    settings = termios.tcgetattr(sys.stdin)
    tty.setraw(sys.stdin, termios.TCSANOW)
    try:
        choice = trio.run(choose, sys.stderr)
    finally:
        sys.stderr.write("\r\x1b[J")
        sys.stderr.flush()
        termios.tcsetattr(sys.stdin, termios.TCSANOW, settings)
    if choice:
        print(choice)
    return 0 if choice else 1


if __name__ == "__main__":
    sys.exit(main())
