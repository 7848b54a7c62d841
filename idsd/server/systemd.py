"""Working under systemd: notifications, and the journal's log format."""

import logging
import os
import socket
from contextlib import suppress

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
