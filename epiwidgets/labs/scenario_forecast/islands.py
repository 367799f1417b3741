"""Four made-up islands with unbroken ceilings, of which only one has been put to the test."""

import math
from functools import cache
from typing import NamedTuple

import numpy as np

from epiwidgets import ui
from epiwidgets._checks import Ints
from epiwidgets.models.sheltering import simulate_sheltering
from epiwidgets.widgets.charts import DATA, LIMIT

PEOPLE, CEILING, FIRST_CASES, R0, PERIOD, TODAY = 4500, 1500, 10, 6, 10, 150


class Island(NamedTuple):
    """The days on which its outbreak and lockdown start and its lockdown ends, and its luck."""

    start: int
    reopens: float
    throw: int
    has_ceiling: bool = False


ISLANDS = {
    "North Island": Island(20, math.inf, 1),
    "East Island": Island(0, 100, 2),
    "South Island": Island(55, 100, 3, has_ceiling=True),
    "West Island": Island(85, 145, 4),
}


@cache
def new_cases(island: Island) -> Ints:
    """Return an island's cases on each day up to today."""
    people = simulate_sheltering(
        R0,
        PERIOD,
        rng=np.random.default_rng(island.throw),
        population=PEOPLE,
        sheltered=PEOPLE - CEILING,
        initial=FIRST_CASES,
        until=math.inf if island.has_ceiling else island.reopens - island.start,
    )
    days = island.start + people.infected
    return np.bincount(days[days < TODAY].astype(int), minlength=TODAY)


def island_scene(name: str) -> ui.Scene:
    """Return an island's counts and its lockdown, under the ceiling that its mayor claims."""
    island = ISLANDS[name]
    new, days, across = new_cases(island), np.arange(TODAY) + 0.5, ui.Axis("Days", 0, TODAY)
    daily = [ui.Span(island.start, min(island.reopens, TODAY), "Lockdown"), ui.Bars(days, new)]
    totals = [ui.Rule("Ceiling", LIMIT, y=CEILING), ui.Line(days, new.cumsum(), "Reported", DATA)]
    ending = f"ended on day {island.reopens}" if island.reopens < TODAY else "is still in force"
    return ui.Scene(
        [
            ui.Panel(across, ui.Axis("New cases each day", 0, 80), daily),
            ui.Panel(across, ui.Axis("Total so far", 0, 2000), totals),
        ],
        f"{name} has {PEOPLE:,} people, and no visitors. Its lockdown {ending}. By day {TODAY} it "
        f"has counted {new.sum():,} cases, so its mayor’s ceiling of {CEILING:,} is unbroken.",
        "Made-up counts",
    )
