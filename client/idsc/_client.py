"""The blocking client."""

import os
import socket
import threading
from contextlib import suppress
from typing import Any, Self, Unpack

from idsc._connect import reach_daemon
from idsc._exchange import (
    ATTEMPTS,
    Error,
    Options,
    Requests,
    Result,
    Unanswered,
    is_last,
    result_of,
    status_of,
)
from idsc._places import socket_place
from idsc._wire import MAX_REPLY_BYTES, Decoder, FrameError, Message


class Client:
    """Connects on first use, and again if the daemon has left. Threads take turns on it."""

    def __init__(self, path: str | os.PathLike[str] | None = None, *, start: bool = True) -> None:
        self._place = socket_place(path)
        self._start = start
        self._requests = Requests()
        self._connection: tuple[socket.socket, Decoder] | None = None
        self._turn = threading.Lock()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        if connection := self._connection:
            self._connection = None
            connection[0].close()

    def search(self, pattern: str | None = None, **options: Unpack[Options]) -> Result:
        return result_of(self._call(self._requests.search(pattern, options)))

    def ping(self) -> None:
        self._call({"op": "ping"})

    def status(self) -> dict[str, Any]:
        return status_of(self._call({"op": "status"}))

    def _stop_daemon(self) -> None:
        """Returns when its process has ended."""
        self._call({"op": "stop"})
        assert self._connection
        with suppress(ConnectionError):
            self._connection[0].recv(1)

    def _call(self, request: Message) -> list[Message]:
        with self._turn:
            frame = self._requests.frame({"id": 1, **request})
            for _ in range(ATTEMPTS - 1):
                with suppress(Unanswered):
                    return self._attempt(frame)
            return self._attempt(frame)

    def _attempt(self, frame: bytes) -> list[Message]:
        if self._connection is None:
            self._connection = reach_daemon(self._place, self._start), Decoder(MAX_REPLY_BYTES)
        try:
            return self._exchange(frame, *self._connection)
        except BaseException as error:
            # After anything but an error reply, later frames could be an earlier request's.
            if type(error) is not Error:
                self.close()
            if isinstance(error, ConnectionError):
                raise Unanswered from None
            if isinstance(error, FrameError):
                raise Error("connection", f"{self._place.path} is not idsd: {error}") from None
            raise

    def _exchange(self, frame: bytes, connection: socket.socket, decoder: Decoder) -> list[Message]:
        with suppress(BrokenPipeError):  # the daemon may have said why it left
            connection.sendall(frame, socket.MSG_NOSIGNAL)
        replies = []
        while True:
            while not (decoded := decoder.next_message()):
                if not (data := connection.recv(1 << 16)):
                    raise Unanswered
                decoder.feed(data)
            reply = decoded[0]
            if "ask" in reply:
                answer, descriptors = self._requests.answer(reply)
                try:
                    socket.send_fds(connection, [answer], descriptors)
                finally:
                    for descriptor in descriptors:
                        os.close(descriptor)
                continue
            replies.append(reply)
            if is_last(reply):
                return replies
