import pytest
from fontTools.ttLib import TTCollection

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
