"""Epidemics with chance: one town person by person, and many towns at once."""

import math
from functools import partial
from typing import Any

import numpy as np

from epiwidgets import ui
from epiwidgets._checks import whole_number
from epiwidgets.models import Kernel, simulate
from epiwidgets.models.chance import Outbreaks, checked_dispersion, extinction, simulate_outbreaks
from epiwidgets.models.kernel import checked_kernel
from epiwidgets.models.people import simulate_people
from epiwidgets.ui.scene.people import MOST_SHOWN
from epiwidgets.ui.words import count, number, percent

from .building import build, widget
from .charts import days_axis
from .ranges import THROW_AGAIN, days_needed, days_slider, fit_days, r0_slider, share, throw

WINDOW = Kernel.window(2, 8)
SEEN_AS = {"crowd": "A crowd", "tree": "A family tree"}
_FADED, _CAUGHT = (
    ui.Style("green", width=1.2, opacity=0.7),
    ui.Style("blue", width=0.7, opacity=0.45),
)
_RARE = 1e-4  # a smaller chance gets no figure
_LONGEST = 2000  # days, each of which is a step for every town


def evenness(k: float, name: str = "dispersion") -> ui.Slider:
    """Return the slider for the k of superspreading."""
    stops = sorted({k, 0.05, 0.1, 0.15, 0.2, 0.3, 0.5, 0.7, 1, 1.5, 2, 3, 5, 10, 30, 100})
    return ui.Slider(name, "Evenness of spread, k", k, stops[0], stops[-1], stops=stops)


def _first_cases(initial: int, population: int) -> ui.Slider:
    first = whole_number("initial (a number of people)", initial, 1, population)
    return ui.Slider("initial", "First cases", first, 1, min(max(30, 3 * first), population))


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
        *[evenness(k) for _ in range(k < math.inf)],
    ]
    show = [control.name for control in controls]
    controls += [_first_cases(initial, population), throw(seed)]

    def town(r0: float, initial: int, immune: float, seed: int, dispersion: float = k) -> Any:
        settings: dict[str, Any] = {"population": population, "initial": initial, "immune": immune}
        rng = np.random.default_rng(seed)
        return simulate_people(kernel, r0, rng=rng, dispersion=dispersion, **settings)

    def needed(seen_as: str = "", days: float = 0, **values: Any) -> float:
        return ui.round_up(max(1.05 * town(**values).last_day, 2))

    def draw(seen_as: str, days: float, **values: Any) -> ui.Scene:
        people, axis = town(**values), ui.Axis("Days", 0, days)
        standing, last = ui.Crowd(people, "The town"), math.ceil(people.last_day)
        beyond = ", beyond this chart" * (last > days)
        return ui.Scene(
            [standing, standing.chart(axis)] if seen_as == "crowd" else [ui.Tree(people)],
            f"From {count(values['initial'], 'first case')}, {people.total:,} of {population:,} "
            f"people are infected. It is over on day {last}{beyond}.",
            play=axis,
        )

    if days is None:
        days = days_needed(
            checked_kernel(kernel), r0 * (1 - immune), min(initial / population, 0.99)
        )
    controls.append(days_slider(days))
    title, moves = f"A town of {population:,}", THROW_AGAIN | fit_days(needed)
    return build(title, controls, draw, options, show=show, moves=moves, keep=False, autoplay=True)


