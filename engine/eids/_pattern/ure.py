"""Translates the URE dialect of regular expressions to PCRE2."""

import functools
import itertools
import re

from eids._errors import PatternError
from eids._syntax import is_wide

_SEPARATORS = r"\n\r\x{2028}\x{2029}"
_ALIASES = {
    "#url#": "https?://([:alnum:]|[-~./?%_=+])+",
    "#email#": "([:alnum:]|[-~.])+@([:alnum:]|[-~.])+",
}
# What stands inside a PCRE2 class, in the order of URE's property numbers.
_CLASSES = {
    "alnum": r"\p{L}\p{Nd}",
    "alpha": r"\p{L}",
    "cntrl": r"\p{Cc}",
    "digit": r"\p{Nd}",
    "graph": r"\p{L}\p{M}\p{N}\p{P}\p{S}",
    "lower": r"\p{Ll}",
    "print": r"\p{L}\p{M}\p{N}\p{P}\p{S}\p{Zs}",
    "punct": r"\p{P}!-/:-@\[-`{-~",
    "space": r"\s",
    "upper": r"\p{Lu}",
    "xdigit": "0-9A-Fa-f",
    "title": r"\p{Lt}",
}
_PROPERTIES = (*_CLASSES.values(), r"\P{Cn}", None, r"\p{Mn}")  # 14 is computed
_CONTROLS = {"a": "\a", "b": "\b", "f": "\f", "n": "\n", "r": "\r", "t": "\t", "v": "\v"}
_NAMED = f":({'|'.join(_CLASSES)}):"
_NAMED_CLASS = re.compile(_NAMED)
_POSIX_CLASS = re.compile(rf"\[{_NAMED}\]")
_PROPERTY_LIST = re.compile(r"\\([pP])([0-9]+(?:,[0-9]+)*)?")
_CHARACTER = re.compile(r"\\[xXuU]([0-9A-Fa-f]{1,4})|\\(.)|([^\\])", re.DOTALL)
_QUANTIFIERS = re.compile(r"[*+?]+")
_OPERATORS = {
    ".": f"[^{_SEPARATORS}]",
    "^": f"(?<![^{_SEPARATORS}])",
    "$": f"(?![^{_SEPARATORS}])",
    "(": "(?:",
    ")": ")",
    "|": "|",
}


def _literal(code: int) -> str:
    return chr(code) if chr(code).isalnum() else f"\\x{{{code:X}}}"


@functools.cache
def _wide_ranges() -> str:
    ranges = []
    for wide, group in itertools.groupby(range(0x40000), lambda code: is_wide(chr(code))):
        if wide:
            codes = list(group)
            ranges.append(f"{_literal(codes[0])}-{_literal(codes[-1])}")
    return "".join(ranges)


class _Translator:
    def __init__(self, source: str) -> None:
        self._source = source
        self._at = 0

    def _take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        if found := pattern.match(self._source, self._at):
            self._at = found.end()
        return found

    def _skip(self, text: str) -> bool:
        found = self._source.startswith(text, self._at)
        self._at += len(text) * found
        return found

    def _error(self, cause: str) -> PatternError:
        return PatternError(
            f"regular expression {self._source!r}, at character {self._at}: {cause}"
        )

    def translate(self) -> str:
        pieces = []
        while self._at < len(self._source):
            pieces.append(self._piece())
        return "".join(pieces)

    def _piece(self) -> str:
        for alias, meaning in _ALIASES.items():
            if self._skip(alias):
                return f"(?:{translate(meaning)})"
        if repeats := self._take(_QUANTIFIERS):
            # URE has no lazy or possessive forms: a+? is (a+)?, which is a*.
            return repeats[0][0] if len(set(repeats[0])) == 1 else "*"
        for symbol, meaning in _OPERATORS.items():
            if self._skip(symbol):
                return meaning
        if self._skip("["):
            return self._set()
        return self._class() or _literal(self._character())

    def _character(self) -> int:
        found = self._take(_CHARACTER)
        if not found:
            raise self._error("the expression ends in a backslash or inside [ ]")
        if found[1]:
            return int(found[1], 16)
        return ord(found[3] or _CONTROLS.get(found[2], found[2]))

    def _class(self) -> str | None:
        if named := self._take(_NAMED_CLASS):
            return f"[{_CLASSES[named[1]]}]"
        listed = self._take(_PROPERTY_LIST)
        if not listed:
            return None
        numbers = [int(number[:9]) for number in (listed[2] or "0").split(",")]
        if not all(1 <= number <= len(_PROPERTIES) for number in numbers):
            raise self._error(f"\\{listed[1]} takes property numbers from 1 to {len(_PROPERTIES)}")
        members = "".join(_PROPERTIES[number - 1] or _wide_ranges() for number in numbers)
        return f"[{'^' * (listed[1] == 'P')}{members}]"

    def _set(self) -> str:
        negated = self._skip("^")
        members: list[str] = []
        while not members or not self._skip("]"):
            if named := self._take(_POSIX_CLASS):
                members.append(f"[{_CLASSES[named[1]]}]")
            else:
                members.append(self._class() or self._range())
        choice = "|".join(members)
        return f"(?:(?!{choice})(?s:.))" if negated else f"(?>{choice})"

    def _range(self) -> str:
        first = _literal(self._character())
        if self._source.startswith("-]", self._at) or not self._skip("-"):
            return first
        return f"[{first}-{_literal(self._character())}]"


def translate(source: str) -> str:
    return _Translator(source).translate()
