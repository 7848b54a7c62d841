"""Seeded lookups in a build of the extension with its asserts, under ASan and UBSan."""

import os
import subprocess
import sys
import sysconfig

from boxes import PROJECT

COUNT = int(os.environ.get("EXAMPLES", "150"))
LOOKUPS = """
import importlib.util, random, sys
import eids

spec = importlib.util.spec_from_file_location("eids._native", sys.argv[1])
sys.modules[spec.name] = eids._native = importlib.util.module_from_spec(spec)
eids._native.__file__ = sys.argv[2]  # the engine looks for its data beside this
chance = random.Random(1)
sources = [eids.bundled("han")] * 4 + [eids.load("table.eids")]
for _ in range(int(sys.argv[3])):
    a, b, c = parts = chance.choices("口日木氵十一丶丿丨人火月田女言艹宀相奇龜?", k=3)
    names = "'".join(chance.choices(["mu", "kou", "shui", "yi", "ren"], k=2))
    texts = [a, a + b, a + b + c, a * 3 + b * 2, f"⿰{a}⿱{b}{c}", f"[{a}*({b}+{c})]", names]
    options = {"max_count": chance.choice([1, 10, 40]), "region": chance.choice([None, "j"])}
    fit = chance.choice(["same", "contains", "near", "near"])
    source = chance.choice(sources)
    print(source.search(find=chance.choice(texts), fit=fit, output="count", **options))

from eids import _limits, _lookup, _match, _notation

def lookup(text):
    finder = _lookup.Finder(_notation.Typed(text).understand, 5, 2, _match.NO_NARROWING, ())
    return finder.searching(sources[0]._forest, _limits.UNMETERED)

together = _lookup.on_two_cores(map(lookup, texts * 9), _limits.UNMETERED)
found = [next(together).entries.tolist() for _ in texts * 2]
assert found == found[: len(texts)] * 2
together.close()  # with searches under way
"""
TABLE = (
    "<a>⿰<b>;木 <b>⿰<a>;口 <c>⿱⿰木口⿰日月 <d>.≡.<c>; <e>⿲氵木目 <f>㇯<e>;丶 <g>⿸厂⿱?日\n"
)


def test_each_stage_keeps_its_promise(tmp_path):
    from eids import _native

    flags = ["-O1", "-shared", "-fPIC", "-Wall", "-Wextra", "-Werror", "-fno-sanitize-recover=all"]
    flags += ["-fsanitize=address,undefined", f"-I{sysconfig.get_path('include')}"]
    sources = (PROJECT / "engine/eids/_c").rglob("*.c")
    subprocess.run(["cc", *flags, *sources, "-o", tmp_path / "checked.so"], check=True)
    (tmp_path / "table.eids").write_text(TABLE, "utf-8")
    runtime = subprocess.check_output(["cc", "-print-file-name=libasan.so"], text=True).strip()
    done = subprocess.run(
        [sys.executable, "-c", LOOKUPS, "./checked.so", _native.__file__, str(COUNT)],
        cwd=tmp_path,
        env={**os.environ, "LD_PRELOAD": runtime, "ASAN_OPTIONS": "detect_leaks=0"},
        capture_output=True,
        text=True,
    )
    assert (done.returncode, done.stderr) == (0, "")
    counts = list(map(int, done.stdout.split()))
    assert len(counts) == COUNT < sum(counts)
