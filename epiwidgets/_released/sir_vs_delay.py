"""The labs and answers of lesson 1 in the first release."""

from collections.abc import Callable
from functools import cache, lru_cache, partial

import numpy as np

from epiwidgets import ui
from epiwidgets.data import load_dataset
from epiwidgets.estimate import PrevalenceFit, fit_prevalence
from epiwidgets.labs.sir_vs_delay import boarding_school
from epiwidgets.labs.sir_vs_delay.daybook import CITY
from epiwidgets.models import (
    Kernel,
    Run,
    day_by_day,
    final_size,
    final_sizes,
    herd_threshold,
    simulate,
)
from epiwidgets.ui.words import number, percent
from epiwidgets.widgets.charts import (
    AGE,
    DATA,
    FINAL,
    INFECTED,
    LIMIT,
    OTHER,
    SIR,
    WINDOW,
    ages_to,
    days_axis,
)
from epiwidgets.widgets.ranges import initial_slider, r0_slider
from epiwidgets.widgets.sir_vs_delay import MODELS, both_peaks
from epiwidgets.widgets.sir_vs_delay import picture as sir_vs_delay_picture

__all__ = [
    "INITIAL",
    "PERIOD",
    "R0",
    "RETIRED",
    "best_setting",
    "bookkeeping",
    "final_sizes_lab",
    "peak_gap",
    "r0_for_size",
    "race",
    "school",
    "school_miss",
    "timing",
]

# The paper's example.
R0 = 1.3
PERIOD = 13  # days
INITIAL = 1e-5  # of all people

_KERNELS: dict[str, Callable[[float], Kernel]] = {
    "fixed": partial(Kernel.window, 0),
    "sir": Kernel.exponential,
}


def race(*show: str) -> ui.Lab:
    """Return both diseases side by side, with the controls named."""
    period = ui.Slider("period", "Contagious for, on average", PERIOD, 1, 30, 0.5, "days")
    presets: dict[str, dict[str, float]] = {
        "Quick": {"r0": 1.5, "period": 3},
        "Very contagious": {"r0": 15, "period": 8},
        "A slow burner": {"r0": 1.3, "period": 25},
    }
    return ui.Lab(
        "Two diseases, equally contagious",
        [r0_slider(R0, high=20), period],
        _race,
        show=show,
        presets=presets if "period" in show else None,
    )


def _race(r0: float, period: float) -> ui.Scene:
    return sir_vs_delay_picture(r0, period, INITIAL, days=730, oldest=60)


@lru_cache(maxsize=16)
def example(model: str, period: float = PERIOD) -> Run:
    """Return the paper's epidemic under one model."""
    return simulate(_KERNELS[model](period), R0, INITIAL, 730)


def peak_gap(period: float) -> float:
    """Return by how many days SIR with this period peaks after the paper's fixed period."""
    return example("sir", period).peak_day - example("fixed").peak_day


def timing() -> ui.Lab:
    """Return when infections are passed on, beside the daily cases, with SIR's period to move."""
    period = ui.Slider(
        "period", "SIR only: contagious for, on average", PERIOD, 4, 16, 0.25, "days"
    )
    return ui.Lab("When do cases pass it on?", [period], _timing)


def _timing(period: float) -> ui.Scene:
    ages = ages_to(40, PERIOD)
    kernels = [Kernel.window(0, PERIOD), Kernel.exponential(period)]
    runs = [example("fixed"), example("sir", period)]
    passed, daily = [], []
    for (label, style, _), kernel, run in zip(MODELS.values(), kernels, runs, strict=True):
        passed.append(ui.Line(ages, kernel.density(ages), label, style, fill=True))
        daily.append(ui.Line(run.days[1:], run.new[1:], label, style))
    means = [
        ui.Dots([k.mean], [0], "", style, size=10)
        for k, style in zip(kernels, (WINDOW, SIR), strict=True)
    ]
    return ui.Scene(
        [
            ui.Panel(
                ui.Axis(AGE, 0, 40),
                ui.Axis("Share of a case’s infections, per day", 0, 0.25, "percent"),
                [*passed, *means],
            ),
            ui.Panel(
                days_axis(730), ui.Axis("Newly infected each day", 0, 0.008, "percent"), daily
            ),
        ],
        "The dots mark the average wait from one infection to the next: "
        f"{number(kernels[0].mean)} days with the fixed period, {number(kernels[1].mean, 4)} with "
        f"SIR. {both_peaks([run.peak_day for run in runs], runs[0].days[-1])}",
    )


