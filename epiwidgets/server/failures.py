"""Sends a lesson's tracebacks to the server's console, and never to the learner's browser.

The page's template runs this in the kernel before the first cell, so it holds on hubs and Binder
too, while a notebook in JupyterLab keeps its tracebacks.
"""

import io
import logging
import sys
import traceback
from contextlib import suppress
from typing import Any

from IPython.core.interactiveshell import InteractiveShell

_APOLOGY = "Something went wrong here. Whoever runs the server will find the cause in its window."


def report_to_console() -> None:
    """Reroute both ways by which a kernel publishes an error: stderr and IPython's tracebacks."""
    _reroute_stderr()
    _reroute_tracebacks(InteractiveShell.instance())


def _reroute_stderr() -> None:
    """Point stderr at the console. Jupyter logs a malformed widget message there, with paths."""
    # If ipykernel publishes all that is written to descriptor 2, it gives the console's own here.
    with suppress(io.UnsupportedOperation):
        descriptor = sys.stderr.fileno()
        console = open(descriptor, "w", 1, errors="backslashreplace", closefd=False)  # noqa: SIM115
        sys.__stderr__ = console  # type: ignore[misc]
    sys.stderr = sys.__stderr__
    # ipykernel warns of "No such comm" whenever it peeks at a message whose comm is still opening.
    for name in "Comm", "ipykernel.comm":
        logging.getLogger(name).setLevel(logging.ERROR)


def _reroute_tracebacks(shell: Any) -> None:
    """Print the error of a cell or a widget's callback, and publish an apology in its place.

    Voilà would print a cell's error only if it stopped there, and the template has it go on.
    """
    publish = shell._showtraceback

    def report(kind: type[BaseException], error: BaseException, lines: list[str]) -> None:
        if shell.displayhook.exec_result is None:
            print("A widget could not answer a message from its page.", file=sys.__stderr__)
        else:
            print("A cell of a lesson failed.", file=sys.__stderr__)
        traceback.print_exception(error, file=sys.__stderr__)
        publish(RuntimeError, RuntimeError(_APOLOGY), [_APOLOGY])

    shell._showtraceback = report
