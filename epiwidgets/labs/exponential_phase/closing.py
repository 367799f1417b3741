"""What a delay costs a made-up country, in cases and in days closed."""

from functools import cache
from typing import NamedTuple

import numpy as np

from epiwidgets import ui
from epiwidgets._checks import Floats
from epiwidgets.models import Kernel, simulate
from epiwidgets.ui.words import number
from epiwidgets.widgets.charts import SIR, WINDOW

PEOPLE = 60_000_000
FIRST_CASES = 22
R0 = 2
CONTACTS_LEFT = 0.35  # the share that go on while the country is closed
GENERATION = Kernel.exponential(5)  # days from one infection to the next
TO_REPORT = Kernel.gamma(10, 4)  # days from an infection to its report
REOPEN_BELOW = 50  # reports a day
FIRST_CLOSING = 29  # the day on which the country closes until the slider is moved
_DAYS = ui.Axis("Days", 0, 100, kind="day", key="days")
_TOP = 3500  # new cases a day


class Outbreak(NamedTuple):
    """The infections and the reports of each day."""

    infected: Floats
    reports: Floats


@cache
def outbreak(closing: int, days: int = 100) -> Outbreak:
    """Return the outbreak in a country that closes on day `closing`."""
    run = simulate(GENERATION, R0, FIRST_CASES / PEOPLE, days, [(closing, CONTACTS_LEFT)])
    infected = PEOPLE * run.new
    return Outbreak(infected, np.convolve(infected, TO_REPORT.daily_weights())[: infected.size])


def days_closed(closing: int) -> int:
    """Return how long it takes from closing until the reports are few enough to reopen."""
    return _reopening(outbreak(closing, 365).reports) - closing


def _reopening(reports: Floats) -> int:
    return int(np.flatnonzero(reports >= REOPEN_BELOW)[-1]) + 1


def delay() -> ui.Lab:
    """Return the country, covered until the reports after its closing have been drawn."""
    controls = [
        ui.Slider("closing", "Close the country on day", FIRST_CLOSING, 16, 30),
        ui.Switch("unseen", "Show the infections too"),
    ]
    return ui.Lab("A country closes", controls, _delay, key="a-country-closes")


def _delay(closing: int, unseen: bool) -> ui.Scene:
    infected, reports = outbreak(closing)
    closed = _reopening(reports) - closing
    days, then = np.arange(reports.size), outbreak(FIRST_CLOSING).reports[FIRST_CLOSING]
    question = (
        f"The country closes on day {FIRST_CLOSING}, when {number(then, 2)} cases are reported. "
        "Draw how you think the reports go on."
    )
    marks: list[ui.Mark] = [
        ui.Span(closing, closing + closed, "Closed"),
        ui.Line(days, reports, "Reported", WINDOW, fill=True),
    ]
    if unseen:
        marks.append(ui.Line(days, infected, "Infected", SIR))
    marks += [
        ui.Handle("closing", level=_TOP / 2),
        ui.Sketch(question, FIRST_CLOSING, then, key="reports-after-closing"),
    ]
    return ui.Scene(
        [ui.Panel(_DAYS, ui.Axis("New cases each day", 0, _TOP, key="new-cases"), marks)],
        f"Reports peak {reports.argmax() - closing} days after closing, at "
        f"{number(reports.max(), 2)} a day. Closed for {closed} days, with "
        f"{number(reports[: closing + closed].sum(), 2)} cases by then.",
        notes=[
            f"Reports come about {TO_REPORT.mean:.0f} days after infection, so they go on rising "
            "for some days after closing has cut the infections."
        ],
    )
