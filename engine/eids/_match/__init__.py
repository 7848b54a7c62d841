"""From terms to hits in a forest: the one matcher, variables, parts and `--explain`."""

from .explanation import Line, explain
from .matcher import Matcher
from .plan import CONTAINS, FITS, NEAR, NO_NARROWING, SAME, Fits, Hits, Narrowing, Plan, ranking

__all__ = [
    "CONTAINS",
    "FITS",
    "NEAR",
    "NO_NARROWING",
    "SAME",
    "Fits",
    "Hits",
    "Line",
    "Matcher",
    "Narrowing",
    "Plan",
    "explain",
    "ranking",
]
