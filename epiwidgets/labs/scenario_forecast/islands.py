"""Four made-up islands with unbroken ceilings, of which only one has been put to the test."""

import math
from functools import cache
from typing import NamedTuple

import numpy as np

from epiwidgets import ui
from epiwidgets._checks import Ints
from epiwidgets.models.sheltering import simulate_sheltering
from epiwidgets.widgets.charts import DATA, LIMIT

PEOPLE = 4500  # on each island
CEILING = 1500  # cases
FIRST_CASES = 10
R0 = 6
PERIOD = 10  # days for which a case is infectious
TODAY = 150  # the last day shown


class Island(NamedTuple):
    """An island, whose outbreak and lockdown both begin on the day `start`."""

    name: str
    start: int
    reopens: float
    seed: int
    has_ceiling: bool = False


# The keys are the menu's values. Released links hold them, so they stay if a name is reworded.
ISLANDS = {
    "North Island": Island("North Island", start=20, reopens=math.inf, seed=1),
    "East Island": Island("East Island", start=0, reopens=100, seed=2),
    "South Island": Island("South Island", start=55, reopens=100, seed=3, has_ceiling=True),
    "West Island": Island("West Island", start=85, reopens=145, seed=4),
}


@cache
def new_cases(island: Island) -> Ints:
    """Return an island's cases on each day up to today."""
    people = simulate_sheltering(
        R0,
        PERIOD,
        rng=np.random.default_rng(island.seed),
        population=PEOPLE,
        sheltered=PEOPLE - CEILING,
        initial=FIRST_CASES,
        until=math.inf if island.has_ceiling else island.reopens - island.start,
    )
    days = island.start + people.infected
    return np.bincount(days[days < TODAY].astype(int), minlength=TODAY)


def island_scene(island: Island) -> ui.Scene:
    """Return an island's counts and its lockdown, under the ceiling that its mayor claims."""
    new, days = new_cases(island), np.arange(TODAY) + 0.5
    across = ui.Axis("Days", 0, TODAY, kind="day", key="days")
    daily = [
        ui.Span(island.start, min(island.reopens, TODAY), "Lockdown"),
        ui.Bars(days, new, column=None),
    ]
    totals = [
        ui.Rule("Ceiling", LIMIT, y=CEILING),
        ui.Line(days, new.cumsum(), "Reported", DATA, column=None),
    ]
    if island.reopens < TODAY:
        lockdown = f"Its lockdown ended on day {island.reopens}."
    else:
        lockdown = "Its lockdown is still in force."
    return ui.Scene(
        [
            ui.Panel(across, ui.Axis("New cases each day", 0, 80, key="new-cases"), daily),
            ui.Panel(across, ui.Axis("Total so far", 0, 2000, key="total-cases"), totals),
        ],
        f"{island.name} has {PEOPLE:,} people, and no visitors. {lockdown} By day {TODAY} it "
        f"has counted {new.sum():,} cases, so its mayor’s ceiling of {CEILING:,} is unbroken.",
        "Made-up counts",
        columns=lambda: {
            "Day": range(1, TODAY + 1),
            "New cases": new,
            "Total so far": new.cumsum(),
        },
    )
