import bz2
import gzip
import lzma
import shutil
from pathlib import Path

import pytest

from eids._convert import ConversionError

TABLE = "U+660E\t明\t⿰日月\n".encode()
COMPRESSORS = [gzip.compress, bz2.compress, lzma.compress]


@pytest.fixture
def checkout(tmp_path):
    folder = tmp_path / "checkout"
    (folder / "more").mkdir(parents=True)
    (folder / "IDS-A.txt").write_bytes(TABLE)
    (folder / "more" / "IDS-B.txt.gz").write_bytes(gzip.compress("林\t⿰木木\n".encode()))
    (folder / "README").write_text("字\t⿱宀子\n", encoding="utf-8")
    (folder / ".hidden").write_bytes(b"\0\xff")
    return folder


@pytest.mark.parametrize("compress", COMPRESSORS)
def test_compression_is_known_by_content(converted, compress):
    assert converted("cjkvi", compress(TABLE)).entries == ["【明】⿰日月"]


@pytest.mark.parametrize("compress", COMPRESSORS)
def test_truncated_download_is_an_error(converted, compress):
    with pytest.raises(ConversionError, match=r"source0\.txt: cannot be unpacked"):
        converted("cjkvi", compress(TABLE)[:-5])


def test_folder_stands_for_its_visible_files(converted, checkout):
    assert [entry.head for entry in converted("cjkvi", checkout).dictionary] == ["字", "明", "林"]


@pytest.mark.parametrize("archive", [None, "zip", "tar", "gztar", "xztar"])
def test_only_the_database_is_read_from_a_checkout(converted, checkout, tmp_path, archive):
    source = checkout
    if archive:
        source = tmp_path / shutil.make_archive(tmp_path / "packed", archive, checkout)
    assert converted("chise", source).entries == ["【明】⿰日月", "【林】⿰木木"]


def test_missing_file_and_empty_folder(converted, tmp_path):
    with pytest.raises(ConversionError, match="absent: No such file"):
        converted("cjkvi", tmp_path / "absent")
    with pytest.raises(ConversionError, match="no files"):
        converted("cjkvi", tmp_path)


def test_spreadsheet_is_refused_with_advice(converted, checkout, tmp_path):
    (checkout / "[Content_Types].xml").touch()
    with pytest.raises(ConversionError, match="save it as CSV"):
        converted("cjkvi", tmp_path / shutil.make_archive(tmp_path / "sheet", "zip", checkout))


@pytest.mark.parametrize("pack", [*COMPRESSORS, "zip", "gztar", None])
def test_unpacking_and_devices_have_a_limit(converted, monkeypatch, checkout, tmp_path, pack):
    monkeypatch.setattr("eids._convert.files.MAX_UNPACKED_BYTES", 2 << 20)
    large = TABLE * 200_000
    (checkout / "large.txt").write_bytes(large)
    if isinstance(pack, str):
        source = tmp_path / shutil.make_archive(tmp_path / "packed", pack, checkout)
    else:
        source = pack(large) if pack else Path("/dev/zero")
    with pytest.raises(ConversionError, match="limit of 2 MiB"):
        converted("cjkvi", source)


@pytest.mark.parametrize("archive", [None, "zip"])
def test_auto_finds_the_database_among_other_files(converted, checkout, tmp_path, archive):
    (checkout / "README").write_text("These are some tables.\n")
    (checkout / "logo.png").write_bytes(bytes(range(256)))
    source = checkout
    if archive:
        source = tmp_path / shutil.make_archive(tmp_path / "packed", archive, checkout)
    result = converted("auto", source, components="own")
    assert (result.entries, result.skipped) == (["【明】⿰日月", "【林】⿰木木"], {})
