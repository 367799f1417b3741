"""Tasks and predictions on the page. The browser keeps their answers: see work.js."""

import hashlib
import json
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from html import escape
from typing import Any

from . import words
from .checking import Choose, Number, Reach, Task, Verdict
from .view import Message, View, button, error_html

_numbers: dict[str, int] = {}  # by fingerprint, so that running a cell again keeps its number
_BLANK = {"state": "open", "slots": {"problem": "", "reply": ""}}


def fingerprint(kind: str, question: str, details: Iterable[str]) -> str:
    """Return the name under which an answer is stored. It follows the wording, not the place."""
    text = json.dumps([kind, question, sorted(details)])
    return hashlib.sha256(text.encode()).hexdigest()[:16]


def _inputs(options: Iterable[str] | None, unit: str) -> str:
    if options is None:
        return (
            '<label class="ew-answer">Your answer <input type="text" name="answer" '
            f'inputmode="decimal" size="9" autocomplete="off"> {escape(unit)}</label>'
        )
    choices = "".join(
        f'<label><input type="radio" name="answer" value="{escape(option)}"><span>'
        f"{words.rich(option)}</span></label>"
        for option in options
    )
    return f'<div class="ew-options" role="radiogroup" aria-label="Your answer">{choices}</div>'


def _form(kind: str, key: str, heading: str, question: str, row: str) -> str:
    return (
        f'<form class="{kind}" data-key="{key}" novalidate><p class="ew-eyebrow">{heading}</p>'
        f'<p class="ew-question">{words.rich(question)}</p><div class="ew-row">{row}</div>'
        '<div role="status"><div data-slot="problem"></div><div data-slot="reply"></div></div>'
        "</form>"
    )


def _reply(state: str, lead: str, text: str) -> Message:
    reply = f'<p class="ew-reply"><strong>{escape(lead)}</strong> {words.rich(text)}</p>'
    return {"state": state, "slots": {"problem": "", "reply": reply}}


def _unclear(text: str) -> Message:
    return {"state": "unclear", "slots": {"problem": error_html(text), "reply": ""}}


def _judged(verdict: Verdict) -> Message:
    if verdict.outcome == "unclear":
        return _unclear(verdict.reply)
    return _reply(
        verdict.outcome, "Right." if verdict.outcome == "right" else "Not yet.", verdict.reply
    )


class TaskView(View):
    """A task, its replies, and the answer that the browser has kept."""

    def __init__(self, task: Task) -> None:
        self._task, inputs, check = task, "", "Check"
        if isinstance(task, Number):
            key, inputs = (
                fingerprint("number", task.question, [task.unit]),
                _inputs(None, task.unit),
            )
        elif isinstance(task, Choose):
            key, inputs = (
                fingerprint("choice", task.question, task.options),
                _inputs(task.options, ""),
            )
        else:
            key, check = fingerprint("reach", task.question, []), "Check the lab"
        heading = f"Task {_numbers.setdefault(key, len(_numbers) + 1)}"
        row = inputs + button("answer", check) + button("explain", "Show the answer")
        actions = {"open": self._open, "answer": self._answer, "explain": self._explain}
        super().__init__(_form("ew-task", key, heading, task.question, row), actions)

    def _open(self, message: Message) -> Message:
        task, saved = self._task, message.get("saved") or {}
        if not saved.get("given"):
            return self._explain(message) if saved.get("shown") else _BLANK
        if not isinstance(task, Reach):
            return _judged(task.check(saved["given"]))
        # The lab has gone back to its first values, so the stored verdict stands.
        if saved.get("outcome") == "right":
            return _reply("right", "Right.", f"{saved['given']}. {task.explanation}")
        return _reply("wrong", "Not yet.", f"Your last try was this. {saved['given']}.")

    def _answer(self, message: Message) -> Message:
        task, given = self._task, message["value"].strip()
        verdict = task.check(given)
        if verdict.outcome == "unclear":
            return _judged(verdict)
        if isinstance(task, Reach):
            given = task.lab.settings(task.lab.values)
        return _judged(verdict) | {"remember": {"given": given, "outcome": verdict.outcome}}

    def _explain(self, message: Message) -> Message:
        lead = "One way:" if isinstance(self._task, Reach) else "The answer:"
        reply = _reply("shown", f"{lead} {self._task.key().rstrip('.')}.", self._task.explanation)
        return reply | {"remember": {"shown": True}}


class Prediction:
    """A guess to commit to above a lab: one of `options`, or else a number in `unit`.

    Show `.result` further down. It sets the guess beside `outcome`, a text or a function that
    gives one, once the learner asks for it.
    """

    def __init__(
        self,
        question: str,
        outcome: str | Callable[[], str],
        *,
        options: Sequence[str] | None = None,
        unit: str = "",
    ) -> None:
        self.question, self._outcome, self.options, self.unit = question, outcome, options, unit
        self.guess: str | None = None
        self._compared = False

    def outcome(self) -> str:
        """Return what really happens, in words."""
        return self._outcome() if callable(self._outcome) else self._outcome

    def _repr_mimebundle_(self, **options: Any) -> Any:
        return self.view._repr_mimebundle_(**options)

    @cached_property
    def view(self) -> View:
        """The widget that takes the guess."""
        key = fingerprint("prediction", self.question, self.options or [self.unit])
        row = _inputs(self.options, self.unit) + button("answer", "That is my guess")
        return View(
            _form("ew-prediction", key, "Predict", self.question, row),
            {"open": self._open, "answer": self._commit},
        )

    @cached_property
    def result(self) -> View:
        """The widget that shows the guess beside the outcome."""
        row = button("compare", "Compare with the result")
        return View(
            _form("ew-prediction", "", "Back to your prediction", self.question, row),
            {"open": self._hide, "compare": self._compare},
        )

    def _open(self, message: Message) -> Message:
        self.guess = (message.get("saved") or {}).get("given")
        return self._noted() if self.guess else _BLANK

    def _commit(self, message: Message) -> Message:
        given = message["value"].strip()
        if self.options is not None and given not in self.options:
            return _unclear("Choose one of the answers first.")
        if self.options is None and not words.readings(given, self.unit):
            return _unclear("Type one number, such as 12 or 3.5.")
        self.guess = given
        if self._compared:
            self.result.send(self._compare(message))
        return self._noted() | {"remember": {"given": given}}

    def _noted(self) -> Message:
        return _reply("shown", "Noted.", "You will see it beside the result further down.")

    def _hide(self, message: Message) -> Message:
        self._compared = False
        return _BLANK

    def _compare(self, message: Message) -> Message:
        self._compared = True
        guess = self.guess or "You made no guess."
        if self.guess and self.options is None and guess[-1].isdigit():
            guess += self.unit if self.unit == "%" else f" {self.unit}"
        both = (
            f'<dl class="ew-compare"><div><dt>Your guess</dt><dd>{escape(guess)}</dd></div>'
            f"<div><dt>The result</dt><dd>{words.rich(self.outcome())}</dd></div></dl>"
        )
        return {"state": "shown", "slots": {"problem": "", "reply": both}}


class YourWork(View):
    """The box that downloads a learner's answers as one printable file, or clears them."""

    def __init__(self) -> None:
        super().__init__(
            '<form class="ew-work" novalidate><p class="ew-eyebrow">Your work</p>'
            '<p class="ew-question" data-slot="count"></p><div class="ew-row">'
            '<label class="ew-answer">Your name <input type="text" size="14" autocomplete="off">'
            "</label>"
            f"{button('download', 'Download my work')}{button('afresh', 'Start afresh')}</div>"
            "</form>",
            {},
        )
