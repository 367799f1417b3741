"""Russia's spring of 2020: its growth, and its R under the paper's mixes."""

from dataclasses import replace
from functools import cache, lru_cache

import numpy as np

from epiwidgets import ui
from epiwidgets._checks import Floats
from epiwidgets.data import CaseSeries, load_dataset
from epiwidgets.estimate import GrowthFit, Reproduction, estimate_daily_r, estimate_r, fit_growth
from epiwidgets.models import Kernel
from epiwidgets.ui.words import day, number
from epiwidgets.widgets.charts import DAY, LIMIT, WINDOW, credit, date_axis, reported

from .town import TOWN, TOWN_LABEL, town
from .village import laid_back

START, END = "2020-03-24", "2020-04-20"  # the paper's dates
SEEN = "2020-04-15"
# The paper's table weighs symptoms by s / (s + f), for the shares of cases f and of infections s.
MIXES = [caused / (caused + ill) for ill in (0.1, 0.2) for caused in (0.5, 0.9)]
OPENING_MIX = 0.82
_MIX_NAMES = [f"Paper’s mix, with {mix:.0%} caused by people with symptoms" for mix in MIXES]
_THIN = ui.Style("orange", width=1.1)
_R = ui.Axis(
    "People each case infects, R (log scale)",
    0.25,
    17,
    log=True,
    ticks={tick: number(tick) for tick in (0.25, 0.5, 1, 2, 4, 8, 16)},
    key="r",
    column="R",
)
_GUESS = (
    "Moscow’s R is known up to 15 April. Use the daily cases as your clue, and draw how R goes on "
    "until the end of June."
)

PLACE = ui.Menu(
    "place", "Place", "moscow", {"moscow": "Moscow", "russia-without-moscow": "Rest of Russia"}
)
DATE = ui.DateSlider("date", "Read R on", SEEN, "2020-03-25", "2020-06-30")
METHOD = ui.Menu("method", "Work it out from", "daily", {"daily": "One day", "week": "Seven days"})
WEIGHT = ui.Slider("weight", "Infections caused by people with symptoms", 0.8165, 0, 1, 0.01, "%")


@cache
def spring(place: str) -> CaseSeries:
    """Return a place's counts until the end of June."""
    return town() if place == TOWN else load_dataset(place).between(end="2020-06-30")


def growth(start: str = START, end: str = END, place: str = "moscow") -> GrowthFit:
    """Return the growth line between two dates."""
    if np.datetime64(end) - np.datetime64(start) < 4 * DAY:
        raise ValueError("The line needs at least five days. Move “To” later, or “From” earlier.")
    return fit_growth(spring(place).between(start, end))


@lru_cache(32)  # the date moves no estimate
def estimate(kernel: Kernel, method: str = "week", place: str = "moscow") -> Reproduction:
    """Return R through the spring, from one day or from seven."""
    return (estimate_daily_r if method == "daily" else estimate_r)(spring(place), kernel)


def false_dawn() -> float:
    """Return how many days sooner the town's R is first below 1 by one day than by seven."""
    kernel = Kernel.covid19(OPENING_MIX)
    dates = np.array([estimate(kernel, how, TOWN).first_below_one() for how in METHOD.options])
    return float(np.diff(dates.astype(float))[0])


@cache
def four_mixes(method: str, place: str) -> Floats:
    """Return a row of R for each of the paper's mixes."""
    found = [estimate(Kernel.covid19(weight), method, place) for weight in MIXES]
    return np.array([each.r for each in found])


def through_the_spring() -> ui.Lab:
    """Return R under the paper's four mixes and under any other, covered until it is guessed."""
    places = replace(PLACE, options={**PLACE.options, TOWN: TOWN_LABEL})
    controls = [DATE, replace(WEIGHT, value=OPENING_MIX), replace(METHOD, value="week"), places]
    return ui.Lab(
        "R, day by day",
        controls,
        _through_the_spring,
        keep=False,
        formerly="two-courses-of-illness",
        key="r-day-by-day",
    )


@cache
def _backdrop(method: str, place: str) -> tuple[CaseSeries, ui.Axis, ui.Bars, list[ui.Line]]:
    """Return what neither slider moves: the days shown, their axis, their bars and the mixes."""
    series = spring(place).between(START)
    lines = [
        ui.Line(series.dates, r[-len(series) :], "", _THIN, runs_off=True, still=True, column=name)
        for r, name in zip(four_mixes(method, place), _MIX_NAMES, strict=True)
    ]
    return series, date_axis(series), reported(series, ""), lines


def _through_the_spring(date: str, weight: float, method: str, place: str) -> ui.Scene:
    (series, dates, bars, lines), kernel = _backdrop(method, place), Kernel.covid19(weight)
    found, mixes = estimate(kernel, method, place), four_mixes(method, place)
    at, seen = found.dates.searchsorted(np.array([date, SEEN], "datetime64[D]"))
    low, r, high = (each[-len(series) :] for each in (found.low, found.r, found.high))
    marks = [
        *lines,
        ui.Rule(style=LIMIT, y=1, still=True),
        ui.Band(
            series.dates,
            low,
            upper=high,
            style=WINDOW,
            runs_off=True,
            column="Your mix’s 95% interval",
        ),
        ui.Line(series.dates, r, "", WINDOW, runs_off=True, column="Your mix"),
        ui.Rule(x=date),
    ]
    trusted = found.dates[found.reliable][0]
    if trusted > series.dates[0]:
        marks.append(ui.Span(series.dates[0] - DAY, trusted, "", ui.Style("grey")))
    if place == "moscow":
        marks.append(
            ui.Sketch(_GUESS, SEEN, float(found.r[seen]), clues=True, key="moscow-r-after-15-april")
        )
    counts = [
        bars,
        laid_back(kernel, float(found.dates[at].astype(float)), height=3500),
        ui.Rule(x=date),
        ui.Handle("date", level=7600),
    ]
    sentence = (
        f"On {day(date)}, the paper’s four mixes (orange) put R at {mixes[:, at].min():.2f} to "
        f"{mixes[:, at].max():.2f}. Yours (blue) gives {found.r[at]:.2f}, with 95% limits of "
        f"{found.low[at]:.2f} and {found.high[at]:.2f}."
    )
    if not found.reliable[at]:
        sentence += " It is too early to rely on (shaded)."
    return ui.Scene(
        [
            ui.Panel(
                dates,
                ui.Axis(
                    "New cases a day (green: kernel’s shape)",
                    0,
                    8000,
                    key="new-cases",
                    column="New cases a day",
                ),
                counts,
            ),
            ui.Panel(dates, _R, marks),
        ],
        sentence,
        credit(series),
    )
