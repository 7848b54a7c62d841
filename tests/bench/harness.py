"""What the benchmark's rows share: a scratch folder, a daemon, and the timing of processes."""

import os
import random
import shutil
import statistics
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

import eids
import idsc
from eids._forest import DATA_FOLDER

CLASS_SIZES = {"literal": 200, "layout": 400, "anywhere": 500, "associative": 60, "negation": 40}


@dataclass
class Row:
    """`ratio` is how many times faster than IDSgrep, for the chart."""

    work: str
    ours: str
    reference: str
    result: str
    target: str
    is_met: bool
    ratio: float | None = None


def duration(seconds):
    if seconds >= 1:
        return f"{seconds:.2f} s"
    return f"{seconds * 1e3:.3g} ms" if seconds >= 1e-3 else f"{seconds * 1e6:.0f} µs"


def percentile(samples, share):
    return sorted(samples)[min(len(samples) - 1, int(len(samples) * share))]


def faster(work, ours, theirs, wanted):
    ratio = theirs / ours
    target = f"{wanted}× faster" if wanted > 1 else "no slower"
    result = f"{ratio:.3g}× faster"
    return Row(work, duration(ours), duration(theirs), result, target, ratio >= wanted, ratio)


def within(work, ours, reference, name, most, show=duration):
    ratio = ours / reference
    shown = f"{show(reference)} ({name})"
    return Row(work, show(ours), shown, f"{ratio:.2f}×", f"within {most}×", ratio <= most)


def under(work, value, most, show=duration):
    return Row(work, show(value), "", "", f"under {show(most)}", value < most)


def megabytes(size):
    return f"{size / 1e6:.0f} MB"


def generated_queries(dictionary):
    """Distinct queries of each class, from the dictionary's own structures."""
    chance = random.Random(1)
    entries = [entry for entry in eids.load(dictionary) if entry.head <= "\uffff"]
    trees = [entry.tree for entry in chance.sample(entries, 6000)]
    pairs = [(t.functor, *(c.head for c in t.children)) for t in trees if len(t.children) == 2]
    pairs = [pair for pair in pairs if all(len(each or "") == 1 for each in pair)]
    made = {
        "literal": [tree.head for tree in trees],
        "layout": [chance.choice([f"{f}{a}?", f"{f}?{b}", f"*{f}{a}{b}"]) for f, a, b in pairs],
        "anywhere": [chance.choice([f"...{b}", f"&...{a}...{b}"]) for _, a, b in pairs],
        "associative": [f"@{f}{f}?{b}?" for f, _, b in pairs],
        "negation": [f"&{f}{a}?!...{b}" for f, a, b in pairs],
    }
    return [(c, q) for c, size in CLASS_SIZES.items() for q in list(dict.fromkeys(made[c]))[:size]]


class Bench:
    def __init__(self, options, folder):
        self.options = options
        self.folder = folder
        self.idsc = str(Path(sys.executable).with_name("idsc"))
        self.idsd = str(Path(sys.executable).with_name("idsd"))
        self.idsgrep = os.path.abspath(options.idsgrep)
        self.dictionaries = folder / "dicts"
        self.dictionaries.mkdir()
        os.environ.update(IDSGREP_DICTDIR=str(self.dictionaries), IDSD_SOCKET=f"{folder}/socket")
        self._environment = dict(os.environb)
        self._piece = bytearray(256 << 20)  # the batch prints 67 MB
        self.cjkvi = self.dictionaries / "cjkvi-j.eids"
        shutil.copyfile(Path(DATA_FOLDER, "dicts", self.cjkvi.name), self.cjkvi)
        self.index(self.cjkvi)
        if options.queries:
            lines = options.queries.read_text(encoding="utf-8").splitlines()
            self.queries = [tuple(line.split("\t")) for line in lines]
        else:
            self.queries = generated_queries(self.cjkvi)
        self.queries = self.queries[:: options.thin]

    def scaled(self, count):
        return max(2, count // self.options.thin)

    def index(self, dictionary):
        with dictionary.with_suffix(".bvec").open("wb") as index:
            subprocess.run([self.idsgrep, "-G", dictionary], stdout=index, check=True)

    def stop_daemon(self):
        subprocess.run([self.idsd, "stop"], capture_output=True, check=True)

    def status(self):
        with idsc.Client() as client:
            return client.status()

    def timed(self, command, stdin=None):
        """The seconds from spawning to exit, and the output, read through a pipe."""
        reading, writing = os.pipe()
        actions = [(os.POSIX_SPAWN_DUP2, writing, 1)]
        if stdin is not None:
            actions.append((os.POSIX_SPAWN_DUP2, stdin.fileno(), 0))
        space, size = memoryview(self._piece), 0
        began = time.perf_counter()
        process = os.posix_spawn(command[0], command, self._environment, file_actions=actions)
        os.close(writing)
        while count := os.readv(reading, [space[size:]]):
            size += count
        status = os.waitpid(process, 0)[1]
        seconds = time.perf_counter() - began
        os.close(reading)
        if status:
            sys.exit(f"{command} ended with status {status}")
        return seconds, bytes(space[:size])

    def piped(self, command, path):
        with subprocess.Popen(["cat", path], stdout=subprocess.PIPE) as source:
            return self.timed(command, source.stdout)

    def race(self, argument_lists, run=None):
        """Alternates the two commands and compares their outputs. Gives both lists of times."""
        run = run or self.timed
        ours, theirs = [], []
        for arguments in argument_lists:
            their_time, expected = run([self.idsgrep, *arguments])
            our_time, output = run([self.idsc, *arguments])
            if output != expected:
                sys.exit(f"the outputs differ for {arguments}")
            ours.append(our_time)
            theirs.append(their_time)
        return ours, theirs

    def versus(self, work, argument_lists, wanted, run=None):
        """The first arguments only warm the daemon."""
        for _ in range(2):
            (run or self.timed)([self.idsc, *argument_lists[0]])
        ours, theirs = self.race(argument_lists[1:], run)
        return faster(work, statistics.median(ours), statistics.median(theirs), wanted)
