"""Measles in a model city: births refill the pool, and a vaccine slows them."""

from dataclasses import replace
from functools import cache

import numpy as np

from epiwidgets import ui
from epiwidgets.models.endemic import YEAR, Course, Endemic, State
from epiwidgets.ui.words import number

from .shared import CASES, POOL, TIPPING, WEEK, seasons_slider, surveys, weekly

CITY = 1_000_000  # people
R0 = 17
BIRTHS = 20  # a year, for each thousand people
SEASONS = 0.1  # the share by which transmission swings either way
# The axis names the rule, since a label would lie on the curve that winds round it.
_TICKS = {n: f"{n:,}" for n in (20_000, 30_000, 40_000, 50_000, 70_000)} | {CITY / R0: "R = 1"}


def measles(births: float = BIRTHS, seasons: float = SEASONS) -> Endemic:
    """Return measles among people who have so many births a year for each thousand."""
    return Endemic(R0, 8, 5, lifetime=1000 * YEAR / births, seasons=seasons, visitors=1e-6)


def _picture(
    course: Course, years: ui.Axis, sentence: str, *more: ui.Mark, lowest: int, most: int
) -> ui.Scene:
    """Return the pool, from `lowest`, and the cases, up to `most`, to be played together."""
    when, cases = weekly(course)
    pool = [
        ui.Rule("", TIPPING, y=CITY / R0, still=True),
        ui.Line(course.days[::2] / YEAR, CITY * course.susceptible[::2], "", POOL),
        *more,
    ]
    waves = [ui.Line(when, CITY * cases, "", CASES, fill=True)]
    panels = [
        ui.Panel(
            years,
            ui.Axis(
                "Susceptible people",
                lowest,
                76_000,
                ticks={n: name for n, name in _TICKS.items() if n >= lowest},
                key="susceptible",
            ),
            pool,
        ),
        ui.Panel(years, ui.Axis("New cases each week", 0, most, key="weekly-cases"), waves),
    ]
    return ui.Scene(panels, sentence, play=years, pace=1)


YEARS = 14  # from 15, the player would pause only at whole years
START = State(0.065, 1e-4, 6e-5)  # a full pool, and a wave about to begin


def births() -> ui.Lab:
    """Return measles with any birth rate, and with or without seasons."""
    controls = [
        seasons_slider(0, 0.1, 0.01),
        ui.Slider("births", "Births a year, per thousand", BIRTHS, 12, 36, 1),
    ]
    return ui.Lab(
        "Measles in a city of a million",
        controls,
        _births,
        autoplay=True,
        key="measles-in-a-city-of-a-million",
    )


def _births(seasons: float, births: int) -> ui.Scene:
    disease = measles(births, seasons)
    course = disease.run(START, YEARS * YEAR, WEEK)
    earlier, last = CITY * course.between(YEAR * (YEARS - np.array([2.25, 1.25, 0.25])))
    return _picture(
        course,
        ui.Axis("Years", 0, YEARS, key="years"),
        f"The disease’s own rhythm is {disease.rhythm() / YEAR:.1f} years. The last two years, "
        f"from autumn to autumn, have {number(earlier, 2)} and {number(last, 2)} cases.",
        lowest=40_000,
        most=3000,
    )


BEFORE = 4  # years shown before vaccination begins
LAST_YEAR = 26  # years shown after it begins
SURVEYED = 3  # years for which the mystery city has surveys
MYSTERY = 0.72  # the share of its infants that the mystery city vaccinates
WAVE = 100  # cases a week
_REMOTE = 1e-8  # visitors so rare that they do little but start a wave when one is due


@cache
def _before() -> Course:
    """Return the last years before the vaccine, which end as a large wave begins."""
    disease = replace(measles(), visitors=_REMOTE)
    settled = disease.run(START, 21 * YEAR, WEEK).end
    return disease.run(settled, BEFORE * YEAR, WEEK, first_day=-BEFORE * YEAR)


def vaccinating(share: float) -> Course:
    """Return the city that vaccinates this share of its infants from year 0."""
    disease = replace(measles(), vaccinated=share, visitors=_REMOTE)
    return _before().then(disease, LAST_YEAR * YEAR, WEEK)


def mystery_return() -> float:
    """Return the year in which the mystery city's first wave since the vaccine peaks."""
    when, cases = weekly(vaccinating(MYSTERY))
    back = when[(when > 1) & (CITY * cases > WAVE)][0]
    near = (when >= back) & (when < back + 1)
    return float(when[near][cases[near].argmax()])


@cache
def _mystery() -> ui.Dots:
    course, years = vaccinating(MYSTERY), np.arange(1.0, SURVEYED + 1)
    return surveys(years, CITY * np.interp(YEAR * years, course.days, course.susceptible))


def infants() -> ui.Lab:
    """Return thirty years of a city that starts to vaccinate."""
    controls = [
        ui.Slider("vaccinated", "Infants vaccinated", 0.5, 0, 1, 0.01, "%"),
        ui.Switch("mystery", "Show a mystery city"),
    ]
    return ui.Lab("Vaccinating infants", controls, _infants, key="vaccinating-infants")


def _infants(vaccinated: float, mystery: bool) -> ui.Scene:
    course = vaccinating(vaccinated)
    before, _, last = CITY * course.between(
        YEAR * np.array([-BEFORE, 0, LAST_YEAR - 10, LAST_YEAR])
    )
    marks: list[ui.Mark] = [ui.Span(-BEFORE, 0, style=ui.Style("grey"), still=True)]
    if mystery:
        marks.append(_mystery())
    return _picture(
        course,
        ui.Axis("Years", -BEFORE, LAST_YEAR, key="years"),
        f"Before vaccination began in year 0, an average year had {number(before / BEFORE, 2)} "
        f"cases. In the last ten years it has {number(round(last / 10), 2)}, and "
        f"{number(CITY * course.susceptible[-520:].mean(), 2)} people are susceptible on average.",
        *marks,
        lowest=20_000,
        most=2000,
    )
