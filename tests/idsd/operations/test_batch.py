"""--batch, and the outputs made for scripts."""

import json
import random
import re

import pytest

import samples
from boxes import IDSC

PATTERNS = ["⿰日月", "⿰木木", "(nothing)", "⿱日?"]


@pytest.mark.parametrize("options", [[], ["-c", "indent"], ["-m2"], ["--sort=strokes", "-m3"]])
def test_answers_are_those_of_single_runs(box, options):
    expected = "".join(box.output("-d", *options, pattern) + "\f\n" for pattern in PATTERNS)
    assert box.output("--batch", *options, stdin="\n".join(PATTERNS)) == expected


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_patterns_as_people_save_them(box, encoding):
    box.write("patterns", "明\r\n\r\n  \r\n林\r\n".encode(encoding))
    assert box.output("--batch=patterns", "--heads") == "明\n林\n"


def test_bad_pattern_gets_its_line_and_an_empty_answer(box):
    done = box.idsc("--batch", stdin="明\n\n⿰日\n林\n")
    assert done.stdout.decode() == "【明】⿰日月\n\f\n\f\n【林】⿰木木\n\f\n"
    assert done.stderr.decode().startswith("idsc: standard input: line 3: bad pattern")
    assert done.returncode == 1


def test_one_line_for_each_pattern(box):
    box.write("d.eids", "〖terms〗;<a b>⿰日月 ⿰日寺 <林>⿰木木")
    patterns = "⿰日?\n⿰\n(x)\n?\n"

    def lines(option):
        return box.idsc("--batch", option, "d.eids", stdin=patterns).stdout.decode().splitlines()

    assert lines("--count") == ["2", "0", "0", "3"]
    assert lines("--heads") == ["a\\x20b ⿰日寺", "", "", "a\\x20b ⿰日寺 林"]
    records = [json.loads(line) for line in lines("--json")]
    assert [record["count"] for record in records] == [2, 0, 0, 3]
    assert records[0]["hits"][1] == {"head": None, "entry": "⿰日寺", "source": "d.eids"}
    assert records[1]["error"]["code"] == "syntax"


def test_coprocess_sees_each_answer_and_each_change(box):
    box.write("d.eids", "<甲>⿰日月")
    batch = box.start(IDSC, "--batch", "--heads", "d.eids")
    for head in "甲乙丙":
        box.write("d.eids", f"<{head}>⿰日月")
        batch.stdin.write("⿰日?\n".encode())
        batch.stdin.flush()
        assert batch.stdout.readline().decode() == f"{head}\n"
    batch.stdin.close()
    assert batch.wait() == 0


def test_piped_source_serves_every_pattern(box):
    box.write("patterns", "a\nb\n")
    assert box.output("--batch=patterns", "--count", "-", stdin="a b b") == "1\n2\n"


def test_count_and_max_count_are_totals_over_the_sources(box):
    box.write("d.eids", "a\nb\n")
    assert box.output("--count", "?", "d.eids", "d.eids") == "4\n"
    assert box.heads("-m3", "?", "d.eids", "d.eids") == ["a", "b", "a"]
    assert box.output("-m0", "?", "d.eids") == ""


def test_max_count_ends_an_endless_stream(box):
    assert box.run("sh", "-c", "yes a | idsc -m2 a").stdout == b"a\na\n"


def test_sources_are_opened_again_while_the_patterns_stay_open(box):
    box.write("empty.eids", "")
    box.write("d.eids", "a")
    batch = box.start(IDSC, "--batch", "--count", "empty.eids", "d.eids", bufsize=0)
    for _ in range(10):
        batch.stdin.write(b"a\n")
        assert batch.stdout.readline() == b"1\n"


@pytest.mark.parametrize(("pattern", "status"), [("明", 0), ("(nothing)", 1), ("⿰", 1)])
def test_quiet(box, pattern, status):
    for done in (box.idsc("-qd", pattern), box.idsc("-q", "--batch", stdin=pattern)):
        assert (done.returncode, done.stdout) == (status, b"")


@pytest.mark.parametrize("output", [[], ["--heads"], ["--count"], ["--json"]])
def test_short_cuts_change_no_answer(box, output):
    chance = random.Random(5)
    box.write("d", samples.text_of(samples.subject(chance) for _ in range(300)).rstrip())
    patterns = samples.text_of(samples.pattern(chance) for _ in range(2500))
    short = box.idsc("--batch", *output, "d", stdin=patterns)
    long = box.idsc("--batch", *output, "-m1000", "--statistics", "-I", "d", stdin=patterns)
    assert short.stdout == re.sub(rb"STATS .*\n", b"", long.stdout)
    assert short.stdout.count(b"\n") >= 2500


@pytest.mark.parametrize(
    "odd", ['⿰"木', "⿰木\\ ", "⿰木\n木", "(a\x7f\x85)", "(a\u2028)", "⿰木木 ", "(\t)", "⿰木木"]
)
def test_json_of_many_entries_is_that_of_each(box, odd):
    entries = [f"【明】{body}" for body in ["⿰日月"] * 60 + [odd, "⿰日月"]]
    box.write("d", "\n".join(entries) + "\n")
    printed = box.output("--json", "?", "d")
    assert printed.replace("\n", "").isprintable()
    trimmed = [entry.replace("木 ", "木") for entry in entries]
    assert [json.loads(line)["entry"] for line in printed.splitlines()] == trimmed
