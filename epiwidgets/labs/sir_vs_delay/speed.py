"""What sets the speed: when cases pass the disease on, beside the curves of those now ill."""

from dataclasses import replace
from functools import cache, partial
from operator import mul
from typing import NamedTuple

import numpy as np

from epiwidgets import ui
from epiwidgets._checks import Floats
from epiwidgets.models import final_size
from epiwidgets.models.recovery import shares
from epiwidgets.ui.words import number
from epiwidgets.widgets.charts import DATA, age_axis, days_axis
from epiwidgets.widgets.sir_vs_delay import MODELS

from .cases import PERIOD, R0


class Mystery(NamedTuple):
    """A made-up outbreak, whose cases are infectious for a fixed `period` of days."""

    r0: float
    period: float


INITIAL = 1e-3  # the share infected on day 0
OLDEST = 25  # days since being infected, at the end of their axis
DAYS = np.arange(0, 200.5, 0.5)
MYSTERIES = {"A": Mystery(r0=1.7, period=15), "B": Mystery(r0=1.55, period=9)}
_SHOWN = {"none": "None", "A": "A", "B": "B", "AB": "Both"}
_INKS = {"A": DATA, "B": ui.Style("purple")}
_NAMES = {"fixed": "Fixed period", "sir": "Lottery"}
_GRIPS = {"fixed": 0.23, "sir": 0.27}  # at different heights, so that the handles can pass


def _wait(model: str, period: float) -> float:
    return MODELS[model].make_kernel(period).mean


def generation_time() -> float:
    """Return the mean wait from one infection to the next in outbreak A."""
    return _wait("fixed", MYSTERIES["A"].period)


def ill(model: str, r0: float, period: float) -> Floats:
    """Return the share infectious on each of `DAYS`."""
    _, infectious = shares(r0, INITIAL, DAYS / period, lottery=model == "sir")
    return infectious


def generations(guess: ui.Prediction | None = None) -> ui.Lab:
    """Return both diseases with a period each, and two outbreaks to match."""
    controls = [
        ui.Slider("r0", "People each case infects, R₀", R0, 1.5, 2.5, 0.05),
        ui.Slider("fixed", "The fixed period lasts", PERIOD, 4, 16, 0.5, "days"),
        ui.Slider("sir", "The lottery lasts, on average", PERIOD, 4, 16, 0.5, "days"),
        ui.Menu("mystery", "A made-up outbreak", "none", _SHOWN),
    ]
    return ui.Lab(
        "Long and short generations",
        controls,
        _generations,
        veil=guess,
        key="long-and-short-generations",
    )


@cache
def _counted(mystery: str) -> ui.Dots:
    curve = ill("fixed", *MYSTERIES[mystery])
    return ui.Dots(
        DAYS[::10], curve[::10], f"Outbreak {mystery}", _INKS[mystery], size=4.5, still=True
    )


def _generations(r0: float, mystery: str, **periods: float) -> ui.Scene:
    passed: list[ui.Mark] = []
    epidemics: list[ui.Mark] = []
    waits, peaks = {}, {}
    for model, period in periods.items():
        _, style, make_kernel = MODELS[model]
        kernel, curve = make_kernel(period), ill(model, r0, period)
        ages = np.linspace(0, OLDEST, 26) if model == "sir" else [0, period - 1e-6, period + 1e-6]
        passed += [
            ui.Line(ages, kernel.density(ages), "", style, fill=True, column=_NAMES[model]),
            ui.Line(
                [kernel.mean] * 2,
                [0, _GRIPS[model]],
                "Average wait",
                replace(style, dash="dotted", width=2),
                column=None,
            ),
            ui.Handle(model, at=partial(mul, _wait(model, 1)), level=_GRIPS[model]),
        ]
        epidemics.append(ui.Line(DAYS[::2], curve[::2], _NAMES[model], style))
        waits[model] = number(kernel.mean)
        peaks[model] = DAYS[curve.argmax()]
    sentence = (
        f"With the fixed period, the average wait is {waits['fixed']} days and the peak is on day "
        f"{peaks['fixed']:.0f}. With the lottery, it is {waits['sir']} days, and day "
        f"{peaks['sir']:.0f}. Both infect {final_size(r0, INITIAL):.0%} in the end."
    )
    for name, outbreak in MYSTERIES.items():
        if name in mystery:
            epidemics.append(_counted(name))
            sentence += f" Outbreak {name} infected {final_size(outbreak.r0, INITIAL):.0%}."
    share = ui.Axis("Share of a case’s infections, per day", 0, 0.3, "percent", key="kernel")
    return ui.Scene(
        [
            ui.Panel(age_axis(OLDEST), share, passed),
            ui.Panel(
                days_axis(DAYS[-1]),
                ui.Axis("Infectious now", 0, 0.5, "percent", key="share-infectious"),
                epidemics,
            ),
        ],
        sentence,
        columns=lambda: {
            "Disease": [_NAMES[model] for model in periods],
            "Average wait, in days": [_wait(*each) for each in periods.items()],
        },
    )
