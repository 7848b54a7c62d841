"""A client for idsd. `idsc.aio` has the one for trio; docs/python.md describes both."""

from idsc._client import Client
from idsc._exchange import Error, Options, Result

__all__ = ["Client", "Error", "Options", "Result"]
