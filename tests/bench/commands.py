"""Whole processes beside IDSgrep."""

import shutil
import subprocess
import sys
import time
from statistics import median

from harness import CLASS_SIZES, faster, megabytes, under, within

# About as common as each other, so that distinct queries are alike in size.
COMPONENTS = "田日木月土大火女艹亻氵"
WORDS = ["thigh", "femoral", "kidney", "glacier", "violin", "lantern", "comet", "harbor"]
EXTENDED_EXAMPLES = {
    "`-X '⿱$a⿰$a$a'`": ["-X", "⿱$a⿰$a$a"],
    "`--format '{head} {a}'`": ["-X", "--format={head} {a}", "⿰氵$a"],
    "`[beside]日月`": ["--define", "[beside]=*⿰$1$2", "[beside]日月"],
    "recursive `(wood)`": ["--define", "(wood)=|木|⿰(wood)(wood)⿱(wood)(wood)", "(wood)"],
}


def classes(bench):
    for pattern in ("⿰〇?", "...〇", "@⿰⿰?〇?", "@⿱⿱?〇?", "&⿰??...一"):
        bench.timed([bench.idsc, "-dcjkvi", pattern])
    their_total = 0
    answers = {}
    for name in CLASS_SIZES:
        ours, theirs, empty = [], [], []
        for pattern in [pattern for kind, pattern in bench.queries if kind == name]:
            their_time, answers[pattern] = bench.timed([bench.idsgrep, "-dcjkvi", pattern])
            our_time, output = bench.timed([bench.idsc, "-dcjkvi", pattern])
            if output != answers[pattern]:
                sys.exit(f"the outputs differ for {pattern}")
            ours.append(our_time)
            theirs.append(their_time)
            empty.append(bench.timed([shutil.which("true")])[0])
        their_total += sum(theirs)
        is_selective = name in ("literal", "layout")
        if ours:
            yield faster(f"{name} queries", median(ours), median(theirs), 4 if is_selective else 60)
        if ours and is_selective:
            yield within(f"{name} queries", median(ours), median(empty), "empty process", 2.2)

    patterns = bench.folder / "patterns"
    patterns.write_text("".join(f"{pattern}\n" for pattern in answers), encoding="utf-8")
    runs = [bench.timed([bench.idsc, "-dcjkvi", f"--batch={patterns}"]) for _ in range(5)]
    if runs[0][1] != b"".join(answer + b"\f\n" for answer in answers.values()):
        sys.exit("the batch's output differs")
    work = f"all {len(answers):,} in one `--batch`"
    yield faster(work, median(seconds for seconds, _ in runs), their_total, 300)


def output(bench):
    everything = [["-dcjkvi", "?"]] * 21  # it has one spelling; the daemon keeps no answers
    yield bench.versus("`'?'`, everything printed", everything, 20)
    cooked = [["-dcjkvi", "-c", "cooked", f"...{each}"] for each in COMPONENTS]
    yield bench.versus("`-c cooked '...日'`", cooked, 8)


def fonts(bench):
    if font := bench.options.font:
        missing = [["-dcjkvi", "-f", font, f"&!#1...{each}"] for each in COMPONENTS]
        yield bench.versus("`-f ipag.ttf '&!#1...日'`", missing, 40)
        # Spellings of #1: any further operator would make IDSgrep several times slower.
        listed = [["-U", "-f", font, f"#<{1:0{digits}}>;"] for digits in range(1, 12)]
        yield bench.versus("`-U -f ipag.ttf '#1'`", listed, 10)


def _convert(bench, name, format, source):
    path = bench.dictionaries / f"{name}.eids"
    if not path.exists():
        command = [bench.idsd, "dict", "convert", format, source, "-q", "-o", path]
        subprocess.run(command, check=True, capture_output=True)
        bench.index(path)


def words(bench):
    if bench.options.edict:
        _convert(bench, "edict", "edict", bench.options.edict)
        searches = [["-dedict", f".../({word})"] for word in WORDS]
        yield bench.versus("`'.../(femoral)'` on EDICT", searches, 10)


def streams(bench):
    def piped(command):
        return bench.piped(command, bench.cjkvi)

    layouts = [[f"⿰{each}?"] for each in COMPONENTS]
    yield bench.versus("5 MB on standard input, `'⿰日?'`", layouts, 2, piped)
    anywhere = [[f"...{each}"] for each in COMPONENTS]
    yield bench.versus("5 MB on standard input, `'...日'`", anywhere, 2, piped)
    yield bench.versus("`-G` on those 5 MB", [["-G"]] * 10, 2, piped)


def first_use(bench):
    def copy(number):
        path = bench.folder / f"copy{number}.eids"
        shutil.copyfile(bench.cjkvi, path)
        shutil.copyfile(bench.cjkvi.with_suffix(".bvec"), path.with_suffix(".bvec"))
        return str(path)

    bench.timed([bench.idsc, "--statistics", "〇", copy("")])
    for name in ("literal", "layout", "anywhere"):
        patterns = [pattern for kind, pattern in bench.queries if kind == name][:20]
        ours, theirs = bench.race([p, copy(f"{name}{n}")] for n, p in enumerate(patterns))
        yield faster(f"first {name} query on an indexed file", median(ours), median(theirs), 1)
        for path in bench.folder.glob("copy*"):
            path.unlink()


def cold_start(bench):
    ours, imports = [], []
    for each in COMPONENTS[: bench.scaled(9)]:
        bench.stop_daemon()
        imports.append(bench.timed([sys.executable, "-c", "import trio, numpy"])[0])
        ours.append(bench.timed([bench.idsc, "-dcjkvi", f"⿰{each}?"])[0])
    yield within("first query, no daemon", median(ours), median(imports), "import trio, numpy", 2)


def memory(bench):
    def resident_after_all_queries(dictionaries):
        patterns = bench.folder / "patterns"
        lines = [pattern for _, pattern in bench.queries] + [".../(femoral)"]
        patterns.write_text("\n".join(lines), encoding="utf-8")
        bench.timed([bench.idsc, dictionaries, "--count", f"--batch={patterns}"])
        time.sleep(1)
        return bench.status()["memory"]

    bench.stop_daemon()
    yield under("memory with cjkvi-j", resident_after_all_queries("-dcjkvi"), 120e6, megabytes)
    sources = {name: getattr(bench.options, name) for name in ("chise", "kanjivg", "edict")}
    if all(sources.values()):
        for name, source in sources.items():
            _convert(bench, name, name, source)
        resident = resident_after_all_queries("-d")
        yield under("memory with CHISE, KanjiVG and EDICT too", resident, 400e6, megabytes)


def extended(bench):
    theirs = median(bench.timed([bench.idsgrep, "-dcjkvi", "...日"])[0] for _ in range(5))
    for work, arguments in EXTENDED_EXAMPLES.items():
        ours = median(bench.timed([bench.idsc, "-dcjkvi", *arguments])[0] for _ in range(9))
        yield within(work, ours, theirs, "IDSgrep's `'...日'`", 1)
