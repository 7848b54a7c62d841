"""The forest of `--han`: an entry for each way in which a database describes a character."""

import re
from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from eids._characters import NO_REGION, REGIONS, region_bit
from eids._convert import Expander, Parts, parse_description
from eids._forest import Forest, read_forest
from inputs import checked_path, table_rows

Descriptions = dict[str, list[tuple[Parts, int]]]  # by character, with the bits of their regions
_VARIATION_SELECTOR = re.compile("[\U000e0100-\U000e01ef]")


def _bits(letters: str) -> int:
    return sum({region_bit(letter) for letter in letters.lower() if letter in REGIONS})


def _babelstone() -> Descriptions:
    found: Descriptions = defaultdict(list)
    for character, text, tags in table_rows("descriptions.tsv", 3):
        # X marks another description of the first shape.
        regions = found[character][0][1] if tags == "X" else _bits(tags.replace("UCS2003", ""))
        found[character].append((parse_description(_VARIATION_SELECTOR.sub("", text)), regions))
    return found


def _cjkvi(babelstone: Descriptions) -> Descriptions:
    """Where it names no region, BabelStone's are taken."""
    found: Descriptions = defaultdict(list)
    for line in checked_path("ids.txt").read_text(encoding="utf-8").splitlines():
        if not line.startswith("U+") or (cells := line.split("\t"))[1] not in babelstone:
            continue
        _, character, *columns = cells
        theirs = babelstone[character]
        tagged = [column.rstrip('"]').partition("[")[::2] for column in columns]
        claimed = _bits("".join(tags for _, tags in tagged).replace("S", ""))
        for text, tags in tagged:
            parts = parse_description(text)
            regions = next(
                (bits for other, bits in theirs if other == parts), theirs[0][1] & ~claimed
            )
            found[character].append((parts, _bits(tags.replace("S", "")) or regions))
    return found


def _entries(own: Descriptions, fallback: Descriptions) -> Iterator[tuple[str, str, int]]:
    """Each region's descriptions, with the components as that region has them."""
    used = {
        part
        for forms in (*own.values(), *fallback.values())
        for parts, _ in forms
        for part in parts
    }
    components = {part: forms for part in used if (forms := own.get(part) or fallback.get(part))}
    for bit in (*map(region_bit, REGIONS), NO_REGION):
        expander = Expander(
            {
                part: next((parts for parts, regions in forms if regions & bit), forms[0][0])
                for part, forms in components.items()
            }
        )
        for character, forms in own.items():
            for parts, regions in forms:
                if (regions or NO_REGION) & bit:
                    yield character, expander.body(character, parts), bit


def forest() -> Forest:
    babelstone = _babelstone()
    bodies: dict[str, dict[str, int]] = {character: defaultdict(int) for character in babelstone}
    for database in (babelstone, _cjkvi(babelstone)):
        for character, body, bit in _entries(database, babelstone):
            bodies[character][body] |= bit
    text = "".join(f"【{head}】{body}\n" for head, forms in bodies.items() for body in forms)
    reading = read_forest(text.encode())
    assert reading.is_whole
    reading.forest.regions = np.array(
        [bits for forms in bodies.values() for bits in forms.values()], np.uint16
    )
    return reading.forest
