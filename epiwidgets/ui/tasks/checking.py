"""Tasks, and the plain logic that checks an answer."""

import inspect
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple, Protocol, runtime_checkable

from epiwidgets._checks import instance, refusal
from epiwidgets.ui import typed, unkeyed, words
from epiwidgets.ui.page.shown import Shown
from epiwidgets.ui.page.upload import Upload
from epiwidgets.ui.page.view import explain

from . import keys, pooling
from .forms import AS_PERCENT, Asked, ask_for_a_number
from .view import TaskView, Verdict


class Settable(Protocol):
    """As much of a lab as a task needs."""

    values: dict[str, Any]

    def scene(self) -> object: ...

    def settings(self, values: Mapping[str, Any]) -> str: ...


@runtime_checkable
class _Guarded(Protocol):
    """A lab that knows when its values are not the learner's answer."""

    def why_not_judged(self) -> str: ...


class _Key(str):
    """A task's key. Released programs call `task.key()` for the right answer, so that works too."""

    right_answer: Callable[[], str]

    def __call__(self) -> str:
        return self.right_answer()


@dataclass(frozen=True, kw_only=True)
class Task(Shown, ABC):
    """A question that checks itself. In its texts, **this** is bold.

    A browser keeps the answer under `key`, so the task can be reworded. Each task of a notebook
    needs a key of its own. Without one, the answer is kept under the question's wording.
    """

    key: str = ""
    question: str
    explanation: str

    def __post_init__(self) -> None:
        key = _Key(keys.checked(self.key))
        key.right_answer = self.right_answer
        self.__dict__["key"] = key

    @abstractmethod
    def asked(self) -> Asked:
        """Return how the question is put."""

    @abstractmethod
    def check(self, given: str) -> Verdict:
        """Judge what the learner typed or chose."""

    @abstractmethod
    def right_answer(self) -> str:
        """Return the right answer in words."""

    def recorded(self, given: str) -> dict[str, str]:
        """Return the fields in which a browser keeps this answer."""
        return {"given": given}

    def pooled(self, given: str) -> str:
        """Return a wrong answer for the board, in words that the learner did not write."""
        return ""

    @cached_property
    def view(self) -> TaskView:
        """The task's form on the page, which can stand in a box of ipywidgets."""
        return TaskView(self)


@dataclass(frozen=True, kw_only=True)
class Number(Task):
    """A number within `tolerance` of `answer`, which may be a function that computes it.

    With the unit "%", the answer, the tolerance and the slips are shares of 0–1. `slips` pairs
    each likely wrong answer with its own hint; any other gets `hint`. A task whose answer is a day
    of some `month`, from 1 to 12, also takes a date.
    """

    answer: float | Callable[[], float]
    tolerance: float
    hint: str
    unit: str = ""
    slips: Sequence[tuple[float, str]] = ()
    month: int | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.month is not None and self.month not in range(1, 13):
            raise refusal("month", self.month, "a whole number from 1 to 12")

    @cached_property
    def value(self) -> float:
        """The right answer."""
        return float(self.answer() if callable(self.answer) else self.answer)

    def asked(self) -> Asked:
        return Asked("number", self.question, self.key, unit=self.unit)

    @property
    def _month(self) -> int | None:
        if self.month or self.key:
            return self.month
        return unkeyed.month_asked_for(self.question)

    def _readings(self, given: str) -> list[float]:
        if self._month:
            return typed.days_of(self._month, given)
        return typed.readings(given, self.unit)

    def pooled(self, given: str) -> str:
        near = self.value * (100 if self.unit == "%" else 1)
        return str(pooling.number(self._readings(given), self.unit, near)["text"])

    def check(self, given: str) -> Verdict:
        scale = 100 if self.unit == "%" else 1
        values = [value / scale for value in self._readings(given)]

        def near(target: float, times: float = 1) -> bool:
            leeway = self.tolerance + 1e-9 * max(self.tolerance, abs(target))
            return any(abs(times * value - target) <= leeway for value in values)

        if not values and self._month:
            return Verdict("unclear", f"Type a day of {words.MONTH_NAMES[self._month - 1]}.")
        if not values:
            return Verdict("unclear", ask_for_a_number(given, self.unit))
        if near(self.value):
            return Verdict("right", self.explanation)
        if (
            scale == 100
            and typed.may_be_share(given)
            and (self.value >= 0.01 or near(self.value, 100))
        ):
            return Verdict("unclear", AS_PERCENT)
        if abs(self.value) >= 10_000 and (near(self.value, 1e3) or near(self.value, 1e6)):
            return Verdict("unclear", "Do you mean thousands, or millions? Write it out in full.")
        for slip, hint in self.slips:
            if near(slip):
                return Verdict("wrong", hint)
        verdict = "That is too high." if values[0] > self.value else "That is too low."
        return Verdict("wrong", f"{verdict} {self.hint}")

    def right_answer(self) -> str:
        return self.written(self.value)

    def written(self, value: float) -> str:
        """Return a value with the task's unit."""
        return (
            words.percent(value)
            if self.unit == "%"
            else f"{words.number(value)} {self.unit}".strip()
        )


