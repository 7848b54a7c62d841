"""What stays warm: values made from files, renewed when a file changes, within a budget."""

import os
from collections import OrderedDict
from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar

import xxhash

from eids._limits import LONG
from eids._query import Asking, File, Host, Kind, Sized, Version, version_of
from idsc._wire import Message
from idsd.request import PAUSE

PUBLIC = -1  # the owner of what comes from bundled files

_MAX_FILES = 4096

_S = TypeVar("_S", bound=Sized)
_FileKey = tuple[int, Kind, int, int]  # owner, kind, device, inode
_ValueKey = tuple[int, Kind, bytes]  # owner, kind, fingerprint


class _Known(NamedTuple):
    name: str
    stamp: Version | None  # None where it is too recent to trust
    value: _ValueKey


class Store:
    """Users share nothing but the bundled files, so none can learn of another's."""

    def __init__(self, budget: int) -> None:
        self.budget = budget
        self._files: dict[_FileKey, _Known] = {}
        self._values: OrderedDict[_ValueKey, Any] = OrderedDict()  # least recently used first
        self._loading: set[_FileKey] = set()
        self._seen: dict[tuple[int, int, int], Version] = {}

    @property
    def nbytes(self) -> int:
        return sum(value.nbytes for value in self._values.values())

    def warm(self, owner: int, kind: Kind, status: os.stat_result) -> Any:
        """The value for a file with this status, or None."""
        version = self._files.get((owner, kind, status.st_dev, status.st_ino))
        if version is None or version.stamp != version_of(status):
            return None
        self._values.move_to_end(version.value)
        return self._values[version.value]

    def is_asked_for_again(self, owner: int, status: os.stat_result) -> bool:
        key = owner, status.st_dev, status.st_ino
        again = self._seen.pop(key, None) == version_of(status)
        self._seen[key] = version_of(status)
        if len(self._seen) > _MAX_FILES:
            del self._seen[next(iter(self._seen))]
        return again

    def load(
        self, host: Host, owner: int, kind: Kind, file: File, make: Callable[[bytes], _S]
    ) -> Asking[_S]:
        """`make` runs in a thread, and only if no file with this content is warm."""
        key = owner, kind, file.status.st_dev, file.status.st_ino
        while key in self._loading:
            yield PAUSE
        value: _S | None = self.warm(owner, kind, file.status)
        if value is not None:
            return value
        self._loading.add(key)
        try:
            return (yield from self._read(host, key, file, make))
        finally:
            self._loading.remove(key)

    def _read(
        self, host: Host, key: _FileKey, file: File, make: Callable[[bytes], _S]
    ) -> Asking[_S]:
        def read() -> tuple[bytes, bytes]:
            data = file.snapshot()
            return data, xxhash.xxh3_128_digest(data)

        data, fingerprint = yield from host.compute(
            read, file.microseconds_for(file.status.st_size)
        )
        value_key = key[0], key[1], fingerprint
        value: _S | None = self._values.get(value_key)
        if value is None:
            value = yield from host.compute(lambda: make(data), LONG)
        if os.path.isabs(file.name):  # the file that had this path before will not be asked for
            for other, version in list(self._files.items()):
                if other[:2] == key[:2] and version.name == file.name:
                    del self._files[other]
        self._files[key] = _Known(file.name, file.version(), value_key)
        self._values[value_key] = value
        self._values.move_to_end(value_key)
        self.trim()
        return value

    def trim(self) -> None:
        """Values also grow as queries build their tables, so this is called now and then."""
        while len(self._files) > _MAX_FILES:
            del self._files[next(iter(self._files))]
        for key in self._values.keys() - {version.value for version in self._files.values()}:
            del self._values[key]
        excess = self.nbytes - self.budget
        if excess > 0:
            while excess > 0 and self._values:
                excess -= self._values.popitem(last=False)[1].nbytes
            self._files = {k: v for k, v in self._files.items() if v.value in self._values}

    def listing(self, user: int) -> list[Message]:
        return [
            {"kind": kind.name, "name": version.name, "bytes": self._values[version.value].nbytes}
            for (owner, kind, _, _), version in self._files.items()
            if owner in (user, PUBLIC)
        ]
