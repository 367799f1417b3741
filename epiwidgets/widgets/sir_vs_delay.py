"""SIR against a fixed contagious period."""

import math
from collections.abc import Callable, Iterable
from functools import lru_cache, partial
from typing import Any, NamedTuple

import numpy as np

from epiwidgets import ui
from epiwidgets.models import Kernel, Run, final_size, simulate
from epiwidgets.models.exact_sir import exact_sir
from epiwidgets.models.solver import infected_at
from epiwidgets.ui.words import percent

from .building import build, widget
from .charts import INFECTED, SIR, WINDOW, age_axis, ages_to, days_axis, roomy
from .ranges import around, days_needed, days_slider, fit_days, initial_slider, r0_slider, rows_for


class Model(NamedTuple):
    """One of the two diseases. `make_kernel` takes the mean contagious period."""

    label: str
    style: ui.Style
    make_kernel: Callable[[float], Kernel]


MODELS = {
    "fixed": Model("Fixed period", WINDOW, partial(Kernel.window, 0)),
    "sir": Model("SIR", SIR, Kernel.exponential),
}
_MOST_PERIODS = 2000


@widget
def sir_vs_delay(
    r0: float = 1.3,
    period: float = 13,
    *,
    initial: float = 1e-5,
    days: float | None = None,
    **options: Any,
) -> ui.Lab:
    """Return two diseases with one R0: contagious for exactly `period` days, or so on average."""
    controls = [
        r0_slider(r0),
        around("period", "Contagious for, on average", period, "days", least=0.1, most=10_000),
        initial_slider(initial),
    ]
    controls.append(days_slider(_days(r0, period, initial) if days is None else days))

    def draw(period: float, usual: float = period, **values: float) -> ui.Scene:
        return picture(period=period, oldest=roomy(3 * usual, 1.2 * period), **values)

    title, show = "Two diseases, equally contagious", ["r0", "period"]
    return build(title, controls, draw, options, show=show, moves=fit_days(_days))


def _days(r0: float, period: float, initial: float, **_: float) -> float:
    return days_needed(Kernel.exponential(period), r0, initial)


@lru_cache(maxsize=1)
def _fixed_in_periods(r0: float, initial: float, periods: int) -> Run:
    """Return the epidemic with time counted in periods, since another period only stretches it."""
    return simulate(Kernel.window(0, 1), r0, initial, periods)


def picture(r0: float, period: float, initial: float, days: float, oldest: float) -> ui.Scene:
    """Return who is still contagious up to the age `oldest`, and both epidemics over `days`."""
    if days / period > _MOST_PERIODS:
        raise ValueError("The chart has too many days for so short a period. Show fewer days.")
    ages, times = ages_to(oldest, period), np.linspace(0, days, rows_for(days)[0] + 1)
    fixed = _fixed_in_periods(r0, initial, 4 ** math.ceil(math.log(days / period + 2, 4)))
    sir, sir_peak = exact_sir(r0, initial, times / period)
    curves = infected_at(fixed, times / period), sir
    people, epidemics = [], []
    for (label, style, make_kernel), infected in zip(MODELS.values(), curves, strict=True):
        still = make_kernel(period).still_infectious(ages)
        assert still is not None
        people.append(ui.Line(ages, still, label, style))
        epidemics.append(ui.Line(times, infected, label, style))
    size = percent(final_size(r0, initial))
    if r0 <= 1:
        sentence = (
            f"Cases do not multiply, so neither disease takes off. Both infect {size} of the "
            "people in the end."
        )
    else:
        peaks = fixed.peak_day * period, sir_peak * period
        sentence = f"In the end {size} are infected, by either disease. {both_peaks(peaks, days)}"
    contagious = ui.Axis("Cases who are still contagious", 0, 1, "percent", key="still-contagious")
    return ui.Scene(
        [
            ui.Panel(age_axis(oldest), contagious, people),
            ui.Panel(days_axis(days), INFECTED, epidemics),
        ],
        sentence,
    )


def both_peaks(peaks: Iterable[float], days: float) -> str:
    """Return when each of `MODELS` peaks, in words."""
    fixed, sir = (
        f"on day {day:.0f}" if day < 0.995 * days else "beyond this chart" for day in peaks
    )
    return f"New cases peak {fixed} with the fixed period, and {sir} with SIR."
