import os
import random

import pytest

import samples

TEXT = samples.text_of(samples.subject(random.Random(seed)) for seed in range(3000))
PATTERN = "⿰水木"


def statistics(box, *arguments):
    """Lambda checks and hits, BDD hits, tree checks and hits."""
    fields = box.output("--statistics", *arguments).splitlines()[-1].split()
    assert fields[0] == "STATS"
    return list(map(int, fields[1:6]))


@pytest.fixture
def index(box):
    box.write("d.eids", TEXT)
    return box.write("d.bvec", box.idsc("-G", "d.eids").stdout)


def test_bytes_of_a_small_index(box):
    made = box.idsc("-G", stdin=" ⿰日月\n").stdout
    entry = "30140088 44100021 c8102001 00000000 0100000000000000"
    assert made == bytes.fromhex(f"1ce738116ea288c8 {entry} {'00' * 16} 0b00000000000000")


def test_bundled_index_is_as_sharp_as_idsgreps(box):
    checked, by_lambda, by_bdd, matched, hits = statistics(box, "-d", "⿰日?")
    assert checked > 87_000
    assert by_lambda <= 10_463
    assert matched == by_bdd <= 1_049
    assert hits == 667


def test_switches_change_the_counts_and_never_the_hits(box, index):
    _, by_lambda, by_bdd, _, hits = statistics(box, PATTERN, "d.eids")
    assert 0 < hits <= by_bdd < by_lambda < 3000
    assert statistics(box, "--disable-lambda", PATTERN, "d.eids")[1::3] == [3000, hits]
    assert statistics(box, "--disable-bdd", PATTERN, "d.eids")[3:] == [by_lambda, hits]
    assert statistics(box, "-I", PATTERN, "d.eids") == [0, 0, 0, 3000, hits]
    assert box.output("--disable-tree-match", "--count", PATTERN, "d.eids") == f"{by_bdd}\n"
    assert b"BDD of" in box.idsc("--bitvec-debug", PATTERN, "d.eids").stderr


def test_first_use_answers_as_a_stream_does(box, index):
    assert box.output(PATTERN, "d.eids") == box.output(PATTERN, stdin=TEXT) != ""


def stale(box, index):
    box.write("d.eids", TEXT.replace("水".encode(), "木".encode(), 40))


def stale_but_dated_anew(box, index):
    made = index.stat().st_mtime_ns
    stale(box, index)
    os.utime(box.path / "d.eids", ns=(made - 10**9,) * 2)


def cut(box, index):
    index.write_bytes(index.read_bytes()[:-24])


def foreign(box, index):
    index.write_bytes(b"\0" + index.read_bytes()[1:])


def of_another_file_of_this_size(box, index):
    index.write_bytes(box.idsc("-G", stdin=b"".join(TEXT.splitlines(True)[::-1])).stdout)


def a_fifo(box, index):
    index.unlink()
    os.mkfifo(index)


@pytest.mark.parametrize(
    "spoil", [stale, stale_but_dated_anew, cut, foreign, of_another_file_of_this_size, a_fifo]
)
def test_index_that_does_not_fit_is_ignored(box, index, spoil):
    os.utime(index, ns=(index.stat().st_mtime_ns - 10**8,) * 2)
    spoil(box, index)
    expected = box.output(PATTERN, stdin=(box.path / "d.eids").read_bytes())
    assert box.output(PATTERN, "d.eids") == expected
    assert statistics(box, PATTERN, "d.eids")[0] == 0
    assert "needs a valid index" in box.refusal("--bitvec-debug", PATTERN, "d.eids")


@pytest.mark.parametrize("options", [[], ["--disable-bdd"]])
def test_stale_index_of_the_right_size_excludes_nothing(cold, options):
    cold.env["IDSD_MAX_MEMORY"] = "1"  # so that the file is too large to stay
    text = "".join(
        f"<{number:030}>⿰{'日' if number == 3001 else '木'}月\n" for number in range(9000)
    )
    index = cold.idsc("-G", cold.write("k.eids", text)).stdout
    cold.write("k.bvec", index)
    assert cold.output("--count", *options, "⿰日月", "k.eids") == "1\n"
    cold.write("k.eids", text.replace("日", "龜"))
    cold.write("k.bvec", index)
    assert [cold.output("--count", *options, "⿰龜月", "k.eids") for _ in range(3)] == ["1\n"] * 3
