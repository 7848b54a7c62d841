"""Entries as their file has them."""

from collections.abc import Iterator

from eids import _native
from eids._forest import Bytes, Forest, Ids
from eids._syntax import WHITESPACE


def _text(forest: Forest) -> tuple[Bytes, Ids]:
    assert forest.text, "a generated forest has no raw form"
    return forest.text


def raw_blocks(forest: Forest, entries: Ids, block_bytes: int) -> Iterator[bytes | memoryview]:
    """The sorted, distinct `entries` joined, in blocks of about `block_bytes`."""
    data, bounds = _text(forest)
    step = max(1, block_bytes * forest.entry_count // max(len(data), 1))
    for start in range(0, len(entries), step):
        block = entries[start : start + step]
        first, last = block.item(0), block.item(-1)
        if last - first + 1 == len(block):
            yield memoryview(data)[bounds.item(first) : bounds.item(last + 1)]
        else:
            yield _native.gather(data, bounds, block)


def raw_entries(forest: Forest, entries: Ids) -> list[bytes]:
    data, bounds = _text(forest)
    spans = zip(bounds.take(entries).tolist(), bounds.take(entries + 1).tolist(), strict=True)
    return [bytes(data[start:end]) for start, end in spans]


def _trimmed(entry: bytes) -> bytes:
    text = entry.rstrip(WHITESPACE)
    if text.endswith(b"\\") and (len(text) - len(text.rstrip(b"\\"))) % 2:
        return entry[: len(text) + 1]  # the entry's last character is an escaped space
    return text


def entry_texts(forest: Forest, entries: Ids) -> list[str]:
    """Without the whitespace that follows each, and without invalid bytes."""
    return [_trimmed(entry).decode(errors="ignore") for entry in raw_entries(forest, entries)]


def joined_heads(forest: Forest, entries: Ids, separator: bytes) -> bytes | None:
    """None unless each is one character that needs no escape."""
    return _native.join_heads(forest.head, entries, separator)
