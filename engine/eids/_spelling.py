"""How a recipe spells one head or functor: brackets, sugar, syrup and escapes."""

import functools
from string import ascii_letters

from eids._syntax import ALIASES, BRACKETS, HEAD, NOT_SYRUPY, SUGAR

PRESETS = {"cooked": "100000913250", "ascii": "000000913551", "indent": "100000223250"}
UNWRAPPED = "100000013250"
PLAIN = "000000017050"  # the shortest spelling, for messages and labels

# Kinds of unit, beside the arities and HEAD.
ROOT_HEAD = 5
SYRUP = 6

_LETTER_ESCAPES = {"\a": "a", "\b": "b", "\x1b": "e", "\f": "f", "\t": "t", "\n": "n", "\r": "r"}
_SYMBOLS = {(name, arity): symbol for (symbol, arity), name in ALIASES.items()}


def reads_aliases(recipe: str) -> bool:
    return not int(recipe[11]) & 4


def _escape_level(character: str) -> int:
    """The lowest tenth digit that escapes this character."""
    code = ord(character)
    if code > 0xFFFF:
        return 1
    if 0xE000 <= code <= 0xF8FF:
        return 2
    if code >= 0x80:
        return 4 if 0x4E00 <= code <= 0x9FFF else 3
    if code < 0x20:
        return 5
    return 0 if character == "\\" else 7


def _escape(character: str, method: int) -> str:
    code = ord(character)
    if method in (1, 5) and 0x01 <= code <= 0x1B:
        return "\\" + _LETTER_ESCAPES.get(character, "c" + chr(code + 0x40))
    if method < 2 or (method == 5 and 0x20 <= code <= 0x7E):
        return character if character in ascii_letters else "\\" + character
    return _numeric_form(code, method) % code


def _numeric_form(code: int, method: int) -> str:
    if method == 2 or code > 0xFFFF:
        return r"\x{%X}"
    return r"\x%02X" if code <= 0xFF and method != 4 else r"\X%04X"


class _Escapes(dict[int, str]):
    """A table for `str.translate` that fills itself."""

    def __init__(self, level: int, method: int) -> None:
        self._level = level
        self._method = method

    def __missing__(self, code: int) -> str:
        text = chr(code)
        if _escape_level(text) <= self._level:
            text = _escape(text, self._method)
        if len(self) < 8192:
            self[code] = text
        return text


class Speller:
    def __init__(self, recipe: str) -> None:
        digits = [int(digit) for digit in recipe]
        choices = (*digits[2:6], digits[1], digits[0])
        self._brackets = [
            BRACKETS[min(kind, HEAD)][min(choice, 2)] for kind, choice in enumerate(choices)
        ]
        self._sugary = bool(digits[8] & 1)
        self.syrupy_below = bool(digits[8] & 2)
        self.syrupy_at_root = bool(digits[8] & 4)
        self._level = digits[9]
        self._method = min(digits[10], 5)
        self._escapes = _Escapes(self._level, self._method)
        self._renamed = (ALIASES if digits[11] & 1 else {}) | (_SYMBOLS if digits[11] & 2 else {})

    def node(self, head: str | None, functor: str, arity: int, is_root: bool) -> str:
        if head is None:
            return self.unit(functor, arity)[0]
        syrupy = self.syrupy_at_root if is_root else self.syrupy_below
        if syrupy and (functor, arity, len(head)) == (";", 0, 1) and head not in NOT_SYRUPY:
            return self.unit(head, SYRUP)[0]
        return self.unit(head, ROOT_HEAD if is_root else HEAD)[0] + self.unit(functor, arity)[0]

    def unit(self, string: str, kind: int) -> tuple[str, bool]:
        """The spelling of a string of this kind, and whether it does without brackets."""
        if kind == SYRUP:
            return self._escapes[ord(string)], True
        if kind < HEAD:
            string = self._renamed.get((string, kind), string)
            if self._sugary and SUGAR.get(string) == kind:
                return string, True
        return self.bracketed(string, self._brackets[kind]), False

    def form(self, code: int, kind: int) -> str:
        """`unit` as a %-format of the code point, for one that is neither ASCII nor syntax."""
        if _escape_level(chr(code)) > self._level:
            form = "%c"
        else:
            form = r"\%c" if self._method < 2 else _numeric_form(code, self._method)
        return form if kind == SYRUP else form.join(self._brackets[kind])

    def bracketed(self, string: str, brackets: str) -> str:
        opener, closer = brackets[0], brackets[1]
        if closer not in string:
            return opener + string.translate(self._escapes) + closer
        first = ""
        if string[0] == closer and self._level < 6:
            first, string = self._escapes[ord(closer)], string[1:]
        pieces = [piece.translate(self._escapes) for piece in string.split(closer)]
        return opener + first + _escape(closer, self._method).join(pieces) + closer


speller_for = functools.lru_cache(maxsize=8)(Speller)
