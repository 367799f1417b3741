"""A band by rule: as wide as some multiple of the recent misses."""

from functools import cache
from typing import Any, NamedTuple

import numpy as np

from epiwidgets import ui
from epiwidgets._checks import Flags, Floats
from epiwidgets.data.diagnosis.rows import before
from epiwidgets.estimate.forecasting.by_hand import carried_on, recent_miss
from epiwidgets.widgets.charts import DATA, WINDOW

from .year import COUNTS, DATES, country, place_menu, ratio_ticks

KEEP = 0.8  # the share of its growth that a guess keeps from week to week
PLACE = "poland"  # the task's country
LEAST_HELD = 50  # weeks that the task's band must hold
WIDEST = 1.6  # the largest mean factor that the task allows a band
_UP = ui.Axis(
    "What came, against last week’s guess",
    1 / 3,
    3,
    log=True,
    ticks=ratio_ticks((1.25, 1.5, 2, 3), "Guess"),
    key="ratio-to-guess",
    column=None,
)


class Tried(NamedTuple):
    """For each week of the year, the logs of its miss and of the reach of its band."""

    miss: Floats
    reach: Floats

    @property
    def held(self) -> Flags:
        """The weeks that fell within their bands."""
        return np.abs(self.miss) <= self.reach

    @property
    def width(self) -> float:
        """The band's mean factor, as the lab shows it."""
        return round(float(np.exp(self.reach.mean())), 2)


def from_misses() -> ui.Lab:
    """Return the lab in which a band follows the misses before it."""
    controls = [
        place_menu(),
        ui.Slider("memory", "Weeks of misses remembered", 1, 1, 16, 1),
        ui.Slider("times", "Band", 1.0, 0.5, 6, 0.1, "× their average"),
    ]
    return ui.Lab("A band from past misses", controls, _band, keep=False, key="band")


@cache
def _misses(place: str) -> Floats:
    cases = np.maximum(country(place).cases, 1)
    return np.log(cases / before(carried_on(cases, KEEP, 1)[:, 0], 1))


def tried(place: str, memory: int, times: float) -> Tried:
    """Return how such a band fares one week ahead."""
    misses, rows = _misses(place), country(place).rows + 1
    return Tried(misses[rows], times * recent_miss(misses, memory)[rows])


def _band(place: str, memory: int, times: float) -> ui.Scene:
    weeks, band = country(place), tried(place, memory, times)
    days, came, out = weeks.today[weeks.rows + 1].astype(float), np.exp(band.miss), ~band.held
    edges, factor = (days[:, None] + [-3.5, 3.5]).ravel(), np.exp(band.reach).repeat(2)
    marks = [
        ui.Band(edges, 1 / factor, "", WINDOW, upper=factor, runs_off=True),
        ui.Dots(days, came, "", DATA, 5, still=True),
        ui.Dots(days[out], came[out], "", ui.Style("orange"), 8),
    ]
    sentence = (
        f"The band holds {band.held.sum()} of {out.size} weeks, and the orange ones escape. On "
        f"average it reaches {band.width:.2f} times up and down."
    )

    def columns() -> dict[str, Any]:
        return {
            "Week to": weeks.today[weeks.rows + 1],
            "What came ÷ last week’s guess": came,
            "Band ÷ guess, lower limit": np.exp(-band.reach),
            "Band ÷ guess, upper limit": np.exp(band.reach),
            "The band held": band.held,
        }

    return ui.Scene([ui.Panel(DATES, _UP, marks)], sentence, COUNTS, columns=columns)


def band_hint(place: str, memory: int, times: float) -> str | None:
    """Return None for a band that holds often enough and is narrow enough."""
    if place != PLACE:
        return "Choose Poland first."
    band = tried(place, memory, times)
    if band.width > WIDEST:
        return "That band is too wide. Which of the two sliders sets its average width?"
    if band.held.sum() < LEAST_HELD:
        return (
            "Too many escape. Use all the width that you may. Then look at the weeks just before "
            "each escape: what made the band so narrow there?"
        )
    return None
