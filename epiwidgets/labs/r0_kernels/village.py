"""Hagelloch, where R can be counted: its family tree, and the division that finds R without one."""

from functools import cache

import numpy as np

from epiwidgets import ui
from epiwidgets._checks import Floats
from epiwidgets.data import load_dataset
from epiwidgets.data.hagelloch import chains
from epiwidgets.estimate.transmission import Transmission
from epiwidgets.models import Kernel
from epiwidgets.models.people import ALWAYS, Entered, build_people
from epiwidgets.models.states import INFECTIOUS, RECOVERED, SUSCEPTIBLE
from epiwidgets.widgets.charts import credit

VILLAGE = "measles-hagelloch-1861"
KERNEL = ui.Style("green", width=1.8)
_EXPECTED = ui.Style("green", opacity=0.6)
_COUNTED = ui.Style("orange", opacity=0.85)
_LAST_DAY = 50  # of the charts
_INFECTIOUS_DAYS = 4  # from a child’s first symptoms
_DAYS = ui.Axis("Days since the first child fell ill", 0, _LAST_DAY, kind="day", key="days")


def measles_kernel() -> Kernel:
    """Return the kernel measured in Hagelloch."""
    return Kernel.daily(chains().intervals(), first_day=0)


def second_generation() -> float:
    """Return how many were infected, on average, by each of those whom the first child infected."""
    return float(chains().offspring()[chains().infector == 0].mean())


def family_tree() -> ui.Lab:
    """Return who infected whom, beside the gaps between their illnesses."""
    return ui.Lab(
        "Who infected whom in Hagelloch",
        [],
        _family_tree,
        keep=False,
        autoplay=True,
        key="who-infected-whom-in-hagelloch",
    )


@cache
def _family_tree() -> ui.Scene:
    known, pairs = chains(), chains().intervals()
    shown = known.onset <= _LAST_DAY
    onset = known.onset[shown].astype(float)
    states: Entered = {
        SUSCEPTIBLE: ALWAYS,
        INFECTIOUS: onset,
        RECOVERED: onset + _INFECTIOUS_DAYS,
    }
    children = build_people(onset, known.infector[shown], states)
    tree = ui.Tree(children, "Each child, at first symptoms")
    gaps = ui.Panel(
        ui.Axis(
            "Days from one child’s illness to the next’s", 0, 20, kind="day", key="serial-interval"
        ),
        ui.Axis("Pairs of children", 0, 60, key="pairs"),
        [ui.Bars(np.arange(pairs.size), pairs, "", _EXPECTED, still=True)],
    )
    first, last = np.flatnonzero(pairs)[[0, -1]]
    return ui.Scene(
        [tree, gaps],
        f"The {pairs.sum()} pairs fell ill {first} to {last} days apart, and "
        f"{measles_kernel().mean:.1f} days on average. One last child is not drawn, who fell ill "
        f"on day {known.onset[-1]} with no known source.",
        credit(load_dataset(VILLAGE)),
        play=_DAYS,
        pace=4,
    )


def laid_back(kernel: Kernel, today: float, height: float, label: str = "") -> ui.Line:
    """Return a kernel's shape over the days before `today`, with its top at `height`."""
    weights = np.r_[0, kernel.daily_weights(), 0]
    days = today - np.arange(weights.size)
    shape = height * weights / weights.max()
    return ui.Line(days[::-1], shape[::-1], label, KERNEL, fill=True, column=None)


@cache
def expected() -> Floats:
    """Return the cases that each day would have had with an R of 1."""
    known = Transmission(load_dataset(VILLAGE), measles_kernel(), 1, None, True)
    return known.pressure(known.cases)


def had_r_held(since: int, until: int) -> float:
    """Return the cases on day `until`, if its R had been that of day `since`."""
    return float(load_dataset(VILLAGE).values[since] / expected()[since] * expected()[until])


def division() -> ui.Lab:
    """Return the village's kernel, to slide over its cases."""
    today = ui.Slider("today", "Today is day", 35, 21, 46)
    return ui.Lab("R in one division", [today], _division, keep=False, key="r-in-one-division")


def _division(today: int) -> ui.Scene:
    series, kernel = load_dataset(VILLAGE), measles_kernel()
    cases, weights = series.values[:_LAST_DAY], kernel.daily_weights()
    ill, pressure = cases[today], expected()[today]
    marks = [
        ui.Bars(np.arange(cases.size), cases, still=True),
        laid_back(kernel, today, height=22, label="Kernel’s shape"),
        ui.Bars([today], [ill], "", _COUNTED, width=[1], column=None),
        ui.Dots([today], [pressure], "", KERNEL, size=9, column=None),
        ui.Handle("today", level=23),
    ]
    two = [
        ui.Bars([0], [pressure], f"{pressure:.2f}", _EXPECTED, width=[0.6]),
        ui.Bars([1], [ill], f"{ill:.0f}", _COUNTED, width=[0.6]),
    ]
    sides = ui.Axis(
        "",
        -0.6,
        1.6,
        ticks={0: "Expected if R is 1", 1: "Really fell ill"},
        key="expected-or-counted",
    )
    ages = np.flatnonzero(weights)[::-1] + 1
    terms = " + ".join(f"{cases[today - age]:.0f}×{weights[age - 1]:.0%}" for age in ages)
    return ui.Scene(
        [
            ui.Panel(
                _DAYS, ui.Axis("Children who fell ill that day", 0, 25, key="new-cases"), marks
            ),
            ui.Panel(sides, ui.Axis("Today", 0, 25, key="cases-today", column=None), two),
        ],
        f"On day {today}, R is {ill:.0f} ÷ {pressure:.2f}, which is {ill / pressure:.1f}.",
        credit(series),
        [("Earlier cases × kernel:", f"{terms} ≈ {pressure:.2f}")],
        columns=lambda: {
            "Today is day": today,
            "Really fell ill": ill,
            "Expected if R is 1": pressure,
            "Earlier day": today - ages,
            "Cases on that day": cases[today - ages],
            "Kernel’s weight for that day (share of 1)": weights[ages - 1],
        },
    )
