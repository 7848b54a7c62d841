"""The `/` operator: PCRE2 over a forest's distinct strings."""

import re
import sys

import numpy as np

from eids._errors import LimitError, PatternError
from eids._forest import Ids, Strings
from eids._lazy import lazy_pattern
from eids._limits import LONG, Meter

# PCRE2 holds the interpreter lock and cannot be interrupted. So it gets only this much
# backtracking on this much text here; what needs more goes to a process that can be killed.
_SHORT_STEPS, _SHORT_LENGTH = "(*LIMIT_MATCH=1000)", 48
# Its limit starts again at each place where a match may begin, so a longer text is given one place.
_FROM_THE_START, _LONG_LENGTH = r"(*LIMIT_MATCH=6000)\A(?s:.*?)(?:%s)", 4096
_NEEDS_ITS_OWN_START = lazy_pattern(r"\(\*|\(\?[R0]|\\[gGQ]|#")
_STRINGS_BETWEEN_CHECKS = 512

_TOKEN = lazy_pattern(
    r"(?P<quantifier>[*+?]|\{[\d, ]*\})"
    r"|(?P<other>\\[bBdDsSwWAzZ]|[.^${]|\[\^?+\]?+(?:\[:\^?\w+:\]|\\[^QEc]|[^\]\\])*+\])"
    r"|(?P<open>\(\?:|\((?![?*]))|(?P<close>\))|(?P<bar>\|)"
    r"|\\(?P<escaped>[^0-9A-Za-z])|(?P<literal>[^\\(\[])|(?P<unknown>.)",
    re.DOTALL,
)
# Where the group `literal` or `loose` matches, PCRE2 differs from IDSgrep's PCRE.
_CHANGED_IN_PCRE2 = lazy_pattern(
    r"\\Q.*?(?:\\E|\Z)|\\(?P<literal>[ijmqyFIJMOTY])"
    r"|(?P<loose>(?:\\[dDhHsSvVwW]|:\])-|\{(?!\d+(?:,\d*)?\})(?=[\d, ]*\}))|\\.",
    re.DOTALL,
)


def _as_in_old_pcre(pattern: str) -> str:
    """There an unknown escape, a hyphen after a class, and {,2} are all plain text."""

    def rewritten(found: re.Match[str]) -> str:
        loose = found["loose"]
        return f"{loose[:-1]}\\{loose[-1]}" if loose else found["literal"] or found[0]

    return _CHANGED_IN_PCRE2.sub(rewritten, pattern)


def required_literals(pattern: str) -> list[str] | None:
    """Texts of which every match contains one, where the pattern is plain enough to tell."""
    branches = [[""]]
    depth = 0
    for token in _TOKEN.finditer(pattern):
        kind, runs = token.lastgroup, branches[-1]
        if kind == "unknown":
            return None
        depth += (kind == "open") - (kind == "close")
        if depth == 0 and kind in ("literal", "escaped"):
            runs[-1] += token[kind]
        elif depth == 0 and kind == "bar":
            branches.append([""])
        else:
            if kind == "quantifier":
                runs[-1] = runs[-1][:-1]
            runs.append("")
    longest = [max(runs, key=len) for runs in branches]
    # One ASCII character occurs too often to be worth looking for.
    return longest if all(len(text.encode()) > 1 for text in longest) else None


class Regex:
    def __init__(self, source: str, dialect: str, meter: Meter) -> None:
        meter.expect(LONG if dialect == "ure" or "pcre2" not in sys.modules else len(source))
        from . import pcre, ure

        self.source = source
        pattern = source.partition("\0")[0]  # as in IDSgrep, whose PCRE takes C strings
        self._pattern = ure.translate(pattern) if dialect == "ure" else _as_in_old_pcre(pattern)
        self._unicode = dialect != "pcre"
        try:
            self._quick = pcre.Searcher(_SHORT_STEPS + self._pattern, self._unicode, jit=True)
        except pcre.BadPattern as error:
            place = f", at character {error.position - len(_SHORT_STEPS)}" * (dialect != "ure")
            raise PatternError(f"regular expression {source!r}{place}: {error}") from None
        self._quick_length = 0 if "(*LIMIT_" in pattern else _SHORT_LENGTH
        self._literals = required_literals(self._pattern)

    def select(self, strings: Strings, numbers: Ids, meter: Meter) -> Ids:
        """Those of the sorted `numbers` whose strings match."""
        from . import pcre

        meter.expect(LONG)
        if self._literals and len(numbers) > _STRINGS_BETWEEN_CHECKS:
            numbers = strings.narrow(numbers, self._literals, meter)
        verdicts: list[bool | None] = []
        for start in range(0, len(numbers), _STRINGS_BETWEEN_CHECKS):
            meter.check()
            texts = strings.texts(numbers[start : start + _STRINGS_BETWEEN_CHECKS])
            verdicts += self._quick.verdicts(texts, self._quick_length)
        if None in verdicts and not _NEEDS_ITS_OWN_START.search(self._pattern):
            longer = pcre.Searcher(_FROM_THE_START % self._pattern, self._unicode, jit=True)
            for place in [place for place, verdict in enumerate(verdicts) if verdict is None]:
                meter.check()
                [verdicts[place]] = longer.verdicts(
                    [strings.text(numbers.item(place))], _LONG_LENGTH
                )
        if None in verdicts:
            hard = [place for place, verdict in enumerate(verdicts) if verdict is None]
            decided = self._decide_apart(strings.texts(numbers.take(hard)), meter)
            for place, verdict in zip(hard, decided, strict=True):
                verdicts[place] = verdict
        return numbers.compress(np.array(verdicts, np.bool_))

    def _decide_apart(self, texts: list[str], meter: Meter) -> list[bool]:
        from . import pcre

        answer = pcre.decide_apart(self._pattern, self._unicode, texts, meter.check)
        if len(answer) != len(texts):
            raise LimitError(
                f"regular expression {self.source!r} backtracks past PCRE2's limit on steps, or "
                f"that of {pcre.HEAP_MIB} MiB on memory, on {texts[len(answer)][:40]!r}; "
                "remove nested repeats such as (a+)+, and groups inside long repeats"
            )
        return [bool(byte) for byte in answer]
