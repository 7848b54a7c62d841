"""Seeded properties of --fit=same: it misses no regrouping, and invents no match."""

import os
import random

import pytest

import eids
from eids import Tree

SEEDS = range(int(os.environ.get("EXAMPLES", "150")) // 25)
ROWS = {"⿰": "⿰", "⿲": "⿰", "⿱": "⿱", "⿳": "⿱"}
TRIPLES = {"⿰": "⿲", "⿱": "⿳"}
STARTS = ("p", 0xE100), ("q", 0xE200)
ATOMS = [chr(0xE000 + number) for number in range(5)]


def flat(tree):
    """The shape, with no heads but the leaves' and no brackets within a row."""
    if not tree.children:
        return tree.head
    layout, parts = ROWS.get(tree.functor, tree.functor), []
    for part in map(flat, tree.children):
        parts += part[1:] if layout in ROWS and part[0] == layout else [part]
    return (layout, *parts)


def regrouped(chance, shape, names):
    """The shape with new brackets, and some of its groups replaced by their names."""
    if isinstance(shape, str):
        return shape
    layout, *parts = shape
    if len(parts) > 2:
        cuts = sorted(chance.sample(range(1, len(parts)), chance.choice((1, 2))))
        runs = [parts[start:end] for start, end in zip([0, *cuts], [*cuts, None], strict=True)]
        parts = [run[0] if len(run) == 1 else (layout, *run) for run in runs]
    spelled = [
        names[part] if part in names and chance.random() < 0.7 else regrouped(chance, part, names)
        for part in parts
    ]
    return (TRIPLES[layout] if len(parts) == 3 else layout) + "".join(spelled)


def is_grid(shape):
    """Two rows of two are also two columns, which `flat` does not know."""
    rows = [part for part in shape[1:] if part[0] in ROWS]
    return not isinstance(shape, str) and (len(rows) > 1 or any(map(is_grid, shape[1:])))


@pytest.mark.parametrize("seed", SEEDS)
def test_against_flattening_in_a_random_table(tmp_path, seed):
    chance, trees, names = random.Random(seed), [Tree(atom, ";") for atom in ATOMS], {}

    def random_shape(head=None):
        layout = chance.choice("⿰⿰⿱⿲⿴")
        small = [tree for tree in trees if len(str(tree)) < 40]
        return Tree(head, layout, tuple(chance.choices(small, k=2 + (layout == "⿲"))))

    while len(names) < 150:
        tree = random_shape(chr(0xF0000 + len(names)))
        if flat(tree) not in names:
            names[flat(tree)] = tree.head
            trees.append(tree)
    (path := tmp_path / "table.eids").write_text("".join(map(str, trees[len(ATOMS) :])), "utf-8")
    table = eids.load(path)
    others = [flat(random_shape()) for _ in range(150)]
    for shape in [*names, *others]:
        typed = regrouped(chance, shape, names)
        found = table.search(find=typed, fit="same", output="heads")
        expected = [names[shape]] if shape in names else []
        assert set(expected) <= set(found), ascii(typed)
        assert found == expected or is_grid(shape), ascii(typed)


@pytest.mark.parametrize("ways", [1, 15])
@pytest.mark.parametrize("circle", ["", "<木>⿰口日 <口>⿱木日 <日>⿱口木"])
def test_a_group_fits_the_component_of_its_shape(tmp_path, ways, circle):
    """However many ways there are to take the two apart, and even if those have no end."""
    ps, qs = ([f"<{head}>⿰木{chr(start + n)}" for n in range(ways)] for head, start in STARTS)
    entries = [*ps, *qs, "<r>⿱pq <s>⿰口⿱pq <t>⿰口⿱qp", circle]
    (path := tmp_path / "table.eids").write_text(" ".join(entries), "utf-8")
    assert eids.load(path).search(find="⿰口<r>", fit="same", output="heads") == ["s"]


def test_a_component_that_a_table_lacks_fits_its_shape(tmp_path):
    (path := tmp_path / "table.eids").write_text("<𨝙>⿰⿱亼<朋>⿰月月阝", "utf-8")
    assert eids.load(path).search(find="⿰𮯿阝", fit="same", output="heads") == ["𨝙"]


@pytest.fixture(scope="module")
def han():
    return eids.bundled("han")


@pytest.mark.parametrize("seed", SEEDS)
def test_real_characters(han, seed):
    chance = random.Random(seed)

    def cut(tree, depth):
        """Down to random heads."""
        if tree.head and (
            depth <= 0 or not set(str(tree)).isdisjoint("？{[.") or not tree.children
        ):
            return Tree(tree.head, ";")
        return Tree(
            None, tree.functor, tuple(cut(c, depth - chance.randint(1, 2)) for c in tree.children)
        )

    checked = 0
    for entry in han.search("|⿰??⿱??", offset=seed * 15_000, limit=12_000)[::150]:
        shape = flat(cut(entry.tree, 3))
        if isinstance(shape, str) or not all(ord(c) > 0x2E80 for c in regrouped(chance, shape, {})):
            continue
        checked += 1
        assert entry.head in han.search(
            find=regrouped(chance, shape, {}), fit="same", output="heads"
        )
        wrong = ("⿶", shape, "龜")
        assert han.search(find=regrouped(chance, wrong, {}), fit="same") == []
        turned = ({"⿰": "⿱", "⿱": "⿰"}[shape[0]], *shape[1:], "龜")
        assert entry.head not in han.search(
            find=regrouped(chance, turned, {}), fit="same", output="heads"
        )
    assert checked > 25
