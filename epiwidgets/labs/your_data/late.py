"""Two made-up outbreaks, in which we know what the reports do not show yet."""

from functools import cache

import numpy as np

from epiwidgets import ui
from epiwidgets._checks import Floats, Ints
from epiwidgets.models import Kernel
from epiwidgets.models.people import People, simulate_people
from epiwidgets.models.reporting import REPORTED, as_reported, by_day, known_by, stopped
from epiwidgets.ui.words import count
from epiwidgets.widgets.charts import DATA, LIMIT, OTHER, SIR

CLOSED = 24  # the day on which our town closes, at first
NEIGHBOUR_CLOSED = 37  # the day on which the next town closes
LAST_DAY = 60
_OUR_SEED = 1
_THEIR_SEED = 11
_DELAY = 10  # days from infection to report, on average
_DELAY_SHAPE = 16  # of the delay's gamma distribution, which gives it an sd of 2.5 days
_VIEWS = {
    "office": "What the office sees",
    "truth": "Who is really infected",
    "neighbour": "The next town’s reports",
}
_LOOKS = {
    "Seem well": ui.Look("blue", "hollow", "Seem well"),
    "Not yet known": ui.Look("orange", "rays", "Not yet known"),
    REPORTED: ui.Look("purple", "cross", "Reported"),
}

TODAY = 30
# Of those who fall ill on a day, the share who are reported 0, 1, 2, … days later.
_WAITS = np.array([2, 5, 8, 10, 15, 20, 20, 12, 8]) / 100


@cache
def _unchecked(seed: int, initial: int) -> tuple[People, Floats]:
    """Return an epidemic in a town that never closes, and each person's delay to a report."""
    rng = np.random.default_rng(seed)
    people = simulate_people(Kernel.gamma(5, 2), 2.2, rng=rng, population=800, initial=initial)
    return people, rng.gamma(_DELAY_SHAPE, _DELAY / _DELAY_SHAPE, people.infected.size)


def town(closed: float) -> People:
    """Return our town, in which nobody is infected after the day it has `closed`."""
    people, delays = _unchecked(_OUR_SEED, 5)
    return stopped(people, closed, delays)


@cache
def neighbours_reports() -> Ints:
    """Return the daily reports of the next town, which has the same disease and delays."""
    people, delays = _unchecked(_THEIR_SEED, 1)
    return by_day(stopped(people, NEIGHBOUR_CLOSED, delays).entered[REPORTED], LAST_DAY)


def cases_if_closed_at(reports: int) -> int:
    """Return our town's cases, if it closes on the first day with so many reports in all."""
    so_far = by_day(town(LAST_DAY).entered[REPORTED], LAST_DAY).cumsum()
    return town(int(so_far.searchsorted(reports))).total


def closing() -> ui.Lab:
    """Return a town that stops all spread on one day, beside the reports that it gets."""
    axis = ui.Axis("Days", 0, LAST_DAY, kind="day", key="days")
    days = np.arange(LAST_DAY + 1)

    def draw(closed: int, view: str) -> ui.Scene:
        people = town(closed)
        reports = by_day(people.entered[REPORTED], LAST_DAY)
        marks: list[ui.Mark] = [
            ui.Line(days, reports, "Reported", ui.Style("purple"), fill=True),
            ui.Rule("Closed", x=closed),
            ui.Handle("closed", level=46),
            ui.Sketch(
                "Nobody is infected after day 24. Draw the daily reports from then on.",
                CLOSED,
                key="late-reports",
            ),
        ]
        if view == "truth":
            marks.append(ui.Line(days, by_day(people.infected, LAST_DAY), "Infected", SIR))
        if view == "neighbour":
            marks.append(ui.Line(days, neighbours_reports(), "Next town’s reports", OTHER))
        seen = people if view == "truth" else as_reported(people)
        crowd = ui.Crowd(seen, "A made-up town", looks=_LOOKS)
        return ui.Scene(
            [
                crowd,
                ui.Panel(axis, ui.Axis("People each day", 0, 50, key="people-each-day"), marks),
            ],
            f"In our town, nobody is infected after day {closed}. Reports are highest on day "
            f"{reports.argmax()}, and the last comes in on day {np.flatnonzero(reports)[-1]}.",
            play=axis,
        )

    controls = [
        ui.Slider("closed", "The town closes on day", CLOSED, 15, 30),
        ui.Menu("view", "Show", "office", _VIEWS),
    ]
    return ui.Lab(
        "The day the town closed", controls, draw, keep=False, key="the-day-the-town-closed"
    )


@cache
def arrivals() -> Ints:
    """Return how many in a made-up city fall ill on each day, by the wait for their report."""
    expected = 1500 * np.exp(0.05 * np.arange(TODAY + 1))
    return np.random.default_rng(3).poisson(np.outer(expected, _WAITS))


def in_the_end(day: int) -> int:
    """Return how many fell ill on a day, once every report is in."""
    return int(arrivals()[day].sum())


def newest_days() -> ui.Lab:
    """Return counts by the day of falling ill, as they were known on any day up to today."""
    days, latest = np.arange(TODAY + 1), known_by(arrivals(), TODAY)
    across = ui.Axis("Day of falling ill", -1, TODAY + 1, kind="day", key="day-of-onset")
    up = ui.Axis("Cases in a made-up city", 0, 6000, key="cases")

    def draw(today: int, day: int) -> ui.Scene:
        known = known_by(arrivals(), today)
        held = int(known[day]) if day <= today else 0
        marks = [
            ui.Bars(
                days,
                latest,
                "",
                ui.Style("grey", opacity=0.2),
                still=True,
                column=f"Known on day {TODAY}",
            ),
            ui.Bars(
                days[: today + 1], known, "", ui.Style("blue", opacity=0.6), column="Known today"
            ),
            ui.Bars([day], [held], "", DATA, width=[1], column=None),
            ui.Rule("Today", LIMIT, x=today + 0.5),
            ui.Handle("today", at=lambda today: today + 0.5, level=5200),
        ]
        return ui.Scene(
            [ui.Panel(across, up, marks)],
            f"On day {today}, the black bar of day {day} holds {count(held, 'case')}. Any grey "
            f"shows reports that came in later, up to day {TODAY}.",
        )

    controls = [
        ui.Slider("today", "Today is day", 18, 10, TODAY),
        ui.Slider("day", "Watch the bar of day", 16, 5, TODAY),
    ]
    return ui.Lab(
        "A fall that is not there", controls, draw, keep=False, key="a-fall-that-is-not-there"
    )
