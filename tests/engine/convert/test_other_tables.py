"""Each format is recognised, read right, refused under another name, and warned of by idsc."""

import pytest

from eids._convert import ConversionError, Misreading

SAMPLES = {
    "more columns": (
        "table",
        "简,繁,形\n语,語,⿰讠吾\n明,8,⿰日月\n木,4,木\n丁,2,\n林,,⿰木木,lín\n",
        ["【明】⿰日月", "【木】;", "【林】⿰木木", "【语】⿰讠吾"],
    ),
    "a title": ("table", "字,形\n明,⿰日月\n", ["【明】⿰日月"]),
    "descriptions first": ("table", "形,繁,简\n⿰讠吾,語,语\n", ["【语】⿰讠吾"]),
    "lists of a title word": ("parts", "字\t宀 子\n", ["【字】[+]宀子"]),
    "ids": (
        "table",
        "X-001\t⿰木岩\nX-002\t焕\t# ⿰火奂\n3\t⿱山十/⿻山十\n2a\t⿰口丂\n",
        ["【2a】⿰口丂", "【3】⿱山十", "【3】⿻山十", "【X-001】⿰木岩", "【X-002】.≡.焕"],
    ),
    "ids and radicals": (
        "table",
        "A1,木,⿰木岩\nA2,木,⿰木山\nA3,木,⿰木石\n",
        ["【A1】⿰木岩", "【A2】⿰木山", "【A3】⿰木石"],
    ),
    "ids and strokes": ("table", "A1,８,⿰木岩\n", ["【A1】⿰木岩"]),
    "ids last": ("table", "⿰木岩\tX-1\n", ["【X-1】⿰木岩"]),
    "quoted": (
        "table",
        '"甲","⿻日丨","@apparent=⿱田丨","# ⿰"\n',
        ["【甲】⿻日丨", "【甲】⿱田丨"],
    ),
    "titled lists": ("parts", "字,部件\n杏,口 木\n", ["【杏】[+]口木"]),
    "named parts": (
        "table",
        "沐\t⿰氵{demo-1}\n沽\t⿰氵{demo-2}\ndemo-2\t⿱十口\n",
        ["【demo-2】⿱十口", "【沐】⿰氵<{demo-1}>;", "【沽】⿰氵<{demo-2}>⿱十口"],
    ),
    "cjkvi": (
        "cjkvi",
        "U+6728\t木\t木\nU+8BED\t语\t⿰讠吾[G]\nU+9AA8\t骨\t⿱冎月[G]\t⿱冎⺼[T]\n",
        ["【木】;", "【语】⿰讠吾", "【骨】⿱冎月", "【骨】⿱冎⺼"],
    ),
    "chise": (
        "chise",
        ";; tables\nU+7532\t甲\t⿻日丨\t@apparent=⿱田丨\n",
        ["【甲】⿻日丨", "【甲】⿱田丨"],
    ),
    "babelstone": (
        "babelstone",
        "U+4EE4\t令\t^⿱亽龴$(G)\t^⿱亼卩$(J)\n",
        ["【令】⿱亽龴", "【令】⿱亼卩"],
    ),
    "yi-bai": (
        "yi-bai",
        "杏\t⿱木.口.(.);⿱木t口.(J)\n丿\t#(P)\n己\t#(𠃍-一乚)(.)\n"
        "末\t{末}⿻[1:]一.木d\t⿻十𠆣(.,T)\n凸\t⿱#(丨-𠃍)一\n",
        [
            "【丿】;",
            "【凸】⿱<#(丨-𠃍)>[+]丨𠃍一",
            "【己】[+]𠃍[+]一乚",
            "【末】⿻一木",
            "【末】⿻十𠆣",
            "【杏】⿱木口",
        ],
    ),
    "usource": (
        "usource",
        "UTC-90001;NoAction;;75.8;;⿰木岩;src;;12;2\nUTC-90002;ExtE;U+2B88A;4.2;;;src;;5;4\n"
        "UK-90003;FutureWS;;1.1;;⿱[H8-01]犬;src;;5;4\n",
        ["【UK-90003】⿱<[H8-01]>;犬", "【UTC-90001】⿰木岩"],
    ),
    "makemeahanzi": (
        "makemeahanzi",
        '{"character":"左","decomposition":"⿸？工"}\n{"character":"⺀","decomposition":"？"}\n',
        ["【左】⿸？工"],
    ),
    "cjk-decomp": (
        "cjk-decomp",
        "林:ra(木)\n90001:d(山,石)\n𣘃:a(木,90001)\n森:r3tr(木)\n国:s(囗,玉)\n㇐:c()\n"
        "亖:d/t(一,一,一,一)\n",
        [
            "【90001】⿱山石",
            "【㇐】;",
            "【亖】⿱一⿳一一一",
            "【国】⿴囗玉",
            "【林】⿰木木",
            "【森】⿱木⿰木木",
            "【𣘃】⿰木<90001>⿱山石",
        ],
    ),
    "chaizi": (
        "parts",
        "沐\t水 木\t氵 木\n亥\t亠 □ 人\n",
        ["【亥】[+]亠[+]？人", "【沐】[+]水木", "【沐】[+]氵木"],
    ),
    "rime": (
        "parts",
        "# Rime\n---\nname: radical\nsort: by_weight\n...\n沐\t水 木\t5\n沐\t氵 木\n",
        ["【沐】[+]水木", "【沐】[+]氵木"],
    ),
    "colons": ("parts", "杏 : 口 木\n花 : 艹 化\n", ["【杏】[+]口木", "【花】[+]艹化"]),
    "kradfile": (
        "parts",
        "# KRADFILE\n休 : 化 木\n木 : 木\n魚 : 魚 田 杰\n",
        ["【休】[+]亻木", "【木】;", "【魚】[+]田[+]灬？"],
    ),
    "edict": ("edict", "字 [じ] /letter/\n", ["【字】,字｟[じ] letter｠"]),
    "eids": ("eids", "【明】⿰日月\n<林>⿰木木\n", ["【明】⿰日月", "<林>⿰木木"]),
}
each_sample = pytest.mark.parametrize(("format", "text", "entries"), SAMPLES.values(), ids=SAMPLES)
READINGS = "沐\tshui'mu\t5\n沽\tshui'gu\t3\n"


