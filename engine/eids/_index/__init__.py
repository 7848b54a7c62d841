"""IDSgrep's .bvec index, and the lambda and BDD filters that choose entries by it."""

from .bdd_filter import diagram_for, has_manager, make_manager
from .bvec import MAGIC, Index, build_index, closing_record, records
from .calculus import filter_for
from .lambda_filter import LambdaAlgebra

__all__ = [
    "MAGIC",
    "Index",
    "LambdaAlgebra",
    "build_index",
    "closing_record",
    "diagram_for",
    "filter_for",
    "has_manager",
    "make_manager",
    "records",
]
