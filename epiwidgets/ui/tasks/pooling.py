"""Reports a learner's answers to the teacher's board, where a class server keeps one.

The kernel reports, and not the page, so that nobody can put words of their own on the projector.
"""

import itertools
import json
import math
import os
from collections.abc import Callable, Sequence

from epiwidgets.ui import adapters, words
from epiwidgets.ui.page.upload import Upload
from epiwidgets.ui.page.view import Message, log

from .forms import Asked

_LESSON = "EPIWIDGETS_POOL"  # its name and title, set by a page that says that answers are pooled
# These two keep any number within a line.
_DECIMALS = 9
_SPELLED_OUT = 1e13  # from here on, a number has an exponent
_places = itertools.count()


class Reporter:
    """Speaks for one question of a lesson."""

    def __init__(self) -> None:
        self._place, self._key = next(_places), ""

    def tell(self, report: Callable[[], Message | None]) -> None:
        """Send what `report` returns, which is not even called where nothing is pooled.

        None takes the last answer back, as after "Start afresh".
        """
        if _LESSON not in os.environ:
            return
        try:
            content = report()
            if not content and self._key:
                content = {"key": self._key}
            if content:
                self._key = content["key"] if "answer" in content else ""
                lesson, title = json.loads(os.environ[_LESSON])
                where = {"lesson": lesson, "title": title, "place": self._place}
                adapters.publish(content | where)
        except Exception:  # the learner still gets their reply
            log.exception("An answer could not be sent to the board.")


def report(asked: Asked, heading: str, answer: Message, truth: Callable[[], Message]) -> Message:
    """Return a question with one answer, and with its truth unless that may come from a file."""
    question = {
        "kind": asked.kind,
        "heading": heading,
        "question": asked.question,
        "options": list(asked.choices.values()),
        "unit": asked.unit or "",
    }
    if not Upload.used:
        question |= truth()
    return {"key": asked.name, "question": question, "answer": answer}


def number(readings: Sequence[float], unit: str, near: float | None) -> Message:
    """Return a typed number in one spelling, and without whatever else was typed.

    Where it can be read in two ways, as "300.000" can, it is the one that is closer to `near`.
    """
    value = readings[0]
    if near and all(each * near > 0 for each in readings):
        value = min(readings, key=lambda each: abs(math.log(abs(each)) - math.log(abs(near))))
    value = round(value, _DECIMALS)
    text = words.number(value, 6) if abs(value) < _SPELLED_OUT else f"{value:.3g}"
    if unit == "%":
        return {"value": value, "text": f"{text}%"}
    return {"value": value, "text": f"{text} {unit}".strip()}