def own(format):
    return {} if format in ("edict", "eids") else {"components": "own"}


@each_sample
@pytest.mark.parametrize(
    ("encoding", "newline"), [("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r\n")]
)
def test_auto_reads_it(converted, format, text, entries, encoding, newline):
    result = converted("auto", text.replace("\n", newline).encode(encoding), **own(format))
    assert (result.report.recognised, result.entries, result.skipped) == (format, entries, {})


@each_sample
def test_its_name_reads_it(converted, format, text, entries):
    assert converted(format, text, keep_all=True, **own(format)).entries == entries


@each_sample
@pytest.mark.parametrize("wrong", ["cjkvi", "parts", "eids"])
def test_another_name_is_refused_with_the_right_one(converted, format, text, entries, wrong):
    if format == wrong or (wrong == "cjkvi" and format in ("table", "chise")):
        assert converted(wrong, text, keep_all=True).entries
        return
    with pytest.raises(Misreading) as refusal:
        converted(wrong, text)
    assert refusal.value.likely == format


@each_sample
def test_idsc_gives_the_command_that_converts_it(box, format, text, entries):
    box.write("table.txt", text)
    said = box.idsc("?", "table.txt").stderr.decode()
    assert (f"idsd dict convert {format} " in said) if format != "eids" else not said


@pytest.mark.parametrize("name", ["more columns", "a title", "ids and radicals", "named parts"])
@pytest.mark.parametrize("separator", ["\t", ",", ";", "，"])
def test_cjkvi_finds_the_descriptions_too(converted, name, separator):
    _, text, entries = SAMPLES[name]
    result = converted("cjkvi", text.replace("\t", ",").replace(",", separator))
    divided = [entry.replace(">⿱十口", ">;") for entry in entries if entry != "【木】;"]
    assert (result.entries, result.skipped) == (divided, {})


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("# KRADFILE\n杏 : 口 木\n明 : 日 月\n林 : 木\n男 : 田 力\n", "euc-jp"),
        ("杏,口 木\n明,日 月\n好,女 子\n男,田 力\n", "gb18030"),
    ],
)
def test_lists_in_legacy_encodings(converted, text, encoding):
    assert converted("auto", text.encode(encoding)).heads("[+]口木") == ["杏"]


@pytest.mark.parametrize("format", ["auto", "cjkvi", "parts"])
@pytest.mark.parametrize("text", [READINGS, "明,8\n林,8\n", "---\nname: x\n...\n" + READINGS])
def test_readings_are_refused(converted, format, text):
    with pytest.raises(ConversionError, match="readings"):
        converted(format, text)


def test_table_that_mostly_breaks_is_refused(converted):
    with pytest.raises(ConversionError, match="2 of 3 rows"):
        converted("cjkvi", "明\t⿰日月\n林\t⿰木\n森\t⿱木\n")


def test_auto_refuses_what_it_cannot_tell_and_a_mixture(converted):
    with pytest.raises(ConversionError, match="cannot be told"):
        converted("auto", "Dear reader, here is some prose.\nIt goes on for a while.\n")
    with pytest.raises(ConversionError, match="convert them apart"):
        converted("auto", SAMPLES["chaizi"][1], SAMPLES["usource"][1])


def test_style_chooses_among_descriptions_and_loses_no_character(converted):
    text = SAMPLES["cjkvi"][1]
    kept = ["【木】;", "【语】⿰讠吾", "【骨】⿱冎⺼"]
    assert converted("auto", text, style="t", components="own").entries == kept
    assert converted("cjkvi", text, style="t", keep_all=True).entries == kept
    assert converted("cjkvi", text, style="t").entries == kept[2:]


def test_components_come_from_han_unless_the_table_has_its_own(converted):
    assert converted("auto", "X-001\t⿰木岩\n").heads("...山") == ["X-001"]
    assert converted("cjkvi", "X-001\t⿰木岩\n").heads("...山") == []
    assert converted("cjkvi", "X-001\t⿰木岩\n", components="han").heads("...山") == ["X-001"]
    assert converted("auto", "X-001\t⿰木岩\n石\t⿰ab\n").heads("...a") == ["X-001", "石"]


def test_lists_are_searched_by_parts_and_by_find(converted):
    dictionary = converted("auto", SAMPLES["chaizi"][1]).dictionary
    assert [entry.head for entry in dictionary.search(parts="木水")] == ["沐"]
    assert [entry.head for entry in dictionary.search(find="木氵", fit="same")] == ["沐"]
    assert not list(dictionary.search(find="⿰氵木", fit="same"))
