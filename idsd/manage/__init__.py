"""The `idsd` command: serve, status, stop, dictionaries and installers."""

from .commands import main

__all__ = ["main"]
