"""The Forecast Hub's year: each country's weeks, what was forecast, and how it is all drawn."""

from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from epiwidgets import ui
from epiwidgets._checks import Floats
from epiwidgets.data import hub
from epiwidgets.data.dates import Dates
from epiwidgets.data.sources import SOURCES
from epiwidgets.estimate.forecasting.method import outlook
from epiwidgets.estimate.forecasting.scores import LEVELS, holds
from epiwidgets.estimate.forecasting.weeks import weeks_of

AHEAD = 2  # weeks
POINTS = 100  # for a score of 1, so that a bare guess which is 1% out loses one
NAMES = {"experts": "The experts", "ours": "Our method"}
COLOURS = {"you": "purple", "experts": "green", "ours": "blue"}
COUNTS = SOURCES["jhu"].credit
CREDIT = f"{COUNTS}. {hub.CREDIT}"
UNEVEN = (
    "An uneven contest:",
    "our method sees counts as later corrected, and was made afterwards and tuned on this year.",
)
DATES = ui.Axis(
    "2021–2022",
    np.datetime64("2021-03-01"),
    np.datetime64("2022-03-19"),
    "date",
    key="dates-2021-2022",
)
_SHOWN = ("poland", "austria", "croatia", "estonia", "finland", "germany")


class Country(NamedTuple):
    """A row for each Saturday from September 2020. `rows` are those of the hub's year.

    `came` has the weeks that followed, and `said` each forecaster's quantiles for them, or NaN.
    `records` has how many of their last weeks' 95% bands held, and of how many, up to each row.
    """

    today: Dates
    cases: Floats
    came: Floats
    said: dict[str, Floats]
    records: dict[str, NDArray[np.intp]]
    rows: NDArray[np.intp]
    name: str


@cache
def country(place: str) -> Country:
    """Return one country's weeks."""
    weeks, ensemble = weeks_of(hub.cases()[place]), hub.ensemble()[place]
    rows, ours = weeks.today.searchsorted(ensemble.today), outlook(weeks, AHEAD).quantiles(LEVELS)
    experts = np.full_like(ours, np.nan)
    experts[rows] = ensemble.quantiles
    said = {"experts": experts, "ours": ours.round()}
    came = weeks.following(AHEAD)
    records = {who: _record(each[:, -1], came[:, -1]) for who, each in said.items()}
    return Country(weeks.today, weeks.reported, came, said, records, rows, hub.name(place))


def _record(quantiles: Floats, came: Floats) -> NDArray[np.intp]:
    return np.cumsum([holds(quantiles, came), np.isfinite(quantiles[:, 0] + came)], axis=1).T


def countries() -> list[Country]:
    """Return all of them, in alphabetical order."""
    return [country(place) for place in hub.ensemble()]


def place_menu() -> ui.Menu:
    """Return the choice of a few countries."""
    return ui.Menu("place", "Country", _SHOWN[0], {place: hub.name(place) for place in _SHOWN})


def who_menu() -> ui.Menu:
    """Return the choice of a forecaster."""
    return ui.Menu("who", "Forecasts by", "experts", NAMES)


def ratio_ticks(factors: Iterable[float], middle: str, unit: float = 1) -> dict[float, str]:
    """Return ticks at so many times `unit` and at those fractions of it."""
    ticks = {unit: middle}
    for factor in factors:
        ticks |= {unit * factor: f"×{factor:g}", unit / factor: f"÷{factor:g}"}
    return dict(sorted(ticks.items()))


def week_ticks(weeks: Iterable[int], zero: str) -> dict[float, str]:
    """Return ticks such as −1 and +1 at these weeks, with the word `zero` at week 0."""
    ticks: dict[float, str] = {}
    for week in weeks:
        sign = "−" if week < 0 else "+"
        ticks[week] = f"{sign}{abs(week)}" if week else zero
    return ticks
