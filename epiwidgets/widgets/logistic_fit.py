"""A logistic curve, fitted to what was known on a day."""

import math
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from epiwidgets import ui
from epiwidgets._checks import Floats
from epiwidgets.data import CaseSeries
from epiwidgets.data.dates import DateLike, Dates
from epiwidgets.data.given import SeriesLike, as_series
from epiwidgets.estimate import LogisticFit, fit_logistic
from epiwidgets.estimate.logistic.fit import POOR_FIT, SEVERAL_WAVES, Forecast
from epiwidgets.ui.words import day, number

from .building import build, widget
from .charts import (
    DATA,
    DAY,
    DOUBT,
    SIR,
    TOTAL,
    WINDOW,
    CountsLine,
    counts_axis,
    date_axis,
    extent,
    gaps,
    reported,
)
from .stretches import Stretches, body

METHODS = {"daily": "New counts", "cumulative": "Running total"}
AHEAD = 14  # days
_CAUTION = "On real waves such forecasts miss more often than they hold, and are nearly always low."


@widget
def logistic_fit(
    series: SeriesLike,
    start: DateLike | None = None,
    today: DateLike | None = None,
    *,
    method: str = "daily",
    reveal: bool = True,
    log: bool = False,
    **options: Any,
) -> ui.Lab:
    """Return the curve through the counts from `start` to `today`, with its final size.

    At first those are the dates of the largest wave. `method` is as in `fit_logistic`, `reveal`
    shows the counts after today, and `log` gives a log scale.
    """
    data = Stretches(as_series(series))
    start, today = data.choose(start, today, body, partial(picture, data))
    controls = [
        data.slider("start", "From", start),
        data.slider("today", "Today is", today),
        ui.Menu("method", "Fit the curve to the", method, METHODS),
        ui.Switch("reveal", "Reveal what happened next", reveal),
        ui.Switch("log", "Log scale", log),
    ]
    return build(
        data.title("A logistic fit"),
        controls,
        partial(picture, data),
        options,
        show=[control.name for control in controls],
        presets=data.presets(body, "start", "today"),
    )


def picture(
    data: Stretches,
    start: str,
    today: str,
    method: str = "daily",
    reveal: bool = False,
    log: bool = False,
) -> ui.Scene:
    """Return the fit to one wave, with its forecast and its notes."""
    shown, left_out = data.alone(start, today)
    known = shown.between(start, today)
    fit = fit_logistic(known, method)
    if POOR_FIT in fit.notes:
        several = [SEVERAL_WAVES] if SEVERAL_WAVES in fit.notes else []
        notes = [*left_out, *several, *known.assumptions]
        return data.scene(panels(shown, known, fit, None, reveal, log, AHEAD), POOR_FIT, notes)
    ahead = fit.forecast(AHEAD)
    more = (max(round(end[-1] - fit.reported), 0) for end in (ahead.low, ahead.high))
    low, high = (number(each, 2) for each in more)
    by = day(known.calendar.covering(ahead.dates)[0][-1], True)
    return data.scene(
        panels(shown, known, fit, ahead, reveal, log, AHEAD),
        f"{sentence(fit)} It forecasts {low} to {high} more by {by}.",
        [*left_out, *fit.notes, _CAUTION],
    )


def sentence(fit: LogisticFit) -> str:
    """Return a fit's final size in words."""
    low, size, high = np.round([fit.size_interval[0], fit.size, fit.size_interval[1]])
    if not fit.bounded:
        return f"The final size cannot be told yet: anything from {number(low, 2)} upwards fits."
    low = np.round(lowest(low, size, fit.reported))
    told = (
        f"The best-fitting curve ends at {number(size)}, with a 95% interval of "
        f"{number(low)} to {number(high)}."
    )
    return f"{told} Yet {fit.reported:,.0f} are counted already." if size < fit.reported else told


def lowest(low: float, best: float, counted: float) -> float:
    """Return a range's lower end, raised to what is `counted` unless that would pass `best`."""
    return low if best < counted else max(low, counted)


def totals(series: CaseSeries, label: str, style: ui.Style, many: bool = False) -> ui.Mark:
    """Return a running total as dots, or as a line if they would be too `many`."""
    rows = series.days > 0
    x, y = series.ends[rows], series.total[rows]
    if many:
        return ui.Line(x, y, label, replace(style, dash="solid"))
    return ui.Dots(x, y, label, style, 4)


