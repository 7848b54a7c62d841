"""Convert other people's databases and tables into EIDS dictionaries."""

from eids._index import build_index

from .expansion import Expander
from .formats import AUTO, FORMATS, Options, convert
from .job import ConversionError, Misreading, Problem, Report
from .ready import indexed_trees, notices_of
from .sequences import Parts
from .sequences import parse as parse_description
from .tables.cjkvi import DEFAULT_STYLE

__all__ = [
    "AUTO",
    "DEFAULT_STYLE",
    "FORMATS",
    "ConversionError",
    "Expander",
    "Misreading",
    "Options",
    "Parts",
    "Problem",
    "Report",
    "build_index",
    "convert",
    "indexed_trees",
    "notices_of",
    "parse_description",
]
