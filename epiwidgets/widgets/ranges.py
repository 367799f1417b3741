"""Sliders and spans of time that suit a value."""

import math
from collections.abc import Callable

import numpy as np

from epiwidgets import ui
from epiwidgets._checks import number, refusal, whole_number
from epiwidgets.models import Kernel, final_size
from epiwidgets.models.solver.run import HIGHEST_R0, MOST_DAYS

_ROUND = (*range(10, 20), *range(20, 50, 2), *range(50, 100, 5))  # each about 6% above the last
_REACH = 5  # a slider goes to this many times its value, and to that fraction of it
_GENERATIONS = 60  # shown at most, since near R0 = 1 an epidemic never ends


def steps(low: float, high: float, step: float) -> list[float]:
    """Return even stops for a slider, both ends included."""
    return [round(low + step * index, 10) for index in range(round((high - low) / step) + 1)]


def log_stops(low: float, high: float, in_a_decade: int) -> list[float]:
    """Return round stops for a slider over several powers of ten, both ends included."""
    count = round(math.log10(high / low) * in_a_decade) + 1
    return sorted({float(f"{stop:.2g}") for stop in np.geomspace(low, high, count)})


def around(
    name: str,
    label: str,
    value: float,
    unit: str = "",
    *,
    usual: float | None = None,
    least: float = 0,
    most: float = math.inf,
) -> ui.Slider:
    """Return a slider of round stops from a fifth of a value to five times it.

    With `usual`, the value may be 0. The slider then starts there, and has that size in reach.
    """
    value = number(name, value, least, most, above=usual is None and not least)
    middle = value or usual or 1
    low, high = max(middle / _REACH, least), min(middle * _REACH, most)
    powers = range(math.floor(math.log10(low)) - 1, math.ceil(math.log10(high)))
    stops = {float(f"{digits}e{power}") for power in powers for digits in _ROUND}
    stops = {
        stop for stop in stops if low * 0.999 <= stop <= high * 1.001 and least <= stop <= most
    }
    if usual is not None:
        stops.add(0.0)
    ordered = sorted({*stops, value})
    return ui.Slider(name, label, value, ordered[0], ordered[-1], unit=unit, stops=ordered)


def from_zero(name: str, label: str, value: float, high: float, unit: str = "") -> ui.Slider:
    """Return a slider of about fifty even steps from 0 to a round number at or above `high`."""
    value = number(name, value, 0)
    high = ui.round_up(max(high, value))
    power = 10.0 ** math.floor(math.log10(high / 40))
    step = next(power * digit for digit in (5, 2, 1) if power * digit <= high / 40 * 1.001)
    return ui.Slider(name, label, value, 0, high, step, unit)


def share(name: str, value: float) -> float:
    """Return a share of 0–1, or say that it must be one."""
    if number(name, value, 0) > 1:
        raise refusal(name, value, "a share of 0–1 (for 5%, or 5 people in 100, give 0.05)")
    return float(value)


def r0_slider(value: float, low: float = 0.2, high: float | None = None) -> ui.Slider:
    """Return a slider for R0 that is finest where a small change matters most."""
    value = number("r0", value, 0, HIGHEST_R0, above=True)
    low, high = min(low, value), high or min(ui.round_up(max(2 * value, 6)), HIGHEST_R0)
    stops = [*steps(0.2, 4.9, 0.1), *steps(5, 9.5, 0.5), *steps(10, 19, 1), *steps(20, 100, 5)]
    stops = sorted({value, *(stop for stop in stops if low <= stop <= high)})
    return ui.Slider("r0", "People each case infects, R₀", value, low, high, stops=stops)


def initial_slider(value: float) -> ui.Slider:
    """Return a slider for the share infected on day 0, from one in a million to a tenth."""
    value = number("initial", share("initial", value), 1e-12, 0.99)
    stops = [float(f"{digit}e{power}") for power in range(-6, -1) for digit in (1, 2, 5)]
    stops = sorted({*stops, 0.1, value})
    label = "Infected at the start"
    return ui.Slider("initial", label, value, stops[0], stops[-1], unit="%", stops=stops)


def evenness(k: float, name: str = "dispersion") -> ui.Slider:
    """Return the slider for the k of superspreading."""
    stops = sorted({k, 0.05, 0.1, 0.15, 0.2, 0.3, 0.5, 0.7, 1, 1.5, 2, 3, 5, 10, 30, 100})
    return ui.Slider(name, "Evenness of spread, k", k, stops[0], stops[-1], stops=stops)


def first_cases_slider(initial: int, population: int) -> ui.Slider:
    """Return a slider for the number of people infected on day 0."""
    first = whole_number("initial (a number of people)", initial, 1, population)
    return ui.Slider("initial", "First cases", first, 1, min(max(30, 3 * first), population))


def throw(seed: int = 1) -> ui.Slider:
    """Return the hidden control that seeds a lab's dice, which `THROW_AGAIN` moves on."""
    return ui.Slider("seed", "Throw", seed, 0, 10**9, 1)


THROW_AGAIN = {"Throw the dice again": lambda seed, **_: {"seed": seed + 1}}


def days_needed(kernel: Kernel, r0: float, initial: float) -> float:
    """Return a round number of days in which an epidemic rises, and falls to a hundredth."""
    r0 = max(r0, 0.01)
    rise = math.log(1 / initial) / max(kernel.growth_rate(r0), 1e-9) if r0 > 1 else 0
    left = max(r0 * (1 - final_size(r0, initial)), 0.01)
    fall = math.log(100) / max(-kernel.growth_rate(left), 1e-9)
    days = min(max(1.1 * (rise + fall), 4 * kernel.mean), _GENERATIONS * kernel.mean)
    return min(ui.round_up(max(days, 2)), MOST_DAYS)


def days_slider(days: float, most: float = MOST_DAYS) -> ui.Slider:
    """Return the hidden control of the time axis, which holds still while the others move."""
    days = number("days", days, 1, most)
    stops = sorted(
        {days, most, *(min(ui.round_up(each), most) for each in np.geomspace(1, most, 80))}
    )
    return ui.Slider("days", "Days shown", days, 1, most, stops=stops)


def fit_days(needed: Callable[..., float]) -> dict[str, ui.Move]:
    """Return the button that sets the time axis to what a function of the controls gives."""
    return {"Fit the days to the curve": ui.Move(lambda **values: {"days": needed(**values)})}


def rows_for(days: float) -> tuple[int, float]:
    """Return how many rows draw a smooth curve over these days, and the days in each.

    The solver gives a value for each day, so a run is made with that many days for a unit.
    """
    if 100 <= days <= 750:
        return round(days), days / round(days)
    sizes = (digit * 10.0**power for power in range(-3, 3) for digit in (1, 2, 5))
    rows = round(days / next(size for size in sizes if days / size <= 400))
    return rows, days / rows
