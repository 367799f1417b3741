"""The labs and answers of lesson 9 in the first release."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from epiwidgets import ui
from epiwidgets._released.desk import Desk
from epiwidgets.data import CaseSeries, load_dataset
from epiwidgets.data.notes import FIRST_CASE
from epiwidgets.ui.words import day
from epiwidgets.widgets.building import with_handles
from epiwidgets.widgets.charts import counts_panel, date_axis, extent, total_line
from epiwidgets.widgets.exponential_phase import picture as exponential_phase_picture
from epiwidgets.widgets.growth import picture as growth_picture
from epiwidgets.widgets.logistic_fit import picture as logistic_fit_picture
from epiwidgets.widgets.reproduction_number import KERNELS, SHAPE, estimate
from epiwidgets.widgets.reproduction_number import picture as reproduction_number_picture
from epiwidgets.widgets.stretches import Stretches

__all__ = ["RETIRED", "Desk", "example", "growth", "logistic", "overview", "phases", "reproduction"]


def _lab(desk: Desk, title: str, picture: Callable[..., ui.Scene], *controls: ui.Control) -> ui.Lab:
    def draw(start: str, end: str, **values: Any) -> ui.Scene:
        scene = picture(desk.data, start, end, **values)
        return replace(scene, credit=f"{desk.name}. {scene.credit}".strip())

    lab = ui.Lab(title, [*controls, *desk.sliders()], draw, keep=False)
    desk.watchers.append(lab)
    return lab


def overview(desk: Desk) -> ui.Lab:
    """Return the whole series, with the chosen dates shaded."""
    lab = _lab(desk, "As it was read", _overview)
    lab.controls = []  # the desk's own sliders stand just above it
    return lab


def _overview(data: Stretches, start: str, end: str) -> ui.Scene:
    series, chosen = data.series, data.between(start, end)
    first, last = extent(chosen)
    span = ui.Span(first, last, "Your dates")
    total = ui.Axis(f"Total so far: {series.counts.removeprefix('increase in ')[:30]}", None)
    return data.scene(
        [
            counts_panel(series, span),
            ui.Panel(date_axis(series), total, [span, total_line(series)]),
        ],
        f"Your dates, {day(first, True)} to {day(last, True)}, hold {np.nansum(chosen.new):,.0f} "
        f"of the {series.total[-1]:,.0f} counted. The labs below start with these dates.",
    )


def growth(desk: Desk) -> ui.Lab:
    """Return the growth line through the chosen dates."""
    return _lab(desk, "Growth", growth_picture)


def phases(desk: Desk) -> ui.Lab:
    """Return the exponential phases within the chosen dates."""
    return _lab(desk, "The exponential phase", exponential_phase_picture)


def reproduction(desk: Desk) -> ui.Lab:
    """Return R over a week or one longer row, with a kernel to choose."""
    mean = ui.Slider("mean", "Generation time, on average", 6, 1.5, 20, 0.5, "days")
    return _lab(desk, "R over time", _reproduction, mean, SHAPE, ui.Switch("first", FIRST_CASE))


def _reproduction(
    data: Stretches, start: str, end: str, mean: float, kernel: str, first: bool
) -> ui.Scene:
    _, make_kernel = KERNELS[kernel]
    found = estimate(data, start, end, make_kernel(mean), first)
    return reproduction_number_picture(data, start, end, found, date=None)


def logistic(desk: Desk) -> ui.Lab:
    """Return a logistic fit to the chosen dates, and its forecast."""
    return _lab(desk, "A logistic fit", _logistic)


def _logistic(data: Stretches, start: str, end: str) -> ui.Scene:
    return with_handles(logistic_fit_picture(data, start, end), {"today": "end"})


def example(start: str, end: str) -> CaseSeries:
    """Return part of the series that the lesson opens with, for its tasks."""
    return load_dataset("italy").between(start, end)


RETIRED = {
    "growth": lambda: growth(Desk()),
    "the-exponential-phase": lambda: phases(Desk()),
    "r-over-time": lambda: reproduction(Desk()),
    "a-logistic-fit": lambda: logistic(Desk()),
}
