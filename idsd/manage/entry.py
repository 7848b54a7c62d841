"""Where `idsd` starts. Someone waits for a daemon that a client starts, so that comes first."""

import gc
import os
import sys
from typing import Any

from . import starter


def main() -> int:
    # numpy's linear algebra is never used here, and starting its threads takes time and memory.
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    words = sys.argv[1:]
    if words[:1] == ["serve"] and words[1:2] and words[1].startswith(("--on-demand=", "--private")):
        options = dict(word.partition("=")[::2] for word in words[1:])
        return _serve_starter(
            options.get("--on-demand"), options.get("--socket", "".join(words[3:4]))
        )
    from .commands import run

    return run(words, serve)


def _serve_starter(install: str | None, socket: str) -> int:
    """Without `install`, on the socket that is standard input."""
    starter.forget()
    if install is not None and (limit := starter.shed_limits()):
        sys.exit(f"idsd: it would pass {limit} on to all its clients")
    return serve(None, socket, install, is_private=install is None)


def serve(
    numbers: list[Any] | None,
    socket: str | None,
    install: str | None,
    *,
    is_private: bool = False,
    all_users: bool = False,
) -> int:
    """`numbers` are the limits; by default, those of the environment."""
    if sys.getfilesystemencoding() != "utf-8":  # callers' file names are bytes, read as UTF-8
        os.execv(sys.executable, [sys.executable, "-X", "utf8", *sys.orig_argv[1:]])
    gc.disable()  # until the imports are done
    # These only attach numpy's help texts, which takes a tenth of its import.
    for name in ("_add_newdocs", "_add_newdocs_scalars"):
        sys.modules.setdefault(f"numpy._core.{name}", type(sys)(name))
    from eids import Error
    from idsc._places import socket_place
    from idsd import server
    from idsd.limits import Limits

    try:
        limits = Limits(*numbers) if numbers else Limits.of_environment()
    except ValueError as error:
        sys.exit(f"idsd: {error}")
    try:
        if is_private:
            server.serve_privately(limits)
        else:
            server.serve(socket_place(socket), limits, install, all_users)
    except Error as error:
        from .console import say

        say(str(error))
        return 1
    return 0
