"""What the labs share, so that a thing looks the same throughout the course."""

import math
from collections.abc import Sequence

import numpy as np

from epiwidgets._checks import Floats
from epiwidgets.data import CaseSeries
from epiwidgets.ui import Axis, Bars, Slider, Span, Style
from epiwidgets.ui.drawing.axes import round_up

DAY = np.timedelta64(1, "D")

WINDOW = Style("blue")  # also the fixed period, and the model at hand where there is only one
SIR = Style("orange", "dashed")
OTHER = Style("green", "mixed")
DOUBT = Style("grey", "dotted", 1.8)
DATA = Style("ink")
LIMIT = Style("purple", "dotted", 1.8)

INFECTED = Axis("Infected so far", 0, 1, "percent")
FINAL = Axis("Infected in the end", 0, 1, "percent")
DAILY_SHARE = Axis("Newly infected each day", kind="percent")


def steps(low: float, high: float, step: float) -> list[float]:
    """Return even stops for a slider, both ends included."""
    return [round(low + step * index, 10) for index in range(round((high - low) / step) + 1)]


def log_stops(low: float, high: float, in_a_decade: int) -> list[float]:
    """Return round stops for a slider over several powers of ten, both ends included."""
    count = round(math.log10(high / low) * in_a_decade) + 1
    return sorted({float(f"{stop:.2g}") for stop in np.geomspace(low, high, count)})


def r0_slider(value: float, low: float = 0.2, high: float = 20) -> Slider:
    """Return a slider for R0 that is finest where a small change matters most."""
    stops = [*steps(0.2, 4.9, 0.1), *steps(5, 9.5, 0.5), *steps(10, 20, 1)]
    stops = [stop for stop in stops if low <= stop <= high]
    return Slider("r0", "People each case infects, R₀", value, low, high, stops=stops)


def initial_slider(value: float) -> Slider:
    """Return a slider for the share infected on day 0, from one in a million to a tenth."""
    stops = [float(f"{digit}e{power}") for power in range(-6, -1) for digit in (1, 2, 5)]
    stops = sorted({*stops, 0.1, value})
    return Slider("initial", "Infected at the start", value, 1e-6, 0.1, unit="%", stops=stops)


def days_axis(days: float) -> Axis:
    """Return the axis of a simulated epidemic."""
    return Axis("Days since the start", 0, days)


def date_axis(series: CaseSeries) -> Axis:
    """Return an axis over the dates of a series, named for their years."""
    first, last = extent(series)
    years = dict.fromkeys(str(date)[:4] for date in (first, last))
    return Axis("–".join(years), first - DAY, last + DAY, "date")


def extent(series: CaseSeries) -> tuple[np.datetime64, np.datetime64]:
    """Return the first and the last day that a series' counts cover."""
    ends, days = series.calendar.covering(series.dates[[0, -1]])
    return ends[0] - (max(days[0], series.days[0]) - 1) * DAY, ends[1]


def roomy(label: str, usual: float, needed: float) -> Axis:
    """Return an axis that stays put until the curve outgrows it, and then triples."""
    high = round_up(usual)
    return Axis(label, 0, high * 3 ** max(0, math.ceil(math.log(max(needed, 1) / high, 3))))


def rows_axis(label: str, names: Sequence[str]) -> Axis:
    """Return a vertical axis with a row for each name, at 0, -1, -2 and so on."""
    return Axis(label, 0.3 - len(names), 0.7, ticks={-row: name for row, name in enumerate(names)})


def middles(series: CaseSeries) -> Floats:
    """Return the middle of each row of the calendar, which is where a curve of its counts goes."""
    ends, days = series.calendar.covering(series.dates)
    return ends.astype(float) - (days - 1) / 2


def reported(series: CaseSeries, label: str = "Reported", still: bool = True) -> Bars:
    """Return a series' counts as bars over the days that they cover.

    A count that covers a gap is shared out over it, so that its bar has the right area.
    """
    rows = series.days > 0
    ends, own = series.calendar.covering(series.dates[rows])
    days = series.days[rows]
    x, y = ends.astype(float) - (days - 1) / 2, series.values[rows] * own / days
    return Bars(x, y, label, still=still, width=days)


def gaps(series: CaseSeries) -> list[Span]:
    """Return shading over the first 50 stretches without reports, which bars would show as 0."""
    missing = np.isnan(series.values) & (series.days > 0)
    rows = np.flatnonzero(np.diff(missing, prepend=False, append=False)).reshape(-1, 2)[:50]
    edges = np.append(extent(series)[0] - DAY, series.ends).astype(float) + 0.5
    return [
        Span(start, end, "" if index else "Not reported", Style("grey"), still=True)
        for index, (start, end) in enumerate(edges[rows])
    ]


def credit(*series: CaseSeries) -> str:
    """Return the credit line for the series in a picture."""
    return "; ".join(dict.fromkeys(one.credit for one in series))


def throw() -> Slider:
    """Return the hidden control that seeds a lab's dice, which `THROW_AGAIN` moves on."""
    return Slider("seed", "Throw", 1, 1, 10**9)


THROW_AGAIN = {"Throw the dice again": lambda seed, **_: {"seed": seed + 1}}
