import pytest


def test_entities_padded_ids_and_variation_sequences(converted):
    result = converted(
        "chise",
        ";; -*- coding: utf-8 -*-\n"
        "X-01  \t&I-X-01;\t⿰木&Y+02;\n"
        "U-00008FBB\t辻\U000e0100\t⿺辶十\ufe00\n"
        "Y+02\t&Y+02;\t⿱辻\U000e0100?\n",
    )
    assert result.entries == [
        "【I-X-01】⿰木<Y+02>⿱<辻\U000e0100>⿺辶<十\ufe00>;<?>;",
        "【Y+02】⿱<辻\U000e0100>⿺辶<十\ufe00>;<?>;",
        "【辻\U000e0100】⿺辶<十\ufe00>;",
    ]
    assert "Morioka" in result.text


@pytest.mark.parametrize("name", ["U-i001+2FF1", "U-i002+2FF1", "U-i001+2FFB"])
def test_operator_entities_are_binary(converted, name):
    assert converted("chise", f"X-1\t甲\t&{name};ab\n").entries == [f"【甲】[{name}]ab"]


@pytest.mark.parametrize(
    ("columns", "style", "expected"),
    [
        ("⿰ab\t@apparent=⿱cd", None, "⿰ab"),
        ("⿰ab\t@apparent=⿱cd", "a", "⿱cd"),
        ("⿰ab", "a", "⿰ab"),
        ("\t@apparent=⿱cd", None, "⿱cd"),
        ("甲\t@apparent=⿱cd", None, "⿱cd"),
        ("⿰abc\t@apparent=⿱cd", None, "⿱cd"),
        ("⿰ab [U]\t⿱cd[J]", None, "⿰ab"),
        ("甲", None, ";"),
        ("乙", None, ".≡.乙"),
    ],
)
def test_choice_of_column(converted, columns, style, expected):
    assert converted("chise", f"X-1\t甲\t{columns}\n", style=style).entries == [f"【甲】{expected}"]


def test_last_structure_wins_but_never_yields_to_a_bare_name(converted):
    result = converted("chise", "A-1\t甲\t⿰ab\n", "B-1\t甲\t⿱cd\n", "C-1\t甲\t甲\nC-2\t甲\t乙\n")
    assert result.entries == ["【甲】⿱cd"]


def test_broken_lines_are_skipped(converted):
    result = converted(
        "chise", "X-1\t&X-1;\t\nX-2\t&X-2;\t木木\nX-3\t&X-3;\t⿰木木\nX-4\t甲\t⿲ab\t?\n"
    )
    assert result.entries == ["【X-3】⿰木木"]
    assert list(result.skipped) == [2, 4]
    assert result.report.undescribed == 1
