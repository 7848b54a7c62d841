import os
import socket

import pytest

from eids._query import OPTIONS
from frames import Wire, frame
from samples import BACKTRACKING, BACKTRACKING_TEXT, font, saved


@pytest.fixture
def wire(box):
    with Wire(box.socket) as connected:
        yield connected


def test_search_pages_and_counts(wire):
    whole = wire.call("search", pattern="⿰日?", output="heads", unknown_key=[1])
    assert (whole["total"], len(whole["items"]), whole["more"]) == (667, 667, False)
    page = wire.call("search", pattern="⿰日?", dicts=["cjkvi"], output="heads", offset=5, limit=9)
    assert page == {"id": 1, "items": whole["items"][5:14], "total": 667, "more": False}


@pytest.mark.parametrize(
    ("output", "items"),
    [
        (None, ["【明】⿰日月"]),
        ("trees", [[["明", "⿰", 2], ["日", ";", 0], ["月", ";", 0]]]),
        ("records", [{"head": "明", "entry": "【明】⿰日月", "source": "cjkvi-j.eids"}]),
        ("count", []),
    ],
)
def test_outputs(wire, output, items):
    reply = wire.call("search", pattern="明", output=output)
    assert (reply["items"], reply["total"]) == (items, 1)


def test_long_answer_comes_in_frames(wire):
    replies = [wire.call("search", pattern="...木", output="heads")]
    while replies[-1]["more"]:
        replies.append(wire.receive())
    assert len(replies) > 2
    assert len({head for reply in replies for head in reply["items"]}) == replies[-1]["total"]


def test_font_filter_by_path_and_by_descriptor(box, wire):
    path = box.write("f.ttf", saved(font("明林")))
    query = {"pattern": "&#1⿰日?", "output": "heads"}
    assert wire.call("search", fonts=[str(path)], **query)["items"] == ["明"]
    ask = wire.call("search", fonts=["any name"], opens=True, **query)
    assert ask["open"] == b"any name"
    with path.open() as file:
        wire.send(file.fileno(), id=1, op="answer", ask=ask["ask"])
    assert wire.receive()["items"] == ["明"]


def test_pipelined_requests_are_all_answered_after_a_half_close(wire):
    patterns = [f"...{chr(0x4E00 + number)}" for number in range(600)]
    expected = [wire.call("search", pattern=each, output="count")["total"] for each in patterns]
    wire.socket.sendall(
        b"".join(
            frame(id=n, op="search", pattern=p, output="count") for n, p in enumerate(patterns)
        )
    )
    wire.socket.shutdown(socket.SHUT_WR)
    totals = {reply["id"]: reply["total"] for reply in iter(wire.receive, None)}
    assert totals == dict(enumerate(expected))


def test_request_may_come_byte_by_byte(wire):
    for byte in frame(id="a", op="ping"):
        wire.socket.sendall(bytes([byte]))
    assert wire.receive() == {"id": "a", "pong": True}


def test_cancel_ends_a_query_that_others_have_overtaken(box, wire):
    path = box.write("slow.eids", BACKTRACKING_TEXT)
    wire.send(id=7, op="search", pattern=BACKTRACKING, files=[str(path)])
    assert wire.call("search", pattern="明")["total"] == 1
    assert wire.call("cancel", target=7) == {"id": 1, "cancelled": True}
    cancelled = wire.receive()
    assert (cancelled["id"], cancelled["error"]["code"]) == (7, "cancelled")
    assert wire.call("cancel", target=7) == {"id": 1, "cancelled": False}


@pytest.mark.parametrize(
    ("keys", "code"),
    [
        ({"pattern": "⿰日"}, "syntax"),
        ({"pattern": "/([)"}, "pattern"),
        ({"pattern": "!" * 200_000 + "a"}, "limit"),
        ({"pattern": "?", "files": ["/nonexistent/d.eids"]}, "file"),
        ({"pattern": "?", "fonts": ["/nonexistent/f.ttf"]}, "font"),
        ({"pattern": "?", "files": ["relative.eids"]}, "request"),
        ({"pattern": "?", "limit": -1}, "request"),
        ({"pattern": "?", "parts": "木"}, "request"),
        ({}, "request"),
        ({"op": "dance"}, "request"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_error_codes_leave_the_connection_usable(wire, keys, code):
    error = wire.call(**{"op": "search", **keys})["error"]
    assert error["code"] == code
    assert error.get("position") == (2 if code == "syntax" else None)
    assert wire.call("ping")["pong"]


def test_no_value_of_any_key_is_an_internal_error(wire):
    keys = [option.key for option in OPTIONS]
    keys += ["pattern", "files", "rule_text", "offset", "limit", "output", "errno"]
    values = [True, 0, -1, 2**64 - 1, 1.5, "", "\0", "[", b"\xff", [], [[]], [""], {"a": 1}]
    for key in [*keys, "dictdir", "user_dicts", "op"]:
        for value in values:
            reply = wire.call(**{"op": "search", "pattern": "明", key: value})
            while reply.get("more"):
                reply = wire.receive()
            assert reply.get("error", {}).get("code") != "internal", (key, value)


@pytest.mark.parametrize(
    ("data", "code"),
    [
        (b"GET / HTTP/1.1\r\n\r\n", "limit"),
        (b"\0\0\0\0", "protocol"),
        (b"\0\0\0\1\x01", "protocol"),
        (b"\0\0\0\5\xdd\xff\xff\xff\xff", "protocol"),
        (b"\0\0\x10\0" + b"\x91" * 4096, "protocol"),
        (frame(id=[1], op="ping"), "protocol"),
        (frame(id=1, op="ping", fds=1), "protocol"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_garbage_ends_only_its_connection(box, wire, data, code):
    wire.socket.sendall(data)
    refusal = wire.receive()
    assert (refusal["id"], refusal["error"]["code"]) == (None, code)
    assert wire.receive() is None
    assert box.heads("-d", "明") == ["明"]


def test_status_names_capabilities_and_what_is_warm(box, wire):
    wire.call("search", pattern="明")
    status = wire.call("status")
    assert {"search", "cancel", "parts"} <= set(status["capabilities"])
    assert "cjkvi-j.eids" in [os.path.basename(warm["name"]) for warm in status["warm"]]
    assert f"process {status['pid']}" in box.idsd("status").stdout.decode()
