"""From terms to hits in a forest: the one matcher, variables, parts and `--explain`."""

from .explanation import Line, explain
from .matcher import Matcher
from .plan import Hits, Plan, ranking

__all__ = ["Hits", "Line", "Matcher", "Plan", "explain", "ranking"]
