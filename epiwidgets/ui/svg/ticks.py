"""Where an axis has its ticks, and what they say."""

import math

import numpy as np

from epiwidgets.ui import words
from epiwidgets.ui.scene.axis import Axis, Frame

_ROOM_ACROSS = 64  # pixels for each tick
_ROOM_UP = 36  # pixels for each tick
_MOST_TICKS = 8
_FEW_DAYS = 45  # up to this, ticks are counted from the first day and not by the calendar
_WITH_YEARS = 400  # days, beyond which a tick names its year


def ticks(frame: Frame) -> tuple[list[float], list[float]]:
    """Return the ticks across and up."""
    across, up = frame.width // _ROOM_ACROSS, frame.height // _ROOM_UP
    return _ticks(frame.x, int(across)), _ticks(frame.y, int(up))


def _ticks(axis: Axis, room: int) -> list[float]:
    (low, high), room = axis.ends, max(2, min(room, _MOST_TICKS))
    if axis.ticks is not None:
        return list(axis.ticks)
    if axis.log:
        powers = range(math.ceil(math.log10(low) - 1e-9), math.floor(math.log10(high) + 1e-9) + 1)
        return [10.0**power for power in powers[:: max(1, math.ceil(len(powers) / (room + 1)))]]
    if axis.kind == "date" and high - low > _FEW_DAYS:
        found = calendar_ticks(low, high)
        return found[:: max(1, math.ceil(len(found) / room))]
    if axis.kind == "date":
        step = next(step for step in (1, 2, 3, 7, 14, 21, 45) if (high - low) / step < room)
        return list(np.arange(math.ceil(low), high + 1e-9, step))
    return round_ticks(low, high, room)


def round_ticks(low: float, high: float, room: int) -> list[float]:
    """Return the multiples of 1, 2 or 5 times a power of ten that lie from `low` to `high`.

    The step is the smallest that divides the axis into at most `room` parts, or else the largest
    that still gives two ticks.
    """
    least_step = (high - low) / room
    scale = 10.0 ** math.floor(math.log10(least_step))
    steps = [scale * factor for factor in (0.1, 0.2, 0.5, 1, 2, 5, 10, 20)]
    widest = next(step for step in steps if step >= least_step)
    for step in reversed(steps[: steps.index(widest) + 1]):
        first, last = math.ceil(low / step - 1e-10), math.floor(high / step + 1e-10)
        if last > first:
            break
    return [step * multiple for multiple in range(first, last + 1)]


def calendar_ticks(low: float, high: float) -> list[float]:
    """Return ticks between two days since 1970, at the starts of years, months or weeks."""
    first, last = (np.datetime64(math.floor(end), "D") for end in (low, high))
    months = np.arange(first.astype("datetime64[M]"), last.astype("datetime64[M]") + 1)
    whole_months = months.size - 1
    if last - months[-1] < first - months[0]:
        whole_months -= 1
    since_year_0 = months.astype(np.int64) + 12 * 1970
    if whole_months >= 36:
        years = (1, 2, 4, 5, 10, 20, 40, 50, 100, 200, 400, 500, 1000)
        every = next((step for step in years if whole_months // 12 <= 10 * step), years[-1])
        months, days_of_month = months[since_year_0 % (12 * every) == 0], [1]
    elif whole_months >= 3:
        every = next(step for step in (1, 2, 3, 4) if whole_months <= 11 * step)
        months, days_of_month = months[since_year_0 % every == 0], [1]
    elif math.floor(high - low) <= 70:
        days_of_month = [1, 8, 15, 22]
    else:
        days_of_month = [1, 15]
    starts = months.astype("datetime64[D]").astype(float).tolist()
    days = [start + day - 1 for start in starts for day in days_of_month]
    return [day for day in days if low <= day <= high]


def tick_text(axis: Axis, value: float) -> str:
    """Return what stands by the tick at this value."""
    if axis.ticks is not None:
        return axis.ticks.get(value, "")
    if axis.kind == "percent":
        return words.percent(value)
    if axis.kind == "date":
        (low, high), when = axis.ends, np.datetime64(round(value), "D")
        if high - low <= _WITH_YEARS:
            return words.day(when)
        return words.month(when) if when == when.astype("datetime64[M]") else words.day(when, True)
    for size, suffix in (1e9, "bn"), (1e6, "m"):
        if abs(value) >= size:
            return words.number(value / size) + suffix
    return words.number(round(value, 12), 4)
