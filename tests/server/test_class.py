"""A class on one server, with every visitor on loopback."""

import asyncio
import io
import os
import re
import socket
import subprocess
from types import SimpleNamespace

import course
import psutil
import pytest
import segno
from servers import COMMAND, epiwidgets, wait_until, write_notebook
from tornado.httpclient import HTTPClientError
from visitors import Visitor

from epiwidgets.server import app, invitation
from epiwidgets.ui import Prediction

LAB = "from epiwidgets.labs import start\nstart.first_epidemic()  # SECRET-SOURCE"


@pytest.fixture
def folder(tmp_path):
    write_notebook(tmp_path / "lesson.ipynb", LAB)
    for name in "marks.csv", "photo.png":
        (tmp_path / name).write_text("SECRET-FILE")
    return tmp_path


def test_the_code_is_asked_for_and_handed_out(folder):
    async def visit(server):
        visitor = Visitor(server)
        refused = await visitor.fetch("/voila/render/lesson.ipynb?lab=x")
        assert (
            refused.code == 302
            and b"Class code" in (await visitor.fetch(refused.headers["Location"])).body
        )
        assert (await visitor.fetch("/join?code=wrong")).code == 403
        assert await visitor.visit("lesson") == 302
        joined = await visitor.fetch(refused.headers["Location"] + "&code=bio+7b")
        assert joined.headers["Location"] == "/voila/render/lesson.ipynb?lab=x"
        assert (await visitor.fetch("/join?next=//elsewhere.example")).headers["Location"] == "/"
        assert await visitor.open_lesson("lesson")

    with epiwidgets(
        "serve", folder, "--host", "127.0.0.1", "--code", "BIO-7B", env={"PYTHONUTF8": "1"}
    ) as server:
        asyncio.run(visit(server))
        picture = io.StringIO()
        segno.make(f"{server.url}/join?code=BIO-7B").terminal(out=picture, compact=True)
        assert all(
            part in server.output()
            for part in (picture.getvalue(), "Class code: BIO-7B", server.url)
        )


@pytest.mark.parametrize(
    ("host", "given", "length"), [("0.0.0.0", None, 9), ("0.0.0.0", "", 0), ("127.0.0.1", None, 0)]
)
def test_off_loopback_there_is_a_code_unless_it_is_turned_off(
    folder, monkeypatch, host, given, length
):
    sockets = [SimpleNamespace(getsockname=lambda: (host, 8866), family=socket.AF_INET)]
    monkeypatch.setattr(app, "bind", lambda host, port: sockets)  # so that nothing listens there
    made = app.Course(app.Options(folder, host, None, False, given, None, 30))
    assert len(made.config.Door.code) == length and made.config.Classroom.most >= 1
    assert "0.0.0.0" not in invitation.addresses(sockets)[0]


def test_a_visitor_reaches_no_code_no_files_and_no_other_kernel(folder):
    ran = folder / "ran"
    code = f"open({str(ran)!r}, 'w').close()"

    async def visit(server):
        owner, other = Visitor(server), Visitor(server)
        [lab] = await owner.open_lesson("lesson")
        await other.open_lesson("lesson")
        assert "SECRET" not in owner.page + str(await owner.widgets())
        for channel in "shell", "control":
            await owner.send("execute_request", {"code": code, "silent": False}, channel)
            await owner.send(
                "debug_request", {"command": "evaluate", "arguments": {"expression": code}}, channel
            )
        await owner.send(
            "history_request", {"hist_access_type": "tail", "n": 9, "output": False, "raw": True}
        )
        arrived = await owner.ask("kernel_info_request", {})
        assert {message["parent_header"]["msg_type"] for message in arrived} == {
            "kernel_info_request"
        }

        prefixes = (
            "/",
            "/files/",
            "/api/contents/",
            "/voila/files/",
            "/voila/api/contents/",
            "/voila/tree/",
            "/voila/static/../",
        )
        paths = [
            prefix + name
            for prefix in prefixes
            for name in ("lesson.ipynb", "marks.csv", "photo.png")
        ]
        paths += [
            "/voila/render/marks.csv",
            "/voila/render/../lesson.ipynb",
            "/voila/tree",
            "/api/kernels",
            f"/api/kernels/{owner.kernel}",
        ]
        for path in paths:
            response = await other.fetch(path)
            assert response.code in (403, 404) and b"SECRET" not in response.body, path
            assert b"Traceback" not in response.body
        assert (
            "SECRET"
            not in (await other.fetch("/voila/render/lesson.ipynb?template=classic")).body.decode()
        )
        for method, path in ("POST", "/voila/api/shutdown/"), ("DELETE", "/api/kernels/"):
            assert (await other.fetch(path + owner.kernel, method)).code in (404, 405)
        with pytest.raises(HTTPClientError, match="404"):
            await other.connect(owner.kernel)
        assert (await owner.fetch(f"/api/kernels/{owner.kernel}")).code == 200
        assert await owner.slide(lab, "r0", 21) and not ran.exists()

    with epiwidgets("serve", folder) as server:
        asyncio.run(visit(server))


