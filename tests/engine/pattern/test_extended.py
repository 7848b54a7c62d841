"""Variables, definitions, rules, --explain and the dialects of regular expressions."""

import json

import pytest

import idsc

WOOD = "(wood)=|木|⿰(wood)(wood)⿱(wood)(wood)"
RULES = """\
# Construction classes
(twice) = |⿰$a$a
    ⿱$a$a
doubled = (twice)
beside  = ⿰??
"""
SMALL = "【林】⿰木木\n【炎】⿱火火\n【明】⿰日月\n【字】⿱宀子\n"


@pytest.mark.parametrize(
    ("arguments", "found", "not_found"),
    [
        (["-X", "⿱$a⿰$a$a"], "森品", "霖"),
        (["-X", "⿰氵&$a⿰??"], "淋", "沐"),
        (["-X", "⿰$a!$a"], "明", "林"),
        (["-X", "⿰!$a$a"], "明", "林"),
        (["--define", "[beside]=*⿰$1$2", "[beside]月日"], "明", "昌"),
        (["--define", WOOD, "(wood)"], "林森", "休"),
        (["--define", "(f)=|木⿰*(f)(f)", "*(f)"], "林", "森"),
    ],
)
def test_examples_alone_and_in_a_batch(box, arguments, found, not_found):
    heads = box.heads("-d", *arguments)
    assert set(found) <= set(heads)
    assert not_found not in heads
    assert box.output("--batch", "--heads", *arguments[:-1], stdin=arguments[-1]).split() == heads


def test_dollar_is_a_character_without_the_option(box):
    assert box.output("⿰$a", stdin="⿰$a ⿰bb") == "⿰$a "


def test_extraction(box):
    assert "淋 林" in box.output("-Xd", "--format={head} {a}", "⿰氵$a").splitlines()
    assert json.loads(box.output("-Xd", "--json", "&淋⿰氵$a"))["bindings"] == {"a": "林"}
    assert box.output("-X", "--format={a}\\t{b}{{}}", "|⿰$a?$b", stdin="⿰⿱ab;") == "⿱ab\t{}\n"
    with idsc.Client() as client:
        assert client.search("&淋⿰氵$a", extended=True, format="{head} {a}").items == ["淋 林"]


def test_rules_report_under_each_or_the_first(box):
    path = box.write("rules", RULES.replace("\n", "\r\n").encode("utf-16"))
    every = [":doubled:林", ":beside:林", ":doubled:炎", ":beside:明"]
    assert box.heads("--rules=rules", stdin=SMALL) == every
    assert box.heads("--rules=rules", "--first-rule", stdin=SMALL) == [every[0], *every[2:]]
    source = box.write("small.eids", SMALL)
    in_batch = box.output("--rules=rules", "--batch", "--heads", "small.eids", stdin="...火\n明")
    assert in_batch == ":doubled:炎\n:beside:明\n"
    with idsc.Client() as client:
        for rules in ({"rules": path}, {"rule_text": RULES}):
            records = client.search(files=[source], **rules).items
            assert [f":{each['rule']}:{each['head']}" for each in records] == every


def test_rules_evaluate_a_common_subpattern_once(box):
    with idsc.Client() as client:
        apart, shared = (
            client.search(rule_text=f"a=⿰?...木\nb=⿱?...{part}", statistics=True, limit=0)
            for part in "火木"
        )
    assert shared.statistics["memo_hits"] == apart.statistics["memo_hits"] + 1


def test_explain_shows_which_part_is_empty(box):
    assert box.output("--explain", "&⿰日?...山", stdin=SMALL).splitlines() == [
        "entries  inside  pattern",
        "      0       0  &  (all of)",
        "      1       1    ⿰",
        "      0       1      日",
        "      4       4      ?  (anything)",
        "      0       0    ...  (anywhere)",
        "      0       0      山",
    ]
    with idsc.Client() as client:
        lines = client.search("⿰日?", explain=True).items
    assert (lines[0]["part"], lines[0]["entries"]) == ("⿰", 667)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--define", "(f)=|木(f)", "(f)"], "without going down the subject"),
        (["--define", "(f)=...(g)", "--define", "(g)=!(f)", "?"], "without going down"),
        (["--define", ".f.=⿰$1$2", "?"], "no child 2"),
        (["--define", "wood=木", "?"], "is not FUNCTOR=PATTERN"),
        (["--define", "[and]=?", "?"], "built in"),
        (["--define", "(f)=⿰木", "?"], "needs two parts"),
        (["-X", "$1"], "only inside a definition"),
        (["-X", "--format={b}", "$a"], "none of"),
        (["--rules=/dev/stdin"], "line 2: there are two rules named a"),
        (["--rules=/dev/null"], "/dev/null: there are no rules"),
        (["--regex=ure", "/(\\\\p99)"], "property numbers from 1"),
    ],
)
def test_refusals(box, arguments, cause):
    assert cause in box.refusal("-d", *arguments, stdin="a=?\na=?")


def test_expansion_and_binding_come_under_limits(box):
    doubling = [f"--define=.f{n}.=|.f{n + 1}.⿰$1a.f{n + 1}.⿱$1a" for n in range(40)]
    assert "expand past the limit" in box.refusal("-d", *doubling, ".f0.b")
    leaves = "".join(f"⿰{chr(0x4E00 + n)}" for n in range(300)) + "a"
    assert "more ways than" in box.refusal("-X", "&...$a&...$b&...$c...$d", stdin=leaves)


@pytest.mark.parametrize(
    ("dialect", "expression", "expected"),
    [
        ("pcre", r"^\w+$", "abc A1"),
        ("pcre", r"\x{3042}", "あい"),
        ("pcre", r"^[\w-.]+@|\q\Q\y\E|x{,2}", "a@b.example"),
        ("unicode", r"^\w+$", "abc A1 あい Éa ٣"),
        ("unicode", "^[[:upper:]]", "A1 Éa"),
        ("ure", "^:alpha:+$", "abc あい Éa"),
        ("ure", "^[:digit::upper:]+$", "A1 ٣"),
        ("ure", r"^\p4,10+$", "A1 ٣"),
        ("ure", r"^\P2", "٣"),
        ("ure", r"\u3042|\xC9", "あい Éa"),
        ("ure", "^#url#$", "http://a.example/b"),
        ("ure", "^#email#$", "a@b.example"),
    ],
)
def test_dialects(box, dialect, expression, expected):
    words = ["abc", "A1", "あい", "Éa", "٣", "http://a.example/b", "a@b.example"]
    pattern = "/<{}>;".format(expression.replace("\\", "\\\\"))
    source = "".join(f"<{word}>;" for word in words)
    assert box.heads(f"--regex={dialect}", pattern, stdin=source) == expected.split()
