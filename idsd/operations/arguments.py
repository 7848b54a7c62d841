"""A command line, read as GNU getopt_long reads it."""

from collections.abc import Iterator
from typing import Any

from eids._errors import UsageError
from eids._query import NAMES_BY_AGE, OPTIONS, Option

_BY_NAME = {name: option for option in OPTIONS for name in option.names}
_BY_LETTER = {option.short: option for option in OPTIONS if option.short}


def parse_arguments(arguments: list[str]) -> tuple[dict[str, Any], list[str]]:
    """The options as the keys of a request, and the operands."""
    values: dict[str, Any] = {}
    operands: list[str] = []
    rest = iter(arguments)
    for word in rest:
        if word == "--":
            operands += rest
        elif word.startswith("--"):
            name, sign, attached = word[2:].partition("=")
            option = _BY_NAME.get(name) or _abbreviated(name)
            if sign and not option.argument:
                raise UsageError(f"--{option.name} takes no argument")
            _store(values, option, attached if sign else None, rest)
        elif word.startswith("-") and word != "-":
            _read_cluster(values, word, rest)
        else:
            operands.append(word)
    return values, operands


def _abbreviated(start: str) -> Option:
    for names in NAMES_BY_AGE:
        found = sorted({_BY_NAME[name].name for name in names if name.startswith(start)})
        if len(found) == 1:
            return _BY_NAME[found[0]]
        if found:
            raise UsageError(f"--{start} could be any of --{', --'.join(found)}")
    raise UsageError(f"unknown option --{start}; see: idsc --help")


def _read_cluster(values: dict[str, Any], word: str, rest: Iterator[str]) -> None:
    for place in range(1, len(word)):
        option = _BY_LETTER.get(word[place])
        if option is None:
            raise UsageError(f"unknown option -{word[place]}; see: idsc --help")
        if option.argument and option.short_takes_argument:
            _store(values, option, word[place + 1 :] or None, rest)
            return
        _store(values, option, None, rest)


def _store(
    values: dict[str, Any], option: Option, attached: str | None, rest: Iterator[str]
) -> None:
    if not option.argument:
        values[option.key] = True
        return
    if attached is None:
        attached = next(rest, None) if option.implied is None else option.implied
    if attached is None:
        raise UsageError(f"--{option.name} needs its {option.argument}")
    if option.repeats:
        values.setdefault(option.key, []).append(attached)
    else:
        values[option.key] = attached
