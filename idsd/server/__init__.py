"""The daemon as a process: its socket, connections, pacing and life. Only this uses trio."""

from .process import serve, serve_privately

__all__ = ["serve", "serve_privately"]
