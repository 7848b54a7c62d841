import pytest

from eids._convert import ConversionError

DICTIONARY = "〖Terms〗;\n【明】⿰日月\n【林】⿰\n  木木\n"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "gb18030"])
def test_text_is_passed_on_as_utf8(converted, encoding):
    result = converted("eids", DICTIONARY.encode(encoding))
    assert (result.text, result.report.entries) == (DICTIONARY, 2)


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        (DICTIONARY + "<a><b>;\n", r"source0\.txt: line 5"),
        (DICTIONARY + "【字】⿱宀", r"source0\.txt: line 5"),
        (DICTIONARY.encode() + b"\xff\n", r"source0\.txt:5: not valid utf-8"),
        ("U+660E\t明\t⿰日月\n", "cjkvi"),
    ],
)
def test_broken_dictionary_is_refused(converted, source, cause):
    with pytest.raises(ConversionError, match=cause):
        converted("eids", source, "子\n")
