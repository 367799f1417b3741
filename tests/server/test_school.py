"""What a school does to a server: bursts, visitors who give up, and kernels that end."""

import asyncio
import json
import random
import re
import signal
import socket
import sys
from contextlib import ExitStack, suppress
from urllib.parse import urlsplit

import psutil
import pytest
from servers import epiwidgets, free_port, wait_until, write_notebook
from tornado.httpclient import HTTPClientError
from visitors import LAB, Visitor, arrive, together

from epiwidgets.server import forks, limits, ports

WHO = """import json, os, random, numpy, epiwidgets
seen, epiwidgets.mark = hasattr(epiwidgets, "mark"), True
draws = [random.random(), numpy.random.random(), numpy.random.default_rng().random()]
print(json.dumps([os.getpid(), seen, os.listdir(), draws]))"""
FORKED = pytest.param([], id="forked", marks=pytest.mark.skipif(not forks.SAFE, reason="no forks"))
both_ways = pytest.mark.parametrize("way", [FORKED, pytest.param(["--no-fork"], id="warmed")])
unix = pytest.mark.skipif(sys.platform == "win32", reason="needs Unix's signals")


@pytest.fixture
def folder(tmp_path):
    write_notebook(tmp_path / "lesson.ipynb", WHO, LAB)
    return tmp_path


def printed(visitor):
    return json.loads(re.search("<pre>(.*?)</pre>", visitor.page, re.S)[1].replace("&#34;", '"'))


async def cut_off(server, seconds, name="lesson"):
    """Ask for a lesson, and hang up after so long, or with None as soon as anything comes."""
    reader, writer = await asyncio.open_connection("127.0.0.1", server.port)
    host = urlsplit(server.url).netloc
    writer.write(f"GET /voila/render/{name}.ipynb HTTP/1.1\r\nHost: {host}\r\n\r\n".encode())
    with suppress(TimeoutError):
        await asyncio.wait_for(reader.readuntil(b"</html>" if seconds else b"<pre>"), seconds)
    writer.transport.abort()


@both_ways
def test_a_class_finds_its_kernels_ready_and_nothing_passes_between_them(folder, way):
    (folder / "more").mkdir()
    write_notebook(folder / "more" / "deeper.ipynb", WHO, LAB)

    async def visit(server):
        warm = {kernel.pid for kernel in server.kernels()}
        learners = await together(server, 5)
        assert {printed(each)[0] for each in learners} <= warm
        await learners[0].leave()
        learners += [await arrive(server), await arrive(server, "more/deeper")]
        pids, seen, files, draws = zip(*map(printed, learners), strict=True)
        assert len(set(pids)) == 7 and not any(seen)
        assert len({number for three in draws for number in three}) == 21
        assert "lesson.ipynb" in files[0] and files[-1] == ["deeper.ipynb"]

    with epiwidgets("serve", folder, "--class-size", 5, *way) as server:
        wait_until(lambda: "Ready for 5 learners" in server.output(), 120)
        asyncio.run(visit(server))


def test_without_forks_a_class_can_go_straight_on_to_its_lesson(folder):
    async def visit(server):
        warm = {kernel.pid for kernel in server.kernels()}
        first = await together(server, 4)
        await asyncio.gather(*(each.leave() for each in first))
        assert {printed(each)[0] for each in first + await together(server, 4)} == warm

    with epiwidgets("serve", folder, "--class-size", 4, "--no-fork") as server:
        wait_until(lambda: "Ready for 4 learners" in server.output(), 120)
        asyncio.run(visit(server))


@both_ways
def test_a_kernel_serves_an_author_as_jupyters_own_does(folder, way):
    (folder / "mine.py").write_text("WORD = 'imported'")
    (folder / "psutil.py").write_text("raise SystemExit")
    cells = "import mine; print(mine.WORD)", "import matplotlib.pyplot as plt; plt.plot([1, 2]);"
    write_notebook(folder / "own.ipynb", *cells, "import os; print(os.system('exit 0'), 'ran')")
    with epiwidgets("serve", folder, *way) as server:
        asyncio.run((visitor := Visitor(server)).visit("own"))
    assert all(part in visitor.page for part in ("<pre>imported", "image/png", "<pre>0 ran"))


@both_ways
def test_a_page_with_output_widgets_arrives(folder, way):
    draw = "w.interact(lambda n: [plt.plot([1, n]), plt.show()], n=5);"
    write_notebook(folder / "own.ipynb", "import ipywidgets as w, pylab as plt", *[draw] * 5)
    with epiwidgets("serve", folder, *way) as server:
        assert asyncio.run(asyncio.wait_for(Visitor(server).visit("own"), 60)) == 200
        assert "Traceback" not in server.output()


