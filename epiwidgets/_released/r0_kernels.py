"""The labs and answers of lesson 4 in the first release."""

import math

import numpy as np

from epiwidgets import ui
from epiwidgets.data import load_dataset
from epiwidgets.estimate import Reproduction
from epiwidgets.labs.r0_kernels.russia import (
    DATE,
    END,
    METHOD,
    PLACE,
    START,
    WEIGHT,
    estimate,
    growth,
    spring,
)
from epiwidgets.labs.r0_kernels.timing import GROWTH, GROWTH_SLIDER, r0
from epiwidgets.labs.r0_kernels.village import measles_kernel
from epiwidgets.models import Kernel
from epiwidgets.ui.words import day, number, percent
from epiwidgets.widgets.charts import (
    AGE,
    DATA,
    OTHER,
    SIR,
    WINDOW,
    credit,
)
from epiwidgets.widgets.growth import panels as growth_panels
from epiwidgets.widgets.growth import sentence as growth_sentence
from epiwidgets.widgets.r0_kernels import SHARE, four_kernels
from epiwidgets.widgets.r0_kernels import picture as r0_kernels_picture
from epiwidgets.widgets.reproduction_number import panels as reproduction_number_panels
from epiwidgets.widgets.reproduction_number import r_panel

__all__ = [
    "RETIRED",
    "crossing",
    "crossing_shift",
    "daily_r",
    "growth",
    "growth_line",
    "kernels",
    "measles",
    "measles_kernel",
    "mix",
    "r0",
    "r_on",
    "r_over_time",
    "shapes",
]


def growth_line() -> ui.Lab:
    """Return daily cases with a line between two dates."""
    controls = [
        ui.DateSlider("start", "From", START, "2020-03-18", "2020-06-20"),
        ui.DateSlider("end", "To", END, "2020-03-24", "2020-06-30"),
        PLACE,
    ]
    return ui.Lab("How fast are cases growing?", controls, _growth_line, keep=False)


def _growth_line(start: str, end: str, place: str) -> ui.Scene:
    series, fit = spring(place), growth(start, end, place)
    panels = growth_panels(series, series.between(start, end), fit)
    return ui.Scene(panels, growth_sentence(fit), credit(series))


def kernels() -> ui.Lab:
    """Return four kernels side by side, each with its R0."""
    mean = ui.Slider("mean", "Generation time, on average", 7, 3, 12, 0.5, "days")
    return ui.Lab("One growth rate, four answers", [mean, GROWTH_SLIDER], _kernels, keep=False)


def _kernels(mean: float, growth: float) -> ui.Scene:
    return r0_kernels_picture(math.log1p(growth), mean, oldest=26, highest=0.35, usual=5)


def mix() -> ui.Lab:
    """Return the paper's two courses of illness, to mix."""
    return ui.Lab("Two courses of illness", [WEIGHT], _mix, keep=False)


def _mix(weight: float) -> ui.Scene:
    kernel, days = Kernel.covid19(weight), np.arange(1, 29)
    marks = [
        ui.Bars(days, kernel.daily_weights(), ""),
        ui.Line(days, Kernel.covid19(1).daily_weights(), "With symptoms", WINDOW, still=True),
        ui.Line(days, Kernel.covid19(0).daily_weights(), "Without symptoms", OTHER, still=True),
    ]
    return ui.Scene(
        [ui.Panel(ui.Axis(AGE, 0, 29), ui.Axis(SHARE, 0, 0.2, "percent"), marks)],
        f"In this mix (the bars), the average generation time is {kernel.mean:.1f} days. With "
        "Moscow’s growth of "
        f"{percent(GROWTH)} a day, R is {r0(kernel):.2f}.",
    )


def daily_r(
    method: str = "daily", place: str = "moscow", mean: float | None = None
) -> Reproduction:
    """Return R through the spring, with the paper's kernel or with a hump of this mean."""
    kernel = Kernel.covid19() if mean is None else Kernel.gamma(mean, mean / 2)
    return estimate(kernel, method, place)


def r_on(date: str, found: Reproduction) -> float:
    """Return R on one date."""
    return float(found.r[found.dates.searchsorted(np.datetime64(date))])


