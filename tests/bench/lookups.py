"""`--find`, on the socket and in batches, beside the other install and the fastest peer."""

import itertools
import shutil
import subprocess
import sys
from contextlib import suppress
from pathlib import Path
from statistics import median

import idsc
from hard_lookups import KNOWN, hardest
from harness import seconds_of
from rows import megabytes, percentile, than_beside, under, within
from service import part_lists

PEER = "部件檢索"
_TURN = 100  # queries, after which the other install has its turn
_OF_EACH_SET = 300
_TIMES = 3  # of which one run takes the median, for what is timed as a whole


def _typed(bench, paths, most=_OF_EACH_SET):
    """An even sample of each set."""
    texts = []
    for path in paths:
        lines = path.read_text("utf-8").splitlines()
        texts += [line.split("\t")[1] for line in lines[:: -(-len(lines) // most)]]
    return texts[:: bench.options.thin]


def _is_answered(client, text):
    with suppress(idsc.Error):
        return bool(client.search(find=text, limit=10))


def _on_the_socket(bench, texts):
    """The texts that no install refuses, each install's times for them, and the median ping."""
    clients = [bench.client(install) for install in bench.installs()]
    for client in clients:  # which also warms them
        texts = [text for text in texts if _is_answered(client, text)]
    times, pings = [[] for _ in clients], []
    for start in range(0, len(texts), _TURN):
        for client, own in zip(clients, times, strict=True):
            own += [
                seconds_of(client.search, find=t, limit=10) for t in texts[start : start + _TURN]
            ]
        pings.append(seconds_of(clients[0].ping))
    for client in clients:
        client.close()
    return texts, times[0], times[1] if bench.beside else None, median(pings)


def _in_turns(bench, measure):
    """The medians for this install, and for the other or else None."""
    ours, others = zip(*(bench.for_both(measure) for _ in range(_TIMES)), strict=True)
    return median(ours), bench.beside and median(others)


def _a_line(bench, texts, *options):
    command = [f"--batch={bench.pattern_file(texts)}", "--find", *options]
    return _in_turns(bench, lambda each: bench.timed([each, *command], quiet=True)[0] / len(texts))


def lookups(bench):
    """Without sets of what people type, lists of parts from the dictionary stand in."""
    options = bench.options
    names = _typed(bench, options.readings) or ["mu'lin", "shui'xiang", "bao'nv"]
    descriptions = _typed(bench, options.descriptions) or ["⿲氵木目", "⿱艹⿰氵各"]
    texts = [*(_typed(bench, options.lookups) or part_lists(bench)), *descriptions, *names]
    bench.stop_daemon()
    texts, ours, other, ping = _on_the_socket(bench, texts)
    yield than_beside("`find`, 10 records: median", median(ours), other and median(other), 1.4)
    yield within("`find`, 10 records: median, in pings", median(ours), ping, "ping", None)
    slowest = [times and percentile(times, 0.99) for times in (ours, other)]
    yield than_beside("`find`, 10 records: 99th percentile", *slowest, 1.5)
    yield than_beside("`--batch --find -m10`, a line", *_a_line(bench, texts, "-m10"), 1.8)
    checking = _a_line(bench, descriptions, "--fit=same")
    yield than_beside("`--batch --find --fit=same`, a description", *checking, None)

    def memory(install):
        with bench.client(install) as client:
            return client.status()["memory"]

    used, beside = bench.for_both(memory)
    yield under("resident memory with `--han`", used, 200e6, megabytes, beside)
    with idsc.Client() as client:
        prefixes = dict.fromkeys(t[:end] for t in names for end in range(1, len(t) + 1))
        times = [seconds_of(client.search, find=prefix) for prefix in prefixes]
    yield under("`find` at each key of pinyin: median", median(times), None)
    yield under("`find` at each key of pinyin: 99th percentile", percentile(times, 0.99), 0.01)


def component_search(bench):
    """On all of the first set. The peer runs in its own process, and pays for no socket."""
    if not (folder := bench.options.component_search) or not bench.options.lookups:
        return
    texts, ours, _, _ = _on_the_socket(bench, _typed(bench, bench.options.lookups[:1], sys.maxsize))
    command = ["node", Path(__file__).with_name("component_search.mjs"), folder]
    passes, lines = [], []
    for _ in range(_TIMES):  # in turns, since the machine's speed drifts
        printed = subprocess.check_output(command, input="\n".join(texts), encoding="utf-8")
        passes.append([float(line.split("\t")[0]) for line in printed.splitlines()])
        lines.append(_a_line(bench, texts, "--heads", "-m10"))
    theirs = list(map(median, zip(*passes, strict=True)))
    for name, measure in (("median", median), ("99th percentile", lambda t: percentile(t, 0.99))):
        yield within(f"`find` by parts: {name}", measure(ours), measure(theirs), PEER, None)
    each, beside = median(own for own, _ in lines), bench.beside and median(b for _, b in lines)
    work = "`--batch --find --heads -m10` by parts, a line"
    yield within(work, each, median(theirs), f"{PEER}'s median", 1, beside=beside)
    yield within(f"{work}, to the mean", each, sum(theirs) / len(theirs), f"{PEER}'s mean", None)


_copies = itertools.count()


def first_lookup(bench):
    """In a file that no daemon has seen, by a daemon that has looked up before."""

    def measure(install):
        path = bench.folder / "mine.eids"
        shutil.copyfile(bench.cjkvi, path)
        with path.open("a") as file:
            file.write(f"({next(_copies)})\n")
        bench.timed([install, "--find=氵木"])
        return bench.timed([install, "--find=氵木", path])[0]

    ours, other = _in_turns(bench, measure)
    yield under("the first lookup in a dictionary of 5 MB", ours, 0.25, beside=other)


def hard_lookups(bench):
    """For the first 20 hits or a refusal. The other install is left out, since it has no bound."""
    with idsc.Client() as client:

        def seconds(text):
            return seconds_of(_try_to_find, client, text)

        for text in ("木口", "mu'kou", "[木*口]"):
            seconds(text)
        slowest = [text for _, text in hardest(seconds, bench.scaled(100))[:_TIMES]]
        again = {text: median(map(seconds, [text] * _TIMES)) for text in (*KNOWN, *slowest)}
    print("the slowest lookup:", max(again, key=again.get), file=sys.stderr)
    yield under("the slowest lookup that a seeded search finds", max(again.values()), 0.5)
    for text, work in KNOWN.items():
        yield under(f"a lookup by {work}", again[text], 0.5)


def _try_to_find(client, text):
    try:
        client.search(find=text)
    except idsc.Error as error:
        if error.code not in ("limit", "syntax"):
            raise