@pytest.mark.parametrize(
    ("way", "size"), [pytest.param([], 10, marks=FORKED.marks), (["--no-fork"], 2)]
)
def test_twenty_bursts_with_leavers_freeze_nothing_and_leave_nothing(folder, way, size):
    dice = random.Random(1)

    async def stay(server):
        await (await arrive(server)).leave()

    async def vanish(server):
        visitor = await arrive(server)
        await visitor.send("kernel_info_request", {})
        visitor.socket.protocol.stream.close()

    async def never_connect(server):
        assert await Visitor(server).visit("lesson") == 200

    async def leave_while_connecting(server):
        visitor = Visitor(server)
        assert await visitor.visit("lesson") == 200
        with suppress(HTTPClientError, OSError):
            goodbye = visitor.fetch(f"/voila/api/shutdown/{visitor.kernel}", "POST")
            await asyncio.gather(visitor.connect(), goodbye)
        assert (await visitor.fetch(f"/api/kernels/{visitor.kernel}")).code == 404

    async def hang_up(server):
        await cut_off(server, dice.uniform(0.01, 2))

    async def bursts(server):
        kinds = [vanish, never_connect, leave_while_connecting, hang_up, hang_up]
        for _ in range(20):
            some = [stay if index % 2 else dice.choice(kinds) for index in range(size)]
            await asyncio.wait_for(asyncio.gather(*(kind(server) for kind in some)), 120)

    # Pages that vanish keep their kernels for no longer than the idle time.
    # On a fast computer most of them are there at once, so there is a seat for each.
    options = ["--idle-minutes", 0.25, "--max-learners", 20 * size + 1, *way]
    with epiwidgets("serve", folder, *options) as server:
        process = psutil.Process(server.process.pid)
        asyncio.run(stay(server))
        wait_until(lambda: len(server.kernels()) == limits.SPARE)
        files, threads = process.num_fds(), process.num_threads()
        asyncio.run(bursts(server))
        wait_until(lambda: len(server.kernels()) == limits.SPARE and process.num_fds() < files + 9)
        assert process.num_threads() <= threads + 2
        # A kernel that was killed is a zombie until its last thread has gone.
        wait_until(lambda: len(process.children(recursive=True)) <= limits.SPARE + 1, 10)
        left = process.children(recursive=True)
        server.process.terminate()
        assert server.process.wait(30) == 0 and not psutil.wait_procs(left, 10)[1]
        assert server.output().splitlines() == [
            f"The course is at {server.url}/ (Ctrl-C stops it)."
        ]


@unix
@both_ways
def test_ctrl_c_in_the_middle_of_a_burst_ends_it_all_quietly(folder, way):
    async def visit(server):
        learners = await together(server, 2)
        coming = [*(each.leave() for each in learners), *(arrive(server) for _ in range(6))]
        burst = asyncio.gather(*coming, return_exceptions=True)
        await asyncio.sleep(0.08)
        left = psutil.Process(server.process.pid).children(recursive=True)
        server.process.send_signal(signal.SIGINT)
        await burst
        return left

    with epiwidgets("serve", folder, *way) as server:
        left = asyncio.run(visit(server))
        assert server.process.wait(30) == 0 and not psutil.wait_procs(left, 1)[1]
        assert len(server.output().splitlines()) == 1


def test_a_visitor_who_hangs_up_in_mid_cell_frees_the_seat_at_once(folder):
    write_notebook(folder / "slow.ipynb", "print(1)", "import time; time.sleep(600)")

    async def visit(server):
        await cut_off(server, None, "slow")
        await asyncio.sleep(2)
        await arrive(server)

    with epiwidgets("serve", folder, "--max-learners", 1) as server:
        asyncio.run(visit(server))
        assert len(server.output().splitlines()) == 1


def test_pages_left_behind_give_way_in_a_full_class(folder):
    async def visit(server):
        reloader = Visitor(server)
        for _ in range(3):  # each page is left before its scripts have loaded
            assert await reloader.visit("lesson") == 200
        await arrive(server)
        assert await Visitor(server).visit("lesson") == 503
        await reloader.connect()
        assert await reloader.widgets()

    with epiwidgets("serve", folder, "--max-learners", 2) as server:
        asyncio.run(visit(server))


@unix
@both_ways
def test_killed_kernels_are_replaced_and_a_killed_server_leaves_none(folder, way):
    with epiwidgets("serve", folder, *way) as server:
        process = psutil.Process(server.process.pid)
        asyncio.run(arrive(server))
        for child in process.children(recursive=True):
            child.kill()
        wait_until(lambda: "A learner's kernel has ended by itself." in server.output())
        asyncio.run(arrive(server))
        assert "Traceback" not in server.output()
        left = process.children(recursive=True)
        server.process.send_signal(signal.SIGKILL)

        def gone(child):
            with suppress(psutil.NoSuchProcess):
                return child.status() == psutil.STATUS_ZOMBIE
            return True

        wait_until(lambda: all(map(gone, left)))


@pytest.mark.alone  # since it would take the ports of Jupyter's own kernels
def test_new_connections_do_not_take_the_ports_of_a_kernel_that_is_starting(folder):
    with epiwidgets("serve", folder, "--no-fork") as server, ExitStack() as taken:
        wait_until(server.kernels)  # which has been told its ports, and has not yet opened them
        for _ in range(limits.raise_open_files() // 2)[:5000]:
            taken.enter_context(socket.socket()).bind(("127.0.0.1", 0))
        asyncio.run(together(server, 2))
        assert len(server.output().splitlines()) == 1


def test_a_kernel_is_not_given_a_port_that_is_in_use(monkeypatch):
    with socket.create_server(("127.0.0.1", 0)) as held:
        used, free = held.getsockname()[1], free_port()
        monkeypatch.setattr(ports, "_turns", iter([used, free]))
        assert ports.for_kernel("127.0.0.1") == free


@pytest.mark.skipif(not forks.SAFE, reason="no forks")
def test_the_nursery_has_no_thread_that_a_fork_would_lose(folder):
    with epiwidgets("serve", folder, env={"OPENBLAS_NUM_THREADS": "8"}) as server:
        assert wait_until(server.kernels)[0].parent().num_threads() == 1
