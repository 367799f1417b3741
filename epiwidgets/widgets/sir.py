"""SIR and SEIR, as boxes and as curves."""

from dataclasses import replace
from typing import Any

from epiwidgets import ui
from epiwidgets._checks import whole_number
from epiwidgets.models import Kernel, Run, simulate
from epiwidgets.models.solver.run import HIGHEST_R0
from epiwidgets.ui.words import number

from .building import build, widget
from .ranges import around, days_needed, days_slider, fit_days, initial_slider, log_stops, rows_for

_SECONDS = 6  # in which the widget plays


@widget
def sir(
    beta: float = 0.3,
    gamma: float = 0.1,
    *,
    latent: float = 0,
    population: int = 10_000,
    initial: float | None = None,
    days: float | None = None,
    **options: Any,
) -> ui.Lab:
    """Return SIR as boxes and curves to play, or SEIR if there is a `latent` period in days.

    `beta` and `gamma` are rates a day, and `initial` is the share infected on day 0: at first
    one in a thousand, or one person if that is more.
    """
    people = whole_number("population", population, 2, 1e10)
    initial = max(1e-3, 1 / people) if initial is None else initial
    sizes = sorted({people, 2, *log_stops(10, 1e10, 3)})
    controls = [
        around("beta", "Close contacts a day, β", beta, least=1e-4, most=100),
        around("gamma", "Recovering each day, γ", gamma, least=1e-4, most=100),
        around("latent", "Latent period, on average", latent, "days", usual=3, most=10_000),
        ui.Slider("population", "People", people, 2, 1e10, stops=sizes),
        initial_slider(initial),
    ]
    controls.append(days_slider(_days(beta, gamma, latent, initial) if days is None else days))
    title = "An SEIR epidemic" if latent else "An SIR epidemic"
    show = ["beta", "gamma", "latent"] if latent else ["beta", "gamma"]

    def draw(**values: float) -> ui.Scene:
        return replace(picture(**values), pace=values["days"] / _SECONDS)

    return build(title, controls, draw, options, show=show, moves=fit_days(_days), autoplay=True)


def _r0(beta: float, gamma: float) -> float:
    if beta / gamma > HIGHEST_R0:
        raise ValueError(
            f"R₀ = β ÷ γ is {number(beta / gamma)}, and can be at most {HIGHEST_R0}. Lower β, or "
            "raise γ."
        )
    return beta / gamma


def _days(beta: float, gamma: float, latent: float, initial: float, **_: float) -> float:
    return days_needed(Kernel.seir(latent, 1 / gamma), _r0(beta, gamma), initial)


def shares(run: Run) -> dict[str, Any]:
    """Return the compartments that a run has, by the keys of their states."""
    states = {
        "Susceptible": run.susceptible,
        "Exposed": run.exposed,
        "Infectious": run.infectious,
        "Recovered": run.recovered,
    }
    return {state: share for state, share in states.items() if share is not None}


def picture(
    beta: float, gamma: float, latent: float, population: float, initial: float, days: float
) -> ui.Scene:
    """Return the boxes beside their curves."""
    r0, (rows, unit) = _r0(beta, gamma), rows_for(days)
    run = simulate(Kernel.seir(latent / unit, 1 / gamma / unit), r0, initial, rows)
    assert run.infectious_peak is not None and run.infectious_peak_day is not None
    levels = {name: population * share for name, share in shares(run).items()}
    boxes = ui.Boxes(unit * run.days, levels, () if latent else ("set by β", "set by γ"))
    if run.infectious_peak_day < 1:
        worst = "The infectious box only drains."
    elif run.infectious_peak_day > rows - 1:
        worst = "The infectious box is still filling."
    else:
        worst = (
            f"The infectious box is fullest on day {unit * run.infectious_peak_day:,.0f}, with "
            f"{population * run.infectious_peak:,.0f} people."
        )
    axis = ui.Axis("Days", 0, days, "day", key="days")
    return ui.Scene(
        [boxes, boxes.chart(axis)],
        f"R₀ = β ÷ γ = {number(r0)}. {worst} By day {number(days, 5)}, "
        f"{population * run.infected[-1]:,.0f} have been infected.",
        play=axis,
    )
