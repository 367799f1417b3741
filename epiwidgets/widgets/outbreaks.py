"""Epidemics with chance in many towns at once."""

import math
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from epiwidgets import ui
from epiwidgets._checks import Floats, Ints, whole_number
from epiwidgets.models import Kernel, simulate
from epiwidgets.models.chance import Outbreaks, checked_dispersion, extinction, simulate_outbreaks
from epiwidgets.models.kernel import checked_kernel
from epiwidgets.ui.words import count, number, percent

from .building import build, widget
from .charts import days_axis
from .crowd import SEEN_AS, WINDOW
from .ranges import (
    THROW_AGAIN,
    days_needed,
    days_slider,
    evenness,
    first_cases_slider,
    fit_days,
    r0_slider,
    throw,
)

__all__ = ["CASES_SO_FAR", "SEEN_AS", "WINDOW", "bundles", "evenness", "outbreaks"]

CASES_SO_FAR = ui.Axis("Cases so far, on a log scale", log=True, key="log-cases-so-far")
_FADED = ui.Style("green", width=1.2, opacity=0.7)
_CAUGHT = ui.Style("blue", width=0.7, opacity=0.45)
_RARE = 1e-4  # a smaller chance gets no figure
_LONGEST = 2000  # days, each of which is a step for every town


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
    controls = [r0_slider(r0), first_cases_slider(initial, population)]
    if k < math.inf:
        controls.append(evenness(k))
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
        ui.Line(
            np.tile(days, len(some)), np.pad(some, ((0, 0), (0, 1))).ravel(), "", style, column=None
        )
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
        smooth.days,
        town * smooth.infected,
        "Without chance",
        ui.Style("ink", "dashed"),
        column=None,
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
        growing = bool(np.median(runs.new[caught, -1]))
        sentence += f" {_blue_towns(typical, days, r0, growing)}"
    so_far = replace(CASES_SO_FAR, low=1, high=town)
    label = f"Cases by day {days}, on a log scale"
    by_then = ui.Axis(label, 1, town, log=True, key=f"cases-by-day-{days}")
    return ui.Scene(
        [
            ui.Panel(days_axis(days), so_far, [*bundles(runs, large), without]),
            ui.Panel(by_then, ui.Axis("Number of towns", 0, towns, key="towns", column=None), bars),
        ],
        sentence,
        columns=partial(_columns, runs, without, edges, counts),
    )


def _columns(runs: Outbreaks, without: ui.Line, edges: Floats, counts: Ints) -> dict[str, Any]:
    """Return the bars with the sizes that each one holds, and then every town's cases."""
    fewest = np.ceil(edges[:-1])
    most = np.append(fewest[1:] - 1, edges[-1])
    possible = fewest <= most  # in a small town, a bar may lie between two whole numbers
    by_then = f"Cases by day {runs.days[-1]:.0f}"
    return {
        f"{by_then}, from": fewest[possible],
        f"{by_then}, up to": most[possible],
        "Number of towns": counts[possible],
        "Days since the start": runs.days,
        f"Cases so far: {without.label}": without.y,
        **{f"Cases so far: Town {town}": total for town, total in enumerate(runs.total, 1)},
    }


def _blue_towns(cases: str, day: int, r0: float, growing: bool) -> str:
    """Return in words how the towns with large outbreaks stand on the chart's last day."""
    if r0 <= 1:
        return (
            f"The blue towns have typically had {cases} cases by day {day}, and will die out too."
        )
    if growing:
        return f"The blue towns have typically had {cases} cases by day {day}, and are not done."
    return f"The blue towns have typically had {cases} cases by day {day}."
