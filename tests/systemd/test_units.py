import os
import shutil
import signal
import socket

import pytest

import eids
from boxes import IDSD, PATIENCE, eventually
from idsd.manage.units import install_units

pytestmark = pytest.mark.skipif(not shutil.which("systemd-analyze"), reason="needs systemd")


@pytest.mark.parametrize("scope", ["user", "system"])
def test_installed_units_verify(box, scope):
    folder = box.path / ".config/systemd/user"
    options = ["--system", f"--folder={folder}"] if scope == "system" else []
    assert box.idsd("install-units", *options).returncode == 0
    assert f'ExecStart="{IDSD}" serve' in (folder / "idsd.service").read_text()
    box.env["XDG_RUNTIME_DIR"] = str(box.path)
    done = box.run("systemd-analyze", f"--{scope}", "verify", "--man=no", *folder.iterdir())
    assert done.returncode == 0, done.stderr
    assert b"idsd" not in done.stderr


def test_activation_readiness_journal_and_sigterm(cold):
    with (
        socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as manager,
        (cold.path / "journal").open("w+") as journal,
    ):
        manager.bind(str(cold.path / "notify"))
        manager.settimeout(PATIENCE)
        stream = os.fstat(journal.fileno())
        daemon = cold.start(
            "systemd-socket-activate",
            f"--listen={cold.socket}",
            f"--setenv=NOTIFY_SOCKET={manager.getsockname()}",
            f"--setenv=JOURNAL_STREAM={stream.st_dev}:{stream.st_ino}",
            *(IDSD, "serve"),
            stderr=journal,
        )
        eventually(cold.has_daemon)
        assert cold.heads("-d", "明") == ["明"]
        assert cold.status()["pid"] == daemon.pid
        assert manager.recv(100) == b"READY=1"
        daemon.send_signal(signal.SIGTERM)
        assert manager.recv(100) == b"STOPPING=1"
        assert daemon.wait() == 0
        journal.seek(0)
        assert journal.read().endswith("\n<6>stopping: SIGTERM\n")
    assert os.path.exists(cold.socket)


@pytest.mark.parametrize("folder", ["/home/someone/.venv", "/root/.local"])
def test_system_units_refuse_an_install_that_they_would_hide(tmp_path, folder):
    with pytest.raises(eids.Error, match=f"cannot see {folder}"):
        install_units(f"{folder}/bin/idsd", "system", tmp_path / "units")
    assert not (tmp_path / "units").exists()
