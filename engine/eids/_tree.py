"""A single tree as Python objects: patterns, and entries that a caller asks to see."""

from eids import _native
from eids._errors import LimitError, ParseError
from eids._limits import MAX_DEPTH, MAX_PATTERN_BYTES, too_large
from eids._syntax import PLAIN, READ_ALIASES, READ_VARIABLES, Status, Stop, speller_for


class Tree:
    """An EIDS tree: an optional head, a functor and up to three children.

    Trees compare by value and must not be changed. `str()` gives EIDS on one line.
    """

    __slots__ = ("_hash", "children", "functor", "head")

    def __init__(self, head: str | None, functor: str, children: tuple["Tree", ...] = ()) -> None:
        self.head = head
        self.functor = functor
        self.children = children
        self._hash = 0  # until it is needed

    def __hash__(self) -> int:
        pending = [self]  # not recursion: a tree may be very deep
        while not self._hash:
            tree = pending[-1]
            if unhashed := [child for child in tree.children if not child._hash]:
                pending += unhashed
            else:
                below = [child._hash for child in pending.pop().children]
                tree._hash = hash((tree.head, tree.functor, *below)) or 1
        return self._hash

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Tree):
            return NotImplemented
        if not self.children and not other.children:
            return self.head == other.head and self.functor == other.functor
        pending = [(self, other)]
        compared = set()  # shared subtrees would otherwise take exponential time
        while pending:
            left, right = pending.pop()
            if left is right or (id(left), id(right)) in compared:
                continue
            if (left.head, left.functor) != (right.head, right.functor):
                return False
            if len(left.children) != len(right.children):
                return False
            compared.add((id(left), id(right)))
            pending.extend(zip(left.children, right.children, strict=True))
        return True

    def __reduce__(self) -> tuple[type["Tree"], tuple[object, ...]]:
        # String hashes differ between processes, so the stored one must not travel.
        return Tree, (self.head, self.functor, self.children)

    def __str__(self) -> str:
        return write(self)

    def __repr__(self) -> str:
        return f"eids.parse({str(self)!r})"


def write(tree: Tree, recipe: str = PLAIN) -> str:
    """The tree on one line, with the brackets and escapes of `recipe`."""
    speller = speller_for(recipe)
    pieces: list[str] = []
    pending = [tree]
    while pending:
        node = pending.pop()
        pieces.append(speller.node(node.head, node.functor, len(node.children), node is tree))
        pending.extend(reversed(node.children))
    return "".join(pieces)


def parse_tree(text: str | bytes, aliases: bool = True, variables: bool = False) -> Tree:
    data = text if isinstance(text, bytes) else _encode(text)
    if len(data) > MAX_PATTERN_BYTES:
        raise too_large("the pattern", MAX_PATTERN_BYTES)
    flags = aliases * READ_ALIASES | variables * READ_VARIABLES
    stopped, tree = _native.read_tree(data, flags, MAX_DEPTH, Tree)
    if tree is not None and stopped[1] == len(data):
        return tree
    stop = Stop(*stopped)
    if stop.status >= Status.TOO_DEEP:
        raise LimitError(stop.cause(data))
    if tree is not None:
        place = stop.consumed
        cause = "text follows a complete tree; join two trees with an operator such as ⿰ or &"
    elif stop.status == Status.DONE:
        place, cause = 0, "the pattern is empty"
    else:
        place, cause = stop.fault, stop.cause(data)
    position = len(data[:place].decode(errors="surrogateescape"))
    raise ParseError(cause, position, 1 + data.count(b"\n", 0, place))


def _encode(text: str) -> bytes:
    try:
        return text.encode(errors="surrogateescape")
    except UnicodeEncodeError:
        return text.encode(errors="surrogatepass")