@widget
def outbreaks(
    r0: float = 2,
    *,
    initial: int = 1,
    dispersion: float = 100,
    population: int = 10_000,
    runs: int = 200,
    kernel: Kernel = WINDOW,
    days: int | None = None,
    seed: int = 1,
    **options: Any,
) -> ui.Lab:
    """Return `runs` towns that each get `initial` cases, and how many of them escape.

    `dispersion` is the k of superspreading: 0.1 is strong, and at 100 people are nearly alike. At
    `math.inf` they are just alike, and it has no slider. The kernel sets the timing alone: for
    illnesses of random length, as in SIR and in `crowd` with its kernel, give `dispersion=1`.
    """
    population = whole_number("population", population, 10, 1e10)
    runs, k = whole_number("runs", runs, 1, 2000), checked_dispersion(dispersion)
    controls = [r0_slider(r0), _first_cases(initial, population)]
    controls += [evenness(k) for _ in range(k < math.inf)]
    show = [control.name for control in controls]

    def needed(r0: float, initial: int, **_: float) -> float:
        first = min(initial / population, 0.99)
        return min(math.ceil(days_needed(checked_kernel(kernel), r0, first)), _LONGEST)

    controls += [days_slider(needed(r0, initial) if days is None else days, _LONGEST), throw(seed)]
    draw = partial(_towns, kernel, population, runs)
    title, moves = f"{count(runs, 'town')} of {population:,}", THROW_AGAIN | fit_days(needed)
    return build(title, controls, draw, options, show=show, moves=moves, keep=False)


def bundles(runs: Outbreaks, large: float) -> list[ui.Line]:
    """Return the runs that reach `large` as one broken line, and the others as another."""
    # Forty points are as many as the eye can see in a bundle.
    kept = np.unique(np.linspace(0, runs.days.size - 1, 41).round().astype(int))
    totals, days = runs.total[:, kept], np.append(runs.days[kept], np.nan)
    caught = totals[:, -1] >= large
    return [
        ui.Line(np.tile(days, len(some)), np.pad(some, ((0, 0), (0, 1))).ravel(), "", style)
        for some, style in ((totals[caught], _CAUGHT), (np.unique(totals[~caught], axis=0), _FADED))
    ]


def _towns(
    kernel: Kernel,
    town: int,
    towns: int,
    r0: float,
    initial: int,
    seed: int,
    days: float,
    dispersion: float = math.inf,
) -> ui.Scene:
    days, rng = math.ceil(days), np.random.default_rng(seed)
    sizes = {"population": town, "initial": initial, "days": days, "runs": towns}
    runs = simulate_outbreaks(kernel, r0, rng=rng, dispersion=dispersion, **sizes)
    last, large = runs.total[:, -1], math.ceil(math.sqrt(town))  # the middle of a log scale
    smooth = simulate(kernel, r0, initial / town, days)
    without = ui.Line(
        smooth.days, town * smooth.infected, "Without chance", ui.Style("ink", "dashed")
    )
    edges = np.geomspace(1, town, 13).round(6)
    counts, middles = np.histogram(last, edges)[0], np.sqrt(edges[1:] * edges[:-1])
    bars = [
        ui.Bars(middles[:6], counts[:6], "", ui.Style("green", opacity=0.7)),
        ui.Bars(middles[6:], counts[6:], "", ui.Style("blue", opacity=0.7)),
    ]
    chance = float(extinction(r0, dispersion)) ** initial
    theory = percent(chance) if chance >= _RARE else f"under {percent(_RARE)}"
    sentence = (
        f"{(last < large).sum()} of the {towns} towns stay under {large:,} cases (green). Theory "
        f"says that {theory} of such outbreaks die out by themselves."
    )
    if (caught := last >= large).any():
        typical = number(float(np.median(last[caught])), 2)
        sentence += f" The blue towns have typically had {typical} cases by day {days}"
        if r0 <= 1:
            sentence += ", and will die out too."
        else:
            sentence += ", and are not done." if np.median(runs.new[caught, -1]) else "."
    so_far = ui.Axis("Cases so far, on a log scale", 1, town, log=True)
    by_then = ui.Axis(f"Cases by day {days}, on a log scale", 1, town, log=True)
    return ui.Scene(
        [
            ui.Panel(days_axis(days), so_far, [*bundles(runs, large), without]),
            ui.Panel(by_then, ui.Axis("Number of towns", 0, towns), bars),
        ],
        sentence,
    )
