"""The translator as `install-ime` leaves it, in a real librime."""

import glob
import os
import signal
import subprocess
from pathlib import Path

import pytest

import samples
from boxes import eventually

pytestmark = pytest.mark.skipif(
    not (os.path.exists("/usr/include/rime_api.h") and glob.glob("/usr/lib*/*/rime-plugins/*lua*")),
    reason="needs librime, its headers and its Lua plug-in",
)
SCHEMA = """
schema: {schema_id: mine, name: Mine, version: "1"}
engine:
  processors: [recognizer, speller, selector, express_editor]
  segmentors: [matcher, abc_segmentor, fallback_segmentor]
  translators: [echo_translator]
key_binder: {}
recognizer: {patterns: {}}
"""
INCLUDE = "patch:\n  __include: idsd:/patch\n"


@pytest.fixture(scope="module")
def application(tmp_path_factory):
    path = tmp_path_factory.mktemp("rime") / "application"
    source = Path(__file__).with_name("rime_application.c")
    subprocess.run(["cc", "-Wall", "-Werror", source, "-lrime", "-o", path], check=True)
    return path


@pytest.fixture
def start_rime(cold, application):
    def start(more_patches=""):
        folder = cold.path / ".config/ibus/rime"
        cold.write("shared/default.yaml", 'config_version: "1"\nschema_list: [{schema: mine}]\n')
        cold.write("shared/mine.schema.yaml", SCHEMA)
        cold.write(folder / "mine.custom.yaml", INCLUDE + more_patches)
        assert cold.idsd("install-ime", "rime").returncode == 0
        cold.env |= {"PATH": os.defpath, "TMPDIR": str(cold.path)}
        rime = cold.start(application, cold.path / "shared", folder, "mine", stderr=None)

        def type_keys(keys):
            """The text so far, the input, and the candidates."""
            rime.stdin.write(f"{keys}\n".encode())
            rime.stdin.flush()
            return rime.stdout.readline().decode().rstrip("\n").split("\t")

        return type_keys

    return start


def until_offered(type_keys, keys, character):
    """A daemon that is still starting is given only a moment at each key."""

    def shown():
        text, typed, *candidates = type_keys(f"{{Escape}}{keys}")
        assert typed == keys
        return candidates[0].startswith(character) and (text, candidates)

    return eventually(shown)


def test_parts_behind_the_prefix_and_the_schema_as_before(start_rime):
    type_keys = start_rime()
    _, candidates = until_offered(type_keys, "~mu'lin", "森")
    assert candidates[0] == "森 木林 sēn"
    assert type_keys("2") == [candidates[1][0], ""]
    assert type_keys("mulin")[1:] == ["mulin", "mulin "]
    until_offered(type_keys, "~ivv", "~ivv idsc: ")


def test_frozen_or_killed_daemon_costs_no_key(start_rime, cold):
    type_keys = start_rime()
    until_offered(type_keys, "~ri'yue", "明")
    pid = cold.status()["pid"]
    os.kill(pid, signal.SIGSTOP)
    try:
        shown = type_keys("{Escape}~cao'zao")
        assert shown[1:3] == ["~cao'zao", "~cao'zao idsd does not answer yet"]
        assert type_keys("{space}") == ["~cao'zao", ""]
    finally:
        os.kill(pid, signal.SIGCONT)
    until_offered(type_keys, "~cao'zao", "草")
    cold.kill_daemon()
    until_offered(type_keys, "~bao'nv", "安")


def test_text_is_never_a_command_and_is_not_logged(start_rime, cold):
    type_keys = start_rime('  recognizer/patterns/idsd: "^~.*$"\n  idsd/region: j\n')
    assert until_offered(type_keys, "~ri'yue", "明")[1][0].endswith("メイ")
    for text in ["';>zao;'", "$(>zao)", "`>zao`", "\\'>zao'", "--version"]:
        assert type_keys(f"{{Escape}}~{text}")[1] == f"~{text}"
    assert not (cold.path / "zao").exists()
    logs = [*cold.path.glob("*.log"), *cold.path.rglob("rime.test*")]
    assert logs and not any(b"zao" in log.read_bytes() for log in logs)


def test_own_prefix_and_fonts(start_rime, cold):
    font = cold.write("sample.ttf", samples.saved(samples.font("林焚")))
    pattern = "^uU[a-z'?]*$"
    type_keys = start_rime(f'  recognizer/patterns/idsd: "{pattern}"\n  idsd/fonts: [{font}]\n')
    _, candidates = until_offered(type_keys, "uUmu'mu", "林")
    assert {each[0] for each in candidates} - {"u"} == {"林", "焚"}  # less the schema's own echo
