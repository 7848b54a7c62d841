"""`--find`: what people type for a character, how well each fits it, and in what order."""

from .finder import WRONG_PART, Finder
from .grammar import build_grammar, rules_of
from .typed import spelling_of

__all__ = ["WRONG_PART", "Finder", "build_grammar", "rules_of", "spelling_of"]
