"""Where dictionaries and bundled data are."""

from pathlib import Path

from eids._data import FOLDER
from idsc import _places


def user_dictionaries() -> Path:
    return Path(_places.user_dictionaries())


def bundled_dictionaries() -> Path:
    return FOLDER / "dicts"


def bundled_cjkvi_source() -> Path:
    return FOLDER / "ids.txt.xz"
