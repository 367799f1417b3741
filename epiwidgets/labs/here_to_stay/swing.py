"""A small push each winter, and a disease that swings with it."""

import math

import numpy as np

from epiwidgets import ui
from epiwidgets._checks import Floats
from epiwidgets.models.endemic import YEAR, Endemic

from .shared import CASES, MONTH, WEEK, seasons_slider, weekly

YEARS = 10
WEAK = 0.01  # the most by which the task lets transmission swing
LARGE = 7  # the task's winter, as a multiple of its summer
_TIMES = ui.Axis(
    "Compared with no seasons",
    0,
    5.5,
    ticks={0: "0"} | {n: f"× {n}" for n in range(1, 6)},
    key="relative-cases",
)
_WINTERS = [
    ui.Span(
        year - 0.125, year + 0.125, "Winter" if year == 1 else "", ui.Style("green"), still=True
    )
    for year in range(1, YEARS)
]


def disease(years: float, seasons: float = 0) -> Endemic:
    """Return the made-up disease, whose immunity lasts so many years."""
    return Endemic(4.5, 2, 3, immunity=years * YEAR, seasons=seasons)


def pushed(years: float, seasons: float) -> tuple[Floats, Floats]:
    """Return the years since the seasons began, and the cases as a multiple of the balance's."""
    made_up = disease(years, seasons)
    balance = made_up.balance()
    when, cases = weekly(made_up.run(balance, YEARS * YEAR, WEEK))
    return when, cases / (WEEK * balance.exposed / made_up.latent)


def _contrast(cases: Floats) -> float:
    """Return the last year's worst week over its quietest, as rounded for the sentence."""
    return round(float(cases[-52:].max() / cases[-52:].min()), 1)


def winter_push() -> ui.Lab:
    """Return a disease at its balance, on which the seasons start to push."""
    controls = [
        seasons_slider(0.02, 0.03, 0.001),
        ui.Slider("years", "Immunity lasts", 2, 1, 12, 0.25, "years"),
    ]
    return ui.Lab("A push each winter", controls, _swing, key="a-push-each-winter")


def _swing(seasons: float, years: float) -> ui.Scene:
    when, cases = pushed(years, seasons)
    marks = [
        *_WINTERS,
        ui.Line(when, cases, "New cases", CASES),
        ui.Line(
            when, 1 + seasons * np.cos(math.tau * when), "The push", ui.Style("green", width=2)
        ),
    ]
    return ui.Scene(
        [ui.Panel(ui.Axis("Years", 0, YEARS, key="years"), _TIMES, marks)],
        f"In the last year, the worst week has {_contrast(cases):.1f} times the cases of the "
        f"quietest. The disease’s own rhythm is {disease(years).rhythm() / MONTH:.1f} months.",
    )


def swing_hint(seasons: float, years: float) -> str | None:
    """Return None if weak seasons make large waves."""
    if seasons > WEAK + 1e-9:
        return f"Your seasons are stronger than {WEAK:.0%}."
    _, cases = pushed(years, seasons)
    if _contrast(cases) >= LARGE:
        return None
    if seasons < WEAK - 1e-9:
        return f"The waves are too small, and you may push by up to {WEAK:.0%}."
    return "The waves are too small. How often does the push come, and how often would the waves?"
