"""From one growth rate to R0, by four kernels."""

import math
from dataclasses import replace
from typing import Any, NamedTuple

from epiwidgets import ui
from epiwidgets._checks import number as checked
from epiwidgets.models import Kernel
from epiwidgets.ui.words import number, percent

from .building import build, widget
from .charts import LIMIT, OTHER, SIR, WINDOW, age_axis, ages_to, roomy
from .ranges import around, from_zero

SHARE = "Share of a case’s infections, per day"
SHARE_AXIS = ui.Axis(SHARE, kind="percent", key="share-of-infections")
_HIGHEST = 1000  # the largest R0 that is drawn


class _Shape(NamedTuple):
    """A kernel as it is drawn. `tick` is its short name, under the axis."""

    label: str
    tick: str
    kernel: Kernel
    style: ui.Style


@widget
def r0_kernels(growth_rate: float = 0.13, generation_time: float = 7, **options: Any) -> ui.Lab:
    """Return the R0 that four kernels give for one growth rate.

    Cases follow exp(`growth_rate` × days), and `generation_time` is each kernel's mean in days.
    """
    mean = checked("generation_time", generation_time, 0.1, 1000)
    rate = checked("growth_rate", growth_rate, -10, 10)
    size = from_zero("growth_rate", "Growth rate, per day", abs(rate), 2 * abs(rate) or 1 / mean)
    label, ends = "Generation time, on average", {"least": mean / 3, "most": 2 * mean}
    lowest = -size.high if rate < 0 else 0
    controls = [
        ui.Slider(size.name, size.label, rate, lowest, size.high, size.step),
        around("generation_time", label, mean, "days", **ends),
    ]

    def draw(growth_rate: float, generation_time: float) -> ui.Scene:
        usual = max(1.6 * math.exp(min(rate * mean, 6)), 2)
        return picture(growth_rate, generation_time, 4.2 * mean, ui.round_up(2 / mean), usual)

    title, show = "One growth rate, four answers", ["growth_rate", "generation_time"]
    return build(title, controls, draw, options, show=show, keep=False)


def four_kernels(mean: float) -> dict[str, _Shape]:
    """Return four kernels with the same mean, by key."""
    return {
        "sir": _Shape("SIR", "SIR", Kernel.exponential(mean), SIR),
        "fixed": _Shape("Fixed period", "Fixed", Kernel.window(0, 2 * mean), WINDOW),
        "hump": _Shape("Hump", "Hump", Kernel.gamma(mean, mean / 2), OTHER),
        "at-once": _Shape("All at once", "At once", Kernel.window(mean - 0.01, mean + 0.01), LIMIT),
    }


def picture(rate: float, mean: float, oldest: float, highest: float, usual: float) -> ui.Scene:
    """Return the kernels up to `oldest` and `highest`, and their R0 on an axis to `usual`."""
    change = math.expm1(rate)
    said = f"{'Growth' if change >= 0 else 'A fall'} of {percent(abs(change))} a day"
    said += f", with generations of {number(mean)} days,"
    if rate * mean <= -1 or rate * mean > math.log(_HIGHEST):
        beyond = (
            "is faster than SIR’s cases recover" if rate < 0 else f"means an R₀ above {_HIGHEST}"
        )
        raise ValueError(f"{said} {beyond}. Bring the rate nearer 0, or shorten the generations.")
    ages, values = ages_to(oldest, 2 * mean), []
    timing: list[ui.Mark] = []
    answers: list[ui.Mark] = []
    drawn = four_kernels(mean)
    for index, (key, (label, _, kernel, style)) in enumerate(drawn.items()):
        if key == "at-once":
            timing.append(ui.Rule(label, style, x=mean))
        else:
            timing.append(ui.Line(ages, kernel.density(ages), label, style))
        values.append(r0 := kernel.r0(rate))
        answers.append(ui.Line([index, index], [0, r0], "", style))
        answers.append(ui.Dots([index], [r0], f"{r0:.2f}", style, size=12))
    ticks: dict[float, str] = dict(enumerate(shape.tick for shape in drawn.values()))
    kinds = ui.Axis("Kernel", -0.5, 3.7, ticks=ticks, key="kernel")
    low, high = f"{min(values):.2f}", f"{max(values):.2f}"
    if low == high:
        sentence = f"{said} means an R₀ of {low}, whatever the kernel’s shape."
    else:
        sentence = f"{said} means an R₀ from {low} to {high}, depending on the kernel’s shape."
    shares = replace(SHARE_AXIS, high=roomy(highest, 1 / mean))
    r0_axis = ui.Axis("R₀", 0, roomy(usual, 1.06 * max(values)), key="r0", column=None)
    return ui.Scene(
        [ui.Panel(age_axis(oldest), shares, timing), ui.Panel(kinds, r0_axis, answers)],
        sentence,
        columns=lambda: {"Kernel": [shape.label for shape in drawn.values()], "R₀": values},
    )
