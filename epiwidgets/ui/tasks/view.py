"""A task on the page. The browser keeps its answer."""

from dataclasses import dataclass
from typing import Literal, Protocol

from epiwidgets.ui.page.view import Message, View, button

from .forms import BLANK, Asked, form, reply, unclear

_numbers: dict[str, int] = {}  # by fingerprint, so that running a cell again keeps its number


@dataclass(frozen=True)
class Verdict:
    """An answer is right, wrong, or unclear (and then no attempt); `reply` says why."""

    outcome: Literal["right", "wrong", "unclear"]
    reply: str


class Checkable(Protocol):
    """As much of a task as its view needs."""

    @property
    def question(self) -> str: ...

    @property
    def explanation(self) -> str: ...

    def asked(self) -> Asked: ...

    def check(self, given: str) -> Verdict: ...

    def recorded(self, given: str) -> str: ...

    def key(self) -> str: ...


def _judged(verdict: Verdict) -> Message:
    if verdict.outcome == "unclear":
        return unclear(verdict.reply)
    return reply(
        verdict.outcome, "Right." if verdict.outcome == "right" else "Not yet.", verdict.reply
    )


class TaskView(View):
    """A task, its replies, and the answer that the browser has kept."""

    def __init__(self, task: Checkable) -> None:
        self._task, asked = task, task.asked()
        self._in_lab, key = asked.kind == "reach", asked.fingerprint
        inputs, check = asked.inputs(), "Check the lab" if self._in_lab else "Check"
        heading = f"Task {_numbers.setdefault(key, len(_numbers) + 1)}"
        row = inputs + button("answer", check) + button("explain", "Show the answer")
        actions = {"open": self._open, "answer": self._answer, "explain": self._explain}
        super().__init__(form("ew-task", key, heading, task.question, row), actions)

    def _open(self, message: Message) -> Message:
        task, saved = self._task, message.get("saved") or {}
        if not saved.get("given"):
            return self._explain(message) if saved.get("shown") else BLANK
        if not self._in_lab:
            return _judged(task.check(saved["given"]))
        # The lab has gone back to its first values, so the stored verdict stands.
        if saved.get("outcome") == "right":
            return reply("right", "Right.", f"{saved['given']}. {task.explanation}")
        return reply("wrong", "Not yet.", f"Your last try was this. {saved['given']}.")

    def _answer(self, message: Message) -> Message:
        task, given = self._task, message["value"].strip()
        verdict = task.check(given)
        if verdict.outcome == "unclear":
            return _judged(verdict)
        given = task.recorded(given)
        return _judged(verdict) | {"remember": {"given": given, "outcome": verdict.outcome}}

    def _explain(self, message: Message) -> Message:
        lead = "One way:" if self._in_lab else "The answer:"
        shown = reply("shown", f"{lead} {self._task.key().rstrip('.')}.", self._task.explanation)
        return shown | {"remember": {"shown": True}}
