"""A visitor without a browser: the same requests and websocket messages as a page sends."""

import asyncio
import json
import re
import time
import uuid

from jupyter_server.services.kernels.connection.base import (
    deserialize_msg_from_ws_v1,
    serialize_msg_to_ws_v1,
)
from tornado.httpclient import AsyncHTTPClient, HTTPRequest
from tornado.websocket import websocket_connect

# The cell of a small lesson, whose slider `arrive` moves.
LAB = "from epiwidgets.labs import start\nstart.first_epidemic()"


class Visitor:
    def __init__(self, server):
        self.server, self.cookies, self.session = server, {}, uuid.uuid4().hex

    def _request(self, path, scheme="http", **options):
        headers = {"Cookie": "; ".join(f"{name}={value}" for name, value in self.cookies.items())}
        url = self.server.url.replace("http", scheme) + path
        return HTTPRequest(
            url, headers=headers, follow_redirects=False, request_timeout=120, **options
        )

    async def fetch(self, path, method="GET"):
        request = self._request(path, method=method, body=b"" if method == "POST" else None)
        client = AsyncHTTPClient(force_instance=True)
        response = await client.fetch(request, raise_error=False)
        client.close()
        for cookie in response.headers.get_list("Set-Cookie"):
            self.cookies.update([cookie.split(";")[0].split("=", 1)])
        return response

    async def visit(self, name):
        """Load a lesson's page, and return its status."""
        response = await self.fetch(f"/voila/render/{name}.ipynb")
        self.page = response.body.decode()
        if response.code == 200:
            self.kernel = re.search(r'"kernelId": "(.*?)"', self.page)[1]
        return response.code

    async def load(self, paths):
        """Fetch a page's scripts and fonts, six at a time as a browser does."""
        waiting = list(paths)

        async def connection():
            reader, writer = await asyncio.open_connection("127.0.0.1", self.server.port)
            while waiting:
                lines = f"GET {waiting.pop()} HTTP/1.1", "Host: 127.0.0.1", "Accept-Encoding: gzip"
                writer.write("\r\n".join([*lines, "", ""]).encode())
                head = await reader.readuntil(b"\r\n\r\n")
                assert head.startswith(b"HTTP/1.1 200")
                await reader.readexactly(int(re.search(rb"Content-Length: (\d+)", head)[1]))
            writer.close()

        await asyncio.gather(*(connection() for _ in range(min(6, len(waiting)))))

    async def connect(self, kernel=None):
        path = f"/api/kernels/{kernel or self.kernel}/channels?session_id={self.session}"
        self.socket = await websocket_connect(
            self._request(path, "ws"),
            max_message_size=2**27,
            subprotocols=["v1.kernel.websocket.jupyter.org"],
        )

    async def send(self, kind, content, channel="shell", **metadata):
        header = {
            "msg_id": uuid.uuid4().hex,
            "msg_type": kind,
            "session": self.session,
            "version": "5.3",
        }
        parts = [json.dumps(part).encode() for part in (header, {}, metadata, content)]
        await self.socket.write_message(serialize_msg_to_ws_v1(parts, channel), binary=True)
        return header["msg_id"]

    async def ask(self, kind, content):
        """Send a message, and return all that arrives until the kernel has dealt with it."""
        sent, arrived = await self.send(kind, content), []
        while True:
            frame = await asyncio.wait_for(self.socket.read_message(), 60)
            assert frame is not None, "the websocket was closed"
            header, parent, _, content = map(json.loads, deserialize_msg_from_ws_v1(frame)[1][:4])
            message = {"msg_type": header["msg_type"], "parent_header": parent, "content": content}
            arrived.append(message)
            idle = content.get("execution_state") == "idle"
            if idle and parent.get("msg_id") == sent:
                return arrived

    async def widgets(self):
        """Return the state of every widget by its id, as a page asks for them when it starts."""
        control = uuid.uuid4().hex
        header = {"comm_id": control, "target_name": "jupyter.widget.control", "data": {}}
        await self.send("comm_open", header, version="1.0.0")
        arrived = await self.ask(
            "comm_msg", {"comm_id": control, "data": {"method": "request_states"}}
        )
        [states] = [
            m["content"]["data"]["states"] for m in arrived if m.get("msg_type") == "comm_msg"
        ]
        return {key: widget["state"] for key, widget in states.items()}

    async def act(self, widget, **content):
        """Do something in one of our views, and return the patch."""
        arrived = await self.ask(
            "comm_msg", {"comm_id": widget, "data": {"method": "custom", "content": content}}
        )
        [patch] = [
            m["content"]["data"]["content"] for m in arrived if m.get("msg_type") == "comm_msg"
        ]
        return patch

    async def open_lesson(self, name, scripts=()):
        """Arrive as a browser does, and return the ids of the lesson's labs."""
        assert (status := await self.visit(name)) == 200, f"the page came with {status}"
        await self.load(scripts)
        await self.connect()
        labs = []
        for key, state in (await self.widgets()).items():
            if "html" in state and not re.search("ew-work|ew-retired", state["html"]):
                await self.act(key, action="open", value=900)
                labs += [key] * ('class="ew-lab"' in state["html"])
        return labs

    async def slide(self, lab, name, value):
        """Move a slider, and return the seconds until its new picture arrived."""
        start = time.perf_counter()
        patch = await self.act(lab, action="slide", name=name, value=value)
        assert patch["state"] == "drawn" and "<svg" in patch["slots"]["moving"]
        return time.perf_counter() - start

    async def leave(self):
        await self.fetch(f"/voila/api/shutdown/{self.kernel}", "POST")
        self.socket.close()


async def arrive(server, name="lesson"):
    """Return a new visitor who has opened a lesson that shows `LAB`, and has seen the lab work."""
    visitor = Visitor(server)
    [visitor.lab] = await visitor.open_lesson(name)
    await visitor.slide(visitor.lab, "r0", 21)
    return visitor


async def together(server, count):
    return await asyncio.gather(*(arrive(server) for _ in range(count)))
