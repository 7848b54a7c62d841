"""idsc where it stands in for idsgrep: sources, options, output and errors."""

import os
import pty
import subprocess

import pytest

from boxes import IDSC

SMALL = "〖terms〗;\n【明】⿰日月\n【林】⿰木木\n【時】⿰日<寺>⿱土寸\n"
HITS = "【明】⿰日月\n【時】⿰日<寺>⿱土寸\n"


@pytest.fixture
def small(box):
    return box.write("small.eids", SMALL)


def test_bundled_dictionary(box):
    lines = box.output("-d", "⿰日?").splitlines()
    assert len(lines) == 667
    assert "【明】⿰日月" in lines


def test_file_gives_the_same_hits_streamed_resident_and_piped(box, small):
    assert [box.output("⿰日?", "small.eids") for _ in range(3)] == [HITS] * 3
    assert box.output("⿰日?", stdin=SMALL) == HITS
    with small.open() as file:
        assert box.output("⿰日?", stdin=file) == HITS


def test_terminal_or_null_as_input_means_the_dictionaries(box):
    ours, terminal = pty.openpty()
    for stdin in (terminal, subprocess.DEVNULL):
        assert box.output("明", stdin=stdin) == "【明】⿰日月\n"
    assert box.output("明", "-", stdin=subprocess.DEVNULL) == ""
    assert box.run("sh", "-c", "idsc 明 <&-").stdout.decode() == "【明】⿰日月\n"
    os.close(ours)
    os.close(terminal)


def test_several_sources_get_prefixes_in_order(box, small):
    box.write("a:b", "【明】;\n")
    assert box.output("明", "a:b", "-d", "small.eids").splitlines() == [
        ":cjkvi-j.eids:【明】⿰日月",
        ":a\\:b:【明】;",
        ":small.eids:【明】⿰日月",
    ]


def test_users_dictionary_shadows_and_dictdir_stands_alone(box):
    box.write("data/idsd/dicts/cjkvi-j.eids", "【明】(own)\n")
    assert box.output("-d", "明") == "【明】(own)\n"
    box.write("other/x.eids", "【明】(other)\n")
    box.env["IDSGREP_DICTDIR"] = "other"
    assert box.output("-d", "明") == "【明】(other)\n"
    missing = box.idsc("-dcjkvi", "明")
    assert (missing.returncode, missing.stdout) == (0, b"")
    assert b"no dictionaries were searched" in missing.stderr


def test_link_named_idsgrep_starts_the_daemon_beside_its_target(cold):
    (cold.path / "idsgrep").symlink_to(IDSC)
    cold.env["PATH"] = "/nonexistent"
    assert cold.run("./idsgrep", "-dcjkvi", "明").stdout.decode() == "【明】⿰日月\n"


def test_hits_leave_while_the_input_is_still_open(box):
    search = box.start(IDSC, "⿰日?")
    for entry in HITS.splitlines(keepends=True):
        search.stdin.write(f"【林】⿰木木\n{entry}".encode())
        search.stdin.flush()
        assert search.stdout.readline().decode() == entry


def test_bad_pattern_shows_place_and_cause(box):
    assert box.refusal("-d", "⿰日").splitlines() == [
        "idsc: bad pattern at character 3: ⿰ needs two parts and has one",
        "  ⿰日",
        "      ^",
    ]


def test_bad_file_is_named_after_its_hits_and_spares_the_next(box, small):
    box.write("bad.eids", "【明】⿰日月\n\n<a><b>;\n【晴】⿰日青\n")
    for _ in ("streamed", "loaded", "resident"):
        done = box.idsc("--heads", "⿰日?", "bad.eids", "absent", "small.eids")
        assert (done.returncode, done.stdout.decode().split()) == (1, ["明", "明", "時"])
        assert done.stderr.decode().splitlines() == [
            "idsc: bad.eids: line 3: a head needs a functor after it, not another head",
            "idsc: absent: No such file or directory",
        ]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("", "give a pattern"),
        ("--nonsense ?", "unknown option --nonsense"),
        ("--dis ?", "could be any of"),
        ("-c tasty ?", "--cooking takes"),
        ("-Uq ?", "--unicode-list takes"),
        ("? -m", "needs its N"),
        ("--strokes=9-3 ?", "rising range"),
        ("--heads --count ?", "choose one"),
        ("? .", "Is a directory"),
        ("/(a**\\)) -d", "regular expression"),
    ],
)
def test_bad_usage(box, words, cause):
    assert cause in box.refusal(*words.split())


