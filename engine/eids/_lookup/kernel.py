"""The numbers that _c/lookup defines, and its faults."""

from eids import _native
from eids._errors import LimitError
from eids._limits import MAX_WORKING_BYTES, too_large

_CONSTANTS = _native.lookup_constants()
UNKNOWN_PART = _CONSTANTS["UNKNOWN_PART"]
STROKE_KINDS = _CONSTANTS["STROKE_KINDS"]
MAX_WEIGHT = _CONSTANTS["MAX_WEIGHT"]
TIER = _CONSTANTS["TIER"]
NO_TARGET = _CONSTANTS["NO_TARGET"]
PLAIN, TWIN, OVERLAID, RUN, ALTERED = (
    _CONSTANTS[kind] for kind in ("PLAIN", "TWIN", "OVERLAID", "RUN", "ALTERED")
)

FAULTS = OverflowError, RecursionError, TimeoutError


def as_limit(fault: Exception) -> Exception:
    if isinstance(fault, OverflowError):
        return too_large("the memory that this lookup needs", MAX_WORKING_BYTES)
    if isinstance(fault, TimeoutError):
        return LimitError(
            "these parts fit together in more ways than a lookup may try; "
            "give fewer and larger parts or fewer unknown ones, or try --fit=same"
        )
    if isinstance(fault, RecursionError):
        return LimitError("the source has rows of parts that are nested too deeply to compare")
    return fault
