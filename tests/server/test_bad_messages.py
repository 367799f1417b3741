"""Malformed frames and widget messages, sent to `serve` and to a server set up as on Binder."""

import asyncio
import json
import secrets
import sys
from pathlib import Path

import pytest
from jupyter_server.services.kernels.connection.base import serialize_binary_message
from servers import epiwidgets, free_port, running, wait_until, write_notebook
from tornado.websocket import websocket_connect
from visitors import LAB, Visitor

from epiwidgets.server import frames, places

BINDER = Path(__file__).parents[2] / "binder" / "jupyter_config.json"
TOKEN = secrets.token_hex()
BUTTON = """import ipywidgets
from epiwidgets.ui.page.view import explain
button, output = ipywidgets.Button(description="Fail"), ipywidgets.Output()
button.on_click(lambda _: {}["the callback's cause"])
button.on_click(lambda _: explain(KeyError("the logged cause")))
with output:
    {}["the cell's cause"]"""
HEADER = {"msg_id": "1", "msg_type": "comm_msg", "date": "2020-13-01T00:00:00Z"}
UNDATED = {"header": HEADER, "parent_header": {}, "metadata": {}, "content": {}, "buffers": []}
BAD_FRAMES = [
    (b"\xff" * 8, frames.V1),
    (b"", frames.V1),
    ("{}", frames.V1),
    (b"\x7f\xff\xff\xff", None),
    (serialize_binary_message(UNDATED), None),
    (json.dumps(UNDATED | {"buffers": [1]}), None),
    ("[1]", None),
    ("nonsense", None),
]
BAD_DATA = [
    [1],
    None,
    {},
    {"method": "nope"},
    {"method": "custom", "content": [1]},
    {"method": "custom", "content": {"action": "nope"}},
    {"method": "custom", "content": {"id": [], "action": []}},
    {"method": "update", "state": [1]},
    {"method": "update", "state": {"html": 1, "description": 1}},
    {"method": "update", "state": {}, "buffer_paths": 1},
]


@pytest.fixture(scope="module", params=["serve", "binder"])
def server(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("lessons")
    write_notebook(folder / "lesson.ipynb", LAB, BUTTON)
    with pytest.MonkeyPatch.context() as patch:
        patch.delenv("PYTEST_CURRENT_TEST")  # with it, ipykernel leaves descriptor 2 alone
        if request.param == "serve":
            starting = epiwidgets("serve", folder)
        else:
            port = free_port()
            command = [sys.executable, "-m", "jupyter_server", f"--config={BINDER}", "--allow-root"]
            command += ["--ip=127.0.0.1", f"--port={port}", f"--IdentityProvider.token={TOKEN}"]
            env = {"JUPYTER_PATH": str(places.PACKAGE / "server" / "jupyter")}
            starting = running(command, port, env=env, cwd=folder)
        with starting as started:
            patch.undo()
            yield started


async def arrive(server):
    visitor = Visitor(server)
    await visitor.fetch(f"/api/status?token={TOKEN}")  # Jupyter's own server gives a cookie for it
    [lab] = await visitor.open_lesson("lesson")
    return visitor, lab


def test_a_bad_frame_closes_its_own_socket_and_no_other(server):
    async def visit():
        visitor, lab = await arrive(server)
        for number, (frame, subprotocol) in enumerate(BAD_FRAMES):
            path = f"/api/kernels/{visitor.kernel}/channels?session_id={number}"
            socket = await websocket_connect(
                visitor._request(path, "ws"), subprotocols=[subprotocol] if subprotocol else None
            )
            await socket.write_message(frame, binary=isinstance(frame, bytes))
            while await asyncio.wait_for(socket.read_message(), 30) is not None:
                pass
            assert socket.close_code == 1007, frame
            socket.close()
        await visitor.slide(lab, "r0", 21)
        await visitor.leave()

    asyncio.run(visit())
    assert "Uncaught exception" not in server.output()


def test_the_console_gets_the_cause_of_a_failure_and_the_browser_no_traceback(server):
    async def visit():
        visitor, lab = await arrive(server)
        widgets = await visitor.widgets()
        [button] = [key for key, state in widgets.items() if state.get("description") == "Fail"]
        click = {"method": "custom", "content": {"event": "click"}}
        messages = [("comm_msg", {"comm_id": button, "data": click})]
        for data in BAD_DATA:
            messages += [("comm_msg", {"comm_id": key, "data": data}) for key in (lab, button)]
        for target in "jupyter.widget", "jupyter.widget.control", "nope":
            messages.append(("comm_open", {"comm_id": target, "target_name": target, "data": 1}))
        messages += [(kind, {}) for kind in ("comm_open", "comm_msg", "comm_close")]
        arrived = [await visitor.ask(kind, content) for kind, content in messages]
        await visitor.slide(lab, "r0", 21)
        await visitor.leave()
        outputs = [state["outputs"] for state in widgets.values() if "outputs" in state]
        return json.dumps([arrived, outputs])

    received = asyncio.run(visit())
    assert "Something went wrong here. Whoever runs the server" in received
    for secret in "Traceback", "site-packages", ".py", "'s cause", "logged cause":
        assert secret not in received
    for cause in "the callback's cause", "the logged cause", "the cell's cause":
        wait_until(lambda cause=cause: cause in server.output())
