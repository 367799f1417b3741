"""What a served kernel reports about a widget's message, and what the server knows without it."""

import asyncio
import json

import pytest
from servers import epiwidgets, wait_until, write_notebook
from visitors import Visitor

# Its button keeps the kernel at work until a file appears.
BUTTON = """import ipywidgets, pathlib, time
def work(button):
    pathlib.Path("begun").touch()
    while not pathlib.Path("enough").exists():
        time.sleep(0.01)
button = ipywidgets.Button(description="Work")
button.on_click(work)
button"""


@pytest.fixture
def server(tmp_path):
    write_notebook(tmp_path / "lesson.ipynb", BUTTON)
    with epiwidgets("serve", tmp_path) as server:
        yield server


def test_the_server_knows_that_a_kernel_is_busy_although_it_reports_only_idle(server, tmp_path):
    """A page whose answer is overdue would drop its connection if the kernel seemed idle."""

    async def state(visitor):
        response = await visitor.fetch(f"/api/kernels/{visitor.kernel}")
        return json.loads(response.body)["execution_state"]

    async def visit():
        visitor = Visitor(server)
        assert await visitor.visit("lesson") == 200
        await visitor.connect()
        widgets = await visitor.widgets()
        [button] = [key for key in widgets if widgets[key].get("description") == "Work"]
        assert await state(visitor) == "idle"

        click = {"comm_id": button, "data": {"method": "custom", "content": {"event": "click"}}}
        answer = asyncio.ensure_future(visitor.ask("comm_msg", click))
        await asyncio.to_thread(wait_until, (tmp_path / "begun").exists)
        assert await state(visitor) == "busy"

        (tmp_path / "enough").touch()
        assert [message["content"] for message in await answer] == [{"execution_state": "idle"}]
        assert await state(visitor) == "idle"

    asyncio.run(visit())
