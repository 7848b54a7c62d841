"""Asks the daemon from a thread, so that no key waits for it."""

import threading
from collections.abc import Callable
from typing import NamedTuple

import idsc

from .settings import Settings, configured_fonts, installed_fonts, settings_path

_MOST_CANDIDATES = 45


class Candidate(NamedTuple):
    character: str
    comment: str


class Answer(NamedTuple):
    text: str
    candidates: list[Candidate]
    notice: str = ""


Deliver = Callable[[Answer], object]


class Asker:
    """Only the latest question waits its turn."""

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._client = idsc.Client()
        self._fonts: list[str] | None = None
        self._question: tuple[str, Deliver] | None = None
        self._has_question = threading.Condition()
        threading.Thread(target=self._serve, daemon=True).start()

    def ask(self, text: str, deliver: Deliver) -> None:
        """`deliver` is called in the thread."""
        with self._has_question:
            self._question = text, deliver
            self._has_question.notify()

    def _serve(self) -> None:
        while True:
            with self._has_question:
                while self._question is None:
                    self._has_question.wait()
                (text, deliver), self._question = self._question, None
            try:
                deliver(Answer(text, self._find(text), self._settings.fault))
            except (idsc.Error, OSError) as error:
                deliver(Answer(text, [], str(error)))

    def _find(self, text: str) -> list[Candidate]:
        if self._fonts is None:
            self._fonts = self._choose_fonts()
        try:
            records = self._client.search(
                find=text,
                fonts=self._fonts,
                region=self._settings.region or None,  # type: ignore[arg-type]
                max_count=_MOST_CANDIDATES,
            ).items
        except idsc.Error as error:
            if error.code in ("file", "font"):  # one may have been uninstalled
                self._fonts = None
            raise
        return [
            Candidate(hit["head"], f"{''.join(hit['parts'])} {hit['reading'] or ''}".strip())
            for hit in records
        ]

    def _choose_fonts(self) -> list[str]:
        if self._settings.fonts == "any":
            return []
        if self._settings.fonts != "installed":
            return configured_fonts(self._settings)
        if (installed := installed_fonts()) is None:
            return []
        if readable := list(filter(self._is_readable, installed)):
            return readable
        raise OSError(
            f"install a font with Han characters, or set fonts = any in {settings_path()}"
        )

    def _is_readable(self, font: str) -> bool:
        try:
            self._client.search(find="一", fonts=[font], output="count")
        except idsc.Error as error:
            if error.code not in ("file", "font", "limit"):
                raise
            return False
        return True
