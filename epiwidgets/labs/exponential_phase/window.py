"""The rule's two gauges, as a window of ten days slides along the counts."""

from functools import cache

import numpy as np

from epiwidgets import ui
from epiwidgets._checks import Floats
from epiwidgets.data import CaseSeries
from epiwidgets.estimate.indicators import Indicators, indicators
from epiwidgets.ui.words import count, day
from epiwidgets.widgets.charts import DAY, WINDOW, credit

from .places import PLACES, UK, spring

MYSTERY_SHARE = 0.07  # of yesterday's total, that falls ill each day
_SHOWN = {
    **{place: PLACES[place].name for place in (UK, "south-korea-spring", "sweden-spring")},
    "travellers": "Travellers (made up)",
    "mystery": "Mystery (made up)",
}
_DATES = ui.Axis("2020", "2020-02-01", "2020-05-01", "date", key="dates")
_TOTAL = ui.Axis(
    "Growth: the total, on a log scale", 1, 1_000_000, log=True, key="total", column="Total so far"
)
_BEFORE = ui.Axis(
    "Total up to the day before", -0.1, 1.1, ticks={0: "Lowest", 1: "Highest"}, key="earlier-total"
)
_NEW = ui.Axis(
    "Link: new cases on those ten days",
    -0.15,
    1.15,
    ticks={0: "Fewest", 1: "Most"},
    key="new-cases",
    column=None,
)
_FIT = ui.Style("orange", width=1.8)


@cache
def counts(place: str) -> CaseSeries:
    """Return a place's counts to the end of April, or those of a made-up one."""
    if place in PLACES:
        return spring(place).between(end="2020-04-30")
    dates = np.arange("2020-02-01", "2020-05-01", dtype="datetime64[D]")
    if place == "travellers":
        return CaseSeries(dates, np.arange(1, dates.size + 1))
    rng, new = np.random.default_rng(5), [40]
    for _ in dates:
        new.append(rng.poisson(MYSTERY_SHARE * sum(new)))
    return CaseSeries(np.append(dates[0] - DAY, dates), new)


@cache
def _indicators(place: str) -> Indicators:
    return indicators(counts(place))


def ten_days() -> ui.Lab:
    """Return the total with a window to drag, beside the scatter plot of the window's days."""
    controls = [
        ui.DateSlider("date", "Ten days up to", "2020-03-07", "2020-02-10", "2020-04-30"),
        ui.Menu("place", "Counts", UK, _SHOWN),
    ]
    return ui.Lab("Ten days at a time", controls, _ten_days, keep=False, key="ten-days-at-a-time")


def _stretched(values: Floats) -> Floats:
    """Return values from 0 to 1, which keeps their correlation and lets the axes hold still."""
    return (values - values.min()) / (np.ptp(values) or 1)


def _through(x: Floats, y: Floats, slope: float, reach: float) -> tuple[Floats, Floats]:
    """Return the ends of a line through the middle of the points, `reach` to either side."""
    sides = np.array([-reach, reach])
    return x.mean() + sides, y.mean() + slope * sides


def _ten_days(date: str, place: str) -> ui.Scene:
    series, gauges = counts(place), _indicators(place)
    last = int(series.dates.searchsorted(np.datetime64(date)))
    window = slice(last - 9, last + 1)
    dates, new, total = series.dates[window], series.new[window], series.total[window]
    growth, link = gauges.growth[last], gauges.correlation[last]
    ends, logs = _through(dates.astype(float), np.log(total), growth, 14)
    totals = [
        ui.Span(dates[0], dates[-1]),
        ui.Line(
            series.dates,
            series.total,
            "",
            ui.Style("grey", width=1.5),
            still=True,
            column="Reported",
        ),
        ui.Line(ends, np.exp(logs), "", _FIT, runs_off=True, column=None),
        ui.Dots(dates, total, "", WINDOW, size=5, column=None),
        ui.Handle("date", level=500_000),
    ]
    x, y = _stretched(total - new), _stretched(new)
    most = new.argmax()
    scatter: list[ui.Mark] = [
        ui.Dots(x, y, "", ui.Style("blue", opacity=0.8), size=10),
        ui.Dots([x[most]], [y[most]], count(new[most], "case"), ui.Style("blue"), size=10),
    ]
    linked = "There is no link to measure."
    if not np.isnan(link):
        scatter.append(
            ui.Line(*_through(x, y, link * y.std() / x.std(), 1), "", _FIT, runs_off=True)
        )
        linked = f"The link is {_gauge(link)}."
    return ui.Scene(
        [ui.Panel(_DATES, _TOTAL, totals), ui.Panel(_BEFORE, _NEW, scatter)],
        f"{day(date)} brings {count(new[-1], 'new case')}, on top of {total[-1] - new[-1]:,.0f}. "
        f"Growth is {_gauge(growth)}. {linked}",
        credit(series) if place in PLACES else "These counts are made up.",
        columns=lambda: {
            "The ten days": dates,
            "Total up to the day before": total - new,
            "New cases on the day": new,
            "Total on the line of steady growth": np.exp(np.interp(ui.floats(dates), ends, logs)),
        },
    )


def _gauge(value: float) -> str:
    """Return a reading to two decimals, with a true minus sign unless it rounds to 0."""
    sign = "−" if round(value, 2) < 0 else ""
    return f"{sign}{abs(round(value, 2)):.2f}"
