"""The labs and answers of lesson 2 in the first release."""

from functools import partial

import numpy as np

from epiwidgets import ui, widgets
from epiwidgets.labs.contagious_window.paper import (
    CLOSES,
    INITIAL,
    OPENS,
    RATE,
    SYMPTOMS,
    counted_in_germany,
    total,
)
from epiwidgets.models import Kernel, final_sizes, simulate
from epiwidgets.ui.words import number, percent
from epiwidgets.widgets.charts import FINAL, LIMIT, WINDOW
from epiwidgets.widgets.ranges import initial_slider

__all__ = [
    "RETIRED",
    "counted",
    "counted_in_germany",
    "threshold",
    "tipping_day",
    "total",
    "window",
]

_CONTROLS = [
    ui.Slider("isolation", "Isolated on day", CLOSES, 1, 20, 0.5),
    ui.Slider("opens", "Contagious from day", OPENS, 0, 8, 0.5),
    ui.Slider("rate", "People infected a day", RATE, 0.05, 0.5, 0.01),
    initial_slider(round(INITIAL, 6)),
]


def tipping_day(opens: float = OPENS, rate: float = RATE) -> float:
    """Return the day of isolation at which R is 1."""
    return opens + 1 / rate


def counted(share: float) -> float:
    """Return the share that the paper's model reports by the end of 2020."""
    days = 291  # from 15 March to 31 December
    run = simulate(Kernel.window(OPENS, CLOSES), RATE * (CLOSES - OPENS), INITIAL, days)
    return share * run.infected[-1]


def window(*show: str) -> ui.Lab:
    """Return the course of one illness beside the epidemic, with the controls named."""
    presets = {
        "At the first symptoms": {"isolation": SYMPTOMS},
        "A week after them": {"isolation": SYMPTOMS + 7},
    }
    return widgets.contagious_window(
        symptoms=SYMPTOMS,
        days=365,
        title="One illness, and the whole epidemic",
        controls=dict(zip(("end", "start", "rate", "initial"), _CONTROLS, strict=True)),
        show=show,
        presets=presets,
        moves={},
    )


def threshold(*show: str) -> ui.Lab:
    """Return the final size against the day of isolation, with the controls named."""
    presets = {
        "Our start of 1.6%": {"initial": round(INITIAL, 6)},
        "100 cases in a million": {"initial": 1e-4},
    }
    return ui.Lab(
        "Every day of isolation at once",
        _CONTROLS,
        _threshold,
        show=show,
        presets=presets if "initial" in show else None,
    )


def _threshold(isolation: float, opens: float, rate: float, initial: float) -> ui.Scene:
    size, tipping = total(isolation, opens, rate, initial), tipping_day(opens, rate)
    days = np.append(0, np.linspace(opens, 20, 145))
    marks = [
        ui.Line(
            days, final_sizes(rate * np.maximum(days - opens, 0), initial), "", WINDOW, fill=True
        ),
        ui.Dots([isolation], [size], percent(size), WINDOW, size=11),
        ui.Rule("R = 1", LIMIT, x=tipping),
    ]
    sentence = (
        f"With isolation on day {number(isolation)}, {percent(size)} are infected in the end. "
    )
    if isolation - 1 > opens:
        sentence += (
            f"A day earlier, it would be {percent(total(isolation - 1, opens, rate, initial))}. "
        )
    sentence += f"R passes 1 on day {tipping:.1f}."
    return ui.Scene([ui.Panel(ui.Axis("Day of isolation", 0, 20), FINAL, marks)], sentence)


RETIRED = {
    "one-illness-and-the-whole-epidemic-1": partial(window, "isolation"),
    "one-illness-and-the-whole-epidemic-3": partial(window, "isolation", "opens", "rate"),
    "every-day-of-isolation-at-once-1": partial(threshold, "isolation"),
    "every-day-of-isolation-at-once-2": partial(threshold, "isolation", "initial"),
}
