"""The start page: one epidemic, one slider."""

import numpy as np

from epiwidgets import ui
from epiwidgets.labs import older
from epiwidgets.models import Kernel
from epiwidgets.models.people import simulate_people
from epiwidgets.widgets.ranges import r0_slider

ILLNESS = Kernel.window(0, 8)
CROWD = 600  # people
SPARKS = 3  # first cases


def living_crowd() -> ui.Lab:
    """Return a crowd through which an epidemic runs as soon as it is seen, with R0 to move."""
    return ui.Lab(
        f"An epidemic among {CROWD} people",
        [r0_slider(2.5, 0.5, 4)],
        _crowd,
        keep=False,
        autoplay=True,
        formerly=["an-epidemic-in-a-town-of-100-000"],
        key="an-epidemic-among-600-people",
    )


def _crowd(r0: float) -> ui.Scene:
    rng = np.random.default_rng(6)
    people = simulate_people(ILLNESS, r0, rng=rng, population=CROWD, initial=SPARKS)
    last = np.ceil(people.last_day)
    return ui.Scene(
        [ui.Crowd(people, "Each line is one infection")],
        f"{SPARKS} first cases lead to {people.total} in all, and it is over on day {last:.0f}.",
        play=ui.Axis("Days", 0, last, kind="day", key="days"),
        pace=3.5,
    )


__getattr__ = older.names(__name__, ["first_epidemic"])
