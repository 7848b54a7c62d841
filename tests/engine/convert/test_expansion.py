import pytest

from eids._convert import ConversionError
from eids._convert.expansion import LONGEST_EXPANSION


def test_cycle_ends_where_a_component_meets_itself(converted):
    result = converted("cjkvi", "A\t⿰Bx\nB\t⿱Ay\nC\t⿻AC\n")
    assert result.entries == ["【A】⿰<B>⿱Ayx", "【B】⿱<A>⿰Bxy", "【C】⿻<A>⿰<B>⿱AyxC"]


def test_character_described_as_another_keeps_both_names(converted):
    result = converted("cjkvi", "A\tB\nB\t⿰xy\nC\t⿱Az\nD\tE\nE\tD\n")
    assert result.heads("...B") == ["A", "B", "C"]
    assert result.entries[3] == "【D】.≡.<E>.≡.D"


def chain(length, template):
    names = [chr(0x4E00 + step) for step in range(length + 1)]
    return "".join(f"{names[i]}\t{template.format(names[i + 1])}\n" for i in range(length))


def test_chain_deeper_than_the_python_stack(converted):
    result = converted("cjkvi", chain(1200, "⿰{0}x"))
    assert result.entries[0].count("⿰") == 1200


def test_doubling_rows_are_left_unexpanded_once_too_large(converted):
    result = converted("cjkvi", chain(60, "⿰{0}{0}"))
    assert result.entries[0] == "【一】⿰丁丁"
    assert "too large" in result.notes[1]
    assert len(result.entries) == 60
    assert max(map(len, result.entries)) < LONGEST_EXPANSION + 10


@pytest.mark.parametrize("end", ["", "\U00024e20\t⿰\U00020000x\n"], ids=["open", "a cycle"])
def test_work_on_a_long_chain_is_bounded(converted, end):
    rows = [f"{chr(0x20000 + n)}\t⿰{chr(0x20001 + n)}x\n" for n in range(20_000)]
    result = converted("cjkvi", "".join(rows) + end)
    assert result.report.entries == 20_000 + bool(end)
    assert "too large" in result.notes[1]


def test_output_beyond_the_limit_is_refused(converted, monkeypatch):
    monkeypatch.setattr("eids._convert.expansion.MOST_EXPANDED", 100_000)
    with pytest.raises(ConversionError, match="limit of 100,000 characters"):
        converted("cjkvi", chain(1200, "⿰{0}x"))