def test_abbreviations_prefer_idsgreps_options(box):
    assert box.output("--h") == box.output("--help")
    assert box.output("--hea", "--dict=cjk", "明") == "明\n"


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r", "\n\n"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_files_as_people_save_them(box, encoding, newline):
    saved = SMALL.strip().replace("\n", newline).encode(encoding)
    box.write("saved.eids", saved)
    for source in ("-", "saved.eids", "saved.eids"):
        assert box.heads("?", source, stdin=saved) == ["明", "林", "時"]


@pytest.mark.parametrize(
    ("content", "remedy"),
    [
        (("【日本】[lr]日本\n【文字】[lr]文字\n" * 5).encode("shift_jis"), "-f Shift_JIS"),
        (("【日本】[lr]日本\n【文字】[lr]文字\n" * 5).encode("euc-jp"), "-f EUC-JP"),
        (SMALL.encode("gb18030"), "-f GB18030"),
        (("【漢語】[lr]漢語\n【文字】[lr]文字\n" * 5).encode("big5"), "-f Big5"),
        ("U+660E\t明\t⿰日月\nU+6797\t林\t⿰木木\n", "idsd dict convert cjkvi"),
    ],
    ids=lambda value: value[-8:] if isinstance(value, str) else "",
)
def test_file_that_is_not_eids_in_utf8_gets_the_remedy(box, content, remedy):
    box.write("other.txt", content)
    for _ in ("streamed", "loaded", "resident"):
        assert remedy in box.idsc("⿰日?", "other.txt").stderr.decode()


def test_colour_follows_the_terminal_and_is_reset(box, small):
    assert box.output("-C", "明", "small.eids") == "【明】⿰日月\n"
    coloured = box.output("--colour=always", "明", "small.eids")
    assert coloured == "\x1b[0;37m【明】\x1b[1;36m⿰\x1b[1;37m日\x1b[1;37m月\x1b[0m\n"
    ours, terminal = pty.openpty()
    box.idsc("-C", "明", "small.eids", stdout=terminal)
    assert os.read(ours, 4096).decode().replace("\r", "") == coloured
    os.close(ours)
    os.close(terminal)


def test_long_output_is_whole_in_a_pipe_a_file_and_an_appended_file(box):
    piped = box.idsc("-d", "?").stdout
    assert piped.count(b"\n") > 87_000
    box.run("sh", "-c", "idsc -d '?' >out; idsc -d '?' >>out")
    assert (box.path / "out").read_bytes() == piped * 2


def test_full_disk_is_an_error(box):
    with open("/dev/full", "wb") as full:
        done = box.idsc("-d", "?", stdout=full)
    assert (done.returncode, done.stderr) == (
        1,
        b"idsc: standard output: No space left on device\n",
    )


def test_unusual_names_and_pipes_as_sources(box, small):
    name = os.fsdecode(b"caf\xe9.eids")
    box.write(name, SMALL)
    assert box.idsc("明", name, "small.eids").stdout.startswith(b":caf\xe9.eids:")
    assert box.output("⿰日?", "/dev/stdin", stdin=SMALL) == HITS
    done = box.run("bash", "-c", "idsc --heads 明 <(cat small.eids) <(cat small.eids)")
    assert done.stdout.decode() == "明\n明\n"


def test_real_use_is_within_the_limits(box):
    heads = [chr(0x4E00 + number) for number in range(3000)]
    everything = set(box.heads("-d", "?"))
    assert set(box.heads("-d", "|" * 2999 + "".join(heads))) == everything & set(heads)
    deep = "⿰一" * 5000 + "二"
    box.write("deep.eids", f"{deep}\n")
    for options in ([], ["--statistics"], ["-c", "000000013250"]):
        for pattern in (deep, "...二", f"@{deep}"):
            assert box.output(*options, pattern, "deep.eids").startswith(f"{deep}\n")
    box.write("deep.bvec", box.idsc("-G", "deep.eids").stdout)
    assert box.output("--statistics", deep, "deep.eids").startswith(f"{deep}\nSTATS 1 1 1 1 1 ")


@pytest.mark.parametrize(
    ("arguments", "stdin", "cause"),
    [
        (["?"], "!" * 200_000 + "a", "deeper than the limit of 100,000"),
        (["?"], f"({'a' * (17 << 20)})", "larger than the limit of 16 MiB"),
        (["--batch", "--count", "-d"], f"({'a' * (2 << 20)})", "larger than the limit of 1 MiB"),
        (["-d", "--parts", "口" * 65], "", "limit of 64"),
    ],
    ids=["depth", "entry", "pattern", "parts"],
)
def test_past_a_limit(box, arguments, stdin, cause):
    done = box.idsc(*arguments, stdin=stdin)
    assert done.returncode == 1
    assert cause in done.stderr.decode()
