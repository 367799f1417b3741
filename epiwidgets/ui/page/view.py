"""The one widget: a form written in Python, whose events come back as messages."""

import logging
import sys
from base64 import b64encode
from collections.abc import Callable, Mapping
from html import escape
from typing import Any

import anywidget
import traitlets

from .kit import model_id, source

Message = dict[str, Any]
_REPEATABLE = 3  # patches kept: JupyterLab can show a view more than once, each with one under way

# A notebook would show sys.stderr to the learner; the process's own goes to the server's console.
log = logging.getLogger("epiwidgets")
log.addHandler(logging.StreamHandler(sys.__stderr__))
log.propagate = False


def explain(error: Exception) -> str:
    """Return an error as words for a learner. Only a ValueError is written for them."""
    if isinstance(error, ValueError):
        return str(error)
    log.error("A lab or task failed.", exc_info=error)
    return "Something went wrong here, through no fault of yours. Try another setting."


def error_html(message: str) -> str:
    """Return a message about bad input, or nothing if there is none."""
    return f'<p class="ew-error">{escape(message)}</p>' if message else ""


def button(action: str, label: str, value: str = "") -> str:
    """Return a button that sends `action`."""
    return (
        f'<button type="button" data-action="{action}" value="{escape(value)}">'
        f"{escape(label)}</button>"
    )


def download(name: str, kind: str, content: bytes) -> Message:
    """Return the patch that makes the browser save a file."""
    return {"download": {"name": name, "type": kind, "data": b64encode(content).decode()}}


class View(anywidget.AnyWidget):
    """Shows `html`, and answers each message from the page with one patch.

    A message is {"id", "action", "name", "value"}. A patch may hold "slots" (HTML for the elements
    with that `data-slot`), "fields" (values for the inputs of that name) and "state" (for styles).
    The page sends its next message only after the patch, and drops stale values meanwhile.
    """

    _esm = source("loader.js")
    kit = traitlets.Unicode().tag(sync=True)
    html = traitlets.Unicode().tag(sync=True)
    layout = None  # a Layout would be one more model for the page to load, and is not used

    def __init__(self, html: str, actions: Mapping[str, Callable[[Message], Message]]) -> None:
        super().__init__(html=html, kit=model_id())
        self._actions = actions
        self._sent: dict[str, Any] = {}
        self._answered: dict[str, Message] = {}
        self.on_msg(self._receive)

    def _receive(self, view: "View", message: Message, buffers: list[bytes]) -> None:
        # A page repeats a message when no patch comes. If it was the patch that got lost, the
        # message must not act twice.
        key = message.get("id", "")
        patch = self._answered.pop(key, None) or self.answer(message | {"buffers": buffers})
        if key:
            self._answered = dict([*self._answered.items(), (key, patch)][-_REPEATABLE:])
        self.send(patch | {"done": key})

    def changed(self, parts: Mapping[str, Any]) -> dict[str, Any]:
        """Return the parts that the page does not have yet, and count them as sent."""
        news = {name: part for name, part in parts.items() if self._sent.get(name) != part}
        self._sent |= news
        return news

    def resend(self) -> None:
        """Count nothing as sent, for a page that starts from `html`."""
        self._sent.clear()

    def answer(self, message: Message) -> Message:
        """Return the patch for a message. Whatever fails, the page gets words."""
        try:
            return self._actions[message["action"]](message)
        except Exception as error:
            return {"slots": {"problem": error_html(explain(error))}, "failed": True}
