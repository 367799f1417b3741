"""The form of a task or a prediction, and the replies that appear in it."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from html import escape
from typing import Literal

from epiwidgets.ui import typed, words
from epiwidgets.ui.page.saved import Saved
from epiwidgets.ui.page.view import Message, error_html

from . import keys

BLANK = {"state": "open", "slots": {"problem": "", "reply": ""}}
AS_PERCENT = "That looks like a share of 1. If so, multiply by 100. If not, add the % sign."


@dataclass(frozen=True)
class Asked:
    """A question and the way to answer it: by one of `options`, or typed in `unit`, or neither.

    `options` maps each option's key to its text.
    """

    kind: Literal["number", "choice", "reach", "prediction", "sketch"]
    question: str
    key: str = ""
    options: Mapping[str, str] | None = None
    unit: str | None = None

    def __post_init__(self) -> None:
        keys.checked(self.key)

    @cached_property
    def _fingerprint(self) -> str:
        if self.options:
            return keys.fingerprint(self.kind, self.question, self.options.values())
        return keys.fingerprint(self.kind, self.question, [] if self.unit is None else [self.unit])

    @cached_property
    def _as_released(self) -> keys.Released | None:
        """The course's own keys, for a copy of a lesson that was made before it had any."""
        return None if self.key else keys.released().get(self._fingerprint)

    @property
    def name(self) -> str:
        """The name under which an answer is stored."""
        if self._as_released:
            return self._as_released["key"]
        return self.key or self._fingerprint

    @property
    def choices(self) -> dict[str, str]:
        """The text of each option, by the name under which a choice of it is stored."""
        renamed = self._as_released["options"] if self._as_released else {}
        return {renamed.get(key, key): text for key, text in (self.options or {}).items()}

    def choice(self, given: str) -> str | None:
        """Return the name of the option that is given, if any. A program may give its text."""
        if given in self.choices:
            return given
        return next((name for name, text in self.choices.items() if text == given), None)

    def recorded(self, given: str) -> dict[str, str]:
        """Return the fields in which a browser keeps an answer: in words, and any choice's name."""
        name = self.choice(given)
        if name is None:
            return {"given": given}
        return {"given": self.choices[name], "choice": name}

    def storage(self) -> Message:
        """Return what the page needs to keep an answer, and to adopt one from a former name.

        `formerly` maps each former name to the options' present names, by their wording then.
        """
        formerly = {self._fingerprint: {text: name for name, text in self.choices.items()}}
        for fingerprint, released in keys.released().items():
            if released["key"] == self.name:
                formerly[fingerprint] = released["options"]
        formerly.pop(self.name, None)
        return {"key": self.name, "kind": self.kind, "formerly": formerly}

    def saved(self, heading: str) -> Saved:
        """Return the question as a notebook's file keeps it, which is without its answer."""
        unit = [f"Answer in {self.unit}."] if self.unit else []
        return Saved(heading, self.question, list(self.choices.values()), lines=unit)

    def inputs(self) -> str:
        """Return the markup that takes the answer."""
        if self.options is not None:
            choices = "".join(
                f'<label><input type="radio" name="answer" value="{escape(name)}"><span>'
                f"{words.rich(text)}</span></label>"
                for name, text in self.choices.items()
            )
            return (
                f'<div class="ew-options" role="radiogroup" aria-label="Your answer">{choices}'
                "</div>"
            )
        if self.unit is None:
            return ""
        return (
            '<label class="ew-answer">Your answer <input type="text" name="answer" '
            f'inputmode="decimal" size="9" autocomplete="off"> {escape(self.unit)}</label>'
        )


def form(style: str, heading: str, question: str, row: str, asked: Asked | None = None) -> str:
    """Return a whole form of the class `style`. The browser keeps its answer to what is `asked`."""
    stored = ""
    if asked:
        formerly = json.dumps(asked.storage()["formerly"], ensure_ascii=False)
        stored = f'data-key="{asked.name}" data-kind="{asked.kind}" '
        stored += f'data-formerly="{escape(formerly)}" '
    return (
        f'<form class="{style}" {stored}novalidate><p class="ew-eyebrow">{heading}</p>'
        f'<p class="ew-question">{words.rich(question)}</p><div class="ew-row">{row}</div>'
        '<div role="status"><div data-slot="problem"></div><div data-slot="reply"></div></div>'
        "</form>"
    )


def reply(state: str, lead: str, text: str) -> Message:
    """Return the patch that answers a learner."""
    html = f'<p class="ew-reply"><strong>{escape(lead)}</strong> {words.rich(text)}</p>'
    return {"state": state, "slots": {"problem": "", "reply": html}}


def ask_for_a_number(given: str, unit: str) -> str:
    """Return what to say when no number can be read from an answer."""
    request = "Type one number, such as 12 or 3.5."
    if word := typed.unknown_word(given, unit):
        return f"The word “{word[:40]}” is not understood here. {request}"
    return request


def unclear(text: str) -> Message:
    """Return the patch that asks for an answer in another form."""
    return {"state": "unclear", "slots": {"problem": error_html(text), "reply": ""}}
