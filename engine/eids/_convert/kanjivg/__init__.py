"""KanjiVG: drawings of characters, from which their layouts are worked out."""

from .records import USUAL_NAMES, convert

__all__ = ["USUAL_NAMES", "convert"]