def test_a_full_class_turns_newcomers_away_and_takes_them_when_a_seat_is_free(folder):
    async def visit(server):
        first, second, late = (Visitor(server) for _ in range(3))
        assert await first.visit("missing") == 404  # which must not take a seat
        [lab], _ = await first.open_lesson("lesson"), await second.open_lesson("lesson")
        assert await late.visit("lesson") == 503 and "The class is full" in late.page
        assert await first.slide(lab, "r0", 21)
        await second.leave()
        assert await late.visit("lesson") == 503  # the seat waits for its owner's next lesson
        await second.open_lesson("lesson")
        await second.leave()
        for _ in range(60):
            if await late.visit("lesson") == 200:
                return
            await asyncio.sleep(0.5)
        pytest.fail("the seat was never freed")

    with epiwidgets("serve", folder, "--max-learners", 2) as server:
        asyncio.run(visit(server))


def test_idle_and_vanished_pages_give_their_kernels_back(tmp_path):
    write_notebook(tmp_path / "lesson.ipynb", "import os; print(f'pid={os.getpid()}')", LAB)

    async def visit(server):
        busy, idle, vanished = (Visitor(server) for _ in range(3))
        for visitor in idle, vanished:
            await visitor.open_lesson("lesson")
        vanished.socket.close()
        [lab] = await busy.open_lesson("lesson")
        pids = [int(re.search(r"pid=(\d+)", each.page)[1]) for each in (busy, idle, vanished)]
        for step in range(24):
            await busy.slide(lab, "r0", 21 + step % 2)
            await asyncio.sleep(0.5)
        wait_until(lambda: not any(map(psutil.pid_exists, pids[1:])), 4)
        assert psutil.pid_exists(pids[0])

    with epiwidgets("serve", tmp_path, "--idle-minutes", 0.15) as server:
        asyncio.run(visit(server))


def test_the_key_has_every_task_of_the_course():
    printed = subprocess.check_output(
        [*COMMAND, "answers"], encoding="utf-8", env=os.environ | {"PYTHONUTF8": "1"}
    )
    tasks = [task for name in course.NAMES for task in course.tasks(name)]
    shown = [thing for name in course.NAMES for thing in course.shown(name)]
    assert printed.count("\nTask ") == len(tasks)
    assert printed.count("\nPredict. ") == sum(isinstance(each, Prediction) for each in shown) > 0
    assert "Answer: 64.2% (± 2%)" in printed  # the final size for R0 = 1.6
    assert all(task.right_answer() in " ".join(printed.split()) for task in tasks)


def test_a_page_from_before_a_restart_cannot_rename_its_visitor(tmp_path):
    write_notebook(tmp_path / "empty.ipynb")

    async def reload(server):
        # Both requests set out before the browser has a cookie that this server knows.
        new_page, old_page = Visitor(server), Visitor(server)
        assert await new_page.visit("empty") == 200
        gone = "00000000-0000-0000-0000-000000000000"
        assert (await old_page.fetch(f"/api/kernels/{gone}")).code == 404
        assert (await old_page.fetch(f"/voila/api/shutdown/{gone}", "POST")).code == 404
        new_page.cookies |= old_page.cookies
        assert (await new_page.fetch(f"/api/kernels/{new_page.kernel}")).code == 200

    with epiwidgets("serve", tmp_path) as server:
        asyncio.run(reload(server))
