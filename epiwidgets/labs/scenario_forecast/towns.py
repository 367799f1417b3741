"""Two made-up towns with the same past, and different reasons for it."""

import math
from functools import cache

import numpy as np

from epiwidgets import ui
from epiwidgets.models.people import People
from epiwidgets.models.sheltering import simulate_sheltering
from epiwidgets.models.states import INFECTIOUS, RECOVERED

TOWN = 240  # people
SHELTERED = 160  # people whom the epidemic cannot reach at first
FIRST_CASES = 3
R0 = 5
PERIOD = 10  # days for which a case is infectious
_SEED = 3  # with this seed the first wave has a clear peak, and a long tail
# The slider stops short of the last risky day, which the learner has to work out.
_REOPEN = ui.Slider("day", "Reopen both towns on day", 40, 10, 55, 1)
_DAYS = ui.Axis("Days", 0, 110, kind="day", key="days")
_IMMUNE = "immune"
_AT_HOME = "at-home"
_LOOKS = {
    _IMMUNE: ui.Look("green", "shield", "Immune"),
    _AT_HOME: ui.Look("green", "half", "At home"),
}


@cache
def town(until: float = math.inf, sheltered_state: str = _AT_HOME) -> People:
    """Return the epidemic, if the sheltered come within its reach on the day `until`."""
    return simulate_sheltering(
        R0,
        PERIOD,
        rng=np.random.default_rng(_SEED),
        population=TOWN,
        sheltered=SHELTERED,
        initial=FIRST_CASES,
        until=until,
        called=sheltered_state,
    )


def last_risky_day() -> int:
    """Return the last day on which reopening the second town adds any cases."""
    days = range(math.ceil(town().last_day), 0, -1)
    return next(day for day in days if town(day).total > town().total)


def ill_when_disproved(reopened: int) -> int:
    """Return how many are infectious in the second town, on its first day above the ceiling."""
    counts = town(reopened).counts(np.arange(town(reopened).last_day))
    ill = counts[INFECTIOUS]
    return int(ill[ill + counts[RECOVERED] > TOWN - SHELTERED][0])


def two_towns() -> ui.Lab:
    """Return a town with a ceiling, beside one that only looks as if it had."""
    return ui.Lab(
        "Two towns, one past",
        [_REOPEN],
        _two_towns,
        keep=False,
        autoplay=True,
        key="two-towns-one-past",
    )


def _two_towns(day: int) -> ui.Scene:
    capped, held = town(sheltered_state=_IMMUNE), town(day)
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
