"""The server's end of the nursery: kernels that share their libraries, and start at once."""

import asyncio
import json
import os
import socket
import subprocess
import sys
from contextlib import suppress
from typing import Any

import psutil
from jupyter_client.provisioning import LocalProvisioner
from traitlets import Instance

# Windows has no fork, and the libraries of macOS may crash after one.
SAFE = sys.platform == "linux"
# With -P, no file in the lessons' folder can stand in for a library that the kernel needs.
COMMAND = [sys.executable, "-P", "-m", f"{__package__}.launcher"]
STARTING = 300  # seconds for a kernel's imports, on a slow laptop where a class starts from cold


class Nursery:
    """Starts that process when it is first needed, and again if it has died."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._turn = asyncio.Lock()

    async def fork(self, arguments: list[str], cwd: str, env: dict[str, str]) -> int:
        """Return the process id of a new kernel."""
        request = json.dumps({"arguments": arguments, "cwd": cwd, "env": env})
        async with self._turn:
            if self._process is None or self._process.poll() is not None:
                await self._begin(env)
            self._requests.write(f"{request}\n".encode())
            try:
                reply = await asyncio.wait_for(self._replies.readline(), STARTING)
            except TimeoutError:
                self.end()  # or its late reply would be taken for that of the next request
                raise TimeoutError(
                    f"the process that makes kernels did not answer within {STARTING} seconds"
                ) from None
            except ConnectionError:
                reply = b""
            if not reply:
                raise OSError("the process that makes kernels has ended")
            return int(reply)

    async def _begin(self, env: dict[str, str]) -> None:
        self.end()
        ours, theirs = socket.socketpair()
        with theirs:
            # A session of its own, since Ctrl-C is for the server alone.
            self._process = subprocess.Popen(
                COMMAND, stdin=theirs.fileno(), env=env, start_new_session=True
            )
        self._replies, self._requests = await asyncio.open_connection(sock=ours)

    def end(self) -> None:
        """End the process. Any kernel that is left notices, and follows."""
        if self._process:
            self._requests.close()
            self._process.kill()
            self._process.wait()
            self._process = None


class _Fork:
    """As much of a `Popen` as a provisioner uses, for a process that is not our own child."""

    stdin = stdout = stderr = None

    def __init__(self, pid: int) -> None:
        self._process = psutil.Process(pid)  # which also knows when its id has been used again

    def poll(self) -> int | None:
        with suppress(psutil.Error):
            if self._process.is_running() and self._process.status() != psutil.STATUS_ZOMBIE:
                return None
        return 0

    wait = poll  # called only after the end

    def send_signal(self, number: int) -> None:
        with suppress(psutil.Error):
            self._process.send_signal(number)


class ForkProvisioner(LocalProvisioner):
    """Has the nursery fork a kernel, in place of running the kernel's command."""

    nursery = Instance(Nursery)

    async def launch_kernel(self, cmd: list[str], **options: Any) -> Any:
        cwd = os.fspath(options.get("cwd", "."))
        self.pid = self.pgid = await self.nursery.fork(cmd[len(COMMAND) :], cwd, options["env"])
        self.process = _Fork(self.pid)  # type: ignore[assignment]
        return self.connection_info
