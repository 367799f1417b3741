"""The herd threshold, when some people meet more others than the rest do."""

from functools import cache, partial

import numpy as np

from epiwidgets import ui
from epiwidgets.models import final_size, herd_threshold
from epiwidgets.models.groups import Groups
from epiwidgets.ui.words import percent
from epiwidgets.widgets.charts import DATA, DOUBT, LIMIT, OTHER, WINDOW

from .lockdown import R0

MYSTERY = {"activity": 7, "share": 0.15}


def mixed(activity: float, share: float = 0.2) -> Groups:
    """Return a population in which one share has this many times the contacts of the rest."""
    return Groups([1 - share, share], [1, activity])


def groups(mystery: bool = False) -> ui.Lab:
    """Return how R falls when some have more contacts than others, and a city to match."""
    controls = [
        ui.Slider("activity", "Busy people’s contacts", 2, 1, 8, 0.5, "times"),
        ui.Slider("share", "Share who are busy", 0.2, 0.05, 0.5, 0.05, "%"),
    ]
    return ui.Lab(
        "Not everybody is alike",
        controls,
        partial(_groups, mystery=mystery),
        key="not-everybody-is-alike",
    )


@cache
def _surveys() -> tuple[ui.Dots, ui.Dots]:
    """Return the mystery city's R, and the share of its busy people infected, early on."""
    city, exposure = mixed(**MYSTERY), np.array([0.025, 0.055, 0.09, 0.13])
    so_far, busy = city.infected(exposure), city.each_infected(exposure)[:, 1]
    return (
        ui.Dots(so_far, city.r(R0, exposure), "City", DATA, still=True),
        ui.Dots(so_far, busy, "Its busy people", DATA, still=True),
    )


def _groups(activity: float, share: float, mystery: bool) -> ui.Scene:
    people, exposure = mixed(activity, share), np.append(0, np.geomspace(0.004, 8, 80))
    infected, threshold = people.infected(exposure), people.threshold(R0)
    quiet, busy = people.each_infected(exposure).T
    falling: list[ui.Mark] = [
        ui.Line([0, 1], [R0, 0], "All alike", DOUBT, still=True),
        ui.Rule(style=LIMIT, y=1, still=True),
        ui.Line(
            infected,
            people.r(R0, exposure),
            "" if mystery else "Two groups",
            WINDOW,
            column="Two groups",
        ),
        ui.Dots([threshold], [1], "", WINDOW, size=10, column=None),
    ]
    within: list[ui.Mark] = [
        ui.Line(infected, busy, "Busy", OTHER),
        ui.Line(infected, quiet, "The rest", ui.Style("gold")),
    ]
    if mystery:
        surveyed_r, surveyed_busy = _surveys()
        falling.append(surveyed_r)
        within.append(surveyed_busy)
    x = ui.Axis("Infected so far, of everybody", 0, 1, "percent", key="infected-so-far")
    return ui.Scene(
        [
            ui.Panel(x, ui.Axis("People each case infects, R", 0, R0, key="r"), falling),
            ui.Panel(
                x,
                ui.Axis("Infected within each group", 0, 1, "percent", key="infected-in-group"),
                within,
            ),
        ],
        f"R falls to 1 when {percent(threshold)} have been infected, and the epidemic ends at "
        f"{percent(people.final_size(R0))}. With all alike, these are "
        f"{percent(float(herd_threshold(R0)))} and {percent(final_size(R0))}.",
    )
