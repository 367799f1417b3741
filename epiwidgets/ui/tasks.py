"""Tasks and predictions on the page."""

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from html import escape
from typing import Any

from . import words
from .checking import Choose, Number, Reach, Task, Verdict
from .view import Message, View, button, error_html

_numbers: dict[str, int] = {}  # by question, so that running a cell again keeps its number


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


def _form(kind: str, heading: str, question: str, inputs: str, buttons: str) -> str:
    return (
        f'<form class="{kind}" novalidate><p class="ew-eyebrow">{heading}</p>'
        f'<p class="ew-question">{words.rich(question)}</p><div class="ew-row">'
        f"{inputs}{buttons}</div>"
        '<div role="status"><div data-slot="problem"></div><div data-slot="reply"></div></div>'
        "</form>"
    )


def _reply(state: str, lead: str, text: str, given: str | None = None) -> Message:
    reply = f'<p class="ew-reply"><strong>{escape(lead)}</strong> {words.rich(text)}</p>'
    patch: Message = {"state": state, "slots": {"problem": "", "reply": reply if lead else ""}}
    return patch if given is None else patch | {"fields": {"answer": {"text": given}}}


def _unclear(text: str) -> Message:
    return {"state": "unclear", "slots": {"problem": error_html(text), "reply": ""}}


def _judged(verdict: Verdict) -> Message:
    if verdict.outcome == "unclear":
        return _unclear(verdict.reply)
    return _reply(
        verdict.outcome, "Right." if verdict.outcome == "right" else "Not yet.", verdict.reply
    )


def task_view(task: Task) -> View:
    """Return the widget for a task."""
    inputs = ""
    if isinstance(task, Number):
        inputs = _inputs(None, task.unit)
    elif isinstance(task, Choose):
        inputs = _inputs(task.options, "")
    check = "Check the lab" if isinstance(task, Reach) else "Check"
    buttons = button("answer", check) + button("explain", "Show the answer")
    number = _numbers.setdefault(task.question, len(_numbers) + 1)
    lead = "One way:" if isinstance(task, Reach) else "The answer:"
    return View(
        _form("ew-task", f"Task {number}", task.question, inputs, buttons),
        {
            "open": lambda message: {"state": "open"},
            "answer": lambda message: _judged(task.check(message["value"])),
            "explain": lambda message: _reply(
                "shown", f"{lead} {task.key().rstrip('.')}.", task.explanation
            ),
        },
    )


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
        commit = button("answer", "That is my guess")
        return View(
            _form(
                "ew-prediction", "Predict", self.question, _inputs(self.options, self.unit), commit
            ),
            {"open": lambda message: self._noted(), "answer": self._commit},
        )

    @cached_property
    def result(self) -> View:
        """The widget that shows the guess beside the outcome."""
        compare = button("compare", "Compare with the result")
        return View(
            _form("ew-prediction", "Back to your prediction", self.question, "", compare),
            {"open": lambda message: {"state": "open"}, "compare": self._compare},
        )

    def _commit(self, message: Message) -> Message:
        given = message["value"].strip()
        if self.options is not None and given not in self.options:
            return _unclear("Choose one of the answers first.")
        if self.options is None and not words.readings(given, self.unit):
            return _unclear("Type one number, such as 12 or 3.5.")
        self.guess = given
        if self._compared:
            self.result.send(self._compare(message))
        return self._noted()

    def _noted(self) -> Message:
        if self.guess is None:
            return {"state": "open"}
        return _reply(
            "shown", "Noted.", "You will see it beside the result further down.", self.guess
        )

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
