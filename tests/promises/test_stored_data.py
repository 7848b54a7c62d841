"""What users stored with a release opens whole. `release-1` was written by commit 0ebc0c4."""

import shutil
from pathlib import Path

import pytest

import eids

STORED = Path(__file__).with_name("release-1")
HEADS = ["吉", "字", "杏", "桔", "𠮷"]


@pytest.fixture
def folder(box):
    folder = box.path / "data/idsd/dicts"
    folder.mkdir(parents=True)
    for path in [*STORED.glob("*.eids"), *STORED.glob("*.bvec")]:  # an index is the newer
        shutil.copyfile(path, folder / path.name)
    return folder


def test_dictionary_folder_is_listed_and_searched(box, folder):
    listed = [line.split()[:4] for line in box.idsd("dict", "list").stdout.decode().splitlines()]
    assert ["mine", "5", "entries", "user"] in listed
    assert ["words", "1", "entries", "user"] in listed
    assert box.heads("-dmine", "?") == HEADS
    assert box.heads("-dwords", "...士") == ["桔子"]
    assert box.output("-dmine", "?") == (folder / "mine.eids").read_text("utf-8")
    assert {path.name: path.read_bytes() for path in folder.iterdir()} == {
        path.name: path.read_bytes() for path in STORED.iterdir()
    }


@pytest.mark.parametrize("name", ["mine", "words"])
def test_index_is_accepted_and_written_alike(box, folder, name):
    dictionary = folder / f"{name}.eids"
    assert box.idsc("--bitvec-debug", "...木", dictionary).returncode == 0
    assert box.idsc("-G", dictionary).stdout == (STORED / f"{name}.bvec").read_bytes()


def test_library_reads_it():
    assert [entry.head for entry in eids.load(STORED / "mine.eids")] == HEADS
