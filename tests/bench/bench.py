"""Measures the idsc installed beside this Python against an idsgrep binary."""

import argparse
import os
import tempfile
from pathlib import Path

import commands
import report
import service
from harness import Bench

GROUPS = {
    group.__name__: group
    for group in (
        commands.classes,
        commands.output,
        commands.fonts,
        commands.words,
        commands.streams,
        commands.first_use,
        commands.cold_start,
        commands.extended,
        commands.memory,
        service.socket,
        service.crowd,
        service.endurance,
        service.neighbours,
        service.growth,
        service.long_stream,
    )
}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("idsgrep", help="built with BuDDy and PCRE")
    parser.add_argument("--only", nargs="+", choices=GROUPS, default=GROUPS, metavar="GROUP",
                        help=", ".join(GROUPS))  # fmt: skip
    parser.add_argument("--queries", type=Path, help="lines of CLASS, tab, PATTERN; else generated")
    parser.add_argument("--font", type=os.path.abspath, help="ipag.ttf, for the rows with fonts")
    for name in ("edict", "chise", "kanjivg"):
        parser.add_argument(f"--{name}", help=f"a source for `idsd dict convert {name}`")
    parser.add_argument("--thin", type=int, default=1, metavar="N", help="run every Nth query")
    parser.add_argument("--chart", type=Path, default=Path("benchmark.svg"), metavar="FILE")
    options = parser.parse_args()
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(options, Path(folder))
        print(report.HEADER)
        try:
            for name in options.only:
                for row in GROUPS[name](bench):
                    rows.append(row)
                    print(report.line(row), flush=True)
        finally:
            bench.stop_daemon()
    options.chart.write_text(report.chart(rows), encoding="utf-8")
    print(f"\n{sum(row.is_met for row in rows)} of {len(rows)} targets met; chart: {options.chart}")


if __name__ == "__main__":
    main()
