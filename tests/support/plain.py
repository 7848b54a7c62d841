"""Matching as the manuals word it, one node at a time. The fast matcher is held to this one."""

import itertools
import re

from eids import Tree


def subtrees(tree):
    yield tree
    for child in tree.children:
        yield from subtrees(child)


def name(tree):
    return tree.functor, len(tree.children)


def flattened(tree):
    return [
        part
        for child in tree.children
        for part in (flattened(child) if name(child) == name(tree) else [child])
    ]


def is_same_component(left, right):
    if left.head and right.head:
        return left.head == right.head
    return name(left) == name(right) and all(map(is_same_component, left.children, right.children))


def substituted(body, arguments):
    if name(body) == ("$", 1) and body.children[0].head in ("1", "2", "3"):
        return arguments[int(body.children[0].head) - 1]
    return Tree(body.head, body.functor, tuple(substituted(c, arguments) for c in body.children))


class Plain:
    """A way to match is its bindings, and the negations that must hold once all are made."""

    def __init__(self, fonts=(), forms=lambda head: [head], extended=False, definitions=None):
        self.fonts = fonts
        self.forms = forms
        self.extended = extended
        self.definitions = definitions or {}

    def matches(self, pattern, subject):
        return next(self.bindings(pattern, subject), None) is not None

    def bindings(self, pattern, subject, bound=()):
        for made, negations in self._match(pattern, subject, (bound, ())):
            if all(next(self.bindings(x, y, made), None) is None for x, y in negations):
                yield made

    def _match(self, x, y, way):
        if x.head and y.head:
            return [way] * (y.head in self.forms(x.head))
        return self._match_functor(x, y, way)

    def _in_turn(self, pairs, way):
        if not pairs:
            yield way
            return
        for further in self._match(*pairs[0], way):
            yield from self._in_turn(pairs[1:], further)

    def _children(self, agree, patterns, subjects, way):
        if agree and len(patterns) == len(subjects):
            yield from self._in_turn(list(zip(patterns, subjects, strict=True)), way)

    def _expanded(self, x):
        while x.head is None and name(x) in self.definitions:
            x = substituted(self.definitions[name(x)], x.children)
        return x

    def _match_functor(self, x, y, way):
        if name(x) in self.definitions:
            return self._match(substituted(self.definitions[name(x)], x.children), y, way)
        match name(x):
            case "?", 0:
                return [way]
            case "&", 2:
                return self._in_turn([(child, y) for child in x.children], way)
            case "|", 2:
                return (w for child in x.children for w in self._match(child, y, way))
            case functor, 1 if functor in (*".!*=@/#", *"$" * self.extended):
                return self._unary(functor, x.children[0], y, way)
        return self._children(x.functor == y.functor, x.children, y.children, way)

    def _unary(self, operator, x, y, way):
        bound, negations = way
        match operator:
            case ".":
                return (w for part in subtrees(y) for w in self._match(x, part, way))
            case "!":
                return [(bound, (*negations, (x, y)))]
            case "*":
                x = self._expanded(x)
                orders = itertools.permutations(x.children)
                return (w for o in orders for w in self._match(Tree(x.head, x.functor, o), y, way))
            case "=" if x.head and y.head:
                return self._match(x, y, way)
            case "=":
                return self._children(x.functor == y.functor, x.children, y.children, way)
            case "@":
                x = self._expanded(x)
                return self._children(name(x) == name(y), flattened(x), flattened(y), way)
            case "/" if x.head and y.head:
                return [way] * bool(re.search(x.head, y.head))
            case "/":
                return self._children(re.search(x.functor, y.functor), x.children, y.children, way)
            case "#":
                number = max(1, int(x.head)) if x.head and x.head.isdigit() else 1
                return [way] * (number <= len(self.fonts) and y.head in self.fonts[number - 1])
        agrees = all(is_same_component(tree, y) for variable, tree in bound if variable == x.head)
        return [((*bound, (x.head, y)), negations)] * agrees


def has_parts(tree, parts, forms=lambda head: [head]):
    """Whether each part can be given a place of its own, none inside another."""

    def places(node, path):
        yield path, node.head
        for slot, child in enumerate(node.children):
            yield from places(child, (*path, slot))

    choices = [[path for path, head in places(tree, ()) if head in forms(p)] for p in parts]
    return any(
        all(a[: len(b)] != b[: len(a)] for a, b in itertools.combinations(paths, 2))
        for paths in itertools.product(*choices)
    )
