"""Germany's missing winter of influenza."""

from dataclasses import dataclass, replace
from functools import cache
from typing import NamedTuple

import numpy as np

from epiwidgets import ui
from epiwidgets._checks import Floats
from epiwidgets.data import load_dataset
from epiwidgets.models.endemic import YEAR, Course, Endemic
from epiwidgets.ui.words import day, number
from epiwidgets.widgets.charts import DAY, credit, date_axis, reported

from .shared import CASES, POOL, WEEK

SERIES = "influenza-germany"
INFLUENZA = Endemic(1.3, 1.5, 2.5, immunity=YEAR, seasons=0.2, visitors=3e-6)
NEW_YEAR = np.datetime64("2020-01-01")
CLOSED, OPENED = np.datetime64("2020-03-16"), np.datetime64("2022-04-01")
_POOL = ui.Axis("Susceptible, in the model", 0.4, 1, "percent", key="share-susceptible")
_CASES = ui.Axis("Confirmed cases each week", 0, 100_000, key="weekly-cases")


@cache
def _last_ordinary_winter() -> Course:
    settled = INFLUENZA.run(INFLUENZA.balance(), 8 * YEAR, WEEK).end
    return INFLUENZA.run(settled, (CLOSED - NEW_YEAR) / DAY, 7)


@cache
def _confirmed_share() -> float:
    """Return the scale at which the model's first weeks add up to Germany's."""
    series = load_dataset(SERIES)
    return float(series.values[series.dates < CLOSED].sum() / _last_ordinary_winter().infected[-1])


def with_measures(cut: float, until: np.datetime64) -> Course:
    """Return the model's influenza, with contacts cut from March 2020 until a date."""
    held = replace(INFLUENZA, r0=INFLUENZA.r0 * (1 - cut))
    course = _last_ordinary_winter().then(held, (until - CLOSED) / DAY, 7)
    return course.then(INFLUENZA, (load_dataset(SERIES).ends[-1] - until) / DAY, 7)


def confirmed(course: Course) -> tuple[Floats, Floats]:
    """Return the middle of each week, in days since 2020 began, and its confirmed cases."""
    days = np.diff(course.days)
    return course.days[1:] - days / 2, _confirmed_share() * np.diff(course.infected) * 7 / days


class Totals(NamedTuple):
    """The confirmed cases while the measures last, and afterwards."""

    during: float
    after: float


def totals(course: Course, until: np.datetime64) -> Totals:
    """Return the confirmed cases from March 2020, split at the date on which the measures end."""
    edges = np.array([(CLOSED - NEW_YEAR) / DAY, (until - NEW_YEAR) / DAY, course.days[-1]])
    return Totals(*_confirmed_share() * course.between(edges))


def made_up_later(cut: float) -> float:
    """Return how many more cases follow April 2022 than would have without measures."""
    held, free = (totals(with_measures(each, OPENED), OPENED).after for each in (cut, 0))
    return float(held - free)


@dataclass(frozen=True, eq=False, kw_only=True)
class _ByWeek(ui.Line):
    """A model's curve, saved beside each of Germany's weeks as it stands so many days into it."""

    into_week: float = 0

    def columns(self) -> list[ui.Column]:
        dates, x, y = load_dataset(SERIES).dates, ui.floats(self.x), ui.floats(self.y)
        return [ui.Column(np.interp(ui.floats(dates) + self.into_week, x, y, np.nan), dates)]


def missing_winter() -> ui.Lab:
    """Return Germany's counts, and a model whose measures can be changed."""
    controls = [
        ui.Slider("cut", "Measures cut contacts by", 0, 0, 0.35, 0.01, "%"),
        ui.DateSlider("until", "Measures end on", OPENED, "2020-07-01", "2023-07-01"),
    ]
    return ui.Lab("Influenza in Germany", controls, _germany, key="influenza-in-germany")


def _germany(cut: float, until: np.datetime64) -> ui.Scene:
    series, course = load_dataset(SERIES), with_measures(cut, until)
    days, cases = confirmed(course)
    zero, years = NEW_YEAR.astype(float), replace(date_axis(series), label="Date")
    waves = [
        ui.Span(CLOSED, until, "Measures" if cut else "No cut yet"),
        reported(series, "Germany"),
        _ByWeek(zero + days, cases, "The model", CASES, into_week=3.5),
        ui.Handle("until", level=75_000),
    ]
    pool = [ui.Span(CLOSED, until), _ByWeek(zero + course.days, course.susceptible, "", POOL)]
    worst = np.where(days > (CLOSED - NEW_YEAR) / DAY, cases, 0).argmax()
    during, after = totals(course, until)
    when = f"around {day(NEW_YEAR + int(days[worst]) * DAY, year=True)}" if cut else "every winter"
    return ui.Scene(
        [ui.Panel(years, _CASES, waves), ui.Panel(years, _POOL, pool)],
        f"The model has {number(round(during))} cases in the shaded time, and {number(after)} "
        f"after it. Since March 2020, its worst week has {number(cases[worst], 2)}, {when}.",
        credit(series),
    )
