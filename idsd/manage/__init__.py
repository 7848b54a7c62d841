"""The `idsd` command: serve, status, stop, dictionaries and installers."""

from .entry import main

__all__ = ["main"]
