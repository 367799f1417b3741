"""The way from a kernel to the class server, which keeps the teacher's board."""

from typing import Any

from IPython.core.getipython import get_ipython

_TOPIC = b"epiwidgets.answer"  # by which the server knows a report without reading it


def publish(report: dict[str, Any]) -> None:
    """Send a report of an answer. The server takes it out before it reaches the page."""
    kernel = get_ipython().kernel  # type: ignore[union-attr]
    kernel.session.send(kernel.iopub_socket, "epiwidgets_answer", report, ident=_TOPIC)
