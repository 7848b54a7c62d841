import pytest


def group(element="", *members, path="", **attributes):
    if element:
        attributes["element"] = element
    spelled = "".join(f' kvg:{name}="{value}"' for name, value in attributes.items())
    return f"<g{spelled}>{''.join(members) or stroke(path)}</g>"


def stroke(path=""):
    return f'<path d="{path}"/>'


def drawing(character, *members, variant=""):
    return f'<g id="kvg:{ord(character):05x}{variant}">{"".join(members) or stroke()}</g>'


def xml(*drawings):
    records = "".join(f"<kanji>{each}</kanji>\n" for each in drawings)
    return f"<!-- Copyright <kanji> makers -->\n<kanjivg>\n{records}</kanjivg>\n"


def svg(each):
    return f'<!DOCTYPE svg [\n]>\n<svg xmlns:kvg="urn:x"><g id="kvg:Paths">{each}</g><g/></svg>\n'


@pytest.mark.parametrize(
    ("members", "expected"),
    [
        ([], ";"),
        ([group("日", position="left"), group("月", position="right")], "⿰日月"),
        ([group("亠", position="top"), group(position="bottom")], "⿱亠?"),
        (
            [
                group(n, position=p)
                for n, p in zip("abc", ["top", "middle", "bottom"], strict=False)
            ],
            "⿳abc",
        ),
        ([group("首"), group("⻌", position="nyo")], "⿺⻌首"),
        ([group("麻", position="tare"), group("手", position="tarec")], "⿸麻手"),
        ([group("囗", part=1), group("玉"), group("囗", part=2)], "⿴囗玉"),
        ([group("匚", part=1, position="kamae"), group("乂"), group("匚", part=2)], "⿷匚乂"),
        ([group("門", group(position="left"), group(position="right")), group("口")], "⿵門口"),
        ([group("乂"), group("凵", position="kamae")], "⿶凵乂"),
        ([group("木", part=1), group("日"), group("木", part=2)], "⿻木日"),
        ([group("木"), stroke(), stroke()], "⿻木?"),
        ([group("CDP-1", position="left"), group("?")], "⿰<CDP-1>;<?>;"),
        (
            [
                group("衣", part=1, position="top"),
                group("", group("里"), group("衣", part=2), position="bottom"),
            ],
            "⿴衣里",
        ),
    ],
)
def test_structure_from_positions_and_names(converted, members, expected):
    assert converted("kanjivg", xml(drawing("甲", *members))).entries == [f"【甲】{expected}"]


@pytest.mark.parametrize(
    ("first", "second", "position", "operator"),
    [
        ("M10,10l30,80", "M55,10c1,1 2,2 40,80", "", "⿰"),
        ("M10,10L90,40", "m10,50 80,40", "", "⿱"),
        ("M10,10L90,90", "M90,10L10,90", "", "⿻"),
        ("M90,10L10,10L10,90", "M40,40L80,80", "kamae", "⿸"),
        ("M10,90L10,10L90,10L90,90", "M40,40L70,80", "kamae", "⿵"),
    ],
)
def test_structure_from_the_drawing(converted, first, second, position, operator):
    members = group("a", path=first, position=position), group("b", path=second)
    assert converted("kanjivg", xml(drawing("甲", *members))).entries == [f"【甲】{operator}ab"]


def test_whole_components_expand_from_their_entries_and_partial_ones_do_not(converted):
    result = converted(
        "kanjivg",
        xml(
            drawing("林", group("木", position="left"), group("木")),
            drawing("甲", group("林", position="top"), group("林", partial="true")),
        ),
    )
    assert result.entries[1] == "【甲】⿱<林>⿰木木林"
    assert "〖Copyright <kanji> makers〗;" in result.text


def test_lone_named_group_inside_an_unnamed_one_keeps_both_heads(converted):
    inner = group("乙", group("a", position="left"), group("b"), partial="true")
    result = converted("kanjivg", xml(drawing("甲", group("", inner))))
    assert result.entries == ["【甲】.≡.<乙>⿰ab"]


def test_svg_folder_prefers_the_plain_hand(converted, tmp_path):
    plain, other = tmp_path / "07532.svg", tmp_path / "07532-Kaisho.svg"
    plain.write_bytes(svg(drawing("甲", group("a", position="left"), group("b"))).encode())
    other.write_bytes(svg(drawing("甲", variant="-Kaisho")).encode())
    for sources in ([tmp_path], [plain, other], [other, plain]):
        assert converted("kanjivg", *sources).entries == ["【甲】⿰ab"]
    assert converted("kanjivg", other).entries == ["【甲】;"]


@pytest.mark.parametrize(
    ("broken", "cause"),
    [
        ("<g>", "bad XML on line 4"),
        ("<g/>", "no group has a character's id"),
        ('<g id="kvg:0d800"/>', "not the code of a character"),
        (drawing("乙", "<g>" * 50, "</g>" * 50), "nest"),
        (drawing("乙", group("a") * 300), "more than"),
    ],
)
def test_broken_record_spares_its_neighbours(converted, broken, cause):
    result = converted("kanjivg", xml(drawing("一"), broken, drawing("二")))
    assert result.entries == ["【一】;", "【二】;"]
    assert cause in result.skipped[4]
