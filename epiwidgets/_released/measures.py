"""The labs and answers of lesson 7 in the first release."""

from bisect import bisect_left
from functools import cache, partial

import numpy as np

from epiwidgets import ui, widgets
from epiwidgets.labs.measures.lockdown import (
    DAYS,
    HOSPITALS,
    INITIAL,
    KERNEL,
    LOCKDOWN,
    PERIOD,
    R0,
    STRICT,
    locked,
    peak,
)
from epiwidgets.models import Run, final_size, simulate
from epiwidgets.ui.words import count, percent
from epiwidgets.widgets.measures import picture as measures_picture

__all__ = [
    "HOSPITALS",
    "INITIAL",
    "RETIRED",
    "STRICT",
    "latest_start",
    "lockdown_lab",
    "locked",
    "peak",
    "shortest_lockdown",
    "vaccinated",
    "vaccine",
]


def lockdown_lab(*show: str) -> ui.Lab:
    """Return one lockdown, with the controls named."""
    return widgets.measures(
        R0, PERIOD, limit=HOSPITALS, days=500, title="One lockdown", controls=LOCKDOWN, show=show
    )


@cache
def shortest_lockdown() -> dict[str, float]:
    """Return the shortest lockdown of the challenge's strength that keeps within the limit."""
    free = locked(0, 0).infectious
    assert free is not None
    too_late = int(np.argmax(free > HOSPITALS))  # from then on the limit is already broken
    tries = (
        (start, length)
        for length in range(1, 61)
        for start in range(too_late - 1, too_late - 6, -1)
    )
    start, length = next(each for each in tries if peak(locked(*each)) <= HOSPITALS)
    return {"start": start, "length": length, "strength": STRICT}


def vaccinated(immune: float = 0.0, start: float = 0, pace: float = 0.0) -> Run:
    """Return the epidemic with a share immune beforehand, and a campaign."""
    return simulate(KERNEL, R0, INITIAL, DAYS, immune=immune, vaccination=[(start, pace)])


def vaccine(*show: str) -> ui.Lab:
    """Return the epidemic with a vaccine, with the controls named."""
    controls = [
        ui.Slider(
            "immune", "Immune before it begins", 0.2 if "immune" in show else 0, 0, 0.9, 0.01, "%"
        ),
        ui.Slider("start", "Campaign starts on day", 30, 0, 80),
        ui.Slider(
            "pace", "Vaccinated each day", 0.01 if "pace" in show else 0, 0, 0.03, 0.001, "%"
        ),
    ]
    return ui.Lab("A vaccine", controls, _vaccine, show=show)


def _vaccine(immune: float, start: int, pace: float) -> ui.Scene:
    def say(run: Run) -> str:
        unchecked = f"Without a vaccine it would be {percent(final_size(R0, INITIAL))}."
        if pace:
            return (
                f"The vaccine reaches {percent(run.vaccinated[-1])} of people before the virus "
                f"does. {percent(run.infected[-1])} are infected. {unchecked}"
            )
        return (
            f"At the start, a case infects {count(round(R0 * (1 - immune), 2), 'other')}. In the "
            f"end {percent(final_size(R0, INITIAL, immune))} are infected. {unchecked}"
        )

    days = 200 if pace else DAYS
    return measures_picture(
        R0, PERIOD, INITIAL, days, HOSPITALS, pace=pace, campaign=start, immune=immune, say=say
    )


def latest_start(pace: float, most: float) -> int:
    """Return the last day on which a campaign can start and keep the infected under `most`."""
    return (
        bisect_left(range(81), most, key=lambda start: vaccinated(0, start, pace).infected[-1]) - 1
    )


RETIRED = {
    "a-vaccine-1": partial(vaccine, "immune"),
    "a-vaccine-2": partial(vaccine, "start", "pace"),
}
