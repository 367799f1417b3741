"""What a delay costs a made-up country, in cases and in days closed."""

from functools import cache

import numpy as np

from epiwidgets import ui
from epiwidgets._checks import Floats
from epiwidgets.models import Kernel, simulate
from epiwidgets.ui.words import number
from epiwidgets.widgets.charts import SIR, WINDOW

PEOPLE, FIRST_CASES, R0, CONTACTS_LEFT = 60_000_000, 22, 2, 0.35
GENERATION, TO_REPORT = Kernel.exponential(5), Kernel.gamma(10, 4)
REOPEN_BELOW, FIRST_CLOSING = 50, 29
_DAYS, _TOP = ui.Axis("Days", 0, 100), 3500


@cache
def outbreak(closing: int, days: int = 100) -> tuple[Floats, Floats]:
    """Return the infections and the reports of each day, in a country that closes on this one."""
    run = simulate(GENERATION, R0, FIRST_CASES / PEOPLE, days, [(closing, CONTACTS_LEFT)])
    infected = PEOPLE * run.new
    return infected, np.convolve(infected, TO_REPORT.daily_weights())[: infected.size]


def days_closed(closing: int) -> int:
    """Return how long it takes from closing until the reports are few enough to reopen."""
    return _reopening(outbreak(closing, 365)[1]) - closing


def _reopening(reports: Floats) -> int:
    return int(np.flatnonzero(reports >= REOPEN_BELOW)[-1]) + 1


def delay() -> ui.Lab:
    """Return the country, covered until the reports after its closing have been drawn."""
    controls = [
        ui.Slider("closing", "Close the country on day", FIRST_CLOSING, 16, 30),
        ui.Switch("unseen", "Show the infections too"),
    ]
    return ui.Lab("A country closes", controls, _delay)


def _delay(closing: int, unseen: bool) -> ui.Scene:
    infected, reports = outbreak(closing)
    closed = _reopening(reports) - closing
    days, then = np.arange(reports.size), outbreak(FIRST_CLOSING)[1][FIRST_CLOSING]
    question = (
        f"The country closes on day {FIRST_CLOSING}, when {number(then, 2)} cases are reported. "
        "Draw how you think the reports go on."
    )
    marks: list[ui.Mark] = [
        ui.Span(closing, closing + closed, "Closed"),
        ui.Line(days, reports, "Reported", WINDOW, fill=True),
        *[ui.Line(days, infected, "Infected", SIR)] * unseen,
        ui.Handle("closing", level=_TOP / 2),
        ui.Sketch(question, FIRST_CLOSING, then),
    ]
    return ui.Scene(
        [ui.Panel(_DAYS, ui.Axis("New cases each day", 0, _TOP), marks)],
        f"Reports peak {reports.argmax() - closing} days after closing, at "
        f"{number(reports.max(), 2)} a day. Closed for {closed} days, with "
        f"{number(reports[: closing + closed].sum(), 2)} cases by then.",
        notes=[
            f"Reports come about {TO_REPORT.mean:.0f} days after infection, so they go on rising "
            "for some days after closing has cut the infections."
        ],
    )
