from dataclasses import dataclass

import pytest

import eids
from eids._convert import Options, Report, convert


@dataclass
class Converted:
    text: str
    report: Report
    dictionary: eids.Dictionary

    @property
    def entries(self):
        return [entry.text for entry in self.dictionary]

    @property
    def skipped(self):
        return {p.place.line: p.cause for p in self.report.problems if p.skipped}

    @property
    def notes(self):
        return {p.place.line: p.cause for p in self.report.problems if not p.skipped}

    def heads(self, pattern):
        return [entry.head for entry in self.dictionary.search(pattern)]


@pytest.fixture
def converted(tmp_path_factory):
    """Convert sources given as text, bytes or paths, and load the result."""

    def run(format, *sources, decompose=None, **options):
        options["decompose"] = lambda format: decompose
        folder = tmp_path_factory.mktemp("converted")
        paths = []
        for number, source in enumerate(sources):
            if isinstance(source, str | bytes):
                path = folder / f"source{number}.txt"
                path.write_bytes(source.encode() if isinstance(source, str) else source)
                source = path
            paths.append(source)
        report = Report()
        text = "".join(convert(format, paths, Options(**options), report))
        (folder / "out.eids").write_bytes(text.encode())
        return Converted(text, report, eids.load(folder / "out.eids"))

    return run
