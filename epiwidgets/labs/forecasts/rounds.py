"""The contest's rounds, and the points that a forecast loses in one."""

import re
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from epiwidgets import ui
from epiwidgets._checks import Floats
from epiwidgets.data import hub
from epiwidgets.estimate.forecasting.by_hand import MEDIAN, spread_out
from epiwidgets.estimate.forecasting.result import forecast
from epiwidgets.estimate.forecasting.scores import LEVELS, Tally, holds, interval_score

from .year import AHEAD, POINTS, country

ROUNDS = 10
APART = 5  # weeks from one round to the next
BACK = 4  # weeks that a player sees
FURTHEST = 4  # the largest factor by which a guess may differ from last week
WIDEST = 6  # the largest factor by which a band may reach from its guess


class Guess(NamedTuple):
    """The best guesses, in times last week's cases, and the factor of the second week's band."""

    first: float
    second: float
    band: float

    def quantiles(self, now: float) -> Floats:
        """Return a row for each week. The band opens evenly, in logarithms."""
        guesses = np.array([self.first, self.second])
        return spread_out(now * guesses, self.band ** np.array([0.5, 1]))

    def allowed(self) -> bool:
        """Tell whether the sliders can give it."""
        guesses = all(1 / FURTHEST <= each <= FURTHEST for each in (self.first, self.second))
        return guesses and 1 <= self.band <= WIDEST


class Guesses(ui.State):
    """The guesses that a player has committed to."""

    def check(self, value: Any) -> tuple[Guess, ...]:
        try:
            guesses = tuple(Guess(*map(float, each)) for each in value)
        except (TypeError, ValueError):
            pass
        else:
            if len(guesses) <= ROUNDS and all(guess.allowed() for guess in guesses):
                return guesses
        raise ValueError(
            f"“{self.label}” takes up to {ROUNDS} forecasts, each of two guesses and a band, not "
            f"“{str(value)[:40]}”."
        )

    def read(self, text: str) -> tuple[Guess, ...]:
        return self.check([each.split("-") for each in re.findall("[^_]+", text)])

    def text(self, value: Any) -> str:
        return "_".join("-".join(map(str, guess)) for guess in value)


class Round(NamedTuple):
    """`sums` has the cases of the seven days up to each day, from `BACK` weeks before `today`.

    `record` is that of our method in this country up to today, for its furthest week.
    """

    place: str
    today: np.datetime64
    sums: Floats
    said: dict[str, Floats]
    record: Tally

    @property
    def now(self) -> float:
        """Last week's cases."""
        return float(self.sums[7 * BACK])

    @property
    def came(self) -> Floats:
        """The cases of each week that is forecast."""
        return self.sums[7 * BACK + 7 :: 7]


@cache
def played(turn: int) -> Round:
    """Return a round, counted from 0: the next country by the alphabet, five Saturdays on."""
    place = list(hub.ensemble())[turn]
    series, weeks = hub.cases()[place], country(place)
    row = weeks.rows[APART * (turn + 1) - 1]
    today, last = weeks.today[row], series.dates.searchsorted(weeks.today[row])
    days = series.new[last - 7 * BACK - 6 : last + 7 * AHEAD + 1]
    ahead = forecast(series.between(end=today), AHEAD)
    ours = np.transpose([ahead.quantile(level) for level in LEVELS])
    said = {"experts": weeks.said["experts"][row], "ours": ours}
    sums = np.convolve(days, np.ones(7), "valid")
    return Round(hub.name(place), today, sums, said, ahead.record[-1])


class Lost(NamedTuple):
    """The points lost in all, the part that a perfect best guess would still have lost for the
    width of its band, and the weeks that the band held."""

    points: int
    width: int
    held: int


def lost(quantiles: Floats, came: Floats) -> Lost:
    """Return what one forecast loses."""
    points, width = (
        round(POINTS * float(interval_score(quantiles, truth).sum()))
        for truth in (came, quantiles[:, MEDIAN])
    )
    return Lost(points, width, int(holds(quantiles, came).sum()))


def forecasts(turn: int, guess: Guess) -> dict[str, Floats]:
    """Return the quantiles of the player, the experts and our method in a round."""
    return {"you": guess.quantiles(played(turn).now), **played(turn).said}


@cache
def _lost_in(turn: int, guess: Guess) -> dict[str, Lost]:
    return {who: lost(said, played(turn).came) for who, said in forecasts(turn, guess).items()}


def losses(given: tuple[Guess, ...], who: str) -> list[Lost]:
    """Return what a forecaster has lost in each round so far."""
    return [_lost_in(turn, guess)[who] for turn, guess in enumerate(given)]


def total(given: tuple[Guess, ...], who: str) -> int:
    """Return the points that a forecaster has lost so far."""
    return sum(each.points for each in losses(given, who))
