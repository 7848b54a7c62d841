import argparse
import os
import pty
import signal
import sys
from pathlib import Path

import pytest

from idsd.manage import dict_command, dict_folder

TABLE = "字\t⿱宀子\n區\t⿷匚隹隹\n甲\t⿰ab[G]\t⿰cd[J]\n"


@pytest.fixture
def table(box):
    path = box.path / "mine.txt"
    path.write_bytes(TABLE.encode())
    return path


@pytest.fixture
def installed(box):
    return Path(box.env["XDG_DATA_HOME"]) / "idsd" / "dicts"


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def run_here(*words):
    parser = argparse.ArgumentParser()
    dict_command.add_arguments(parser)
    return dict_command.run(parser.parse_args(list(map(str, words))))


def test_convert_writes_entries_to_stdout_and_the_account_to_stderr(box, table):
    done = box.idsd("dict", "convert", "cjkvi", "--style", "g", "mine.txt")
    assert done.returncode == 0
    assert done.stdout.decode().endswith("〗;\n【字】⿱宀子\n【甲】⿰ab\n")
    assert done.stderr.decode().splitlines() == [
        "mine.txt:2: skipped: ⿷匚隹隹 has too many parts: 隹 is left over",
        "idsd: 2 entries; 1 broken line skipped",
    ]


def test_convert_from_standard_input_through_a_link_keeps_link_and_mode(box):
    target = box.path / "real.eids"
    target.touch(mode=0o640)
    (box.path / "link.eids").symlink_to(target)
    done = box.idsd("dict", "convert", "cjkvi", "-q", "-", "-o", "link.eids", stdin=TABLE.encode())
    assert (done.stdout, done.stderr) == (b"", b"idsd: 2 entries; 1 broken line skipped\n")
    assert "【字】".encode() in target.read_bytes()
    assert target.stat().st_mode & 0o777 == 0o640


def test_running_daemon_follows_add_replace_and_remove(box, table, installed):
    assert box.idsc("-d", "⿰cd").stdout == b""
    assert box.idsd("dict", "add", "cjkvi", "mine.txt").returncode == 0
    assert sorted(contents(installed)) == ["mine.bvec", "mine.eids"]
    assert box.idsc("-dmine", "⿰cd").stdout.decode() == "【甲】⿰cd\n"
    assert b"replaced" in box.idsd("dict", "add", "cjkvi", "mine.txt", "--style", "g").stderr
    assert box.idsc("-dmine", "甲").stdout.decode() == "【甲】⿰ab\n"
    assert box.idsd("dict", "remove", "mine").returncode == 0
    assert contents(installed) == {}
    assert box.idsc("-d", "⿰ab").stdout == b""


def test_bundled_source_serves_another_style(box):
    assert box.idsd("dict", "add", "cjkvi", "--style", "g").returncode == 0
    assert box.idsc("-dcjkvi-g", "⿰讠吾").stdout.decode().startswith("【语】")


def test_list_shows_counts_and_origins(box, table):
    box.idsd("dict", "add", "cjkvi", "mine.txt", "--name", "own")
    rows = [line.split() for line in box.idsd("dict", "list").stdout.decode().splitlines()]
    assert [(row[0], row[3]) for row in rows] == [("cjkvi-j", "bundled"), ("own", "user")]
    assert rows[1][1] == "2"


def test_dictdir_is_listed_and_warned_of(box, table):
    (box.path / "loose.eids").write_bytes(b"a\n")
    box.env["IDSGREP_DICTDIR"] = str(box.path)
    assert b"IDSGREP_DICTDIR is set" in box.idsd("dict", "add", "cjkvi", "mine.txt").stderr
    assert box.idsd("dict", "list").stdout.split()[:3] == [b"loose", b"not", b"indexed"]


