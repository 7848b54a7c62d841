"""Past a limit, a refusal that names it; below it, memory in line with the job."""

import re
import sys
from pathlib import Path

import pytest


def peak_mib(process):
    return (
        int(re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{process.pid}/status").read_text())[1]) >> 10
    )


def test_many_rules_in_flat_memory(cold):
    daemon = cold.serve()
    cold.write("h.rules", "".join(f"r{number} = ?\n" for number in range(1000)))
    assert len(cold.heads("-d", "-m1", "--rules=h.rules")) == 1
    assert cold.output("-d", "--count", "--rules=h.rules") == f"{87_162_000}\n"
    assert cold.heads("-d", "-m1001", "--sort=common", "--rules=h.rules")[-1].startswith(":r0:")
    assert len(cold.heads("-d", "-m300000", "--rules=h.rules")) == 300_000
    assert peak_mib(daemon) < 200


@pytest.mark.parametrize("start", ["", "(*LIMIT_HEAP=90000000\\)"])
def test_regex_heap(box, start):
    message = box.refusal(f"/({start}^((a\\)|(b\\)\\)*$)", stdin=f"({'ab' * 1_500_000})")
    assert "128 MiB" in message


def test_regex_that_is_slow_from_every_start_leaves_the_daemons_process(box):
    from eids._pattern import pcre, regex

    pattern, text = "(?:(?=.*$).){100}[!?]", "a" * 4000
    inside = pcre.Searcher(regex._FROM_THE_START % pattern, False, jit=True)
    assert inside.verdicts([text], len(text)) == [None]
    found = box.heads("/｟" + pattern + "｠", stdin=f"<no>({text[:900]})<yes>({text[:200]}!)")
    assert found == ["yes"]


def test_long_text_is_searched_like_a_short_one(box):
    lines = f"<a>({'x' * 300}needle)<b>(needle{'x' * 300})<c>({'x' * 300})"
    for pattern, heads in {
        "needle": "ab",
        "^needle": "b",
        "e$|q": "a",
        "(?<=x)n": "a",
        "(?i)NE": "ab",
    }.items():
        assert box.heads(f"/｟{pattern}｠", stdin=lines) == list(heads)


def test_endless_line_of_a_batch(box):
    assert "line 1: the line does not end" in box.refusal("--batch=/dev/zero")


def test_pure_python_bdd_manager_frees_its_nodes(box):
    program = """if True:
        import sys
        sys.modules["dd.cudd"] = None
        import eids
        from eids._index import diagram_for, make_manager
        from eids._limits import UNMETERED
        from eids._pattern import Compiler
        sizes = []
        for code in range(0x4E00, 0x4E00 + 150):
            term = Compiler(UNMETERED).compile(eids.parse(f"&...{chr(code)}...{chr(code + 999)}"))
            assert diagram_for([term], UNMETERED).nodes
            sizes.append(len(make_manager()._manager))
        print(type(make_manager()._manager).__module__, max(sizes[75:]) < 2 * max(sizes[:20]))
    """
    assert box.run(sys.executable, "-c", program).stdout == b"dd.autoref True\n"
