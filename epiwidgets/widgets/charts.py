"""What the pictures share, so that a thing looks the same in all of them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from epiwidgets import ui
from epiwidgets._checks import Floats
from epiwidgets.data import CaseSeries
from epiwidgets.data.calendar import Calendar
from epiwidgets.data.diagnosis import diagnose

DAY = np.timedelta64(1, "D")

WINDOW = ui.Style("blue")  # also the fixed period, and the model at hand where there is only one
SIR = ui.Style("orange", "dashed")
OTHER = ui.Style("green", "mixed")
DOUBT = ui.Style("grey", "dotted", 1.8)
DATA = ui.Style("ink")
LIMIT = ui.Style("purple", "dotted", 1.8)

AGE = "Days since being infected"
INFECTED = ui.Axis("Infected so far", 0, 1, "percent", key="infected-so-far")
FINAL = ui.Axis("Infected in the end", 0, 1, "percent", key="infected-in-the-end")
TOTAL = ui.Axis("Total so far", key="total")


def ages_to(oldest: float, edge: float) -> Floats:
    """Return ages at which to draw a kernel that jumps at `edge`."""
    return np.sort(np.append(np.linspace(0, oldest, 80), [edge - 1e-6, edge + 1e-6]))


def days_axis(days: float) -> ui.Axis:
    """Return the axis of a simulated epidemic."""
    return ui.Axis("Days since the start", 0, days, "day", key="days")


def age_axis(oldest: float) -> ui.Axis:
    """Return the axis of one person's infection."""
    return ui.Axis(AGE, 0, oldest, "day", key="age")


def date_axis(series: CaseSeries) -> ui.Axis:
    """Return an axis over the dates of a series, named for their years.

    The key holds the years too, so that a kept curve does not return to an axis of other years.
    """
    first, last = extent(series)
    years = dict.fromkeys(str(date)[:4] for date in (first, last))
    key = "-".join(["dates", *years])
    return ui.Axis("–".join(years), first - DAY, last + DAY, "date", key=key)


def extent(series: CaseSeries) -> tuple[np.datetime64, np.datetime64]:
    """Return the first and the last day that a series' counts cover."""
    ends, days = series.calendar.covering(series.dates[[0, -1]])
    return ends[0] - (max(days[0], series.days[0]) - 1) * DAY, ends[1]


def roomy(usual: float, needed: float) -> float:
    """Return the top of an axis that stays put until the curve outgrows it, and then triples."""
    return usual * 3 ** math.ceil(math.log(max(needed / usual, 1), 3))


def rows_axis(
    label: str, names: Sequence[str], key: str = "rows", column: str | None = ""
) -> ui.Axis:
    """Return a vertical axis with a row for each name, at 0, -1, -2 and so on."""
    ticks: dict[float, str] = {-row: name for row, name in enumerate(names)}
    return ui.Axis(label, 0.3 - len(names), 0.7, ticks=ticks, key=key, column=column)


def apart(rows: ArrayLike) -> Floats:
    """Return rows as one, with a break after each, so that one Line draws them all."""
    return np.pad(np.asarray(rows, float), ((0, 0), (0, 1)), constant_values=np.nan).ravel()


def middles(series: CaseSeries) -> Floats:
    """Return the middle of each row of the calendar, which is where a curve of its counts goes."""
    ends, days = series.calendar.covering(series.dates)
    return ends.astype(float) - (days - 1) / 2


@dataclass(frozen=True, eq=False, kw_only=True)
class CountsLine(ui.Line):
    """A curve of counts. It is drawn in the middle of each row, and saved under its `dates`."""

    dates: ArrayLike

    def columns(self) -> list[ui.Column]:
        return [ui.Column(self.y, self.dates)]


@dataclass(frozen=True, eq=False, kw_only=True)
class _Reported(ui.Bars):
    """Bars whose saved table has the counts and dates of their `series`, as it was reported."""

    series: CaseSeries

    def columns(self) -> list[ui.Column]:
        rows = self.series.days > 0
        return [ui.Column(self.series.values[rows], self.series.dates[rows])]


def _to_draw(series: CaseSeries) -> CaseSeries:
    return series if series.prevalence else diagnose(series).to_draw


def reported(
    series: CaseSeries, label: str = "Reported", still: bool = True, column: str = ""
) -> ui.Bars:
    """Return a series' counts as bars over the days that they cover.

    A count that covers a gap, or days without a report, is shared out over them. So its bar has
    the right area, and the height that a fitted curve has there.
    """
    shown = _to_draw(series)
    rows = shown.days > 0
    ends, own = series.calendar.covering(series.dates[rows])
    days = shown.days[rows]
    x, y = ends.astype(float) - (days - 1) / 2, shown.values[rows] * own / days
    return _Reported(x, y, label, still=still, width=days, series=series, column=column)


def gaps(series: CaseSeries) -> list[ui.Span]:
    """Return shading over the first 50 stretches without reports, which bars would show as 0."""
    shown = _to_draw(series)
    missing = np.isnan(shown.values) & (shown.days > 0)
    rows = np.flatnonzero(np.diff(missing, prepend=False, append=False)).reshape(-1, 2)[:50]
    edges = np.append(extent(series)[0] - DAY, series.ends).astype(float) + 0.5
    return [
        ui.Span(start, end, "" if index else "Not reported", ui.Style("grey"), still=True)
        for index, (start, end) in enumerate(edges[rows])
    ]


def counts_axis(calendar: Calendar) -> ui.Axis:
    """Return the axis of the new cases in each row of a calendar."""
    row = "month" if calendar.day_of_month else f"{calendar.step}-days"
    return ui.Axis(f"New each {calendar.unit}", None, key=f"new-each-{row}")


def counts_panel(series: CaseSeries, *more: ui.Mark, label: str = "") -> ui.Panel:
    """Return a series' counts, with any more marks."""
    bars = reported(series, label, column="Reported")
    return ui.Panel(date_axis(series), counts_axis(series.calendar), [*gaps(series), bars, *more])


def total_line(series: CaseSeries) -> ui.Line:
    """Return a series' running total."""
    rows = series.days > 0
    return ui.Line(series.ends[rows], series.total[rows], "Reported", DATA, still=True)


def credit(*series: CaseSeries) -> str:
    """Return the credit line for the series in a picture."""
    return "; ".join(dict.fromkeys(one.credit for one in series)).replace("; Data: ", "; ")
