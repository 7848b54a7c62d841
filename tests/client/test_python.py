import sys

import pytest
import trio

import idsc
import idsc.aio
from samples import BACKTRACKING, BACKTRACKING_TEXT, font, saved


def test_blocking_client_starts_the_daemon_and_outlives_it(cold):
    with idsc.Client() as client:
        assert client.search("明") == idsc.Result(["【明】⿰日月"], 1)
        cold.kill_daemon()
        assert len(client.search("...木", output="heads").items) > 1000


def test_client_that_may_not_start_one(cold):
    with pytest.raises(idsc.Error) as caught:
        idsc.Client(start=False).ping()
    assert caught.value.code == "connection"


def test_error_has_code_and_position_and_spares_the_client(box):
    with idsc.Client() as client:
        with pytest.raises(idsc.Error, match="needs two parts") as caught:
            client.search("⿰日")
        assert (caught.value.code, caught.value.position) == ("syntax", 2)
        with pytest.raises(TypeError, match="limt"):
            client.search("?", limt=1)
        assert client.search("明", strokes=(7, 9), output="count").total == 1


async def test_both_clients_open_relative_paths_themselves(box, monkeypatch):
    box.write("d.eids", "明 林 ⿰")
    box.write("f.ttf", saved(font("林")))
    monkeypatch.chdir(box.path)
    options = {"files": ["d.eids"], "fonts": ["f.ttf"]}
    with idsc.Client() as client:
        result = client.search("#1", **options)
    assert result.items == ["林"]
    assert "ends inside a tree" in result.warnings[0]
    async with idsc.aio.connect() as client:
        assert await client.search("#1", **options) == result


async def test_trio_client_overlaps_calls_and_cancels_them(cold):
    slow = cold.write("slow.eids", BACKTRACKING_TEXT)
    found = {}

    async def look_up(character):
        found[character] = (await client.search(character, output="heads")).items

    async with idsc.aio.connect() as client:
        async with trio.open_nursery() as outer:
            outer.start_soon(lambda: client.search(BACKTRACKING, files=[slow]))
            async with trio.open_nursery() as nursery:
                for character in "明林森休海草字時語品淋沐":
                    nursery.start_soon(look_up, character)
            outer.cancel_scope.cancel()
        while (await client.status())["requests"]:
            await trio.sleep(0.01)
        cold.kill_daemon()
        await client.ping()
    assert len(found) == 12
    assert all(heads == [character] for character, heads in found.items())


async def test_trio_client_raises_plain_errors(box):
    with pytest.raises(idsc.Error, match="needs two parts"):
        async with idsc.aio.connect() as client:
            await client.search("⿰日")


def test_package_imports_neither_numpy_nor_the_engine(box):
    script = "import sys, idsc.aio; idsc.Client().search('明'); print(*sys.modules)"
    modules = set(box.run(sys.executable, "-c", script).stdout.decode().split())
    assert "idsc" in modules
    assert not modules & {"numpy", "eids", "idsd"}
