"""Makes the bundled data and the manual while the package builds: build.py EXTENSION FOLDER."""

import importlib.util
import lzma
import sys
from pathlib import Path

import unihan
from inputs import checked_path

_LICENCE = "Like its source, it is under the GNU General Public License, version 2 or later."


def _use_uninstalled_engine(extension: str) -> None:
    spec = importlib.util.spec_from_file_location("eids._native", extension)
    assert spec
    sys.modules[spec.name] = importlib.util.module_from_spec(spec)
    project = Path(__file__).parents[1]
    sys.path[:0] = str(project / "engine"), str(project)


def _write_dictionary(folder: Path) -> None:
    from eids._convert import convert
    from eids._index import build_index

    source = checked_path("ids.txt")
    text = "".join(convert("cjkvi", [source], style="j"))
    dictionary = text.replace("〗;", f"\n  {_LICENCE}〗;", 1).encode()
    (folder / "dicts").mkdir(parents=True, exist_ok=True)
    (folder / "dicts/cjkvi-j.eids").write_bytes(dictionary)
    (folder / "dicts/cjkvi-j.bvec").write_bytes(build_index(dictionary))
    (folder / "ids.txt.xz").write_bytes(lzma.compress(source.read_bytes()))


def main(extension: str, output: str) -> None:
    _use_uninstalled_engine(extension)
    from idsd import manual

    manual.write_all(Path(output, "share"))
    folder = Path(output, "bundled")
    _write_dictionary(folder)
    fields = unihan.read_unihan()
    (folder / "variants.txt").write_text(unihan.variants(fields), encoding="utf-8")
    (folder / "ranks.bin").write_bytes(unihan.ranks(fields))


if __name__ == "__main__":
    main(*sys.argv[1:])
