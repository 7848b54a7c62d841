import struct

import pytest
from fontTools.ttLib import TTCollection
from fontTools.ttLib.tables._c_m_a_p import CmapSubtable
from fontTools.ttLib.tables.DefaultTable import DefaultTable

from samples import font, saved


@pytest.mark.parametrize(
    ("outlines", "flavor"), [("TrueType", None), ("CFF", None), ("CFF", "woff"), ("CFF", "woff2")]
)
def test_each_kind_of_font(box, outlines, flavor):
    made = font("A明𠀋", outlines)
    made.flavor = flavor
    box.write("font", saved(made))
    assert box.heads("-U", "-f", "font", "#1") == ["A", "明", "𠀋"]
    assert box.heads("-d", "-f", "font", "&#1⿰??") == ["明"]


def test_fonts_are_numbered_and_faces_are_chosen(box):
    collection = TTCollection()
    collection.fonts = [font("明林"), font("林森")]
    box.write("both.ttc", saved(collection))
    fonts = ["-f", "both.ttc", "-f", "both.ttc#1"]
    assert box.heads("-d", *fonts, "&#1!#2") == ["明"]
    assert box.heads("-d", *fonts, "&#2!#1") == ["森"]
    assert box.heads("-d", *fonts, "#3") == []
    assert "faces are numbered 0 to 1" in box.refusal("-d", "-f", "both.ttc#2", "#1")


def test_rewritten_cut_and_deleted_font(box):
    for character in "明林明":
        path = box.write("f.ttf", saved(font(character)))
        assert box.heads("-d", "-f", "f.ttf", "#1") == [character]
    for size in (200, 10, 0):
        path.write_bytes(path.read_bytes()[:size])
        assert box.refusal("-d", "-f", "f.ttf", "#1").startswith("idsc: f.ttf: ")
    path.unlink()
    assert "f.ttf: No such file" in box.refusal("-d", "-f", "f.ttf", "#1")


def test_unicode_list_fields(box):
    assert box.output("-Uxdb", "明") == "【明】(U+660E;26126;CJK Unified Ideographs)\n"
    assert box.heads("-Ux", "(U+660E)") == ["明"]
    assert box.output("-U", "--count", "?") == f"{0x110000 - 0x800}\n"


def with_cmap(*subtables):
    """A font of two glyphs, with these raw subtables by platform and encoding."""
    made, offset = font("a"), 4 + 8 * len(subtables)
    header = struct.pack(">HH", 0, len(subtables))
    for platform, encoding, subtable in subtables:
        header += struct.pack(">HHI", platform, encoding, offset)
        offset += len(subtable)
    made["cmap"] = DefaultTable("cmap")
    made["cmap"].data = header + b"".join(subtable for *_, subtable in subtables)
    return saved(made)


def test_format_10_and_glyphs_that_do_not_exist(box):
    trimmed = struct.pack(">HHIIII4H", 10, 0, 28, 0, 0x20000, 4, 1, 0, 2, 1)
    assert box.heads("-U", "-f", box.write("a.ttf", with_cmap((3, 10, trimmed))), "#1") == [
        "𠀀",
        "𠀃",
    ]
    groups = struct.pack(">HHIII3I", 12, 0, 28, 0, 1, 0x4E00, 0x4E05, 1)
    assert box.heads("-U", "-f", box.write("b.ttf", with_cmap((3, 10, groups))), "#1") == ["一"]


def test_variation_sequences(box):
    made = font("葛")
    table = CmapSubtable.newSubtable(14)
    table.platformID, table.platEncID, table.language, table.cmap = 0, 5, 0, {}
    table.uvsDict = {0xE0100: [(ord("葛"), None), (ord("辻"), None)], 0xFE00: [(ord("海"), "mark")]}
    made["cmap"].tables.append(table)
    covered = ["葛", "葛\U000e0100", "海\ufe00"]
    entries = "".join(f"<{head}>;" for head in [*covered, "葛\U000e0101", "辻\U000e0100", "海"])
    path = box.write("a.ttf", saved(made))
    assert box.heads("-f", path, "#1", stdin=entries) == covered
    assert box.heads("-f", path, "!!&#1/<.>;", stdin=entries) == covered
