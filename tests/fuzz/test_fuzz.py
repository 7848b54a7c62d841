"""A short seeded run of each fuzz target under ASan and UBSan. Finds join the samples."""

import os
import subprocess
from pathlib import Path

import msgpack
import pytest

from frames import frame

HERE = Path(__file__).parent
RUNS = 1000 * int(os.environ.get("EXAMPLES", "150"))
TEXTS = [
    "〖notice〗;\n【明】⿰日月\n<林>[lr]木木 ⿲a（b）｟c｠",
    r"\x41\X3042\x{2000B}\x{110000}\x{}\cA\c\n\\ <\>>; (\)) ...$a $<b>;",
    "{tcb}〔a〕bcd〘e〙fgh・i・:j:〚k〛lm［n］⿾o⿼p㇯qr",
    r"⿰<林>⿰木木<林>⿰木木 !!<林>⿰木木 !<a>!\c !<a>!\cA",
    "!" * 40 + "a" + "".join(f"<{number:03}>(f{number})" for number in range(70)),
]
SAMPLES = {
    "reader": [
        *(bytes([flags]) + text.encode() for flags in (1, 7, 24, 226) for text in TEXTS),
        b"\x01\xe2\xbf\xff<\xc0\x80\xed\xa0\x80\xf4\x90\x80\x80>;\xf0\x9f",
    ],
    "wire": [
        frame(id=1, out=b"x" * 70_000)[:40],
        frame(id=1, out=b"hits", err="message", exit=1),
        frame(id=None, error={"code": "busy", "message": "m", "more": {"a": [1, -1, 1.5]}}),
        frame(id=2**40, ask=300, open=b"p" * 300, optional=True, read=70_000, stream=1, close=1),
        frame(a=[msgpack.ExtType(1, bytes(size)) for size in (1, 2, 3, 16, 300)], b=[[]] * 20),
    ],
}


@pytest.mark.parametrize("target", SAMPLES)
def test_fuzz(tmp_path, target):
    program = tmp_path / target
    flags = ["-O1", "-g", "-Wall", "-Wextra", "-Werror", "-fsanitize=address,undefined"]
    sources = [HERE / "driver.c", HERE / f"{target}.c"]
    subprocess.run(["cc", *flags, "-fno-sanitize-recover=all", *sources, "-o", program], check=True)
    paths = [tmp_path / f"sample{number}" for number in range(len(SAMPLES[target]))]
    for path, sample in zip(paths, SAMPLES[target], strict=True):
        path.write_bytes(sample)
    done = subprocess.run([program, str(RUNS), *paths], capture_output=True, text=True)
    assert (done.stderr, done.stdout) == ("", f"{RUNS} runs\n")
