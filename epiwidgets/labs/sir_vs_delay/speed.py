"""What sets the speed: when cases pass the disease on, beside the curves of those now ill."""

from dataclasses import replace
from functools import cache, partial
from operator import mul

import numpy as np

from epiwidgets import ui
from epiwidgets._checks import Floats
from epiwidgets.models import final_size
from epiwidgets.models.recovery import shares
from epiwidgets.ui.words import number
from epiwidgets.widgets.charts import AGE, DATA, days_axis
from epiwidgets.widgets.sir_vs_delay import MODELS

from .cases import PERIOD, R0

INITIAL, OLDEST = 1e-3, 25
DAYS = np.arange(0, 200.5, 0.5)
MYSTERIES = {"A": (1.7, 15), "B": (1.55, 9)}  # the R0 and the fixed period of each made-up outbreak
_SHOWN = {"none": "None", "A": "A", "B": "B", "AB": "Both"}
_INKS = {"A": DATA, "B": ui.Style("purple")}
_NAMES = {"fixed": "Fixed period", "sir": "Lottery"}
_GRIPS = {"fixed": 0.23, "sir": 0.27}  # at different heights, so that the handles can pass


def _wait(model: str, period: float) -> float:
    return MODELS[model][2](period).mean


def generation_time() -> float:
    """Return the mean wait from one infection to the next in outbreak A."""
    return _wait("fixed", MYSTERIES["A"][1])


def ill(model: str, r0: float, period: float) -> Floats:
    """Return the share infectious on each of `DAYS`."""
    return shares(r0, INITIAL, DAYS / period, lottery=model == "sir")[1]


def generations(guess: ui.Prediction | None = None) -> ui.Lab:
    """Return both diseases with a period each, and two outbreaks to match."""
    controls = [
        ui.Slider("r0", "People each case infects, R₀", R0, 1.5, 2.5, 0.05),
        ui.Slider("fixed", "The fixed period lasts", PERIOD, 4, 16, 0.5, "days"),
        ui.Slider("sir", "The lottery lasts, on average", PERIOD, 4, 16, 0.5, "days"),
        ui.Menu("mystery", "A made-up outbreak", "none", _SHOWN),
    ]
    return ui.Lab("Long and short generations", controls, _generations, veil=guess)


@cache
def _counted(mystery: str) -> ui.Dots:
    curve = ill("fixed", *MYSTERIES[mystery])
    return ui.Dots(
        DAYS[::10], curve[::10], f"Outbreak {mystery}", _INKS[mystery], size=4.5, still=True
    )


def _generations(r0: float, mystery: str, **periods: float) -> ui.Scene:
    passed: list[ui.Mark] = []
    epidemics: list[ui.Mark] = []
    waits, peaks = [], []
    for model, period in periods.items():
        _, style, make_kernel = MODELS[model]
        kernel, curve = make_kernel(period), ill(model, r0, period)
        ages = np.linspace(0, OLDEST, 26) if model == "sir" else [0, period - 1e-6, period + 1e-6]
        passed += [
            ui.Line(ages, kernel.density(ages), "", style, fill=True),
            ui.Line(
                [kernel.mean] * 2,
                [0, _GRIPS[model]],
                "Average wait",
                replace(style, dash="dotted", width=2),
            ),
            ui.Handle(model, at=partial(mul, _wait(model, 1)), level=_GRIPS[model]),
        ]
        epidemics.append(ui.Line(DAYS[::2], curve[::2], _NAMES[model], style))
        waits.append(number(kernel.mean))
        peaks.append(f"{DAYS[curve.argmax()]:.0f}")
    sentence = (
        f"With the fixed period, the average wait is {waits[0]} days and the peak is on day "
        f"{peaks[0]}. With the lottery, it is {waits[1]} days, and day {peaks[1]}. Both infect "
        f"{final_size(r0, INITIAL):.0%} in the end."
    )
    for name, (its_r0, _) in MYSTERIES.items():
        if name in mystery:
            epidemics.append(_counted(name))
            sentence += f" Outbreak {name} infected {final_size(its_r0, INITIAL):.0%}."
    share = ui.Axis("Share of a case’s infections, per day", 0, 0.3, "percent")
    return ui.Scene(
        [
            ui.Panel(ui.Axis(AGE, 0, OLDEST), share, passed),
            ui.Panel(days_axis(DAYS[-1]), ui.Axis("Infectious now", 0, 0.5, "percent"), epidemics),
        ],
        sentence,
    )
