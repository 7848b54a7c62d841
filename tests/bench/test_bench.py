"""The benchmark still runs. idsc stands in for IDSgrep, and no time is judged."""

import sys
from xml.etree import ElementTree

from boxes import IDSC, PROJECT

BENCH = PROJECT / "tests/bench/bench.py"


def test_table_and_chart(box):
    groups = ["classes", "extended", "socket", "lookups", "crowd", "endurance"]
    done = box.run(sys.executable, BENCH, IDSC, "--thin=200", "--runs=2", "--only", *groups)
    assert done.returncode == 0, done.stderr.decode()
    assert "| literal queries |" in done.stdout.decode()
    assert "| 2 clients at once" in done.stdout.decode()
    assert "literal queries" in ElementTree.parse(box.path / "benchmark.svg").getroot().itertext()


def test_different_output_stops_it(box):
    box.write("peer", f'#!/bin/sh\n{IDSC} "$@"; echo\n').chmod(0o755)
    done = box.run(sys.executable, BENCH, "peer", "--thin=200", "--only", "classes")
    assert done.returncode == 1
    assert b"the outputs differ" in done.stderr
