"""Frames: a 4-byte big-endian length, then one msgpack map. No I/O."""

from typing import Any

import msgpack

Message = dict[str, Any]

MAX_REQUEST_BYTES = 4 << 20
MAX_REPLY_BYTES = 2 << 30
_MAX_KEYS = 1024
_BIN32 = b"\xc6"


class FrameError(Exception):
    """Bytes that are not a frame. Nothing after them can be trusted."""

    def __init__(self, message: str, code: str = "protocol") -> None:
        super().__init__(message)
        self.code = code


class Encoder:
    """Not for concurrent threads."""

    def __init__(self, unicode_errors: str) -> None:
        self._pack = msgpack.Packer(unicode_errors=unicode_errors).pack

    def frame(self, message: Message) -> bytes:
        body: bytes = self._pack(message)
        return len(body).to_bytes(4) + body

    def frame_start(self, message: Message, key: str, size: int) -> bytes:
        """All of a frame but its last value's `size` bytes, which so need no copying."""
        start: bytes = self._pack({**message, key: None})[:-1] + _BIN32 + size.to_bytes(4)
        return (len(start) + size).to_bytes(4) + start


class Decoder:
    def __init__(self, max_bytes: int, max_items: int = -1) -> None:
        self._max_bytes = max_bytes
        self._max_items = max_items
        self._held = bytearray()

    def feed(self, data: bytes | memoryview) -> None:
        self._held += data

    def next_message(self) -> tuple[Message, int] | None:
        """With its size; None until its frame is whole."""
        held = self._held
        if len(held) < 4:
            return None
        size = int.from_bytes(held[:4])
        if size > self._max_bytes:
            limit = f"{self._max_bytes >> 20} MiB"
            raise FrameError(f"a frame of {size:,} bytes is over the limit of {limit}", "limit")
        if len(held) < 4 + size:
            return None
        try:
            message = msgpack.unpackb(
                held[4 : 4 + size],
                unicode_errors="surrogateescape",
                max_array_len=min(size, self._max_items),
                max_map_len=min(size, _MAX_KEYS),
                strict_map_key=False,
            )
        except (ValueError, TypeError, OverflowError, msgpack.UnpackException) as error:
            raise FrameError(f"a frame is not one msgpack map: {error!r:.100}") from None
        if type(message) is not dict:
            raise FrameError(f"a frame holds {type(message).__name__}, not a map")
        del held[: 4 + size]
        return message, size
