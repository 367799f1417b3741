"""Thirty years of London's measles, and a model to set against them."""

from dataclasses import replace
from functools import cache

import numpy as np

from epiwidgets import ui
from epiwidgets._checks import Floats
from epiwidgets.data import load_dataset
from epiwidgets.models.endemic import YEAR, Endemic
from epiwidgets.widgets.charts import credit

from .measles import R0, measles
from .shared import CASES, WEEK, seasons_slider, weekly

SERIES = "measles-london-1944-1994"
PEOPLE = 8_000_000
FIRST = 1944  # the first year shown
FEWER_BIRTHS = 1951  # the year in which the model's birth rate drops
VACCINE = 1968  # the year in which vaccination began
LAST = 1974  # the year at whose start the picture ends
BOOM = 21  # births a year for each thousand, in 1947
LATER = 14  # the same in 1955
NEAR = 0.5  # how far from London's contrast the task allows
_YEARS = ui.Axis(
    "Year", FIRST, LAST, ticks={year: str(year) for year in range(1945, LAST, 5)}, key="years"
)
_NOTIFIED = ui.Axis("Cases notified each week", 0, 12_000, key="weekly-cases")


@cache
def notified() -> tuple[Floats, Floats]:
    """Return the middle of each week in years, and London's count."""
    series = load_dataset(SERIES)
    when = 1970 + (series.dates.astype(float) + 3.5) / 365.25
    return when[when < LAST], series.values[when < LAST]


@cache
def notified_share() -> float:
    """Return the cases notified for each birth, from the end of the boom to the vaccine."""
    when, cases = notified()
    born = PEOPLE * LATER / 1000 * (VACCINE - 1 - FEWER_BIRTHS)
    return float(cases[(when >= FEWER_BIRTHS + 0.75) & (when < VACCINE - 0.25)].sum() / born)


def _measles(births: float, seasons: float, r0: float) -> Endemic:
    return replace(measles(births, seasons), r0=r0)


def modelled(r0: float, seasons: float) -> tuple[Floats, Floats]:
    """Return weeks and counts like `notified`, if births drop at once and nobody vaccinates."""
    boom = _measles(BOOM, seasons, r0)
    course = boom.run(boom.balance(), (FEWER_BIRTHS - FIRST) * YEAR, WEEK)
    course = course.then(_measles(LATER, seasons, r0), (LAST - FEWER_BIRTHS) * YEAR, WEEK)
    when, cases = weekly(course)
    return FIRST + when, PEOPLE * notified_share() * cases


def contrast(when: Floats, cases: Floats) -> float:
    """Return the cases of odd years over those of even ones, from 1953 to the vaccine.

    A year starts in the October before, so that no winter is cut in two.
    """
    year = np.floor(when + 0.25)
    counted = np.where((year >= 1953) & (year <= VACCINE), cases, 0)
    return round(float(counted[year % 2 == 1].sum() / counted[year % 2 == 0].sum()), 1)


def thirty_years() -> ui.Lab:
    """Return London's counts, and the model over them."""
    controls = [ui.Slider("r0", "R₀", R0, 12, 36, 0.5), seasons_slider(0.08, 0.15, 0.0025)]
    return ui.Lab(
        "Measles in London, 1944–1973", controls, _london, key="measles-in-london-1944-1973"
    )


def _london(r0: float, seasons: float) -> ui.Scene:
    model = modelled(r0, seasons)
    marks = [
        ui.Span(FIRST, FEWER_BIRTHS, "Boom", still=True),
        ui.Span(VACCINE, LAST, "Vaccine", ui.Style("green"), still=True),
        ui.Line(*notified(), "London", ui.Style("grey", width=1.2), fill=True, still=True),
        ui.Line(*model, "The model", CASES),
    ]
    return ui.Scene(
        [ui.Panel(_YEARS, _NOTIFIED, marks)],
        f"From 1953 to {VACCINE}, London’s odd years had {contrast(*notified()):.1f} times the "
        f"cases of its even years. The model’s have {contrast(*model):.1f} times, and its own "
        f"rhythm is then {_measles(LATER, seasons, r0).rhythm() / YEAR:.1f} years.",
        credit(load_dataset(SERIES)),
    )


def london_hint(r0: float, seasons: float) -> str | None:
    """Return None if the model's odd years stand out as much as London's."""
    miss = round(contrast(*modelled(r0, seasons)) - contrast(*notified()), 1)
    if abs(miss) <= NEAR:
        return None
    if miss > 0:
        return "Your odd years stand out more than London’s did. Push more gently."
    if abs(_measles(LATER, seasons, r0).rhythm() / YEAR - 2) > 0.2:
        return "The pushes are out of time. Which rhythm would meet every second winter?"
    return "The rhythm is about right, but your odd years do not stand out enough."
