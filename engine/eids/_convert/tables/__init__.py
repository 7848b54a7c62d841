"""Formats with a row for each character. Each is a module with `convert` and its row's syntax."""

from . import babelstone, chise, cjk_decomp, cjkvi, makemeahanzi, parts, usource, yi_bai

__all__ = [
    "babelstone",
    "chise",
    "cjk_decomp",
    "cjkvi",
    "makemeahanzi",
    "parts",
    "usource",
    "yi_bai",
]
