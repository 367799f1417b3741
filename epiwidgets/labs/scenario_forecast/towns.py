"""Two made-up towns with the same past, and different reasons for it."""

import math
from functools import cache

import numpy as np

from epiwidgets import ui
from epiwidgets.models.people import People
from epiwidgets.models.sheltering import simulate_sheltering

TOWN, SHELTERED, FIRST_CASES, R0, PERIOD = 240, 160, 3, 5, 10
_THROW = 3  # in this throw of the dice the first wave has a clear peak, and a long tail
# The slider stops short of the last risky day, which the learner has to work out.
_REOPEN = ui.Slider("day", "Reopen both towns on day", 40, 10, 55, 1)
_DAYS = ui.Axis("Days", 0, 110)
_LOOKS = {"Immune": ui.Look("green", "shield"), "At home": ui.Look("green", "half")}


@cache
def town(until: float = math.inf, called: str = "At home") -> People:
    """Return the epidemic, if the sheltered come within its reach on the day `until`."""
    return simulate_sheltering(
        R0,
        PERIOD,
        rng=np.random.default_rng(_THROW),
        population=TOWN,
        sheltered=SHELTERED,
        initial=FIRST_CASES,
        until=until,
        called=called,
    )


def last_risky_day() -> int:
    """Return the last day on which reopening the second town adds any cases."""
    days = range(math.ceil(town().last_day), 0, -1)
    return next(day for day in days if town(day).total > town().total)


def ill_when_disproved(reopened: int) -> int:
    """Return how many are infectious in the second town, on its first day above the ceiling."""
    counts = town(reopened).counts(np.arange(town(reopened).last_day))
    ill = counts["Infectious"]
    return int(ill[ill + counts["Recovered"] > TOWN - SHELTERED][0])


def two_towns() -> ui.Lab:
    """Return a town with a ceiling, beside one that only looks as if it had."""
    return ui.Lab("Two towns, one past", [_REOPEN], _two_towns, keep=False, autoplay=True)


def _two_towns(day: int) -> ui.Scene:
    capped, held = town(called="Immune"), town(day)
    return ui.Scene(
        [
            ui.Crowd(capped, "The town with a ceiling", looks=_LOOKS),
            ui.Crowd(held, "The town without one", looks=_LOOKS),
        ],
        f"By day {day}, each town has counted {(held.infected < day).sum()} cases. The town with "
        f"a ceiling ends with {capped.total}, and the other with {held.total}.",
        play=_DAYS,
        pace=7,
    )
