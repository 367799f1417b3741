"""Kernels that cannot encrypt, and kernels that cannot start."""

import asyncio
import json
import sys

import pytest
from jupyter_client.kernelspec import KernelSpecManager
from servers import epiwidgets, write_notebook
from visitors import Visitor

from epiwidgets.server import encryption, forks, places
from epiwidgets.server.classroom import Classroom

# The command, with a stand-in for the kernel's process and a short wait for it.
BROKEN = """import sys
from epiwidgets import cli
from epiwidgets.server import forks
forks.COMMAND[1:], forks.STARTING = ["-c", {kernel!r}], {seconds}
sys.exit(cli.main())"""
SILENT = "import time; time.sleep(60)"
forked = pytest.mark.skipif(not forks.SAFE, reason="no forks")


def kernel_spec(monkeypatch, ipykernel):
    monkeypatch.setattr(encryption, "version", {"ipykernel": ipykernel}.get)
    monkeypatch.setattr(encryption.KernelManager, "transport_encryption", "auto", raising=False)
    monkeypatch.setenv("JUPYTER_PATH", "")
    places.use_own_jupyter_files()
    encryption.declare_if_available()
    return KernelSpecManager().get_kernel_spec("python3").to_dict()


@pytest.mark.parametrize(
    ("ipykernel", "declared"),
    [("6.17.1", None), ("7.2.0", None), ("7.3.0", ["curve"]), ("7.10.0rc1", ["curve"])],
)
def test_only_a_kernel_that_has_curve_declares_it(monkeypatch, ipykernel, declared):
    spec = kernel_spec(monkeypatch, ipykernel)
    assert spec["display_name"] == "Python 3 (epiwidgets)"
    assert spec["metadata"].get("supported_encryption") == declared
    assert encryption.is_available() == bool(declared)


def test_the_two_kernel_files_differ_in_nothing_else():
    folder = places.PACKAGE / "server" / "jupyter"
    plain, encrypted = (
        json.loads((each / "kernels" / "python3" / "kernel.json").read_text("utf-8"))
        for each in (folder, folder / "encrypted")
    )
    assert encrypted == plain | {"metadata": {"supported_encryption": ["curve"]}}


@pytest.mark.parametrize(
    ("way", "kernel", "seconds", "cause"),
    [
        (["--no-fork"], SILENT, 1, "a kernel started, but did not answer within 1 seconds"),
        (["--no-fork"], "pass", 60, "a kernel ended as it started"),
        pytest.param([], SILENT, 1, "makes kernels did not answer within", marks=forked),
    ],
    ids=["silent", "ended", "silent nursery"],
)
def test_a_kernel_that_cannot_start_is_reported_to_both(tmp_path, way, kernel, seconds, cause):
    write_notebook(tmp_path / "lesson.ipynb", "1")
    command = [sys.executable, "-c", BROKEN.format(kernel=kernel, seconds=seconds)]
    with epiwidgets("serve", tmp_path, *way, command=command) as server:
        visitor = Visitor(server)
        asyncio.run(visitor.visit("lesson"))
        lines = server.output().splitlines()
    assert "This page could not be opened" in visitor.page
    [line] = [line for line in lines if line.startswith("Could not open a lesson")]
    assert cause in line


def test_a_learner_who_arrives_as_the_server_stops_is_no_failure():
    async def arrive_too_late():
        room = Classroom()
        seat = await room.admit("learner")
        await room.close()
        return await room.furnish(seat, ""), room.list_kernel_ids()

    assert asyncio.run(arrive_too_late()) == (None, [])
