"""What to try next, for a person whose search of the bundled dictionary found nothing."""

import re
from typing import Any

from eids._errors import Error
from eids._query import Asking, Host, Job, Settings, search
from eids._syntax import quoted

_DESCRIPTION_OR_PARTS = re.compile(
    r"[?\s,\u2e80-\U0003ffff]*[\u3400-\U0003ffff][?\u2e80-\U0003ffff]*"
)
_KEPT = ("fonts", "variants", "strokes", "region", "extended", "define", "regex")


def hint(host: Host, settings: Settings, text: str) -> Asking[str]:
    options: dict[str, Any] = {key: getattr(settings, key) or None for key in _KEPT}
    options |= {
        "han": True,
        "output": "count",
        "parts" if settings.parts is not None else "pattern": text,
    }
    try:
        count = yield from search(Job(host, Settings(options, from_shell=False)))
    except Error:
        count = 0
    if count:
        return f"nothing found; with --han, which has every ideograph, this finds {count:,}"
    typed = quoted(text) if _DESCRIPTION_OR_PARTS.fullmatch(text) else "PARTS"
    return f"nothing found; for the nearest characters, try: idsc --find {typed}"
