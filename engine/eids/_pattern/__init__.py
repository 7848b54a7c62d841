"""What a pattern means: from its tree to terms, with definitions and regular expressions."""

from . import terms
from .compiler import Compiler
from .definitions import Definitions, RuleFile, parse_definition, parse_rules, spell
from .regex import Regex
from .terms import Term

__all__ = [
    "Compiler",
    "Definitions",
    "Regex",
    "RuleFile",
    "Term",
    "parse_definition",
    "parse_rules",
    "spell",
    "terms",
]
