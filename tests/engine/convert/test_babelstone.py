import pytest


@pytest.mark.parametrize(
    ("style", "expected"), [(None, "⿰a1"), ("j", "⿰a3"), ("s", "⿰a4"), ("v", "⿰a1")]
)
def test_region_is_preferred_but_no_character_is_dropped(converted, style, expected):
    row = (
        "U+7532\t甲\t^⿰a1$(GH)\t^⿰a2$(UCS2003)\t^⿰a3$(TJ)\t^⿰a4$([S])\t*was ^⿰a5$(V) once\r\n"
    )
    result = converted("babelstone", row, style=style)
    assert (result.entries, result.report.problems) == ([f"【甲】{expected}"], [])


def test_bracketed_region_gives_the_shape_as_a_component(converted):
    result = converted("babelstone", "A\t^⿰a1$(K)\t^⿰a2$(J[K])\nB\t^⿱Ab$(K)\n", style="k")
    assert result.entries == ["【A】⿰a1", "【B】⿱<A>⿰a2b"]


def test_placeholders_unknown_parts_and_undivided_characters(converted):
    result = converted(
        "babelstone",
        "#\t{1}\ta top (F000)\t⿱十冖\n#\t{42}\ta side (F001)\t？\n"
        "一\t^一$(G)\n甲\t^⿲{1}{42}？$(G)\n",
    )
    assert result.entries == ["【一】;", "【甲】⿲<{1}>⿱十冖<{42}>;？"]


def test_newer_operators(converted):
    result = converted("babelstone", "U+20114\t𠄔\t^⿿予$(G)\n甲\t^〾㇯由丨$(G)\n")
    assert result.entries == ["【甲】.〾.[㇯]由丨", "【𠄔】.⿿.予"]
    assert result.heads("⿿予") == ["𠄔"]


def test_notice_keeps_the_terms_and_leaves_the_format_notes(converted):
    text = converted("babelstone", "# 2. Free to use.\n# 3. Format.\n# More.\n一\t^一$(G)\n").text
    assert "〖2. Free to use.〗;" in text


def test_broken_lines_are_skipped(converted):
    result = converted("babelstone", "A\t^⿰ab\nB\t^⿰a$(G)\nC\t*note\nD\t^⿰ab$(G)\n")
    assert result.entries == ["【D】⿰ab"]
    assert list(result.skipped) == [1, 2]
