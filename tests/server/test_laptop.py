"""What a teacher's laptop does to a server: few open files, little memory, wrong media types."""

import asyncio
import sys
from types import SimpleNamespace

import psutil
import pytest
from servers import epiwidgets, wait_until, write_notebook
from visitors import LAB, Visitor, together

from epiwidgets.server import forks, limits


@pytest.fixture
def folder(tmp_path):
    write_notebook(tmp_path / "lesson.ipynb", LAB)
    return tmp_path


def after(code):
    """Return the command, for a Python that has first run this code."""
    return [sys.executable, "-c", f"{code}; from epiwidgets.cli import main; main()"]


def limited(soft, hard):
    return after(f"import resource as r; r.setrlimit(r.RLIMIT_NOFILE, ({soft}, {hard}))")


@pytest.mark.skipif(not forks.SAFE, reason="forty kernels would take long to start")
def test_a_low_limit_of_open_files_is_raised(folder):
    async def visit(server):
        learners = await together(server, 40)
        assert 256 < psutil.Process(server.process.pid).num_fds() < 40 * limits.FILES_EACH
        await learners[0].slide(learners[0].lab, "r0", 22)

    with epiwidgets("serve", folder, "--max-learners", 40, command=limited(256, 2048)) as server:
        asyncio.run(visit(server))


@pytest.mark.skipif(sys.platform == "win32", reason="needs Unix's limits")
def test_a_limit_that_cannot_be_raised_means_fewer_seats(folder):
    async def visit(server):
        visitors = [Visitor(server) for _ in range(20)]
        statuses = await asyncio.gather(*(each.visit("lesson") for each in visitors))
        assert sorted(statuses) == [200] * 4 + [503] * 16
        seated = [each for each, code in zip(visitors, statuses, strict=True) if code == 200]
        for visitor in seated:
            await visitor.connect()
            assert await visitor.widgets()

    with epiwidgets("serve", folder, "--max-learners", 30, command=limited(150, 150)) as server:
        asyncio.run(visit(server))
        assert (
            "Room for only 4 of 30 learners, because of the limit of 150 open files."
            in server.output()
        )
        assert "Traceback" not in server.output()


@pytest.mark.parametrize(
    ("platform", "free", "asked", "seats", "kernels", "reason"),
    [
        ("darwin", 6.0, None, 40, 43, ""),
        ("darwin", 2.0, None, 11, 14, "Room for only 11 of 30 learners, because of the memory."),
        ("darwin", 2.0, 30, 30, 14, ""),
        ("darwin", 2.0, 200, 113, 14, "Room for only 113 of 200 learners, because of the memory."),
        ("darwin", 0.01, None, 1, 1, "Room for only 1 of 30 learners, because of the memory."),
        (
            "win32",
            15.0,
            60,
            44,
            109,
            "Room for only 44 of 60 learners, because of Windows' limit on sockets.",
        ),
    ],
)
def test_seats_fit_the_memory_and_the_sockets(
    monkeypatch, platform, free, asked, seats, kernels, reason
):
    memory = SimpleNamespace(available=free * 1e9, total=16e9)
    monkeypatch.setattr(limits, "psutil", SimpleNamespace(virtual_memory=lambda: memory))
    monkeypatch.setattr(limits, "sys", SimpleNamespace(platform=platform))
    monkeypatch.setattr(limits, "raise_open_files", lambda: 10240)
    assert limits.find(asked, 30, forks=False) == limits.Limits(seats, kernels, reason)


def test_no_more_kernels_are_warmed_than_the_free_memory_holds(folder):
    little = "import psutil; m = psutil.virtual_memory()._replace(available=300e6)"
    command = after(f"{little}; psutil.virtual_memory = lambda: m")
    options = ["--no-fork", "--class-size", 30, "--max-learners", 30]
    with epiwidgets("serve", folder, *options, command=command) as server:
        wait_until(lambda: "Ready for 2 learners" in server.output())
        assert len(server.kernels()) == 2


def test_wrong_media_types_on_the_computer_do_not_reach_the_browser(folder):
    """Windows reads them from its registry at the moment when others read these files."""
    (folder / "types").write_text("text/plain js css svg\n")
    command = after(f"import mimetypes; mimetypes.knownfiles.append({str(folder / 'types')!r})")

    async def visit(server):
        visitor = Visitor(server)
        await visitor.visit("lesson")
        for path in "static/voila.js", "labextensions/epiwidgets/static/early.js":
            response = await visitor.fetch(f"/voila/{path}")
            assert response.headers["Content-Type"].startswith("text/javascript")
            assert response.headers["X-Consumed-Content-Encoding"] == "gzip"
            assert b"_JUPYTERLAB" in response.body

    with epiwidgets("serve", folder, command=command) as server:
        asyncio.run(visit(server))
