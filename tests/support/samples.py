"""Random trees over so few symbols that patterns often match, and fonts made to order."""

import io

from fontTools.fontBuilder import FontBuilder
from fontTools.pens.t2CharStringPen import T2CharStringPen
from fontTools.pens.ttGlyphPen import TTGlyphPen

from eids import Tree

HEADS = ["水", "氵", "木", "ab"]
FUNCTORS = [("⿰", 2), ("⿰", 2), ("⿱", 2), ("⿲", 3), ("u", 1), ("ab", 0), ("&", 2), ("!", 1)]
OPERATORS = [(".", 1), (".", 1), ("!", 1), ("&", 2), ("|", 2), *((symbol, 1) for symbol in "*=@/#")]


def subject(chance, depth=3):
    if not depth or chance.random() < 0.3:
        return Tree(chance.choice([*HEADS, None]), ";")
    functor, arity = chance.choice(FUNCTORS)
    children = tuple(subject(chance, depth - 1) for _ in range(arity))
    return Tree(chance.choice([*HEADS, None, None, None, None]), functor, children)


def pattern(chance, depth=4, leaves=(), calls=()):
    """`leaves` and `calls` are further trees and functors to draw from."""
    if not depth or chance.random() < 0.2:
        return chance.choice([Tree(None, "?"), Tree(chance.choice(HEADS), ";"), *leaves])
    functor, arity = chance.choice([*FUNCTORS, *OPERATORS, *calls])
    if functor == "#":
        return Tree(None, "#", (Tree(chance.choice("0123x"), ";"),))
    children = [pattern(chance, depth - 1, leaves, calls) for _ in range(arity)]
    if functor in "/=@*" and chance.random() < 0.8 + (functor == "/"):
        inner, arity = chance.choice([*FUNCTORS, *[("[⿰⿱]", 2), ("^a|;", 0)] * (functor == "/")])
        below = tuple(pattern(chance, depth - 1, leaves, calls) for _ in range(arity))
        children = [Tree(chance.choice([None, None, None, "木", "b$"]), inner, below)]
    return Tree(chance.choice(HEADS) if chance.random() < 0.1 else None, functor, tuple(children))


def text_of(trees):
    return "".join(f"{tree}\n" for tree in trees).encode()


def font(characters, outlines="TrueType"):
    builder = FontBuilder(1000, isTTF=outlines == "TrueType")
    glyphs = [".notdef", "mark"]
    builder.setupGlyphOrder(glyphs)
    builder.setupCharacterMap(dict.fromkeys(map(ord, characters), "mark"))
    if builder.isTTF:
        builder.setupGlyf({name: TTGlyphPen(None).glyph() for name in glyphs})
    else:
        strings = {name: T2CharStringPen(0, None).getCharString() for name in glyphs}
        builder.setupCFF("Sample", {}, strings, {})
    builder.setupHorizontalMetrics(dict.fromkeys(glyphs, (0, 0)))
    builder.setupHorizontalHeader()
    builder.setupPost()
    return builder.font


def saved(font_or_collection):
    file = io.BytesIO()
    font_or_collection.save(file)
    return file.getvalue()


# Each line takes PCRE2 about a tenth of a second, and no line matches.
BACKTRACKING = "/(^(a+\\)+$)"
BACKTRACKING_TEXT = "".join(f"({'a' * 21}!{number})\n" for number in range(20_000))
