"""The operations that answer queries: `search`, and `run`, which is idsc's command line."""

from .command import serve_run
from .search import serve_search

__all__ = ["serve_run", "serve_search"]
