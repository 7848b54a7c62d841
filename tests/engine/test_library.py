"""The library answers as the daemon does, through the same code."""

import sys

import pytest

import eids
import idsc
from eids._limits import Meter
from samples import font, saved

SEARCHES = [
    {"parts": "水木", "variants": True, "sort": "common", "limit": 7, "offset": 2},
    {"pattern": "⿰$a$a", "extended": True, "strokes": (4, 8)},
    {"pattern": "[beside]日月", "define": ["[beside]=*⿰$1$2"], "cooking": "ascii"},
    {"rule_text": "left = ⿰日$a\nany = ...晶", "first_rule": True, "max_count": 40},
    {"pattern": "/<[明林]>;", "regex": "unicode"},
]


@pytest.fixture(scope="module")
def cjkvi():
    return eids.bundled()


@pytest.mark.parametrize("options", SEARCHES)
def test_entries_are_the_daemons_records(box, cjkvi, options):
    with idsc.Client() as client:
        records = client.search(output="records", **options).items
    assert records
    assert [(e.head, e.text, e.rule, e.bindings) for e in cjkvi.search(**options)] == [
        (r["head"], r["entry"], r.get("rule"), r.get("bindings", {})) for r in records
    ]


def test_other_outputs(cjkvi):
    assert cjkvi.search("⿰日?", output="count") == 667
    assert cjkvi.search(eids.parse("⿰日月"), output="heads") == ["明"]
    assert cjkvi.search("&湘⿰氵$a", extended=True, format="{head} {a}") == ["湘 相"]
    assert cjkvi.search("⿰日?", explain=True)[0]["entries"] == 667


def test_fonts_and_rule_files_are_read_anew(box, cjkvi):
    for character in "明林":
        fonts = [box.write("a.ttf", saved(font(character)))]
        assert cjkvi.search("#1", fonts=fonts, output="heads") == [character]
        [entry] = cjkvi.search(rules=box.write("a.rules", f"it = {character}"))
        assert (entry.head, entry.rule) == (character, "it")


def test_bad_options_are_named(cjkvi):
    with pytest.raises(TypeError, match="sorted"):
        cjkvi.search("?", sorted=True)
    for options, cause in [
        ({"sort": "size"}, "sort takes"),
        ({"files": ["a"]}, "eids.load"),
        ({"fonts": ["/no/font"]}, "/no/font: No such file"),
        ({"parts": "木"}, "not both"),
    ]:
        with pytest.raises(eids.Error, match=cause):
            cjkvi.search("?", **options)
    with pytest.raises(eids.Error, match="cjkvi-j"):
        eids.bundled("other")


def test_needs_neither_trio_nor_a_daemon(cold):
    program = "import eids, sys; print(len(eids.bundled().search(parts='日月')) > 1, *sys.modules)"
    found, *modules = cold.run(sys.executable, "-c", program).stdout.decode().split()
    assert found == "True"
    assert {"trio", "idsd", "idsc"}.isdisjoint(modules)


class Interrupting(Meter):
    """Stops each attempt at its first check, then at its second, and so on until it ends."""

    class Stop(BaseException):
        pass

    checks_left = stops = 0

    def check(self):
        self.checks_left -= 1
        if not self.checks_left:
            raise self.Stop

    def expect(self, microseconds):
        self.check()

    def attempt(self, function, *arguments):
        yield from ()
        for self.checks_left in range(1, 1000):
            try:
                return function(*arguments)
            except self.Stop:
                self.stops += 1
        raise AssertionError


@pytest.mark.parametrize("options", SEARCHES[:4])
def test_work_that_is_stopped_anywhere_starts_again_cleanly(cjkvi, options):
    interrupted, meter = eids.bundled(), Interrupting()
    interrupted._host.meter, interrupted._host.attempt = meter, meter.attempt
    options = {"output": "records", **options}
    assert interrupted.search(**options) == cjkvi.search(**options)
    assert meter.stops >= 2
