"""The tables of EIDS syntax, for writing it. The reader's own are in _c/reader.c."""

HEAD = 4  # a kind of string, beside the arities 0 to 3

# Indexed by kind, then by the digit of a recipe.
BRACKETS = (
    ("()", "（）", "｟｠"),
    ("..", "::", "・・"),
    ("[]", "［］", "〚〛"),
    ("{}", "〔〕", "〘〙"),
    ("<>", "【】", "〖〗"),
)
KIND_OF_OPENER = {pair[0]: kind for kind, pairs in enumerate(BRACKETS) for pair in pairs}

SUGAR = {
    symbol: arity
    for arity, symbols in enumerate((";?", "!/=*@#", "&,|⿰⿱⿴⿵⿶⿷⿸⿹⿺⿻", "⿲⿳"))
    for symbol in symbols
}
# Sugary here but not to IDSgrep, so always written in brackets.
NEWER_SUGAR = "⿼⿽㇯⿾⿿〾"
# The operators of an Ideographic Description Sequence.
LAYOUT_ARITY = {
    **dict.fromkeys("⿾⿿〾", 1),
    **dict.fromkeys("⿰⿱⿴⿵⿶⿷⿸⿹⿺⿻⿼⿽㇯", 2),
    **dict.fromkeys("⿲⿳", 3),
}
NOT_SYRUPY = frozenset([*KIND_OF_OPENER, *SUGAR, *NEWER_SUGAR, *map(chr, range(0x21))])

ALIASES = {
    ("?", 0): "anything",
    (".", 1): "anywhere",
    ("!", 1): "not",
    ("/", 1): "regex",
    ("=", 1): "equal",
    ("*", 1): "unord",
    ("@", 1): "assoc",
    ("#", 1): "user",
    ("&", 2): "and",
    ("|", 2): "or",
    ("⿰", 2): "lr",
    ("⿱", 2): "tb",
    ("⿲", 3): "lcr",
    ("⿳", 3): "tcb",
    ("⿴", 2): "enclose",
    ("⿵", 2): "wrapu",
    ("⿶", 2): "wrapd",
    ("⿷", 2): "wrapl",
    ("⿸", 2): "wrapul",
    ("⿹", 2): "wrapur",
    ("⿺", 2): "wrapll",
    ("⿻", 2): "overlap",
}
WHITESPACE = bytes(range(0x21))