@pytest.mark.parametrize(
    ("options", "first"),
    [([], "<字>⿱宀"), (["--decompose", "no"], "字｟"), (["--decompose", "own"], "<字>⿰xy")],
)
def test_edict_joins_the_chosen_dictionary(box, options, first):
    box.idsd("dict", "add", "eids", "-", "--name", "own", stdin="【字】⿰xy".encode())
    done = box.idsd("dict", "convert", "edict", "-", *options, stdin="字 [じ] /letter/\n".encode())
    assert done.stdout.decode().splitlines()[-1].startswith(f"【字】,{first}")


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("add cjkvi mine.txt absent.txt", "absent.txt: No such file"),
        ("add edict mine.txt --name mine --decompose no", "use: idsd dict add table mine.txt"),
        ("add cjkvi mine.txt --name ../mine", "cannot name a dictionary"),
        ("add cjkvi -", "needs a --name"),
        ("add chise", "needs a SOURCE"),
        ("add kanjivg mine.txt --style j", "takes no --style"),
        ("add cjkvi mine.txt --decompose mine", "only for edict"),
        ("add edict mine.txt --decompose absent", "cjkvi-j, mine"),
        ("convert cjkvi mine.txt -o mine.txt", "is a source too"),
        ("convert cjkvi absent.txt -o mine.txt", "absent.txt: No such file"),
        ("convert cjkvi mine.txt -o absent/out.eids", "absent/out.eids: No such file"),
        ("remove cjkvi-j", "bundled"),
        ("remove min", "no dictionary named min"),
    ],
)
def test_failure_names_its_cause_and_changes_nothing(box, table, installed, words, cause):
    box.idsd("dict", "add", "cjkvi", "mine.txt")
    before = contents(installed)
    done = box.idsd("dict", *words.split())
    assert (done.returncode, done.stdout) == (1, b"")
    assert cause in done.stderr.decode().splitlines()[-1]
    assert contents(installed) == before
    assert table.read_bytes() == TABLE.encode()


def test_full_disk_while_writing_the_index_keeps_the_old_pair(tmp_path, monkeypatch):
    dict_folder.install(tmp_path / "d.eids", b"old\n")
    before = contents(tmp_path)
    outcomes = [OSError(28, "No space left on device"), None]

    def fsync(descriptor):
        if error := outcomes.pop():
            raise error

    monkeypatch.setattr(os, "fsync", fsync)
    with pytest.raises(OSError, match=r"d\.bvec"):
        dict_folder.install(tmp_path / "d.eids", b"new\n")
    assert contents(tmp_path) == before


def test_interrupt_during_the_final_writes_leaves_a_whole_fresh_pair(tmp_path, monkeypatch):
    monkeypatch.setattr(os, "fsync", lambda descriptor: signal.raise_signal(signal.SIGINT))
    with pytest.raises(KeyboardInterrupt):
        dict_folder.install(tmp_path / "d.eids", b"new\n")
    assert sorted(contents(tmp_path)) == ["d.bvec", "d.eids"]
    index, dictionary = (tmp_path / "d.bvec").stat(), (tmp_path / "d.eids").stat()
    assert index.st_mtime_ns >= dictionary.st_mtime_ns
    assert index.st_ctime_ns >= dictionary.st_ctime_ns


def test_terminal_gets_progress_and_problems_summed_up(tmp_path, monkeypatch):
    source = tmp_path / "t.txt"
    source.write_bytes(("字\t⿱宀子\n" * 30 + "林\t\x1bc\n" * 25).encode())
    monkeypatch.setenv("TERM", "xterm")
    reading, writing = pty.openpty()
    with open(writing, "w", encoding="utf-8") as terminal, monkeypatch.context() as patch:
        patch.setattr(sys, "stderr", terminal)
        assert run_here("convert", "cjkvi", source, "-o", tmp_path / "t.eids") == 0
        terminal.flush()
        shown = b""
        while b"lines skipped" not in shown:
            shown += os.read(reading, 65536)
    os.close(reading)
    assert shown.startswith(b"\r\x1b[Kidsd: reading t.txt\r\x1b[K")
    assert shown.count(b": skipped: ") == 1
    assert b"(and 24 more like it)" in shown


def test_auto_says_what_it_chose_and_names_the_dictionary_after_the_file(box):
    box.write("lists.yaml", "X\t一 丁\n沐\t水 木\n沽\t水 古\n")
    assert b"read as parts" in box.idsd("dict", "add", "auto", "lists.yaml").stderr
    assert box.heads("-dlists", "--parts=十水") == ["沐", "沽"]
