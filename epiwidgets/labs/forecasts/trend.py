"""A best guess by rule: no change, the trend, or something between."""

from typing import Any

import numpy as np

from epiwidgets import ui
from epiwidgets._checks import Floats
from epiwidgets.data import hub
from epiwidgets.estimate.forecasting.by_hand import carried_on
from epiwidgets.ui.words import count
from epiwidgets.widgets.charts import apart
from epiwidgets.widgets.ranges import steps

from .year import AHEAD, COUNTS, DATES, POINTS, country, place_menu

LEEWAY = 0.5  # points above the best share's
_SHARES = steps(0, 1, 0.05)
_COUNTED = ui.Style("ink", width=2)
_GUESSED = ui.Style("blue", width=1.6)


def hairs() -> ui.Lab:
    """Return the lab in which each Saturday's guess sprouts from the counts."""
    keep = ui.Slider("keep", "Growth kept from week to week", 0.0, 0, 1, 0.05, "%")
    presets = {"No change": {"keep": 0.0}, "The full trend": {"keep": 1.0}}
    controls = [place_menu(), keep]
    return ui.Lab(
        "A year of guesses", controls, _year_of_guesses, presets=presets, keep=False, key="trend"
    )


def _guesses(place: str, keep: float) -> Floats:
    weeks = country(place)
    return carried_on(weeks.cases, keep, AHEAD)[weeks.rows[:-1]]


def points(place: str, keep: float) -> float:
    """Return the points that a guess for the second week loses on average, as the lab shows."""
    weeks = country(place)
    misses = np.log(weeks.came[weeks.rows[:-1], -1] / _guesses(place, keep)[:, -1])
    return round(POINTS * float(np.abs(misses).mean()), 1)


def _year_of_guesses(place: str, keep: float) -> ui.Scene:
    weeks = country(place)
    rows, year = weeks.rows[:-1], slice(weeks.rows[0], None)
    days = weeks.today[rows, None].astype(float) + 7 * np.arange(AHEAD + 1)
    guesses = np.column_stack([weeks.cases[rows], _guesses(place, keep)])
    marks = [
        ui.Line(weeks.today[year], weeks.cases[year], "", _COUNTED, still=True),
        ui.Line(apart(days), apart(guesses), "", _GUESSED, runs_off=True),
    ]
    low, top = weeks.cases[year].min() / 2, 3 * weeks.cases[year].max()
    sentence = (
        f"Over {rows.size} Saturdays in {hub.name(place)}, this guess for week 2 loses "
        f"{points(place, keep):.1f} points on average."
    )
    up = ui.Axis(
        "Weekly cases, and each Saturday’s guess",
        low,
        top,
        log=True,
        key="weekly-cases",
        column=None,
    )

    def columns() -> dict[str, Any]:
        named = {"Week to": weeks.today[year], "Weekly cases": weeks.cases[year]}
        for ahead in range(1, AHEAD + 1):
            made = np.append(np.full(ahead, np.nan), guesses[:, ahead])
            named[f"Guess made {count(ahead, 'week')} before"] = made
        return named

    return ui.Scene([ui.Panel(DATES, up, marks)], sentence, COUNTS, columns=columns)


def trend_hint(place: str, keep: float) -> str | None:
    """Return None for about the best share, in a country where the full trend does harm."""
    if points(place, 1) < points(place, 0):
        return (
            f"In {hub.name(place)} the full trend beats no change. What would a curve look like on "
            "which last week’s growth is a poor guide?"
        )
    if points(place, keep) > min(points(place, share) for share in _SHARES) + LEEWAY:
        return "That is the country. But there is a better share than this one."
    return None
