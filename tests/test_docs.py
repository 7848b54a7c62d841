"""Runs the `console` and `pycon` blocks of the docs. A line of … stands for any lines."""

import doctest
import re

import pytest

from boxes import PROJECT
from eids._query import OPTIONS

PAGES = [PROJECT / "README.md", *sorted(PROJECT.glob("docs/*.md")), PROJECT / "dicts/README.md"]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)


def pages_with(language):
    return [pytest.param(page, id=page.name) for page in PAGES if blocks(page, language)]


@pytest.mark.parametrize("page", pages_with("console"))
def test_transcripts(box, page):
    for block in blocks(page, "console"):
        for command, shown in re.findall(r"^\$ (.*(?:\n> .*)*)\n((?:(?!\$ ).*\n)*)", block, re.M):
            script = "exec 2>&1\n" + command.replace("\n> ", "\n")
            with open("/dev/null") as nothing:
                output = box.run("bash", "-c", script, stdin=nothing).stdout.decode()
            expected = re.escape(shown).replace("…\\\n", "(?:.*\n)+?").replace("…", ".*")
            assert re.fullmatch(expected, output), f"$ {command}\n{output[:2000]}"


@pytest.mark.parametrize("page", pages_with("pycon"))
def test_python_sessions(box, monkeypatch, page):
    monkeypatch.chdir(box.path)
    text = "\n".join(blocks(page, "pycon"))
    session = doctest.DocTestParser().get_doctest(text, {}, page.name, None, None)
    assert doctest.DocTestRunner().run(session).failed == 0


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_every_option_is_in_the_docs():
    text = "".join(page.read_text("utf-8") for page in PAGES)
    assert [option.name for option in OPTIONS if f"--{option.name}" not in text] == []
