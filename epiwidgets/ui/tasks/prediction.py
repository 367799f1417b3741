"""A guess to commit to, and to set beside the result later."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from html import escape

from epiwidgets.ui import typed, unkeyed, words
from epiwidgets.ui.page.saved import Saved
from epiwidgets.ui.page.shown import Shown
from epiwidgets.ui.page.view import Message, View, button

from . import pooling
from .forms import AS_PERCENT, BLANK, Asked, ask_for_a_number, form, reply, unclear


class Prediction(Shown):
    """A guess to commit to above a lab: one of `options`, or else a number in `unit`.

    Show `.result` further down. It sets the guess beside `outcome`, a text or a function that
    gives one, once the learner asks for it. `Lab(…, veil=guess)` covers a lab until it is made.
    `value` is the outcome as a number, or a function that gives it, for the teacher's board to mark
    among the guesses. With the unit "%", it is a share of 0–1.

    A browser keeps the guess under `key`, so the question can be reworded. To be free to reword the
    options too, give them as a dict from a key to each text.
    """

    def __init__(
        self,
        question: str,
        outcome: str | Callable[[], str],
        *,
        key: str = "",
        options: Sequence[str] | Mapping[str, str] | None = None,
        unit: str = "",
        value: float | Callable[[], float] | None = None,
    ) -> None:
        self.key, self.question, self.options, self.unit = key, question, options, unit
        self._outcome, self._value = outcome, value
        self.guess: str | None = None  # in words
        if options is not None and not isinstance(options, Mapping):
            options = {unkeyed.label_key(text): text for text in options}
        self.asked = Asked("prediction", question, key, options, unit)
        self._compared = False

    def outcome(self) -> str:
        """Return what really happens, in words."""
        return self._outcome() if callable(self._outcome) else self._outcome

    @cached_property
    def view(self) -> View:
        """The form that takes the guess."""
        self._reporter = pooling.Reporter()
        row = self.asked.inputs() + button("answer", "That is my guess")
        return View(
            form("ew-prediction", "Predict", self.question, row, self.asked),
            {"open": self._open, "answer": self._commit},
            self.asked.saved("Predict"),
        )

    @cached_property
    def result(self) -> View:
        """The form that shows the guess beside the outcome."""
        return _Result(self, {"open": self._hide, "compare": self._compare})

    def _open(self, message: Message) -> Message:
        saved = message.get("saved") or {}
        self.guess = self.asked.choices.get(saved.get("choice", ""), saved.get("given"))
        self._reporter.tell(self._report)
        return self._noted() if self.guess else BLANK

    def _commit(self, message: Message) -> Message:
        given = message["value"].strip()
        if self.options is not None and self.asked.choice(given) is None:
            return unclear("Choose one of the answers first.")
        if self.options is None:
            if not (typed.readings(given, self.unit) or typed.read_day(given, 2000)):
                return unclear(ask_for_a_number(given, self.unit))
            if self.unit == "%" and typed.may_be_share(given):
                return unclear(AS_PERCENT)
        recorded = self.asked.recorded(given)
        self.guess = recorded["given"]
        self._reporter.tell(self._report)
        if self._compared:
            self.result.send(self._compare(message))
        return self._noted() | {"remember": recorded}

    def _report(self) -> Message | None:
        """Return the guess for the board: an option, a number or a day, and never as typed."""
        if not isinstance(guess := self.guess, str):
            return None
        truth = {"truth": self.outcome(), "mark": (mark := self._mark())}
        if self.options is not None:
            answer = {"text": guess} if guess in self.asked.choices.values() else None
        elif readings := typed.readings(guess, self.unit):
            answer = pooling.number(readings, self.unit, mark)
        else:
            day = typed.read_day(guess, 2000)
            answer = {"text": words.day(day)} if day else None
        return answer and pooling.report(self.asked, "Predict", answer, lambda: truth)

    def _mark(self) -> float | None:
        """Return the outcome as a number on the scale in which guesses are typed, if it is one."""
        if self._value is None:
            return None if self.key else unkeyed.number_in(self.outcome(), self.unit)
        value = float(self._value() if callable(self._value) else self._value)
        return 100 * value if self.unit == "%" else value

    def _noted(self) -> Message:
        return reply("shown", "Noted.", "You will see it beside the result further down.")

    def _hide(self, message: Message) -> Message:
        self._compared = False
        return BLANK

    def _compare(self, message: Message) -> Message:
        self._compared = True
        guess = self.guess or "You made no guess."
        if (
            self.options is None
            and re.fullmatch(r"\D*[\d.,]*\d", guess)
            and not typed.month_in(guess)
        ):
            guess += self.unit if self.unit == "%" else f" {self.unit}"
        both = (
            f'<dl class="ew-compare"><div><dt>Your guess</dt><dd>{escape(guess)}</dd></div>'
            f"<div><dt>The result</dt><dd>{words.rich(self.outcome())}</dd></div></dl>"
        )
        return {"state": "shown", "slots": {"problem": "", "reply": both}}


class _Result(View):
    def __init__(self, guess: Prediction, actions: dict[str, Callable[[Message], Message]]) -> None:
        heading, row = "Back to your prediction", button("compare", "Compare with the result")
        saved = Saved(heading, guess.question, cover="The result")
        super().__init__(form("ew-prediction", heading, guess.question, row), actions, saved)
        self._outcome = guess.outcome

    def saved(self) -> Saved:
        return replace(super().saved(), lines=[self._outcome().replace("**", "")])
