"""Reads a language's costs.toml and rules.toml.

A rule's `pattern` is a regular expression whose letters are the kinds of word in words.py. Beside
`( | ) ? * +`, it may have `start`, `end`, `before(…)` and `not_before(…)`. `whole:part` hands what
it matches to the rule's `action`, a function of phrases.py, under the name `whole`. `after` is a
pattern for words that must come first, and are left as they are.
"""

import functools
import itertools
import re
import tomllib
from collections.abc import Iterable
from importlib import import_module
from types import ModuleType, SimpleNamespace
from typing import Any, NamedTuple

from . import phrases
from .tagging import STATES, Sequences
from .vocabulary import file_of
from .words import KINDS, Word

_LETTERS: dict[str, str] = {kind: chr(0x100 + number) for number, kind in enumerate(KINDS)}
_SYNTAX = {"start": "^", "end": "$", "before(": "(?=", "not_before(": "(?!", "(": "(?:", **_LETTERS}


class Rule(NamedTuple):
    name: str
    example: str
    pattern: re.Pattern[str]
    action: phrases.Action


@functools.cache
def _file(language: str, name: str) -> dict[str, Any]:
    return tomllib.loads(file_of(language, name))


@functools.cache
def module_of(language: str) -> ModuleType:
    return import_module(f"{__package__}.{language}")


def letters_of(words: Iterable[Word]) -> str:
    """What a compiled pattern is matched against."""
    return "".join([_LETTERS[word.kind] for word in words])


def _compiled(pattern: str) -> re.Pattern[str]:
    """A name may stand in several branches, so each group gets a number after it."""
    numbers = itertools.count()

    def translated(token: re.Match[str]) -> str:
        return f"(?P<{token[1]}{next(numbers):02}>" if token[1] else _SYNTAX[token[0]]

    pattern = re.sub(r"(\w+):(\w+\+?)", r"\1:(\2)", pattern)
    return re.compile(re.sub(r"(\w+):\(|\w*before\(|\(|\w+", translated, pattern), re.VERBOSE)


@functools.cache
def rules_of(language: str) -> list[Rule]:
    """Each is applied in turn, wherever it matches."""
    return [
        Rule(
            name,
            rule["example"],
            _compiled(f"({rule.get('after', '')}) all:({rule['pattern']})"),
            getattr(phrases, rule["action"]),
        )
        for name, rule in _file(language, "rules.toml").items()
    ]


def costs_of(language: str) -> SimpleNamespace:
    return SimpleNamespace(**_file(language, "costs.toml")["words"])


def _states(names: str) -> set[str]:
    listed = set(names.removeprefix("not ").split())
    assert listed <= STATES, names
    return STATES - listed if names.startswith("not ") else listed


@functools.cache
def sequences_of(language: str) -> Sequences:
    """Where two entries name the same pair, the later one wins."""
    return {
        pair: entry["cost"]
        for entry in _file(language, "costs.toml")["sequences"].values()
        for pair in itertools.product(_states(entry["first"]), _states(entry["then"]))
    }
