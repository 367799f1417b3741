"""How each estimate is drawn and put into words, in whichever lesson it appears."""

import math
from collections.abc import Sequence

import numpy as np

from epiwidgets.data import CaseSeries
from epiwidgets.estimate import GrowthFit, LogisticFit, Reproduction
from epiwidgets.estimate.phases import Phase
from epiwidgets.ui import Axis, Band, Line, Panel, Rule, Span
from epiwidgets.ui.drawing.scene import Mark
from epiwidgets.ui.words import number, percent

from .common import DOUBT, LIMIT, WINDOW, date_axis


def growth_sentence(fit: GrowthFit) -> str:
    """Return a growth rate in words."""
    low, change, high = (
        percent(math.expm1(r)) for r in (fit.interval[0], fit.rate, fit.interval[1])
    )
    sentence = f"Cases change by {change} a day (95% interval {low} to {high}). ".replace("-", "−")
    if fit.doubling_interval is None:
        return sentence + "They may be level."
    soonest, latest = (number(days, 2) for days in sorted(map(abs, fit.doubling_interval)))
    return sentence + (
        f"They {'double' if fit.rate > 0 else 'halve'} every {number(abs(fit.doubling_time), 2)} "
        f"days{f' ({soonest} to {latest})' * (soonest != latest)}."
    )


def size_sentence(fit: LogisticFit) -> str:
    """Return a logistic fit's final size in words."""
    low, size, high = np.round([fit.size_interval[0], fit.size, fit.size_interval[1]])
    if not fit.bounded:
        return f"The final size cannot be told yet: anything from {number(low, 2)} upwards fits."
    return (
        f"The wave ends at {number(size)}, with a 95% interval of {number(low)} to {number(high)}."
    )


def r_panel(series: CaseSeries, estimate: Reproduction, *more: Mark) -> Panel:
    """Return R with its limits, dotted and grey where it is unreliable."""
    good, ends = estimate.reliable, series.calendar.covering(estimate.dates)[0]
    # The dotted line reaches to the neighbouring reliable days, so that the two join.
    doubtful = np.convolve(~good, np.ones(3))[1:-1] > 0
    low, r, high = (
        np.where(good, values, np.nan) for values in (estimate.low, estimate.r, estimate.high)
    )
    seen = ~good & (estimate.dates >= series.dates[0]) & (estimate.r > 0)
    marks = [
        Band(ends, low, upper=high, style=WINDOW, runs_off=True),
        Line(ends, r, "", WINDOW, runs_off=True),
        Line(
            ends,
            np.where(doubtful, estimate.r, np.nan),
            "Unreliable" * bool(seen.sum() > 2),
            DOUBT,
            runs_off=True,
        ),
        Rule(style=LIMIT, y=1, still=True),
    ]
    ticks = {2.0**power: number(2.0**power) for power in range(-2, 5)}
    axis = Axis("People each case infects, R (log scale)", 0.25, 20, log=True, ticks=ticks)
    return Panel(date_axis(series), axis, [*marks, *more])


def phase_spans(phases: Sequence[Phase], series: CaseSeries, label: str = "") -> list[Mark]:
    """Return exponential phases as shading, with a label on the first."""
    return [
        Span(phase.start, phase.end or series.dates[-1], "" if index else label, still=True)
        for index, phase in enumerate(phases)
    ]
