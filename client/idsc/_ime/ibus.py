"""The IBus engine. It runs in the system's Python, which has `gi`."""

from collections import deque
from typing import Any, NamedTuple

import gi

gi.require_version("IBus", "1.0")
from gi.repository import GLib, IBus  # noqa: E402

from .asker import Answer, Asker  # noqa: E402
from .settings import read_settings  # noqa: E402

_PATIENCE_MILLISECONDS = 3000  # of a choice made before the candidates came
_MASKS = IBus.ModifierType
_SHORTCUT = _MASKS.CONTROL_MASK | _MASKS.MOD1_MASK | _MASKS.MOD4_MASK | _MASKS.SUPER_MASK
_SECRETS = (IBus.InputPurpose.PASSWORD, IBus.InputPurpose.PIN)
_MOVES = {
    IBus.KEY_Up: "cursor_up",
    IBus.KEY_Down: "cursor_down",
    IBus.KEY_Page_Up: "page_up",
    IBus.KEY_minus: "page_up",
    IBus.KEY_Page_Down: "page_down",
    IBus.KEY_equal: "page_down",
}


class _Key(NamedTuple):
    value: int
    code: int
    state: int

    @property
    def text(self) -> str:
        character: str = IBus.keyval_to_unicode(self.value)
        return character if character.isprintable() and not self.state & _SHORTCUT else ""


def _text(text: str) -> Any:
    return IBus.Text.new_from_string(text)


class Engine(IBus.Engine):  # type: ignore[misc]
    __gtype_name__ = "IdsdEngine"
    settings = read_settings()
    asker = Asker(settings)

    def __init__(self) -> None:
        super().__init__()
        self._typed = ""
        self._answer = Answer("", [])
        self._table = IBus.LookupTable.new(self.settings.page_size, 0, True, False)
        self._held: deque[_Key] = deque()  # a choice that awaits its candidates, and all after it
        self._timer = 0
        self._is_secret = False

    def do_process_key_event(self, value: int, code: int, state: int) -> bool:
        is_modifier = IBus.KEY_Shift_L <= value <= IBus.KEY_Hyper_R
        if state & _MASKS.RELEASE_MASK or is_modifier or self._is_secret:
            return False
        if self._held:
            self._held.append(_Key(value, code, state))
            return True
        return self._press(_Key(value, code, state))

    def _press(self, key: _Key) -> bool:
        text = key.text
        is_part = text.islower() if text.isascii() else text.isalpha() or "⿰" <= text <= "⿿"
        if is_part or (self._typed and text in ("'", "?", "*")):
            self._compose(self._typed + text)
        elif not self._typed or key.state & _SHORTCUT:
            return False
        elif self._typed[-1] == "*" and text.isdecimal():
            self._compose(self._typed + text)
        elif key.value == IBus.KEY_BackSpace:
            self._compose(self._typed[:-1])
        elif key.value == IBus.KEY_Escape:
            self._compose("")
        elif key.value in (IBus.KEY_Return, IBus.KEY_KP_Enter):
            self._commit(self._typed)
        elif self._answer.text != self._typed:
            self._held.appendleft(key)
            self._timer = GLib.timeout_add(_PATIENCE_MILLISECONDS, self._give_up)
        else:
            self._choose(key)
        return True

    def _choose(self, key: _Key) -> None:
        if not self._answer.candidates:
            if key.text:
                self._commit(self._typed + key.text)
        elif key.value in _MOVES:
            self._move(_MOVES[key.value])
        elif key.text.isdecimal():
            self._pick(int(key.text) - 1)
        elif key.value == IBus.KEY_Tab:
            self._compose(self._highlighted())
        elif key.text:
            self._commit(self._highlighted() + key.text.strip())

    def _highlighted(self) -> str:
        return self._answer.candidates[int(self._table.get_cursor_pos())].character

    def _pick(self, place: int) -> None:
        index = self._table.get_cursor_pos() - self._table.get_cursor_in_page() + place
        if 0 <= place < self.settings.page_size and index < len(self._answer.candidates):
            self._commit(self._answer.candidates[index].character)

    def _move(self, how: str) -> None:
        getattr(self._table, how)()
        self.update_lookup_table(self._table, bool(self._answer.candidates))

    def _commit(self, text: str) -> None:
        self._compose("")
        self.commit_text(_text(text))

    def _compose(self, typed: str) -> None:
        self._typed = typed
        preedit = _text(typed)
        preedit.append_attribute(IBus.AttrType.UNDERLINE, IBus.AttrUnderline.SINGLE, 0, len(typed))
        # If the focus moves on, the application keeps the letters.
        mode = IBus.PreeditFocusMode.COMMIT
        self.update_preedit_text_with_mode(preedit, len(typed), bool(typed), mode)
        if typed:
            self.asker.ask(typed, lambda answer: GLib.idle_add(self._show, answer))
        else:
            self._show(Answer("", []))

    def _show(self, answer: Answer) -> None:
        # After a backspace the same answer can come again, and must not turn the page back.
        if answer.text != self._typed or answer == self._answer:
            return
        self._answer = answer
        self._table.clear()
        for character, comment in answer.candidates:
            self._table.append_candidate(_text(f"{character}  {comment}"))
        self.update_auxiliary_text(_text(answer.notice), bool(answer.notice))
        self.update_lookup_table(self._table, bool(answer.candidates))
        if self._timer:
            GLib.source_remove(self._timer)
            self._replay()

    def _give_up(self) -> None:
        """Without candidates, the keys come out as they were typed."""
        self._answer = Answer(self._typed, [])
        self._replay()

    def _replay(self) -> None:
        self._timer = 0
        while self._held and not self._timer:
            key = self._held.popleft()
            if self._press(key):
                continue
            if key.text:
                self.commit_text(_text(key.text))
            else:
                self.forward_key_event(*key)
                self.forward_key_event(key.value, key.code, key.state | _MASKS.RELEASE_MASK)

    def do_reset(self) -> None:
        if self._timer:
            GLib.source_remove(self._timer)
            self._timer = 0
        if unsent := "".join(key.text for key in self._held):
            self.commit_text(_text(unsent))
        self._held.clear()
        self._compose("")

    def do_focus_out(self) -> None:
        self.do_reset()

    def do_disable(self) -> None:
        self.do_reset()

    def do_enable(self) -> None:
        self.asker.ask("一", lambda answer: None)  # starts the daemon, and has it read the fonts

    def do_set_content_type(self, purpose: int, hints: int) -> None:
        self._is_secret = purpose in _SECRETS

    def do_candidate_clicked(self, place: int, button: int, state: int) -> None:
        self._pick(place)

    def do_page_up(self) -> None:
        self._move("page_up")

    def do_page_down(self) -> None:
        self._move("page_down")

    def do_cursor_up(self) -> None:
        self._move("cursor_up")

    def do_cursor_down(self) -> None:
        self._move("cursor_down")


def main(bus_name: str, engine_name: str) -> None:
    IBus.init()
    bus, loop = IBus.Bus(), GLib.MainLoop()
    if not bus.is_connected():
        raise SystemExit("ibus-daemon starts this engine, and is not running")
    bus.connect("disconnected", lambda _: loop.quit())
    factory = IBus.Factory.new(bus.get_connection())
    factory.add_engine(engine_name, Engine.__gtype__)
    bus.request_name(bus_name, 0)
    loop.run()
