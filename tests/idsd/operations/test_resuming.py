"""A batch that loses its daemon carries on with a new one, wherever it can do so exactly."""

import threading

import pytest

from boxes import IDSC, IDSD

PATTERNS = "".join(f"...{part}\r\n⿰{part}\n" for part in "日月木水火土金口" * 3).encode()


@pytest.mark.parametrize("how", ["file", "standard input", "pipe"])
def test_output_is_whole_after_several_kills(cold, how):
    path = cold.write("patterns", PATTERNS)
    expected = cold.idsc("--batch", stdin=PATTERNS)
    with path.open("rb") as file, (cold.path / "errors").open("wb") as errors:
        options = {"stdin": file} if how == "standard input" else {}
        batch = cold.start(
            IDSC, "--batch=patterns" if how == "file" else "--batch", stderr=errors, **options
        )
    if how == "pipe":
        threading.Thread(target=lambda: (batch.stdin.write(PATTERNS), batch.stdin.close())).start()
    output = b""
    for _ in range(3):
        output += batch.stdout.read(len(expected.stdout) // 5)
        if cold.has_daemon():
            cold.kill_daemon()
    assert output + batch.stdout.read() == expected.stdout
    said = (cold.path / "errors").read_bytes().replace(b"patterns:", b"standard input:")
    assert (batch.wait(), said) == (1, expected.stderr)


def test_coprocess_starts_the_next_daemon_only_when_it_needs_one(cold):
    batch = cold.start(IDSC, "--batch", "--heads", bufsize=0)
    batch.stdin.write("明\n⿰日".encode())
    assert batch.stdout.readline().decode() == "明\n"
    cold.kill_daemon()
    batch.stdin.write("寺\n".encode())
    assert batch.stdout.readline().decode() == "時\n"
    assert cold.run(IDSD, "stop").returncode == 0
    assert not cold.has_daemon()
    output, errors = batch.communicate("⿰\n".encode())
    assert output == b"\n"
    assert b"line 3" in errors


def test_it_stops_where_the_source_has_changed(cold):
    cold.write("a.eids", "a\n" * 4_000_000)
    batch = cold.start(IDSC, "--batch=" + str(cold.write("patterns", "a\n")), "a.eids")
    batch.stdout.read(1)
    cold.write("a.eids", "b\n")
    cold.kill_daemon()
    assert b"the sources have changed" in batch.communicate()[1]
    assert batch.returncode == 1


def test_it_stops_where_the_source_was_a_pipe(cold):
    batch = cold.start(IDSC, "--batch=" + str(cold.write("patterns", "a\n" * 5)), "-")
    batch.stdin.write(b"a\n" * 1_000_000)
    batch.stdin.close()
    batch.stdout.read(1)
    cold.kill_daemon()
    batch.stdout.read()
    assert b"before the answer was complete" in batch.stderr.read()
