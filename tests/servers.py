"""Start and stop the product's servers on loopback, for tests and benchmarks."""

import os
import random
import signal
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

import nbformat
import psutil

COMMAND = [sys.executable, "-m", "epiwidgets"]
# Below the ports of our kernels and of new connections, and above 10080, which browsers refuse.
PORTS = range(10100, 20000)
_claims = ExitStack()


def free_port():
    """Return a port that stays free for the seconds that a server takes to start.

    The UDP port of the same number stays bound, which tells other test processes to pass it over.
    """
    for port in random.SystemRandom().sample(PORTS, len(PORTS)):
        with suppress(OSError), ExitStack() as claim, socket.socket() as probe:
            claim.enter_context(socket.socket(type=socket.SOCK_DGRAM)).bind(("127.0.0.1", port))
            probe.bind(("127.0.0.1", port))
            _claims.push(claim.pop_all())
            return port
    raise OSError("no port is free for a server")


def wait_until(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.1)
    return found


def write_notebook(path, *sources):
    cells = [nbformat.v4.new_code_cell(source) for source in sources]
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata={"kernelspec": kernel}), path)


@dataclass
class Server:
    process: subprocess.Popen
    port: int
    log: Path

    @property
    def url(self):
        return f"http://127.0.0.1:{self.port}"

    def page(self, name):
        return f"{self.url}/voila/render/{name}.ipynb"

    def output(self):
        return self.log.read_text(encoding="utf-8")

    def kernels(self):
        """Return the kernels' processes. A fork has the command line of the nursery."""
        found = []
        for child in psutil.Process(self.process.pid).children(recursive=True):
            with suppress(psutil.Error):
                command = child.cmdline()
                nursery = child.ppid() == self.process.pid and "-f" not in command
                ours = "epiwidgets.server.launcher" in command and not nursery
                found += [child] * (ours or "ipykernel_launcher" in command)
        return found

    def listening(self):
        assert self.process.poll() is None, self.output()
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", self.port)) == 0


@contextmanager
def running(command, port, env=None, cwd=None):
    """Run a server until the block ends, with Jupyter's folders out of the user's way."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        own = {f"JUPYTER_{kind}_DIR": f"{scratch}/{kind}" for kind in ("CONFIG", "DATA", "RUNTIME")}
        log = Path(scratch, "log")
        with log.open("w") as out:
            process = subprocess.Popen(
                [str(part) for part in command],
                stdin=subprocess.DEVNULL,
                stdout=out,
                stderr=out,
                cwd=cwd or scratch,
                env=os.environ | own | (env or {}),
            )
        server = Server(process, port, log)
        try:
            wait_until(server.listening)
            yield server
        except BaseException:
            print(server.output()[-4000:])
            raise
        finally:
            if process.poll() is None:
                children = psutil.Process(process.pid).children(recursive=True)
                process.send_signal(signal.SIGTERM)
                with suppress(subprocess.TimeoutExpired):
                    process.wait(20)
                for left in [process, *children]:
                    with suppress(psutil.Error):
                        left.kill()


def epiwidgets(*arguments, command=COMMAND, port=None, **options):
    port = port or free_port()
    return running([*command, *arguments, "--port", port, "--no-browser"], port, **options)


@dataclass
class ScratchServer(Server):
    folder: Path

    def add(self, name, *sources):
        """Write a notebook of these code cells, and return its address."""
        write_notebook(self.folder / f"{name}.ipynb", *sources)
        return self.page(name)


@contextmanager
def scratch_server(folder, *options):
    """Serve a folder that tests fill as they go, since a server takes seconds to start."""
    write_notebook(folder / "empty.ipynb")  # a folder without a notebook is refused
    with epiwidgets("serve", folder, *options) as server:
        yield ScratchServer(server.process, server.port, server.log, folder)
