"""Alarms made of plain thresholds, and their score for false alarms and delay."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from epiwidgets._checks import Floats
from epiwidgets.data import CaseSeries
from epiwidgets.estimate.phases import find_exponential_phases, live_rules

FIRST_DAY, LAST_DAY = 7, 21  # of a watch, on which an alarm can be raised


@dataclass(frozen=True)
class Score:
    """How many alarms were false, and by how many days in all the others came late."""

    false: int = 0
    late: int = 0

    def __add__(self, other: "Score") -> "Score":
        return Score(self.false + other.false, self.late + other.late)


@dataclass(frozen=True, eq=False)
class Watch:
    """Three weeks of a series, whose days are counted from 1. None stands for no such day.

    `gauges` has a row for each day: new cases, growth and correlation, rounded as they are shown.
    `take_off` is the start of the exponential phase in hindsight, and `by_paper` the first day that
    meets the paper's live rule.
    """

    gauges: Floats
    take_off: int | None
    by_paper: int | None

    @classmethod
    def of(cls, series: CaseSeries, first: str) -> "Watch":
        """Return the watch that begins on a date. Its gauges also use the days before."""
        found, begin = find_exponential_phases(series), np.datetime64(first)
        days = (series.dates >= begin) & (series.dates < begin + np.timedelta64(LAST_DAY, "D"))
        seen = found.indicators
        return cls(
            np.column_stack([series.new, seen.growth, seen.correlation])[days].round(2),
            _first(np.isin(series.dates[days], [phase.start for phase in found.hindsight])),
            _first(live_rules(seen)[0].met()[days]),
        )

    def alarm(self, cases: float, growth: float, link: float) -> int | None:
        """Return the first day when every gauge reaches its level. A level of 0 asks nothing."""
        levels = np.array([cases, growth, link])
        return _first(((self.gauges >= levels) | (levels == 0)).all(axis=1))

    def score(self, alarm: int | None) -> Score:
        """Judge an alarm. An early one is not late, and a missing one comes after the last day."""
        if self.take_off is None:
            return Score(false=int(alarm is not None))
        return Score(late=max((alarm or LAST_DAY + 1) - self.take_off, 0))


def _first(flags: np.ndarray) -> int | None:
    days = np.flatnonzero(flags[FIRST_DAY - 1 :])
    return int(days[0]) + FIRST_DAY if days.size else None


def total(scores: Iterable[Score]) -> Score:
    """Return the sum of scores."""
    return sum(scores, Score())
