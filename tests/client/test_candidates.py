"""The example candidate window, on a real terminal."""

import os
import pty
import select
import sys

import pytest

from boxes import PATIENCE, PROJECT


class Session:
    def __init__(self, box, keyboard, terminal):
        self._keyboard = keyboard
        example = PROJECT / "examples/candidates.py"
        self.process = box.start(sys.executable, example, stdin=terminal, stderr=terminal)
        self.type("", until="0 in all")

    def type(self, keys, until=""):
        os.write(self._keyboard, keys.encode())
        shown = b""
        while until.encode() not in shown:
            assert select.select([self._keyboard], [], [], PATIENCE)[0], shown.decode()
            shown += os.read(self._keyboard, 4096)


@pytest.fixture
def session(box):
    keyboard, terminal = pty.openpty()
    yield Session(box, keyboard, terminal)
    os.close(keyboard)
    os.close(terminal)


def test_candidates_follow_the_keys(box, session):
    expected = box.heads("-d", "--variants", "--sort=common", "--parts=水十")
    session.type("水山\x7f十", until=f"1 {expected[0]}  2 {expected[1]}")
    session.type("\t", until=f"1 {expected[9]}")
    session.type("2")
    assert session.process.communicate()[0].decode() == f"{expected[10]}\n"


def test_unfinished_pattern_shows_what_it_lacks(session):
    session.type("⿰人", until="needs two parts")
    session.type("木\r")
    assert session.process.communicate()[0].decode() == "休\n"
