"""`idsd install-ime`: put an input method's plug-in where its host looks, or take it away."""

import os
import subprocess
import sysconfig
from collections.abc import Iterator
from contextlib import suppress
from importlib import resources
from pathlib import Path
from xml.sax.saxutils import escape

from eids import Error
from eids._syntax import quoted
from idsc._build import VERSION
from idsc._connect import daemon_command
from idsc._places import user_folder

_MARK = "Written by `idsd install-ime`, which may replace or remove this file."
_BUS_NAME = "org.freedesktop.IBus.Idsd"
_SYSTEM_COMPONENTS = "/usr/share/ibus/component"
_HAS_IBUS = (
    "import gi, sys; gi.require_version('IBus', '1.0'); sys.exit(sys.version_info < (3, 11))"
)

_Files = dict[Path, str]


def _data() -> Path:
    return Path(user_folder("XDG_DATA_HOME", ".local/share"))


def _config() -> Path:
    return Path(user_folder("XDG_CONFIG_HOME", ".config"))


def _python_with_ibus() -> str:
    for folder in ("/usr/bin", *os.get_exec_path()):
        python = os.path.join(folder, "python3")
        with suppress(OSError):
            if subprocess.run([python, "-c", _HAS_IBUS], capture_output=True).returncode == 0:
                return python
    raise Error(
        "no Python 3.11 or later here has IBus's bindings; install ibus, gir1.2-ibus-1.0 and "
        "python3-gi (Debian, Ubuntu), or ibus and python3-gobject (Fedora)"
    )


def _ibus_files(python: str) -> _Files:
    folder = _data() / "idsd/ibus"
    if any(character in ":$\\\"'" or not character.isprintable() for character in str(folder)):
        raise Error(f"IBus cannot be told of {folder}: its path has a special character")
    launcher = folder / "engine.py"
    return {
        launcher: f"""# {_MARK}
import site

site.addsitedir({sysconfig.get_path("purelib")!r})
from idsc._ime.ibus import main

main({_BUS_NAME!r}, "idsd")
""",
        folder / "idsd.xml": f"""<?xml version="1.0" encoding="utf-8"?>
<!-- {_MARK} -->
<component>
  <name>{_BUS_NAME}</name>
  <description>Han characters by their parts</description>
  <exec>{escape(f"{quoted(python)} {quoted(str(launcher))}")}</exec>
  <version>{VERSION}</version>
  <author></author>
  <license></license>
  <homepage></homepage>
  <textdomain></textdomain>
  <engines>
    <engine>
      <name>idsd</name>
      <longname>By parts (idsd)</longname>
      <description>Type the names of a character's parts</description>
      <language>zh</language>
      <layout>default</layout>
      <symbol>拆</symbol>
    </engine>
  </engines>
</component>
""",
        # IBus has no folder for a user's own components.
        _config() / "environment.d/90-idsd-ibus.conf": f"""# {_MARK}
IBUS_COMPONENT_PATH="${{IBUS_COMPONENT_PATH:-{_SYSTEM_COMPONENTS}}}:{folder}"
""",
    }


def _rime_folders(named: Path | None) -> list[Path]:
    usual = [_config() / "ibus/rime", _data() / "fcitx5/rime"]
    return [named] if named else [folder for folder in usual if folder.is_dir()]


def _rime_files(folders: list[Path]) -> _Files:
    packaged = resources.files("idsc._ime")
    idsc = os.fsencode(os.path.join(os.path.dirname(daemon_command()), "idsc"))
    literal = "".join(chr(b) if 31 < b < 127 and b not in b'"\\' else f"\\{b:03}" for b in idsc)
    lua = packaged.joinpath("rime.lua").read_text("utf-8").replace('"idsc"', f'"{literal}"', 1)
    patch = packaged.joinpath("rime.yaml").read_text("utf-8")
    files = {"lua/idsd.lua": f"-- {_MARK}\n{lua}", "idsd.yaml": f"# {_MARK}\n{patch}"}
    return {folder / name: text for folder in folders for name, text in files.items()}


def _is_ours(path: Path) -> bool:
    return path.is_file() and not path.is_symlink() and _MARK.encode() in path.read_bytes()[:300]


def _write(files: _Files) -> Iterator[str]:
    for path in files:
        if os.path.lexists(path) and not _is_ours(path):
            raise Error(
                f"{path} is a file of your own, so nothing is installed; move it away first"
            )
    for path, text in files.items():
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")
        yield f"Wrote {path}"


def install(host: str, folder: Path | None) -> Iterator[str]:
    """Yields the lines that tell the user what was done, and what is left."""
    if host == "ibus":
        yield from _write(_ibus_files(_python_with_ibus()))
        path = os.environ.get("IBUS_COMPONENT_PATH") or _SYSTEM_COMPONENTS
        path = ":".join(dict.fromkeys([*path.split(":"), str(_data() / "idsd/ibus")]))
        yield "Left to do:"
        yield "  1. Run this. Unless systemd runs your session, put the export in ~/.profile too:"
        yield f"       export IBUS_COMPONENT_PATH={quoted(path)}"
        yield "       ibus write-cache"
        yield "  2. Log in again, or run: ibus-daemon --daemonize --replace --xim"
        yield "  3. Add the input source Chinese, By parts (idsd), in your settings or ibus-setup."
        return
    if not (folders := _rime_folders(folder)):
        raise Error(
            "Rime has no folder for this user yet; switch to ibus-rime or fcitx5-rime once, "
            "or name the folder with --folder"
        )
    yield from _write(_rime_files(folders))
    yield "Left to do:"
    yield "  1. In that folder, put this in SCHEMA.custom.yaml, such as luna_pinyin.custom.yaml:"
    yield "       patch:"
    yield "         __include: idsd:/patch"
    yield "  2. Choose Deploy in Rime's menu. Rime needs its Lua plug-in, librime-plugin-lua."
    yield "  3. Type ~ and then the names of the parts: ~mu'lin"


def undo(host: str, folder: Path | None) -> Iterator[str]:
    paths = _ibus_files("") if host == "ibus" else _rime_files(_rime_folders(folder))
    if not (ours := list(filter(_is_ours, paths))):
        yield f"Nothing of idsd's is installed for {host}."
        return
    for path in ours:
        path.unlink()
        yield f"Removed {path}"
        if path.parent.name in ("ibus", "lua", "environment.d"):
            with suppress(OSError):
                path.parent.rmdir()
    if host == "ibus":
        yield "Left to do: remove the input source, run `ibus write-cache`, and log in again."
    else:
        yield "Left to do: take `__include: idsd:/patch` out of your .custom.yaml, then Deploy."