def r_over_time() -> ui.Lab:
    """Return R by either method, to read off on a chosen day."""
    return ui.Lab("R, day by day", [DATE, METHOD, PLACE], _r_over_time, keep=False)


def _r_over_time(date: str, method: str, place: str) -> ui.Scene:
    series, found = spring(place), daily_r(method, place)
    at = found.dates.searchsorted(np.datetime64(date))
    sentence = (
        f"On {day(date)}, R is {found.r[at]:.2f}, with 95% limits of {found.low[at]:.2f} "
        f"and {found.high[at]:.2f}."
    )
    if not found.reliable[at]:
        sentence += (
            " Do not rely on it: this early, the counts are small, or earlier cases are missing "
            "from the sum."
        )
    panels = reproduction_number_panels(series, found, ui.Rule(x=date), ui.Handle("date", level=10))
    return ui.Scene(panels, sentence, credit(series))


def crossing() -> ui.Lab:
    """Return Moscow's R for a generation time of the learner's choice."""
    mean = ui.Slider("mean", "Generation time, on average", 7, 3, 10, 0.5, "days")
    return ui.Lab("Does the kernel change the story?", [mean], _crossing)


def _crossing(mean: float) -> ui.Scene:
    series, found = spring("moscow"), daily_r("week", mean=mean)
    below = found.first_below_one()
    assert below is not None
    return ui.Scene(
        [r_panel(series, found, ui.Dots([below], [1], day(below), DATA, size=9))],
        f"With generations of {number(mean)} days, Moscow’s R is "
        f"{r_on('2020-04-15', found):.2f} on 15 April. It falls below 1 on {day(below)}.",
        credit(series),
    )


def measles() -> ui.Lab:
    """Return Hagelloch's measured kernel against SIR's."""
    return ui.Lab(
        "Measles in Hagelloch, 1861",
        [ui.Slider("growth", GROWTH_SLIDER.label, 0.1, 0.01, 0.3, 0.005, "%")],
        _measles,
        keep=False,
    )


def _measles(growth: float) -> ui.Scene:
    measured, series = measles_kernel(), load_dataset("measles-hagelloch-1861")
    sir, ages, growths = (
        Kernel.exponential(measured.mean),
        np.linspace(0, 26, 53),
        np.linspace(0, 0.3, 16),
    )
    timing = [
        ui.Bars(
            np.arange(7, 17),
            measured.daily_weights()[6:],
            "Measured",
            ui.Style("green", opacity=0.5),
            still=True,
        ),
        ui.Line(ages, sir.density(ages), "SIR", SIR, still=True),
    ]
    answers = [
        mark
        for name, kernel, style in (("Measured", measured, OTHER), ("SIR", sir, SIR))
        for mark in (
            ui.Line(growths, [r0(kernel, g) for g in growths], name, style, still=True),
            ui.Dots([growth], [r0(kernel, growth)], "", style, size=10),
        )
    ]
    return ui.Scene(
        [
            ui.Panel(
                ui.Axis("Days from one illness to the next", 0, 26),
                ui.Axis(SHARE, 0, 0.3, "percent"),
                timing,
            ),
            ui.Panel(ui.Axis("Growth a day", 0, 0.3, "percent"), ui.Axis("R₀"), answers),
        ],
        f"Growth of {percent(growth)} a day means R₀ = {r0(measured, growth):.1f} with the "
        f"measured kernel, but {r0(sir, growth):.1f} with SIR. Both kernels average "
        f"{measured.mean:.1f} days.",
        credit(series),
    )


def crossing_shift(short: float, long: float) -> float:
    """Return by how many days Moscow's R falls below 1 later with the longer generation time."""
    dates = np.array([daily_r("week", mean=mean).first_below_one() for mean in (short, long)])
    return float(np.diff(dates.astype(float))[0])


def shapes(mean: float) -> dict[str, tuple[Kernel, ui.Style]]:
    """Return the four kernels and their styles, by label."""
    return {shape.label: (shape.kernel, shape.style) for shape in four_kernels(mean).values()}


RETIRED = {
    "how-fast-are-cases-growing": growth_line,
    "does-the-kernel-change-the-story": crossing,
    "measles-in-hagelloch-1861": measles,
}
