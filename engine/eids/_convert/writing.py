"""Spell source text as EIDS, so that none of it is taken for syntax."""

import re
from collections.abc import Iterable, Iterator

from eids._syntax import BRACKETS, NOT_SYRUPY
from eids._tree import Tree

# IDSgrep reads the other description characters as leaves unless they are bracketed.
_SUGARY_OPERATORS = frozenset("⿰⿱⿲⿳⿴⿵⿶⿷⿸⿹⿺⿻")
_SPECIAL = NOT_SYRUPY | {"\\", "\ufeff"}
_CONTROL = re.compile(r"[\x00-\x1f\x7f]")


def bracketed(text: str, brackets: str) -> str:
    """`text`, which must not be empty, between the two characters of `brackets`."""
    opening, closing = brackets[0], brackets[1]
    if text.isprintable() and "\\" not in text and closing not in text:
        return opening + text + closing
    text = text.replace("\\", "\\\\").replace(closing, "\\" + closing)
    return opening + _CONTROL.sub(lambda found: f"\\x{ord(found[0]):02X}", text) + closing


def entry_head(name: str) -> str:
    return bracketed(name, "【】")


def inner_head(name: str) -> str:
    return bracketed(name, "<>")


def leaf(name: str) -> str:
    """A component that is not divided further."""
    if len(name) == 1 and name not in _SPECIAL:
        return name
    return inner_head(name) + ";"


def functor(name: str, arity: int) -> str:
    if name in _SUGARY_OPERATORS and arity == (3 if name in "⿲⿳" else 2):
        return name
    return bracketed(name, BRACKETS[arity][0])


def notices(description: str, source_notice: Iterable[str]) -> Iterator[str]:
    """A dictionary's opening entries: what it is, then the lines of its source's notice."""
    for lines in ([f"{description}, converted to EIDS by idsd."], source_notice):
        escaped = [bracketed(line.expandtabs(4), "〖〗")[1:-1] for line in lines if line]
        if escaped:
            yield "〖" + "\n  ".join(escaped) + "〗;\n"


def tree(root: Tree) -> str:
    pieces = []
    pending = [root]
    while pending:
        node = pending.pop()
        if node.head is not None and node.functor == ";" and not node.children:
            pieces.append(leaf(node.head))
            continue
        if node.head is not None:
            pieces.append(inner_head(node.head))
        pieces.append(functor(node.functor, len(node.children)))
        pending += reversed(node.children)
    return "".join(pieces)
