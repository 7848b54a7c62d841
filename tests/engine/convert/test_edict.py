import pytest

import eids

WORDS = (
    "　？？？ /A word list/Copyright its makers/\n"
    "教育 [きょういく] /(n) teaching/(P)/\n"
    "教育者 [きょういくしゃ] /(n) one who teaches/\n"
    "ありがとう /(int) thanks/\n"
)


@pytest.fixture
def structures(tmp_path):
    path = tmp_path / "structures.eids"
    path.write_bytes("〖Its own terms〗;\n【育】[tb]<𠫓>⿱亠厶\n  月\n【者】;\n".encode())
    return path


@pytest.mark.parametrize("encoding", ["utf-8", "euc-jp", "shift_jis"])
def test_words_are_lists_of_characters_that_end_in_the_meaning(converted, encoding):
    result = converted("edict", WORDS.encode(encoding))
    assert result.entries[0] == "【教育】,教,育｟[きょういく] (n) teaching/(P)｠"
    assert result.entries[2] == "【ありがとう】,あ,り,が,と,う｟(int) thanks｠"
    assert "Copyright its makers〗;" in result.text


@pytest.mark.parametrize(
    ("pattern", "heads"),
    [
        ("<教育>;", ["教育"]),
        (",教,育?", ["教育", "教育者"]),
        (",教,...|日月!,??", ["教育"]),
        (".../(thanks)", ["ありがとう"]),
    ],
)
def test_queries_on_the_join(converted, structures, pattern, heads):
    assert converted("edict", WORDS, decompose=structures).heads(pattern) == heads


def test_join_carries_both_notices(converted, structures):
    result = converted("edict", WORDS, decompose=structures)
    assert "Copyright its makers〗;\n〖Its own terms〗;\n" in result.text
    assert result.entries[0].startswith("【教育】,教,<育>⿱<𠫓>⿱亠厶月｟")


def test_edict2_gives_an_entry_for_each_spelling(converted):
    assert converted("edict", "箱(P);函(oK) [はこ(P)] /(n) box/EntL1X/\n").entries == [
        "【箱】,箱｟[はこ(P)] (P) (n) box/EntL1X｠",
        "【函】,函｟[はこ(P)] (oK) (n) box/EntL1X｠",
    ]


def test_eids_syntax_in_words_and_meanings_stays_text(converted):
    (entry,) = converted("edict", "・】 /a ｠ and a \\/\n").dictionary
    first, rest = entry.tree.children
    second, meaning = rest.children
    assert (entry.head, first.head, second.head) == ("・】", "・", "】")
    assert meaning.functor == "a ｠ and a \\"


def test_broken_lines_are_skipped(converted):
    broken = "一 [いち]\n二 [に] /cut sho\n三 /\n四 [し] /\n; /no word/\n"
    result = converted("edict", broken + "四 [し] /\n" * 3)
    assert result.entries == ["【四】,四｟[し]｠"] * 4
    assert list(result.skipped) == [1, 2, 3, 5]


def test_broken_decomposition_dictionary_is_named(converted, structures):
    structures.write_bytes("【者】;\n<a><b>;\n".encode())
    with pytest.raises(eids.ParseError, match=r"structures\.eids: line 2"):
        converted("edict", WORDS, decompose=structures)