def band(known: CaseSeries, ahead: Forecast) -> ui.Band:
    """Return a forecast's band. It starts at the last report, since a month ahead is one date."""
    ends = np.append(known.ends[-1], known.calendar.covering(ahead.dates)[0])
    low, high = (np.append(known.total[-1], end) for end in (ahead.low, ahead.high))
    low = np.maximum(low, np.minimum(high, known.total[-1]))
    return ui.Band(ends, low, upper=high, style=WINDOW, runs_off=True, column="Forecast’s 95% band")


def _as_reported(fit: LogisticFit, known: CaseSeries, dates: Dates) -> Floats:
    """Return the fitted total less the cases of unreported dates, which no total holds."""
    silent = known.dates[np.isnan(known.new) & (known.days > 0)]
    if fit.method != "daily":
        return fit.total(dates)
    missed = np.where(np.isin(dates, silent), fit.new(dates), 0)
    return fit.total(dates) - np.cumsum(missed)


def panels(
    shown: CaseSeries,
    known: CaseSeries,
    fit: LogisticFit,
    ahead: Forecast | None,
    reveal: bool,
    log: bool,
    beyond: int = 0,
    room: float = 2,
) -> list[ui.Panel]:
    """Return totals and new counts over the dates `shown`, and so many days `beyond`.

    Without a forecast `ahead`, the curve is drawn as one not to rely on. The axis of totals
    holds at least `room` times the last one.
    """
    calendar, today, many = shown.calendar, known.dates[-1], len(shown) > 200
    rows = calendar.rows_after(known.dates[0], shown.dates[-1:])[0] + math.ceil(beyond / shown.step)
    dates = calendar.dates_after(known.dates[0], np.arange(rows + 1))
    ends, days = calendar.covering(dates)
    across = replace(date_axis(shown), high=ends[-1] + DAY)
    top, so_far = ui.round_up(max(room * shown.total[-1], 20)), shown.between(end=today)
    label, style = ("Poor fit", DOUBT) if ahead is None else ("Fit", WINDOW)
    total: list[ui.Mark] = []
    if ahead is not None:
        low, high = lowest(fit.size_interval[0], fit.size, fit.reported), fit.size_interval[1]
        edges, faint = [extent(shown)[0] - DAY, ends[-1] + DAY], ui.Style("purple", opacity=0.7)
        upper = [min(high, 9 * top)] * 2
        # A band's label stands outside it, unless the band runs over the top.
        lined = fit.bounded and fit.size < top
        name = "" if lined else "Final size"
        total.append(
            ui.Band(edges, [low, low], name, faint, upper=upper, runs_off=True, column=None)
        )
        if lined:
            total.append(ui.Rule("Final size", ui.Style("purple", "dashed", 1.5), y=fit.size))
        total.append(band(known, ahead))
    total += [
        totals(so_far, "Known", DATA, many),
        ui.Line(ends, _as_reported(fit, known, dates), label, style, runs_off=True),
    ]
    highest = ui.round_up(max(1.4 * np.nanmax(reported(shown).y), 2))
    middles = ends.astype(float) - (days - 1) / 2
    new: list[ui.Mark] = [
        *gaps(shown),
        reported(so_far, "", still=False, column="Known"),
        CountsLine(middles, fit.new(dates), label, style, runs_off=True, dates=dates),
        ui.Rule("Today", x=known.ends[-1]),
    ]
    if known.dates[0] > shown.dates[0]:
        new.append(ui.Rule(x=extent(known)[0]))
    if reveal and today < shown.dates[-1]:
        later = shown.between(today + DAY)
        total.append(totals(later, "What happened", SIR, many))
        new.append(
            replace(
                reported(later, "", still=False, column="What happened"),
                style=ui.Style("orange", opacity=0.4),
            )
        )
    new.append(ui.Handle("today", level=highest**0.9 if log else 0.85 * highest))
    total_axis = replace(TOTAL, high=top)
    new_axis = replace(counts_axis(calendar), low=0, high=highest)
    if log:
        total_axis = replace(total_axis, low=10 if top > 1000 else 1, log=True)
        new_axis = replace(new_axis, low=1, log=True)
    return [ui.Panel(across, total_axis, total), ui.Panel(across, new_axis, new)]
