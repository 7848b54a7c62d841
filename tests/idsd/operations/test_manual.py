"""The installed help, man page and completions."""

import os
import pty
import shutil
import sys
from pathlib import Path

import pytest

from boxes import PATIENCE
from eids._query import OPTIONS

SHARE = Path(sys.prefix, "share")
LONG_OPTIONS = [f"--{name}" for option in OPTIONS for name in option.names]


def needs(tool):
    return pytest.mark.skipif(not shutil.which(tool), reason=f"needs {tool}")


def missing_from(text):
    return [option for option in LONG_OPTIONS if option not in text]


def test_help(box):
    assert missing_from(box.output("-h")) == []


@needs("man")
def test_man_page(box):
    done = box.run("man", "--warnings", "--no-hyphenation", "-l", SHARE / "man/man1/idsc.1")
    assert (missing_from(done.stdout.decode()), done.stderr) == ([], b"")
    assert "⿰日?" in done.stdout.decode()


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("--va", "--variants"),
        ("--sort = c", "common"),
        ("-c i", "indent"),
        ("--colour = n", "never"),
    ],
)
def test_bash(box, words, expected):
    script = f"""source {SHARE}/bash-completion/completions/idsc
        COMP_WORDS=(idsc {words}) COMP_CWORD={len(words.split())}; _idsc; echo "${{COMPREPLY[@]}}"
    """
    assert box.run("bash", "-c", script).stdout.decode() == f"{expected}\n"


@needs("zsh")
def test_zsh(box):
    box.write(
        ".zshrc",
        f"fpath+={SHARE}/zsh/site-functions; autoload compinit; compinit -uD\n"
        'idsc() { echo "$*" >completed; exit }\n',
    )
    box.env["TERM"] = "xterm"
    keyboard, terminal = pty.openpty()
    shell = box.start("setsid", "--ctty", "zsh", "-di", stdin=terminal, stdout=terminal)
    os.read(keyboard, 4096)
    os.write(keyboard, b"idsc --varia\t--sort=co\t\n")
    shell.wait(PATIENCE)
    assert (box.path / "completed").read_text() == "--variants --sort=common\n"
    os.close(keyboard)
    os.close(terminal)


@needs("fish")
def test_fish(box):
    script = f"source {SHARE}/fish/vendor_completions.d/idsc.fish; complete -C 'idsc --'"
    done = box.run("fish", "--no-config", "-c", script + "; complete -C 'idsc --sort=c'")
    assert missing_from(done.stdout.decode()) == []
    assert b"--sort=common" in done.stdout
