"""Makes the bundled data and the manual while the package builds: build.py EXTENSION FOLDER."""

import gc
import importlib.util
import lzma
import sys
from pathlib import Path
from typing import Any

from inputs import checked_path

_LICENCE = "Like its source, it is under the GNU General Public License, version 2 or later."


def _use_uninstalled_engine(extension: str, data: Path) -> None:
    spec = importlib.util.spec_from_file_location("eids._native", extension)
    assert spec
    sys.modules[spec.name] = module = importlib.util.module_from_spec(spec)
    module.__file__ = str(data.with_name(Path(extension).name))  # the engine looks beside this
    project = Path(__file__).parents[1]
    sys.path[:0] = str(project / "engine"), str(project)


def _write_image(path: Path, arrays: dict[str, Any]) -> None:
    from eids._forest import packed

    with path.open("wb") as file:
        file.writelines(packed(arrays))


def _write_cjkvi(folder: Path) -> None:
    from eids._convert import Options, Report, build_index, convert
    from eids._forest import forest_arrays, read_forest

    source = checked_path("ids.txt")
    text = "".join(convert("cjkvi", [source], Options(style="j"), Report()))
    dictionary = text.replace("〗;", f"\n  {_LICENCE}〗;", 1).encode()
    (folder / "dicts/cjkvi-j.eids").write_bytes(dictionary)
    (folder / "dicts/cjkvi-j.bvec").write_bytes(build_index(dictionary))
    (folder / "ids.txt.xz").write_bytes(lzma.compress(source.read_bytes(), preset=2))
    _write_image(folder / "cjkvi-j.image", forest_arrays(read_forest(dictionary).forest))


def main(extension: str, output: str) -> None:
    gc.disable()  # millions of small objects, and no cycles
    folder = Path(output, "data")
    (folder / "dicts").mkdir(parents=True, exist_ok=True)
    _use_uninstalled_engine(extension, folder)
    import han
    import lookup
    import unihan
    from eids._forest import forest_arrays
    from idsd import manual

    manual.write_all(Path(output, "share"))
    _write_image(folder / "characters.image", unihan.arrays())
    _write_cjkvi(folder)
    forest = han.forest()
    _write_image(folder / "han.image", forest_arrays(forest) | lookup.arrays(forest))


if __name__ == "__main__":
    main(*sys.argv[1:])