def r0_for_size(size: float) -> float:
    """Return the R0 at which the solid curve of `final_sizes_lab` reaches a final size."""
    r0s = np.linspace(1, 5, 401)
    return float(np.interp(size, final_sizes(r0s, 1e-6), r0s))


def final_sizes_lab() -> ui.Lab:
    """Return the final size against R0, above the bound at which R falls to 1."""
    return ui.Lab(
        "How many in the end?",
        [ui.Slider("r0", "People each case infects, R₀", 1.5, 0.2, 5, 0.05), initial_slider(0.05)],
        _final_sizes,
        keep=False,
    )


def _final_sizes(r0: float, initial: float) -> ui.Scene:
    r0s = np.linspace(0, 5, 126)[1:]
    size, small = final_size(r0, initial), final_size(r0, 1e-6)
    sentence = (
        f"At R₀ = {number(r0)}, a start of one in a million infects {percent(small)}, and a start "
        f"of {percent(initial)} infects {percent(size)}. "
    )
    sentence += (
        f"R falls to 1 once {percent(float(herd_threshold(r0)))} have had it."
        if r0 > 1
        else "Cases never multiply."
    )
    marks = [
        ui.Line(r0s, final_sizes(r0s, 1e-6), "Start: one in a million", WINDOW, still=True),
        ui.Line(r0s, final_sizes(r0s, initial), f"Start: {percent(initial)}", OTHER),
        ui.Line(r0s, herd_threshold(r0s), "R falls to 1 here", LIMIT, still=True),
        ui.Dots([r0], [small], "", WINDOW, size=10),
        ui.Dots([r0], [size], "", OTHER, size=10),
    ]
    return ui.Scene(
        [ui.Panel(ui.Axis("People each case infects, R₀", 0, 5), FINAL, marks)], sentence
    )


def bookkeeping() -> ui.Lab:
    """Return the day-by-day model as dots on the smooth curve."""
    controls = [
        ui.Slider("contacts", "Close contacts a day", 3, 1, 10, 0.1),
        ui.Slider("chance", "Chance that a contact infects", 0.05, 0.01, 0.1, 0.005, "%"),
    ]
    return ui.Lab("Counting day by day in a city of a million", controls, _bookkeeping)


def _bookkeeping(contacts: float, chance: float) -> ui.Scene:
    p = contacts * chance
    days = 480
    every = 6  # days from one dot to the next
    daily = day_by_day(p, PERIOD + 1, CITY, days)
    run = simulate(Kernel.window(0, PERIOD), p * PERIOD, 1 / CITY, days)
    marks = [
        ui.Line(run.days, run.infected, "Smooth model", WINDOW),
        ui.Dots(run.days[::every], daily[::every], "Day by day", DATA, size=5),
    ]
    return ui.Scene(
        [ui.Panel(days_axis(days), INFECTED, marks)],
        f"A case causes new ones at {number(p)} a day for {PERIOD} days, so R₀ = "
        f"{number(p * PERIOD)}. By day {days}, counting day by day gives {percent(daily[-1])} "
        f"infected, and the smooth model {percent(run.infected[-1])}.",
    )


@cache
def best_fit(model: str) -> PrevalenceFit:
    """Return the least-squares fit of one model to the boarding school."""
    return fit_prevalence(load_dataset(boarding_school.DATASET), _KERNELS[model])


def best_setting(model: str) -> dict[str, object]:
    """Return the controls at the best fit of one model."""
    fit = best_fit(model)
    return {"model": model, "r0": round(fit.r0, 2), "period": round(fit.period, 2)}


def school_miss(model: str, r0: float, period: float) -> float:
    """Return the model's typical miss, in boys, with the start that suits it best."""
    return boarding_school.outbreak(model, r0, period, immune=0).miss


def school() -> ui.Lab:
    """Return the boarding school, with the computer's fits as presets."""
    presets = {
        "The computer’s best SIR": partial(best_setting, "sir"),
        "The computer’s best fixed period": partial(best_setting, "fixed"),
    }
    todays = boarding_school.boys()
    controls = [todays.control(name) for name in ("model", "r0", "period")]
    title = "Influenza in a boarding school, 1978"
    return ui.Lab(title, controls, partial(todays.draw, immune=0), presets=presets)


RETIRED = {
    "two-diseases-equally-contagious-1": partial(race, "r0"),
    "two-diseases-equally-contagious-2": partial(race, "r0", "period"),
    "when-do-cases-pass-it-on": timing,
    "how-many-in-the-end": final_sizes_lab,
    "counting-day-by-day-in-a-city-of-a-million": bookkeeping,
}
