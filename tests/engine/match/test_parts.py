"""--parts, --variants, --strokes and --sort on the bundled dictionary."""

import unicodedata

import pytest

import idsc
from eids._characters.unihan import forms_of


@pytest.mark.parametrize(
    ("parts", "found", "not_found"),
    [
        ("氵木", "沐淋", "林"),
        ("月日一", "胆", "明"),
        ("火林", "焚", "林"),
        ("火木木", "焚", "林"),
        ("艹白白白", "藠", "皛"),
        ("人人人", "众傘", "从"),
        ("林木", "森", "林"),
        ("氵, 木", "沐淋", "林"),
    ],
)
def test_parts(box, parts, found, not_found):
    heads = box.heads("-d", f"--parts={parts}")
    assert set(found) <= set(heads)
    assert not_found not in heads
    assert box.output("--batch", "--parts", "--heads", stdin=parts).split() == heads
    with idsc.Client() as client:
        assert client.search(parts=parts, output="heads").items == heads


@pytest.mark.parametrize("case", ["⿰水? 海", "⿰人木 休", "⿱⺾早 草"])
def test_variants_are_opt_in(box, case):
    pattern, found = case.split()
    assert found in box.heads("-d", "--variants", pattern)
    assert found not in box.heads("-d", pattern)


@pytest.mark.parametrize(
    "pair", ["⺅亻", "⺾艹", "人亻", "水氵", "心忄", "手扌", "\uf9f4林", "邑阝"]
)
def test_forms_of_one_component(pair):
    assert pair[0] in forms_of(pair[1])
    assert pair[1] in forms_of(pair[0])


@pytest.mark.parametrize("pair", ["日曰", "土士", "王主", "人入", "口囗", "邑阜", "月肉"])
def test_look_alikes_stay_apart(pair):
    assert pair[0] not in forms_of(pair[1])


def test_all_214_radicals_equal_their_ideographs():
    for radical in map(chr, range(0x2F00, 0x2F00 + 214)):
        assert radical in forms_of(unicodedata.normalize("NFKC", radical))


def test_strokes(box):
    source = "一 十 明 林 森 a"
    assert box.heads("--strokes=8", "?", stdin=source) == ["明", "林"]
    assert box.heads("--strokes=2-999", "?", stdin=source) == ["十", "明", "林", "森"]
    assert box.heads("--sort=strokes", "?", stdin="a 森 明 林 一") == ["一", "明", "林", "森", "a"]


def test_common_characters_come_first_and_pages_are_stable(box):
    options = ["-d", "--variants", "--parts=水十", "--sort=common"]
    heads = box.heads(*options)
    beyond_bmp = min(place for place, head in enumerate(heads) if head > "\uffff")
    assert heads.index("汁") < heads.index("準") < beyond_bmp
    assert box.heads(*options, "-m7") == heads[:7]
    query = {"parts": "水十", "variants": True, "sort": "common", "output": "heads", "limit": 20}
    with idsc.Client() as client:
        pages = [client.search(**query, offset=start) for start in range(0, len(heads), 20)]
    assert [head for page in pages for head in page.items] == heads
    assert {page.total for page in pages} == {len(heads)}


def test_sorting_interleaves_the_sources(box):
    box.write("a", "森 一")
    box.write("b", "十")
    assert box.output("--sort=strokes", "?", "a", "b") == ":a:一\n:b:十\n:a:森 "


def test_layout_is_no_part(box):
    assert "⿰ is a layout" in box.refusal("-d", "--parts=⿰日月")
