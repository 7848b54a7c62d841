import pytest

from eids._convert import ConversionError


def test_entries_are_sorted_and_expanded_and_undivided_characters_left_out(converted):
    result = converted("cjkvi", "U+68EE\t森\t⿱木林\nU+6728\t木\t木\nU+6797\t林\t⿰木木\n")
    assert result.entries == ["【林】⿰木木", "【森】⿱木<林>⿰木木"]
    assert (result.report.entries, result.report.undivided) == (2, 1)


@pytest.mark.parametrize(
    ("columns", "style", "expected"),
    [
        ("⿰a1[G]\t⿰a2[TJ]\t⿰a3[J]", None, "⿰a2"),
        ("⿰a1[G]\t⿰a2[TJ]", "G", "⿰a1"),
        ("⿰a1\t⿰a2[K]", "k", "⿰a2"),
        ("⿰a1\t⿰a2[K]\t⿰a3", "v", "⿰a1"),
        ("⿰a1[G]\t⿰a2", "j", None),
        ("⿰a1[A]", "j", None),
        ("⿰a1[O]\t⿰a2[SM]", "m", "⿰a2"),
        ("⿰a1[Q]\t⿰a2 [J]", "j", "⿰a2"),
    ],
)
def test_style_takes_its_tag_else_an_untagged_first_column(converted, columns, style, expected):
    result = converted("cjkvi", f"甲\t{columns}\n末\t⿻一木\n", style=style)
    assert result.entries[1:] == ([f"【甲】{expected}"] if expected else [])
    assert not result.report.problems


def test_unknown_style_lists_the_known_ones(converted):
    with pytest.raises(ConversionError, match="g, t, j"):
        converted("cjkvi", "林\t⿰木木\n", style="gt")


def test_table_of_other_styles_only_names_the_option(converted):
    with pytest.raises(ConversionError, match="--style"):
        converted("cjkvi", "林\t⿰木木[G]\n")


def test_notice_is_carried_as_one_entry(converted):
    result = converted("cjkvi", "# © 〗me\\\n;; -*- coding: utf-8 -*-\n# more\n林\t⿰木木\n# end\n")
    assert "〖© \\〗me\\\\\n  more〗;\n【林】" in result.text
    assert result.entries == ["【林】⿰木木"]


def test_entities_are_components_and_characters(converted):
    result = converted("cjkvi", "CDP-0001\t&CDP-0001;\t⿱一口\n甲\t⿰&CDP-0001;&CDP-0002;\n")
    assert result.entries == ["【CDP-0001】⿱一口", "【甲】⿰<CDP-0001>⿱一口<CDP-0002>;"]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("U+5340\t區\t⿷匚隹隹", "too many parts"),
        ("區\t⿷匚", "lacks 1 part"),
        ('區\t⿷匚品"', "stray quote"),
        ('區\t⿷匚品[G]\t⿷匸品[O]"', "stray quote"),
        ('區,"⿷匚品', "operator"),
        ("區\t?匚品", "encoding"),
        ("區\t⿷匚\x07", "U+0007"),
        ("U+5341\t區\t⿷匚品", "U+5341 is 十"),
        ("區區\t⿷匚品", "one character"),
    ],
)
def test_broken_line_is_reported_and_spares_its_neighbours(converted, line, cause):
    result = converted("cjkvi", f"明\t⿰日月\n\n{line}\n林\t⿰木木\n")
    assert result.entries == ["【明】⿰日月", "【林】⿰木木"]
    assert list(result.skipped) == [3]
    assert cause in result.skipped[3]


def test_broken_column_of_another_style_only_earns_a_note(converted):
    result = converted("cjkvi", "林\t⿰木木[J]\t⿰木[G]\n")
    assert result.entries == ["【林】⿰木木"]
    assert "lacks" in result.notes[1]


@pytest.mark.parametrize("special", "<>【】〖(（｟.:・[［〚{〔〘;?!/=*@&,|\\")
def test_eids_syntax_in_the_source_stays_text(converted, special):
    first, second = converted("cjkvi", f"{special}\t⿰木木\n𠀀\t⿱{special}#\n").dictionary
    assert first.head == special
    assert [child.head for child in second.tree.children] == [special, "#"]


def test_newer_operators_are_bracketed_for_idsgrep(converted):
    result = converted("cjkvi", "甲\t⿼⿾a㇯〾b⿽⿿cd\n")
    assert result.entries == ["【甲】[⿼].⿾.a[㇯].〾.b[⿽].⿿.cd"]


def test_later_source_corrects_an_earlier_one_and_a_repeat_in_one_file_is_noted(converted):
    result = converted("cjkvi", "林\t⿱木木\n", "明\t⿱日月\n林\t⿰木木\n明\t⿰日月\n")
    assert result.entries == ["【明】⿰日月", "【林】⿰木木"]
    assert result.notes == {3: "replaces the 明 of line 1"}
