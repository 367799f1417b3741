"""One rate of growth, and the many kernels that lead to it."""

import math
from functools import cache

import numpy as np

from epiwidgets import ui
from epiwidgets.models import Kernel
from epiwidgets.ui.words import number, percent
from epiwidgets.widgets.charts import AGE, DATA, SIR, WINDOW, age_axis, ages_to, credit, date_axis

from .russia import END, START, growth, spring
from .town import TOWN, TOWN_GROWTH, TOWN_LABEL

GROWTH = 0.142  # Moscow's, each day between the paper's dates
GROWTH_SLIDER = ui.Slider("growth", "Cases grow each day by", GROWTH, 0.04, 0.3, 0.001, "%")

_BARS = {"first": 0.5, "second": 0.5, "third": 0.3, "fourth": 0.1}
_WIDTH = 4  # days to a bar
_MIDDLES = _WIDTH * np.arange(len(_BARS)) + (_WIDTH + 1) / 2
_SPANS = [f"{_WIDTH * index + 1}–{_WIDTH * (index + 1)}" for index in range(len(_BARS))]
_MANY = 5  # people that the task asks a case to infect
_PLACES = {"moscow": "Moscow", TOWN: TOWN_LABEL}


def r0(kernel: Kernel, growth: float = GROWTH) -> float:
    """Return R0 for a daily growth such as 0.14."""
    return kernel.r0(math.log1p(growth))


def shaped(people: list[float]) -> tuple[Kernel, float]:
    """Return the kernel of these bars, and the growth rate that they give."""
    kernel = Kernel.daily(np.repeat(people, _WIDTH))
    return kernel, kernel.growth_rate(sum(people))


def late_spread_hint(place: str, **bars: float) -> str | None:
    """Return None if the bars hold five people or more, and grow within a point of the town."""
    if place != TOWN:
        return "These are Moscow’s dots. Choose the made-up town."
    people = [bars[name] for name in _BARS]
    if round(sum(people), 1) < _MANY:
        return f"Your bars add up to {sum(people):.1f} people. Where would more add least growth?"
    _, rate = shaped(people)
    ahead = round(100 * math.expm1(rate)) - round(100 * TOWN_GROWTH)
    if abs(ahead) <= 1:
        return None
    if ahead > 0:
        return "Your cases grow too fast. Keep the total, and change when they are infected."
    return "Your cases grow too slowly. Bring a few of the infections forward."


def shaping() -> ui.Lab:
    """Return a kernel of four bars to drag, and the growth that it gives beside a place's."""
    controls = [
        ui.Slider(name, f"Infected on days {span}", people, 0, 3, 0.1)
        for (name, people), span in zip(_BARS.items(), _SPANS, strict=True)
    ]
    place = ui.Menu("place", "Place", "moscow", _PLACES)
    return ui.Lab("Shape a kernel", [*controls, place], _shaping, keep=False, key="shape-a-kernel")


@cache
def _four_weeks(place: str) -> tuple[ui.Axis, ui.Dots, float]:
    """Return the paper's four weeks, and the level of their middle, about which a line turns."""
    weeks = spring(place).between(START, END)
    dots = ui.Dots(weeks.dates, weeks.values, _PLACES[place], DATA, still=True)
    line = growth(place=place).new(weeks.dates)
    return date_axis(weeks), dots, float(np.exp(np.log(line).mean()))


def _compared(rate: float, place: str) -> str:
    """Return a sentence that sets the learner's growth rate beside the place's."""
    change = round(100 * math.expm1(rate))
    if place == TOWN:
        if change < 0:
            return f"Your cases fall by {-change}% a day, and the dots show the town’s."
        return f"Your cases grow by {change}% a day, and the dots show the town’s."
    if change < 0:
        return f"Your cases fall by {-change}% a day, and Moscow’s grew by {GROWTH:.0%}."
    return f"Your cases grow by {change}% a day, and Moscow’s grew by {GROWTH:.0%}."


def _shaping(place: str, **bars: float) -> ui.Scene:
    people, (dates, dots, middle) = [bars[name] for name in _BARS], _four_weeks(place)
    timing = [
        ui.Bars(_MIDDLES, people, "", ui.Style("blue", opacity=0.55), width=[_WIDTH] * len(people)),
        *(ui.Handle(name, "y", level=x) for name, x in zip(_BARS, _MIDDLES, strict=True)),
    ]
    lines, sentence = [], "A case infects nobody, so there is no epidemic. Raise one of the bars."
    if any(people):
        kernel, rate = shaped(people)
        days = np.asarray(dots.x).astype(float)
        cases = middle * np.exp(rate * (days - days.mean()))
        lines = [ui.Line(dots.x, cases, "Yours", WINDOW, runs_off=True)]
        sentence = (
            f"A case infects {sum(people):.1f} people, after {kernel.mean:.1f} days on average. "
            + _compared(rate, place)
        )
    ages = ui.Axis(
        AGE,
        0.5,
        _WIDTH * len(people) + 0.5,
        ticks=dict(zip(_MIDDLES, _SPANS, strict=True)),
        kind="day",
        key="age",
    )
    return ui.Scene(
        [
            ui.Panel(
                ages,
                ui.Axis("People infected: kernel × R", 0, 3.2, key="infections", column=None),
                timing,
            ),
            ui.Panel(
                dates,
                ui.Axis(
                    "New cases each day (log scale)",
                    20,
                    10_000,
                    log=True,
                    key="new-cases",
                    column="New cases each day",
                ),
                [dots, *lines],
            ),
        ],
        sentence,
        credit(spring(place)),
        columns=lambda: {
            f"{AGE}, from": _WIDTH * np.arange(len(people)) + 1,
            f"{AGE}, up to": _WIDTH * np.arange(1, len(people) + 1),
            "People infected on those days": people,
        },
    )


def side_by_side() -> ui.Lab:
    """Return SIR against a fixed period, matched in their periods and in their generations."""
    mean = ui.Slider("mean", "SIR’s contagious period, on average", 7, 3, 12, 0.5, "days")
    return ui.Lab(
        "Two ways to compare",
        [mean, GROWTH_SLIDER],
        _side_by_side,
        keep=False,
        formerly="one-growth-rate-four-answers",
        key="two-ways-to-compare",
    )


def _side_by_side(mean: float, growth: float) -> ui.Scene:
    def curve(name: str, kernel: Kernel, style: ui.Style) -> ui.Line:
        ages, people = ages_to(26, 2 * kernel.mean), r0(kernel, growth)
        label = f"{name}: R₀ = {people:.2f}"
        return ui.Line(ages, people * kernel.density(ages), label, style, fill=True)

    lottery = curve("SIR", Kernel.exponential(mean), SIR)
    equal_periods = ui.Axis(
        "Equal contagious periods: infections a day", 0, 0.6, key="equal-periods"
    )
    equal_generations = ui.Axis(
        "Equal generation times: infections a day", 0, 0.6, key="equal-generations"
    )
    panels = [
        ui.Panel(
            age_axis(26),
            infections,
            [lottery, curve("Fixed", Kernel.window(0, period), WINDOW)],
        )
        for infections, period in [(equal_periods, mean), (equal_generations, 2 * mean)]
    ]
    return ui.Scene(
        panels,
        f"All these grow by {percent(growth)} a day, and each area is an R₀. SIR’s generations "
        f"take {number(mean)} days. With the fixed period they take {number(mean / 2)} in the "
        f"first chart, and {number(mean)} in the second.",
    )
