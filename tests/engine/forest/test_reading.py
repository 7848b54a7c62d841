"""The reader and the cook: what is written reads back, in chunks of any size."""

import pickle

import pytest
from hypothesis import given
from hypothesis import strategies as st

import eids
from eids import Tree
from eids._forest.arrays import count_up
from eids._forest.reading import read_forest
from eids._forest.stream import Stream
from eids._output.cook import Cook
from samples import text_of

AWKWARD = "<>()[]{}.:;?\\ \n\0\x1b\x7f!&⿰⿲⿾【】・〗aX0é日\ue000\ud7ff𠀋\U0010ffff"
strings = st.text(AWKWARD, min_size=1, max_size=3)
trees = st.recursive(
    st.builds(Tree, st.none() | strings, st.just(";") | strings),
    lambda below: st.builds(
        Tree, st.none() | strings, strings, st.lists(below, min_size=1, max_size=3).map(tuple)
    ),
    max_leaves=8,
)
recipes = st.tuples(*map(st.sampled_from, [
    *["012"] * 6, "0123456789", "0123", "01234567", "01234567", "012345", "01",
])).map("".join)  # fmt: skip
PIECES = [*(each.encode() for each in AWKWARD), b"\\x{65E5}", b"\\X65", b"\\cA", b"\xe2", b"\xff"]
noise = st.lists(st.sampled_from(PIECES), max_size=40).map(b"".join)


def trees_of(forest):
    return forest.trees(count_up(forest.entry_count)) if forest.entry_count else []


@given(trees)
def test_tree_reads_back_from_its_text_and_its_pickle(tree):
    assert eids.parse(str(tree)) == tree == pickle.loads(pickle.dumps(tree))


@given(st.lists(trees, min_size=1, max_size=4), recipes)
def test_cooked_output_reads_back_as_the_same_trees(entries, recipe):
    forest = read_forest(text_of(entries)).forest
    cooked = Cook(recipe, colour=False).cook(forest, count_up(len(entries)))
    assert trees_of(read_forest(cooked.text).forest) == entries


@given(recipes, st.booleans())
def test_cooking_many_entries_at_once_equals_cooking_each(recipe, colour):
    words = [*(f"w{each}あ" for each in AWKWARD), "lr", "not", "long " * 20]
    heads = [chr(start + n) for start in (0x4E00, 0xAC00, 0x2000B, 0x10FF00) for n in range(20)]
    entries = [Tree(word, word, (Tree(word, ";"), Tree(None, word))) for word in words]
    entries += [Tree(head, "⿰", (Tree(head, ";"), Tree(head, "a"))) for head in heads]
    forest, cook = read_forest(text_of(entries)).forest, Cook(recipe, colour)
    numbers, column, each = count_up(len(entries)), 0, b""
    for number in numbers:
        text, column, *_ = cook.cook(forest, numbers[number : number + 1], column=column)
        each += text
    assert cook.cook(forest, numbers).text == each


@given(noise | st.lists(trees, max_size=4).map(text_of), st.integers(1, 9))
def test_chunks_of_any_size_read_as_the_whole(text, size):
    text = b"first " + text
    whole, stream, found = read_forest(text), Stream(), []
    for start in range(0, len(text) + size, size):
        if not stream.has_ended and (reading := stream.feed(text[start : start + size])):
            found += trees_of(reading.forest)
    assert found == trees_of(whole.forest)
    complaints = [*stream.warnings, str(stream.fault)]
    assert whole.is_whole or str(whole.fault()) in complaints


@pytest.mark.parametrize("later", ["<a>!\\cA", "<a>!\\c ", "<b>!\\c ", "<a>⿰xy", "<a>⿰xz"])
@pytest.mark.parametrize("earlier", ["<a>!\\c ", "<a>⿰xy"])
def test_subtree_that_starts_like_an_earlier_one_is_read_for_itself(earlier, later):
    expected = Tree(None, "⿱", (eids.parse(earlier), eids.parse(later)))
    assert eids.parse(f"⿱{earlier}{later}") == expected


@pytest.mark.parametrize(
    "spelling",
    [
        "【明】⿰日月",
        "<明>[lr]<日>(;)〖月〗｟;｠",
        " <\\x{660E}> 〚⿰〛\n\\X65E5 月 ",
        "<明>［⿰］日月",
    ],
)
def test_spellings_of_one_tree(spelling):
    assert eids.parse(spelling) == Tree("明", "⿰", (Tree("日", ";"), Tree("月", ";")))


@pytest.mark.parametrize(
    ("text", "position", "cause"),
    [
        ("⿰日", 2, "⿰ needs two parts and has one"),
        ("⿰日月木", 3, "text follows a complete tree"),
        ("⿰日<ab", 2, "< is never closed by >"),
        ("<a><b>;", 3, "not another head"),
        ("<a>b", 3, "not b"),
        (" ", 0, "empty"),
    ],
)
def test_bad_tree_names_cause_and_place(text, position, cause):
    with pytest.raises(eids.ParseError, match=cause) as caught:
        eids.parse(text)
    assert caught.value.position == position


def test_dictionary_leaves_out_notices_and_keeps_the_files_text(tmp_path):
    (tmp_path / "d.eids").write_text("〖terms〗;\n【明】[lr]日月\n⿰日\n 寺\n【林】⿰木木", "utf-8")
    dictionary = eids.load(tmp_path / "d.eids")
    assert [entry.head for entry in dictionary] == ["明", None, "林"]
    assert [entry.text for entry in dictionary.search("⿰日?")] == ["【明】[lr]日月", "⿰日\n 寺"]
    assert dictionary.search(eids.parse("...木"))[0].tree == eids.parse("<林>⿰木木")


def test_bad_dictionary_names_file_and_line(tmp_path):
    (tmp_path / "d.eids").write_text("a\n\n<b><c>;", "utf-8")
    with pytest.raises(eids.ParseError, match=r"d\.eids: line 3: a head needs"):
        eids.load(tmp_path / "d.eids")
