"""The `idsd` command. Each subcommand imports only what it needs."""

import argparse
import json
import os
import signal
import sys
from collections.abc import Callable
from pathlib import Path

import idsc
from idsc._build import VERSION
from idsc._exchange import Absent
from idsc._places import socket_place
from idsd.limits import Limits, positive

_LIMIT_HELP = {
    "max_connections": ("N", "clients at once"),
    "max_seconds": ("SECONDS", "computing time for one query"),
    "max_memory": ("MIB", "memory for warm dictionaries and fonts"),
    "cache_size": ("MIB", "disk space for the images of dictionaries"),
    "idle_seconds": ("SECONDS", "how long a daemon that a client started waits for the next"),
}


def _parser(words: list[str]) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="idsd", description="The daemon behind idsc, and its dictionaries."
    )
    parser.add_argument("-V", "--version", action="version", version=f"idsd {VERSION}")
    commands = parser.add_subparsers(metavar="COMMAND", required=True)

    def command(
        name: str, purpose: str, run: Callable[[argparse.Namespace], int], on_socket: bool = True
    ) -> argparse.ArgumentParser:
        added = commands.add_parser(name, help=purpose, description=f"{purpose.capitalize()}.")
        added.set_defaults(run=run)
        if on_socket:
            added.add_argument("--socket", metavar="PATH", help="instead of IDSD_SOCKET")
        return added

    daemon = command("serve", "run the daemon in the foreground", _serve)
    daemon.add_argument("--all-users", action="store_true", help="answer every local user")
    for name, default in Limits._field_defaults.items():
        metavar, purpose = _LIMIT_HELP[name]
        variable = f"IDSD_{name.upper()}"
        daemon.add_argument(
            f"--{name.replace('_', '-')}",
            metavar=metavar,
            type=positive(type(default)),
            default=os.environ.get(variable) or default,
            help=f"{purpose} (default: {variable}, or {default:g})",
        )
    status = command("status", "show whether the daemon runs, and what is warm", _status)
    status.add_argument("--json", action="store_true", help="print one JSON object")
    command("stop", "end the daemon, after the queries under way", _stop)
    units = command("install-units", "write systemd units for this idsd", _install_units, False)
    units.add_argument("--system", action="store_true", help="for all users, not this one")
    units.add_argument("--folder", type=Path, help="instead of systemd's own")
    ime = command("install-ime", "install an input method for this user", _install_ime, False)
    ime.add_argument("host", choices=("ibus", "rime"))
    ime.add_argument("--undo", action="store_true", help="remove what was installed")
    ime.add_argument("--folder", type=Path, help="for rime: its user folder, if not a usual one")
    dictionaries = command("dict", "convert, add, list and remove dictionaries", _dict, False)
    if "dict" in words[:1]:
        from .dict_command import add_arguments

        add_arguments(dictionaries)
    return parser


def _serve(arguments: argparse.Namespace) -> int:
    numbers = [getattr(arguments, name) for name in Limits._fields]
    return int(arguments.serve(numbers, arguments.socket, None, all_users=arguments.all_users))


def _status(arguments: argparse.Namespace) -> int:
    with idsc.Client(arguments.socket, start=False) as client:
        status = client.status()
    if arguments.json:
        print(json.dumps(status, ensure_ascii=False))
        return 0
    from eids._syntax import printable

    print(f"idsd {status['version']}, process {status['pid']}, at {status['socket']}")
    print(
        f"up {status['uptime']:.0f} s; {status['queries']:,} queries; "
        f"{status['connections'] - 1} clients; {status['memory'] >> 20} MiB resident"
    )
    for warm in status["warm"]:
        print(f"{warm['kind']:10} {warm['bytes'] / 2**20:7.1f} MiB  {printable(warm['name'])}")
    return 0


def _stop(arguments: argparse.Namespace) -> int:
    """This install's daemon; where it has none, that at the usual socket."""
    place = socket_place(arguments.socket)
    for path in (place.aside().path, place.path):
        with idsc.Client(path, start=False) as client:
            try:
                client._stop_daemon()
                return 0
            except Absent as error:
                absence = error
    _fail(absence)
    return 0


def _install_units(arguments: argparse.Namespace) -> int:
    from eids import Error
    from idsc._connect import daemon_command

    from .units import install_units

    scope = "system" if arguments.system else "user"
    try:
        folder = install_units(daemon_command(), scope, arguments.folder)
    except Error as error:
        return _fail(error)
    systemctl = "systemctl" if arguments.system else "systemctl --user"
    print(f"Wrote idsd.socket and idsd.service in {folder}. To use them:")
    print(f"  {systemctl} daemon-reload && {systemctl} enable --now idsd.socket")
    return 0


def _install_ime(arguments: argparse.Namespace) -> int:
    from eids import Error
    from eids._syntax import printable

    from .ime import install, undo

    if arguments.folder and arguments.host != "rime":
        return _fail("--folder is only for rime")
    try:
        for line in (undo if arguments.undo else install)(arguments.host, arguments.folder):
            print(printable(line))
    except Error as error:
        return _fail(error)
    return 0


def _dict(arguments: argparse.Namespace) -> int:
    from . import dict_command

    return dict_command.run(arguments)


def _fail(cause: object) -> int:
    from .console import say

    say(str(cause))
    return 1


def _fill_closed_streams() -> None:
    """Keeps other files off 0 to 2. Reading or writing output that was closed still fails."""
    for name, mode, flags in (
        ("stdin", "r", os.O_WRONLY),
        ("stdout", "w", os.O_RDONLY),
        ("stderr", "w", os.O_WRONLY),
    ):
        if getattr(sys, name) is None:
            setattr(sys, name, open(os.open(os.devnull, flags), mode))  # noqa: SIM115


def run(words: list[str], serve: Callable[..., int]) -> int:
    _fill_closed_streams()
    arguments = _parser(words).parse_args(words, argparse.Namespace(serve=serve))
    try:
        status: int = arguments.run(arguments)
        sys.stdout.flush()
    except idsc.Error as error:
        return _fail(error)
    except OSError as error:
        # Python would try the flush again on its way out, and complain.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if isinstance(error, BrokenPipeError):
            return 128 + signal.SIGPIPE
        return _fail(f"{error.filename or 'standard output'}: {error.strerror}")
    except KeyboardInterrupt:
        return 128 + signal.SIGINT
    return status