class Option(NamedTuple):
    """One choice of a task. The right one has no hint."""

    text: str
    hint: str | None


@dataclass(frozen=True, kw_only=True)
class Choose(Task):
    """One of `options`, which map each choice to its hint, and the right one to None.

    To be free to reword the choices too, map a key to each pair: `{"fall": ("It falls", None)}`.
    """

    options: Mapping[str, str | None] | Mapping[str, tuple[str, str | None]]

    def __post_init__(self) -> None:
        super().__post_init__()
        instance(
            "options", self.options, Mapping, "a dict of choice: hint, with None for the right"
        )
        right = [option.hint for option in self.choices.values()].count(None)
        if right != 1:
            raise ValueError(
                f"options marks {right} choices as right, with None; it must mark one."
            )

    @cached_property
    def choices(self) -> dict[str, Option]:
        """Each option by its key."""
        choices = {}
        for name, given in self.options.items():
            if not isinstance(given, tuple):
                choices[unkeyed.label_key(name)] = Option(name, given)
            elif len(given) == 2:
                choices[name] = Option(*given)
            else:
                raise refusal(f"The option {name!r}", given, "a pair of its text and its hint")
        return choices

    def asked(self) -> Asked:
        texts = {key: option.text for key, option in self.choices.items()}
        return Asked("choice", self.question, self.key, texts)

    def _chosen(self, given: str) -> Option | None:
        asked = self.asked()
        by_name = dict(zip(asked.choices, self.choices.values(), strict=True))
        name = asked.choice(given)
        return None if name is None else by_name[name]

    def recorded(self, given: str) -> dict[str, str]:
        return self.asked().recorded(given)

    def pooled(self, given: str) -> str:
        return self.recorded(given)["given"]

    def check(self, given: str) -> Verdict:
        option = self._chosen(given)
        if option is None:
            return Verdict("unclear", "Choose one of the answers first.")
        if option.hint is None:
            return Verdict("right", self.explanation)
        return Verdict("wrong", option.hint)

    def right_answer(self) -> str:
        return next(option.text for option in self.choices.values() if option.hint is None)


@dataclass(frozen=True, kw_only=True)
class Reach(Task):
    """A state to reach in `lab`.

    `goal` takes any of the lab's values by name, and returns None if they will do, or else a hint.
    `solution` is one setting that does, or a function that finds one.
    """

    lab: Settable
    goal: Callable[..., str | None]
    solution: Mapping[str, Any] | Callable[[], Mapping[str, Any]]

    def asked(self) -> Asked:
        return Asked("reach", self.question, self.key)

    def recorded(self, given: str) -> dict[str, str]:
        return {"given": self.lab.settings(self.lab.values)}

    def pooled(self, given: str) -> str:
        return "" if Upload.used else self.lab.settings(self.lab.values)

    def check(self, given: str = "") -> Verdict:
        if isinstance(self.lab, _Guarded) and (reason := self.lab.why_not_judged()):
            return Verdict("unclear", reason)
        try:
            self.lab.scene()
        except ValueError as error:
            return Verdict("unclear", f"The lab cannot show its present setting. {explain(error)}")
        values, wanted = self.lab.values, inspect.signature(self.goal).parameters
        if all(each.kind != each.VAR_KEYWORD for each in wanted.values()):
            values = {name: value for name, value in values.items() if name in wanted}
        hint = self.goal(**values)
        return Verdict("right", self.explanation) if hint is None else Verdict("wrong", hint)

    def setting(self) -> Mapping[str, Any]:
        """Return the values of one solution."""
        return self.solution() if callable(self.solution) else self.solution

    def right_answer(self) -> str:
        return self.lab.settings(self.setting())
