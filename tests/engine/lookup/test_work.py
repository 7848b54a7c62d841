"""The work of a lookup is bounded by its question, and a batch may share it between threads."""

import numpy as np
import pytest

import eids
from boxes import IDSC, eventually

TOO_MANY_WAYS = "一𠃍?乚?一丶𠃊丿𠃍丨一?𠃊乚丶丿一丶?丨𠃍??丨乚?丿乚丿丿"
TEXTS = ["氵木目", "mu'lin", "⿰日?", "[金*同]", "⿰日", "龜★", "木木木", "𰻞", "左边木右边目"] * 5


def test_a_long_list_of_strokes_finds_its_character():
    strokes = "丶一一一丨𠃍一丶一一一丨𠃍一丶一一一丨𠃍一"
    assert eids.bundled("han").search(find=strokes, output="heads")[0] == "譶"


def test_too_many_ways_are_refused_and_the_batch_goes_on(box):
    done = box.idsc("--batch", "--find", "--heads", "-m1", stdin=TOO_MANY_WAYS + "\n日月" * 40)
    assert done.stdout.decode() == "\n" + "明\n" * 40
    assert "line 1: these parts fit together in more ways than" in done.stderr.decode()


@pytest.mark.parametrize("options", [[], ["--heads"], ["--json"], ["--region=j", "--fit=same"]])
def test_a_long_batch_answers_as_short_ones_do(box, options):
    def answers(texts):
        return box.idsc("--batch", "--find", "-m4", *options, stdin="\n".join(texts)).stdout

    assert answers(TEXTS) == answers(TEXTS[:9]) * 5


def test_a_batch_prints_the_lines_of_single_calls(box):
    alone = b"".join(box.idsc(f"--find={text}").stdout + b"\f\n" for text in TEXTS[:9])
    done = box.idsc("--batch", "--find", stdin="\n".join(TEXTS))
    assert done.stdout == alone * 5
    assert done.stderr.count(b"bad pattern") == 5
    assert b"line 41: bad pattern" in done.stderr


def test_the_time_limit_falls_only_on_the_slow_lines(cold):
    cold.serve("--max-seconds=0.1")
    eventually(lambda: cold.idsc("--find=日月").stdout)
    lines = (["日月"] * 30 + [TOO_MANY_WAYS]) * 2
    done = cold.idsc("--batch", "--find", "--heads", "-m1", stdin="\n".join(lines))
    assert done.stdout.decode() == ("明\n" * 30 + "\n") * 2
    assert [b"line 31: " in done.stderr, b"line 62: " in done.stderr] == [True, True]


def test_a_batch_whose_client_left_stops_searching(cold):
    cold.write("lines", (TOO_MANY_WAYS + "\n") * 1000)
    client = cold.start(IDSC, "--batch=lines", "--find")
    assert b"line 1: " in client.stderr.readline()
    client.kill()
    eventually(lambda: not cold.status()["requests"])
    assert cold.heads("--find=日月", "-m1") == ["明"]


def test_statistics_follow_each_answer(box):
    output = box.output("--batch", "--find", "--heads", "--statistics", stdin="日月\n" * 30)
    assert output.count("STATS") == 30


def test_the_quick_descriptions_are_the_plain_ones(tmp_path):
    odd = "<a>[+]木[+]口日 <b>⿰<long>;木 <c>[pair]木口 <d>; ; <e>" + "⿰木" * 70 + "口"
    (path := tmp_path / "odd.eids").write_text(odd, "utf-8")
    for forest in (eids.bundled("han")._forest, eids.load(path)._forest):
        entries = np.arange(0, forest.entry_count, 1 + forest.entry_count // 5000)
        assert forest.descriptions(entries) == list(map(forest.description, entries.tolist()))


def test_each_entry_of_han_is_just_one_line():
    """The records of a lookup rely on it."""
    data, bounds = eids.bundled("han")._forest.text
    lines = bytes(data[bounds[0] : bounds[-1]]).splitlines(keepends=True)
    assert list(map(len, lines)) == (bounds[1:] - bounds[:-1]).tolist()
    assert all(line[-2] > 0x20 and line[-1] == 0x0A for line in lines)
