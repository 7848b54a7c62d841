"""What a pattern means, in the few operations that the matcher and the filters know."""

from typing import Any

# Operations, with their `value` and `parts`. A "test" is a Regex or the literal itself.
ANY = "any"
NOT = "not"  # parts: the operand
AND = "and"  # parts: two or more
OR = "or"
ANYWHERE = "anywhere"
HEAD = "head"  # value: test of the head (literals in a tuple); parts: what decides if it has none
NODE = "node"  # value: test of the functor; parts: the children
CHAIN = "chain"  # value: (functor, arity); parts: the children after flattening
FONT = "font"  # value: its number, from 1
PARTS = "parts"  # value: for each part, the heads that count as it
VARIABLE = "variable"  # value: its name
CALL = "call"  # value: the Call of a recursive definition

DESCENDING = (NODE, CHAIN)


class Term:
    """Made only by a Compiler, which keeps one of each, so that identity is equality."""

    __slots__ = ("binds", "height", "op", "parts", "recurs", "value")

    def __init__(self, op: str, value: Any, parts: tuple["Term", ...]) -> None:
        self.op = op
        self.value = value
        self.parts = parts
        self.recurs: bool = op is CALL
        self.binds: bool = value.binds if op is CALL else op is VARIABLE
        self.height = 0
        for part in parts:
            if part.height >= self.height:
                self.height = part.height + 1
            if part.binds or part.recurs:
                self.binds |= part.binds
                self.recurs |= part.recurs
