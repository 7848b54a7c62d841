"""Working under systemd: notifications, the journal's log format, and the user's units."""

import logging
import os
import socket
from contextlib import suppress
from importlib import resources
from pathlib import Path

from eids._errors import Error

_UNITS = ("idsd.socket", "idsd.service")
_PACKAGED_COMMAND = "/usr/local/bin/idsd"
_PRIORITIES = {logging.ERROR: 3, logging.WARNING: 4}


def notify(state: str) -> None:
    if address := os.environ.get("NOTIFY_SOCKET"):
        with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as manager, suppress(OSError):
            manager.sendto(state.encode(), "\0" + address[1:] if address[0] == "@" else address)


class _JournalFormatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        priority = _PRIORITIES.get(record.levelno, 6)
        return "\n".join(f"<{priority}>{line}" for line in super().format(record).splitlines())


def log_formatter() -> logging.Formatter:
    """The journal adds the time and the name itself, and takes a priority from each line."""
    stream = os.fstat(2)
    if os.environ.get("JOURNAL_STREAM") == f"{stream.st_dev}:{stream.st_ino}":
        return _JournalFormatter()
    return logging.Formatter("%(asctime)s idsd[%(process)d]: %(message)s")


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
