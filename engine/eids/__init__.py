"""Extended Ideographic Description Sequences: parse trees, load dictionaries, search them."""

from eids._errors import Error, LimitError, ParseError, PatternError

__all__ = ["Error", "LimitError", "ParseError", "PatternError"]
