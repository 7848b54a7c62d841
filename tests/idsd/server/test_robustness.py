"""Files that change, clients that misbehave, slow queries, and the daemon's limits."""

import itertools
import os
import signal
import threading
from contextlib import ExitStack, suppress
from pathlib import Path

import pytest

from boxes import IDSC, eventually
from frames import Wire, frame
from samples import BACKTRACKING, BACKTRACKING_TEXT, font, saved


def holdings(box):
    status = box.status()
    threads = Path(f"/proc/{status['pid']}/task").glob("*/children")
    workers = [child for thread in threads for child in thread.read_text().split()]
    with suppress(
        FileNotFoundError
    ):  # the image of a warm dictionary stays open, and may come late
        for descriptor in Path(f"/proc/{status['pid']}/fd").iterdir():
            status["descriptors"] -= ".image" in os.readlink(descriptor)
    return [status[key] for key in ("connections", "requests", "tasks", "descriptors")], workers


@pytest.fixture
def watched(box):
    """Afterwards the daemon is the same process, and holds nothing more than before."""
    pid = box.status()["pid"]
    before = eventually(lambda: (held := holdings(box))[0][:2] == [1, 0] and held)
    yield box
    box.end_processes()
    eventually(lambda: all(map(int.__le__, holdings(box)[0], before[0])) and not holdings(box)[1])
    assert box.status()["pid"] == pid


@pytest.mark.parametrize("source", ["-dmine", "data/idsd/dicts/mine.eids"])
def test_every_change_is_seen_by_the_next_query(watched, source):
    path = watched.write("data/idsd/dicts/mine.eids", "a b ")
    assert [watched.heads("?", source) for _ in range(3)] == [["a", "b"]] * 3
    times = path.stat()
    for head in "cdefg":
        path.write_text(f"a {head} ")
        os.utime(path, ns=(times.st_atime_ns, times.st_mtime_ns))
        assert [watched.heads("?", source) for _ in range(2)] == [["a", head]] * 2
    os.truncate(path, 2)
    assert watched.heads("?", source) == ["a"]
    watched.write("new", "z ").replace(path)
    assert watched.heads("?", source) == ["z"]
    path.unlink()
    assert watched.idsc("?", source).stdout == b""


@pytest.mark.parametrize("change", ["rewrite", "cut", "replace", "delete"])
@pytest.mark.parametrize("is_resident", [False, True])
def test_change_during_an_answer_gives_the_old_whole_or_an_error(watched, change, is_resident):
    old = b"(a long enough entry)\n" * 400_000
    path = watched.write("d.eids", old)
    for _ in range(2 * is_resident):
        watched.output("b", "d.eids")
    search = watched.start(IDSC, "?", "d.eids", bufsize=0)
    first = search.stdout.read(1)
    {
        "rewrite": lambda: path.write_bytes(old.upper()),
        "cut": lambda: os.truncate(path, 10),
        "replace": lambda: watched.write("new", "b").replace(path),
        "delete": path.unlink,
    }[change]()
    rest, message = search.communicate()
    if search.returncode:
        assert b"changed while it was being read" in message
        assert old.startswith(first + rest)
    else:
        assert first + rest == old


def test_files_rewritten_without_pause_never_give_a_foreign_hit(watched):
    texts = [
        "".join(f"<{head}>⿰{part}({n})\n" for n in range(2000)) for head, part in ("ax", "by")
    ]
    versions = {
        "d.eids": [text.encode() for text in texts],
        "d.bvec": [watched.idsc("-G", stdin=text).stdout for text in texts],
        "f.ttf": [saved(font("ab")), saved(font("abc"))],
    }
    done = threading.Event()

    def rewrite():
        for turn in itertools.takewhile(lambda _: not done.wait(0.001), itertools.count()):
            for name, contents in versions.items():
                watched.write(name, contents[turn % 2])

    threading.Thread(target=rewrite).start()
    try:
        for options in [[], ["--disable-bdd"]] * 40:
            search = watched.idsc(*options, "--heads", "-f", "f.ttf", "&#1⿰x?", "d.eids")
            assert set(search.stdout.split()) <= {b"a"}
            assert b"internal" not in search.stderr
    finally:
        done.set()


def test_head_closes_the_pipe(watched):
    done = watched.run("sh", "-c", "idsc -U '?' | head -1")
    assert (done.stdout.count(b"\n"), done.stderr) == (1, b"")


def test_ctrl_c_while_reading_input(watched):
    search = watched.start(IDSC, "a", bufsize=0)
    search.stdin.write(b"a\n")
    search.stdout.readline()
    search.send_signal(signal.SIGINT)
    assert search.wait() == -signal.SIGINT


def test_clients_that_never_read_or_never_finish_hold_up_no_one(watched):
    memory = watched.status()["memory"]
    with Wire(watched.socket) as deaf, Wire(watched.socket) as halting:
        deaf.socket.sendall(frame(id=1, op="search", pattern="?") * 500)
        halting.socket.sendall(frame(id=1, op="ping")[:-2])
        with Wire(watched.socket) as asked:
            assert "open" in asked.call("search", pattern="?", files=["x"], opens=True)
        assert [watched.heads("-d", "明") for _ in range(20)] == [["明"]] * 20
        assert watched.status()["memory"] < memory + 100e6


def test_unclaimed_descriptors_are_closed(watched):
    with Wire(watched.socket) as wire, open(os.devnull) as file:
        for op in ("ping", "status", "answer", "dance"):
            wire.send(file.fileno(), id=1, op=op)
        assert wire.receive()["pong"]


@pytest.mark.parametrize(
    "arguments",
    [[BACKTRACKING, "slow.eids"], ["-U", "?"], ["--batch", "large.eids"]],
    ids=["regex", "unicode list", "loading"],
)
def test_slow_query_holds_up_no_one_and_stops_with_its_client(watched, arguments):
    watched.write("slow.eids", BACKTRACKING_TEXT)
    if "large.eids" in arguments:
        watched.write("large.eids", b"".join(b"<%d>[a](%d)b\n" % (n, n) for n in range(2_200_000)))
    slow = watched.start(IDSC, *arguments)
    eventually(lambda: watched.status()["requests"])
    assert [watched.heads("-d", "明") for _ in range(20)] == [["明"]] * 20
    assert slow.poll() is None


def test_time_limit(cold):
    cold.serve("--max-seconds=0.3")
    cold.write("slow.eids", BACKTRACKING_TEXT)
    assert "longer than the limit of 0.3 s" in cold.refusal(BACKTRACKING, "slow.eids")


def test_connection_limit(cold):
    cold.serve("--max-connections=3")
    with ExitStack() as stack:
        for _ in range(3):
            assert stack.enter_context(Wire(cold.socket)).call("ping")["pong"]
        assert "limit of 3 connections" in cold.refusal("-d", "明")
    eventually(cold.has_daemon)


def test_memory_limit_evicts_and_streams(cold):
    cold.serve("--max-memory=1")
    for name in "abcdef":
        cold.write(name, "".join(f"<{name}{n}>⿰{name}x\n" for n in range(4000)))
        assert [cold.output("--count", "⿰?x", name) for _ in range(2)] == ["4000\n"] * 2
    assert 0 < len(cold.status()["warm"]) < 6
    assert cold.output("-d", "--count", "⿰日?") == "667\n"
    cold.write("large", "<a>⿰bc\n" * 100_000)
    assert "must hold whole" in cold.refusal("--sort=common", "⿰日?", "large")
