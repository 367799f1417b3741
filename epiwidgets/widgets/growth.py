"""One steady rate of growth, between two dates."""

import math
from functools import partial
from typing import Any

import numpy as np

from epiwidgets import ui
from epiwidgets.data import CaseSeries
from epiwidgets.data.dates import DateLike
from epiwidgets.data.diagnosis import diagnose
from epiwidgets.data.given import SeriesLike, as_series
from epiwidgets.data.notes import key_of
from epiwidgets.estimate import GrowthFit, fit_growth
from epiwidgets.ui.words import number, percent

from .building import build, widget
from .charts import DATA, WINDOW, CountsLine, counts_panel, date_axis, extent, middles, reported
from .stretches import Stretches, rise


@widget
def growth(
    series: SeriesLike, start: DateLike | None = None, end: DateLike | None = None, **options: Any
) -> ui.Lab:
    """Return the growth rate from `start` to `end`: at first, the rise of the largest wave."""
    data = Stretches(as_series(series))
    start, end = data.choose(start, end, rise, partial(picture, data))
    return build(
        data.title("Growth"),
        [data.slider("start", "From", start), data.slider("end", "To", end)],
        partial(picture, data),
        options,
        show=["start", "end"],
        presets=data.presets(rise, "start", "end"),
    )


def picture(data: Stretches, start: str, end: str) -> ui.Scene:
    """Return the line through the chosen dates, with its notes."""
    chosen = data.between(start, end)
    fit = fit_growth(chosen)
    # Over a whole wave, one rate would be the wrong headline.
    headline = next((note for note in fit.notes if key_of(note) == "turning"), sentence(fit))
    notes = [note for note in fit.notes if note != headline]
    return data.scene(panels(data.around(start, end), chosen, fit), headline, notes)


def line(chosen: CaseSeries, fit: GrowthFit) -> ui.Line:
    """Return the fitted counts."""
    dates, found = chosen.dates, diagnose(chosen)
    fitted = fit.new(dates)
    if found.to_draw is not found.mended:
        # The chart shows only the weekdays that have counts, which share the whole week's cases.
        fitted = fitted * np.nansum(found.mended.days[found.reports]) / found.reports.size
    return CountsLine(middles(chosen), fitted, "Steady rate", WINDOW, runs_off=True, dates=dates)


def panels(shown: CaseSeries, chosen: CaseSeries, fit: GrowthFit) -> list[ui.Panel]:
    """Return the counts with the line through some of them, plainly and on a log scale."""
    fitted, span, bars = line(chosen, fit), ui.Span(*extent(chosen)), reported(shown)
    dots = ui.Dots(bars.x, bars.y, "", DATA, size=4 if len(shown) < 400 else 2, still=True)
    logs = ui.Axis("The same, on a log scale", None, log=True, key="log-new-cases", column=None)
    return [
        counts_panel(shown, span, fitted, ui.Handle("start"), ui.Handle("end")),
        ui.Panel(date_axis(shown), logs, [span, dots, fitted]),
    ]


def sentence(fit: GrowthFit) -> str:
    """Return a growth rate in words."""
    low, change, high = (
        _signed_percent(math.expm1(r)) for r in (fit.interval[0], fit.rate, fit.interval[1])
    )
    said = f"Cases change by {change} a day (95% interval {low} to {high})."
    if fit.doubling_interval is None:
        return f"{said} They may be level."
    soonest, latest = (number(days, 2) for days in sorted(map(abs, fit.doubling_interval)))
    time = f"{number(abs(fit.doubling_time), 2)} days"
    if soonest != latest:
        time = f"{time} ({soonest} to {latest})"
    if fit.rate > 0:
        return f"{said} They double every {time}."
    return f"{said} They halve every {time}."


def _signed_percent(share: float) -> str:
    """Return a percentage with a true minus sign, in place of a hyphen."""
    return f"−{percent(-share)}" if share < 0 else percent(share)
