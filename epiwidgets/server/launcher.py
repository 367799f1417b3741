"""The process of a served kernel, which does all of a lesson's imports before anybody waits.

With ipykernel's arguments, it becomes one kernel. With none, it is the nursery: it forks a kernel
for each line of JSON on the socket that is its standard input, and sends back the process id. The
nursery never runs a lesson and has no thread but its own, so a fork is safe and starts clean.
"""

import gc
import io
import json
import os
import signal
import socket
import sys
import tokenize
from contextlib import suppress
from importlib import import_module
from typing import Any

import numpy as np

_AHEAD = (
    "ipykernel.kernelapp",
    "ipykernel.debugger",
    "IPython.core.completerlib",
    "IPython.core.debugger",
    "IPython.core.logger",
    "IPython.core.oinspect",
    "IPython.extensions.storemagic",
    "psutil",
    "tornado.platform.asyncio",
    "epiwidgets.server.quiet",
    "epiwidgets.server.printing",
    "epiwidgets.server.failures",
    "epiwidgets.labs.warm",
)
_OPTIONS = (
    "--ext=ipywidgets",  # which by itself listens for the page only if a kernel has imported it
    "--HistoryManager.enabled=False",  # one file, which all learners would share and queue for
    "--log-level=ERROR",  # or older kernels each tell the teacher that they cannot debug
    f"--IPKernelApp.kernel_class={__package__}.quiet.QuietKernel",
    f"--IPKernelApp.outstream_class={__package__}.printing.Printing",
)


def _import_ahead() -> None:
    gc.disable()  # each fork would fill the holes that it leaves, and so copy their pages
    os.environ.setdefault("MPLBACKEND", "module://matplotlib_inline.backend_inline")  # as ipykernel
    sys.modules["debugpy"] = None  # type: ignore[assignment]  # no visitor may use a debugger
    for name in _AHEAD:
        import_module(name)
    from epiwidgets.ui import adapters  # only now, with the collector switched off

    adapters.jupyter().prepare()
    # Python compiles its tokenizer's patterns when it reads a first cell.
    list(tokenize.generate_tokens(io.StringIO("cell").readline))
    # None of this will ever be garbage, and walking it would stall a slider for 50 ms now and then.
    gc.freeze()
    gc.enable()


def _nursery() -> Any:
    """Serve requests. Return its own to each fork, and exit once the server has gone."""
    signal.signal(signal.SIGCHLD, signal.SIG_IGN)  # so that a kernel that ends leaves no zombie
    line = socket.socket(fileno=os.dup(0))
    with suppress(ConnectionError), line, line.makefile() as requests:
        for request in requests:
            if not (pid := os.fork()):
                return json.loads(request)
            line.sendall(b"%d\n" % pid)
    sys.exit()


def _move_out(arguments: list[str], cwd: str, env: dict[str, str]) -> list[str]:
    """Make a fork as much its own as a new process, and return its arguments."""
    parent = os.getppid()
    os.setsid()
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)
    os.dup2(nothing := os.open(os.devnull, os.O_RDONLY), 0)
    os.close(nothing)
    os.chdir(cwd)
    os.environ.update(env)
    np.random.seed()  # noqa: NPY002  Python's own generator does this by itself.
    return [*arguments, f"--IPKernelApp.parent_handle={parent}"]


def _first_of_packages() -> int:
    return next((i for i, path in enumerate(sys.path) if path.endswith("-packages")), 0)


if __name__ == "__main__":
    _import_ahead()
    sys.argv[1:] = [*(sys.argv[1:] or _move_out(**_nursery())), *_OPTIONS]
    sys.path.insert(_first_of_packages(), "")  # for an author's modules, as IPython does without -P
    import_module("ipykernel.kernelapp").launch_new_instance()
