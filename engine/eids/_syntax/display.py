"""Text that is safe to show: what came from a file or a user must not steer the terminal."""

import re

from eids._lazy import lazy_pattern

_CONTROLS = "\0-\x1f\x7f-\x9f\u2028\u2029"
_CONTROL, _CONTROL_OR_SPACE = lazy_pattern(f"[{_CONTROLS}]"), lazy_pattern(f"[ {_CONTROLS}]")
_PLAIN_WORD = lazy_pattern(r"[\w@%+=:,./\u2e80-\u2fff-]+")


def _escape(found: re.Match[str]) -> str:
    code = ord(found[0])
    return f"\\x{code:02X}" if code <= 0xFF else f"\\X{code:04X}"


def printable(text: str) -> str:
    """With controls and line separators as the escapes of EIDS."""
    return _CONTROL.sub(_escape, text)


def all_printable(texts: list[str], without_spaces: bool = False) -> list[str]:
    unwanted = _CONTROL_OR_SPACE if without_spaces else _CONTROL
    if not unwanted.search("".join(texts)):
        return texts
    return [unwanted.sub(_escape, text) for text in texts]


def quoted(word: str) -> str:
    """For a command that a message suggests. `shlex.quote` would also quote all ideographs."""
    return word if _PLAIN_WORD.fullmatch(word) else "'" + word.replace("'", "'\\''") + "'"
