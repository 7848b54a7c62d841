"""Which readers a text goes to. Each is imported only when a text looks like its own."""

from itertools import count
from typing import TYPE_CHECKING

from eids._errors import ParseError
from eids._lazy import lazy_modules, lazy_pattern
from eids._limits import MAX_PARTS
from eids._syntax import OPERATORS

from .lists import plain, sums
from .questions.vocabulary import may_have_a_word
from .quick import FROM
from .sketch import Choice, Draft, too_deep

if TYPE_CHECKING:
    from . import asking, letters
    from .lists import dictionary
    from .notes import aozora, braces, cbeta
else:
    asking, letters, dictionary = lazy_modules(
        __package__, ".asking", ".letters", ".lists.dictionary"
    )
    aozora, braces, cbeta = lazy_modules(f"{__package__}.notes", ".aozora", ".braces", ".cbeta")

_BRACKETS = dict(zip("([{「『“‘\"'`《〈<【〖〔«", ")]}」』”’\"'`》〉>】〗〕»", strict=True))
_AOZORA = lazy_pattern("に代えて|[ぁ-ゖ」].{0,9}[-+/<]|[-+/<].{0,9}[ぁ-ゖ」]")
_DESCRIBED = lazy_pattern(f"[{OPERATORS}]")
_ZHUYIN = lazy_pattern("[ㄅ-ㄩ]")
_KANA_OR_STROKES = lazy_pattern(r"[ぁ-ゖ]|^[^A-Za-z]+\+ ?\d\d?$")
_LONE = lazy_pattern(r"(?<![^ -@])[^ -~](?![^ -@])")  # 中 is no word in "heart under 中"
_LETTER = lazy_pattern(f"[{plain.LETTERS}]")
# Whatever the source, these are heads or marks, and not text in brackets.
_NO_TEXT = lazy_pattern(r"[{<【](?:[^ ]*[0-9][^ ]*|[!-~]*|.)[}>】]|[\[(][A-Z\[\]0-9]+[\])]")


def _stripped(text: str, start: int, end: int) -> tuple[int, int]:
    inner = text[start:end]
    return end - len(inner.lstrip()), start + len(inner.rstrip())


def _is_wrapped(text: str, start: int, end: int) -> bool:
    """Whether one pair of brackets is round all of it, unlike those of 「日」「月」."""
    opener = text[start : start + 1]
    if end - start < 3 or _BRACKETS.get(opener) != (closer := text[end - 1]):
        return False
    depth = 0
    for character in text[start + 1 : end - 1]:
        depth += (character == opener != closer) - (character == closer)
        if depth < 0:
            return opener == "'"  # which also part names
    return True


def note_in_brackets(text: str, start: int, end: int) -> Draft | None:
    if text[start] == "[":
        return cbeta.read(text, start + 1, end - 1)
    if text[start] == "{":
        return braces.read(text, start + 1, end - 1)
    if text[start] == "「" and _AOZORA.search(text, start, end):
        return aozora.read(text, start, end)
    return None


def choice_for(text: str) -> Choice:
    """Raises ParseError or LimitError."""
    start, end, head = 0, len(text), ""
    for depth in count():
        first, last = _stripped(text, start, end)
        if first >= last or not (text[first] in _BRACKETS or text[first] == "※"):
            break
        if depth > MAX_PARTS:
            raise too_deep()
        if text[first] in "※[「" and (choice := aozora.note_in(text, first, last)):
            return choice
        if not _is_wrapped(text, first, last) or _NO_TEXT.fullmatch(text, first, last):
            break
        if not head and text[first] in "{<【":
            head = text[first:last] if text[first] == "{" else text[first + 1 : last - 1]
        if draft := note_in_brackets(text, first, last):
            return Choice([draft], head=head)
        start, end = first + 1, last - 1
    try:
        return Choice(_unwrapped(text, start, end), head=head)
    except ParseError:
        if not head:
            raise
        return Choice(plain.read(text, 0, len(text)))


def _unwrapped(text: str, start: int, end: int) -> list[Draft]:
    inner = text[start:end]
    if _DESCRIBED.search(inner):
        return sums.or_plain(text, start, end)
    if inner.startswith(FROM) and (draft := dictionary.read(text, start, end)):
        return [draft]
    if _ZHUYIN.search(inner) and not may_have_a_word(inner):
        return letters.read_zhuyin(text, start, end)
    if _AOZORA.search(inner) and (draft := aozora.read(text, start, end)):
        return [draft]
    has_letters = _LETTER.search(inner)
    if _KANA_OR_STROKES.search(inner) or may_have_a_word(
        _LONE.sub("", inner) if has_letters else inner
    ):
        return asking.in_han(text, start, end)
    if has_letters:
        return letters.read(text, start, end)
    return sums.or_plain(text, start, end)
