"""How logistic forecasts would have fared on the first waves of 2020.

The rule is the same for every place: start on the day the total reaches 100, fit the first
21, 28, … 63 days, and compare the forecast with the total reported 14 days later.
"""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from epiwidgets._checks import instance, refusal
from epiwidgets._results import ShownAsTable
from epiwidgets.data import DataError, load_dataset
from epiwidgets.estimate.logistic.fit import fit_logistic

PLACES = (
    "austria", "brazil", "china", "germany", "india", "israel", "italy", "japan", "norway",
    "south-korea", "switzerland", "ukraine", "united-kingdom", "united-states",
)  # fmt: skip
START_TOTAL = 100
CUTS = (21, 28, 35, 42, 49, 56, 63)
HORIZON = 14


@dataclass(frozen=True)
class Try(ShownAsTable):
    """A forecast made on the date `cut`, when the total was `known`, and the `actual` outcome.

    If the fit was refused, `refused` gives the reason and the forecast and its band are None.
    """

    place: str
    cut: np.datetime64
    known: float
    forecast: float | None
    low: float | None
    high: float | None
    actual: float
    refused: str | None = None

    @property
    def held(self) -> bool:
        """Whether the 95% band held the actual total."""
        return (
            self.low is not None and self.high is not None and self.low <= self.actual <= self.high
        )

    def _rows(self) -> dict[str, object]:
        return super()._rows() | {"held": self.held}


@dataclass(frozen=True)
class Summary(ShownAsTable):
    """Shares of all `tries`. `held`, `too_low`, `too_high` and `refused` add up to 1.

    A band was `too_low` if the truth came out above it, and `too_high` if below it. `under` is
    the share in which the forecast itself was below the truth.
    """

    tries: int
    held: float
    too_low: float
    too_high: float
    under: float
    refused: float


def backtest_place(name: str, method: str = "daily") -> tuple[Try, ...]:
    """Return one try for each of `CUTS`, for one of `PLACES`."""
    if not isinstance(name, str) or name not in PLACES:
        raise refusal("name", name, f"one of {', '.join(PLACES)}")
    series = load_dataset(name)
    total = series.total
    start, tries = int(np.argmax(total >= START_TOTAL)), []
    for days in CUTS:
        end = start + days - 1
        cut, known, actual = series.dates[end], float(total[end]), float(total[end + HORIZON])
        try:
            ahead = fit_logistic(series.between(series.dates[start], cut), method).forecast(HORIZON)
        except DataError as error:
            tries.append(Try(name, cut, known, None, None, None, actual, str(error)))
        else:
            forecast, low, high = (float(c[-1]) for c in (ahead.total, ahead.low, ahead.high))
            tries.append(Try(name, cut, known, forecast, low, high, actual))
    return tuple(tries)


def summarise(tries: Iterable[Try]) -> Summary:
    """Return how often the band held, and on which side it missed."""
    given = list(tries) if isinstance(tries, Iterable) else []
    if not given:
        raise refusal("tries", tries, "at least one try from backtest_place")
    outcomes = [
        (
            one.held,
            one.high is not None and one.actual > one.high,
            one.low is not None and one.actual < one.low,
            one.forecast is not None and one.forecast < one.actual,
            one.refused is not None,
        )
        for one in (instance("each of tries", one, Try, "a Try") for one in given)
    ]
    return Summary(len(given), *np.mean(outcomes, axis=0).tolist())
