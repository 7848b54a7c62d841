"""`idsd install-units`."""

import os
from importlib import resources
from pathlib import Path

from eids import Error

_UNITS = ("idsd.socket", "idsd.service")
_PACKAGED_COMMAND = "/usr/local/bin/idsd"


def install_units(command: str, scope: str, folder: Path | None) -> Path:
    """Write the "user" or "system" units, with `command` as the daemon."""
    if any(character in "\"'\\" or not character.isprintable() for character in command):
        raise Error(f"systemd cannot run {command!r}: its path has a quote or a special character")
    if folder is None:
        config = os.environ.get("XDG_CONFIG_HOME") or os.path.expanduser("~/.config")
        folder = Path(config, "systemd/user") if scope == "user" else Path("/etc/systemd/system")
    folder.mkdir(parents=True, exist_ok=True)
    for name in _UNITS:
        unit = resources.files("idsd").joinpath("systemd", scope, name).read_text(encoding="utf-8")
        quoted = f'"{command.replace("%", "%%")}"'
        (folder / name).write_text(unit.replace(_PACKAGED_COMMAND, quoted), encoding="utf-8")
    return folder
