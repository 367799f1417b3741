"""An epidemic with chance in one town, person by person."""

import math
from functools import lru_cache
from typing import Any

import numpy as np

from epiwidgets import ui
from epiwidgets._checks import whole_number
from epiwidgets.models import Kernel
from epiwidgets.models.chance import checked_dispersion
from epiwidgets.models.kernel import checked_kernel
from epiwidgets.models.people import People, simulate_people
from epiwidgets.ui.scene.people import MOST_SHOWN
from epiwidgets.ui.words import count

from .building import build, widget
from .ranges import (
    THROW_AGAIN,
    days_needed,
    days_slider,
    evenness,
    first_cases_slider,
    fit_days,
    r0_slider,
    share,
    throw,
)

WINDOW = Kernel.window(2, 8)
SEEN_AS = {"crowd": "A crowd", "tree": "A family tree"}


@widget
def crowd(
    r0: float = 2.5,
    *,
    population: int = 300,
    initial: int = 3,
    immune: float = 0,
    kernel: Kernel = WINDOW,
    dispersion: float = math.inf,
    seen_as: str = "crowd",
    days: float | None = None,
    seed: int = 1,
    **options: Any,
) -> ui.Lab:
    """Return one town to play person by person, as a "crowd" or as the "tree" of its infections.

    `initial` people are infected on day 0, and the share `immune` is vaccinated beforehand. A
    finite `dispersion` is the k of superspreading.
    """
    population = whole_number("population", population, 2, MOST_SHOWN)
    k = checked_dispersion(dispersion)
    controls = [
        r0_slider(r0),
        ui.Slider("immune", "Vaccinated beforehand", share("immune", immune), 0, 1, 0.01, "%"),
        ui.Menu("seen_as", "See them as", seen_as, SEEN_AS),
    ]
    if k < math.inf:
        controls.append(evenness(k))
    show = [control.name for control in controls]
    controls += [first_cases_slider(initial, population), throw(seed)]

    @lru_cache(maxsize=1)  # since both the picture and the button that fits the days ask for it
    def town(r0: float, initial: int, immune: float, seed: int, dispersion: float = k) -> People:
        settings: dict[str, Any] = {"population": population, "initial": initial, "immune": immune}
        rng = np.random.default_rng(seed)
        return simulate_people(kernel, r0, rng=rng, dispersion=dispersion, **settings)

    def needed(seen_as: str = "", days: float = 0, **values: Any) -> float:
        return ui.round_up(max(1.05 * town(**values).last_day, 2))

    def draw(seen_as: str, days: float, **values: Any) -> ui.Scene:
        people, axis = town(**values), ui.Axis("Days", 0, days, "day", key="days")
        standing, last = ui.Crowd(people, "The town"), math.ceil(people.last_day)
        if last > days:
            ending = f"It is over on day {last}, beyond this chart."
        else:
            ending = f"It is over on day {last}."
        return ui.Scene(
            [standing, standing.chart(axis)] if seen_as == "crowd" else [ui.Tree(people)],
            f"From {count(values['initial'], 'first case')}, {people.total:,} of {population:,} "
            f"people are infected. {ending}",
            play=axis,
        )

    if days is None:
        days = days_needed(
            checked_kernel(kernel), r0 * (1 - immune), min(initial / population, 0.99)
        )
    controls.append(days_slider(days))
    title, moves = f"A town of {population:,}", THROW_AGAIN | fit_days(needed)
    return build(title, controls, draw, options, show=show, moves=moves, keep=False, autoplay=True)
