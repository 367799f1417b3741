"""A logistic curve, fitted to what was known on a day."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache, partial
from itertools import product
from typing import Any

import numpy as np

from epiwidgets import ui
from epiwidgets._checks import Floats
from epiwidgets.data import CaseSeries, DataError
from epiwidgets.data.dates import DateLike
from epiwidgets.data.given import SeriesLike, as_series
from epiwidgets.estimate import LogisticFit, fit_logistic
from epiwidgets.estimate.logistic.curve import clearly_misses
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
from .stretches import Dates, Stretches, body, smoothed

METHODS = {"daily": "New counts", "cumulative": "Running total"}
AHEAD = 14  # days
_CAUTION = "On real waves such forecasts miss more often than they hold, and are nearly always low."
# A wave that does not fit is cut where its level passes these shares of its top.
_CUTS = (0.05, 0.15, 0.3, 0.6)
_CLOSE = 0.12  # the share of its cases by which a part that fits closely may be missed
_FEWEST_DAYS = 14  # in a part of a wave
_FEWEST_ROWS = 8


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

    At first those are the dates of the largest wave, or of as much of it around its peak as one
    curve fits. `method` is as in `fit_logistic`, `reveal` shows the counts after today, and `log`
    gives a log scale.
    """
    data = Stretches(as_series(series))
    methods = ui.Menu("method", "Fit the curve to the", method, METHODS)
    start, today = _first_dates(data, start, today, method)
    controls = [
        data.slider("start", "From", start),
        data.slider("today", "Today is", today),
        methods,
        ui.Switch("reveal", "Reveal what happened next", reveal),
        ui.Switch("log", "Log scale", log),
    ]
    return build(
        data.title("A logistic fit"),
        controls,
        partial(picture, data),
        options,
        show=[control.name for control in controls],
        presets=data.presets(partial(_suiting, data, method), "start", "today"),
    )


def _first_dates(
    data: Stretches, start: DateLike | None, today: DateLike | None, method: str
) -> Dates:
    """Return the dates, with those not given found in the largest wave that a curve fits."""
    if start is None and today is None:
        for wave in data.largest:
            fit = _fit(data, method, *(dates := _suiting(data, method, wave)))
            if fit and POOR_FIT not in fit.notes:
                return dates
    suiting = partial(_suiting, data, method, start=start, today=today)
    return data.choose(start, today, suiting, partial(picture, data))


def _suiting(
    data: Stretches,
    method: str,
    wave: CaseSeries,
    start: DateLike | None = None,
    today: DateLike | None = None,
) -> Dates:
    """Return a wave's dates, or if they fit poorly, the longest part whose fit has a final size.

    A part that fits closely comes before one that only just passes. If `start` or `today` is
    given, the wave begins or ends there, and that end stays.
    """
    first, last = body(wave)
    if start is not None:
        first = str(wave.dates[0])
    if today is not None:
        last = str(wave.dates[-1])
    whole = _fit(data, method, first, last)
    if whole is None or POOR_FIT not in whole.notes:
        return first, last
    passable = []
    for part in _parts(wave.between(first, last), start is None, today is None):
        fit = _fit(data, method, *part)
        if fit and fit.peak_date is not None and {POOR_FIT, SEVERAL_WAVES}.isdisjoint(fit.notes):
            rows = fit._found.rows
            if not clearly_misses(rows, fit._found.curve.new(rows.days, rows.widths), _CLOSE):
                return part
            passable.append(part)
    return passable[0] if passable else (first, last)


def _parts(wave: CaseSeries, cut_rise: bool, cut_fall: bool) -> Iterator[Dates]:
    """Yield stretches with at least half of a wave's cases, the longest first.

    They lie around its top, or end in the deepest dip before that.
    """
    level = smoothed(wave)
    top, starts, ends = int(level.argmax()), {0}, {level.size - 1}
    for share in _CUTS:
        lower = np.flatnonzero(level < share * level[top])
        if cut_rise:
            starts.update(lower[lower < top][-1:].tolist())
        if cut_fall:
            ends.update(lower[lower > top][:1].tolist())
    if cut_fall:
        rising = level[: top + 1]
        ends.add(int((np.maximum.accumulate(rising) - rising).argmax()))
    fewest = _FEWEST_DAYS if wave.step == 1 else _FEWEST_ROWS
    for first, last in sorted(product(starts, ends), key=lambda part: (part[0] - part[1], part)):
        if last - first + 1 >= fewest and level[first : last + 1].sum() >= level.sum() / 2:
            yield str(wave.dates[first]), str(wave.dates[last])


@lru_cache(16)  # each picture asks about its whole wave
def _fit(data: Stretches, method: str, start: str, today: str) -> LogisticFit | None:
    """Return the fit that the picture of these dates shows, or None if it is refused."""
    shown, _ = data.alone(start, today)
    try:
        return fit_logistic(shown.between(start, today), method)
    except DataError:
        return None


def _only_a_part(data: Stretches, method: str, start: str, today: str) -> list[str]:
    """Return a note if these dates leave out some of a wave that fits poorly as a whole."""
    first, last = body(data.main(start, today))
    if start <= first and today >= last:
        return []
    whole = _fit(data, method, first, last)
    if whole is None or POOR_FIT not in whole.notes:
        return []
    return [
        f"The curve follows only a part of this wave. No logistic curve fits all of it, {first} "
        f"to {last}, so the wave’s true size may lie outside the interval."
    ]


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
    by = day(known.calendar.covering(ahead.dates)[0][-1], True)
    # Without `reveal`, the later counts are not to be given away.
    part = _only_a_part(data, method, start, today) if reveal else []
    return data.scene(
        panels(shown, known, fit, ahead, reveal, log, AHEAD),
        f"{sentence(fit)} {_coming(fit, ahead, by)}",
        [*part, *left_out, *fit.notes, _CAUTION],
    )


def _coming(fit: LogisticFit, ahead: Forecast, by: str) -> str:
    """Return a forecast in words. Cases of unreported dates are not to pass for future ones."""
    ends = ahead.low[-1], ahead.high[-1]
    if round(ahead._unreported):
        low, high = (number(round(end)) for end in ends)
        return (
            f"It forecasts a total of {low} to {high} by {by}, with about "
            f"{number(round(ahead._unreported))} not reported so far."
        )
    low, high = (number(max(round(end - fit.reported), 0), 2) for end in ends)
    return f"It forecasts {low} to {high} more by {by}."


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


def totals(
    series: CaseSeries,
    label: str,
    style: ui.Style,
    many: bool = False,
    filled_by: LogisticFit | None = None,
) -> ui.Mark:
    """Return a running total as dots, or as a line if they would be too `many`.

    With a fit, the total also holds the cases that this puts on dates without a report.
    """
    rows = series.days > 0
    x, y = series.ends[rows], series.total[rows]
    if filled_by:
        y = y + _filled(filled_by, x)
    if many:
        return ui.Line(x, y, label, replace(style, dash="solid"))
    return ui.Dots(x, y, label, style, 4)


def band(known: CaseSeries, ahead: Forecast) -> ui.Band:
    """Return a forecast's band. It starts at the last report, since a month ahead is one date."""
    ends = np.append(known.ends[-1], known.calendar.covering(ahead.dates)[0])
    so_far = known.total[-1] + ahead._unreported
    low, high = (np.append(so_far, end) for end in (ahead.low, ahead.high))
    low = np.maximum(low, np.minimum(high, known.total[-1]))
    return ui.Band(ends, low, upper=high, style=WINDOW, runs_off=True, column="Forecast’s 95% band")


def _filled(fit: LogisticFit, ends: np.ndarray) -> Floats:
    """Return all the cases that a fit puts on dates without a report, up to each of these days.

    Rows that only look incomplete get none, since a later count may bring what they lack.
    """
    rows = fit._found.rows
    gaps = rows.unreported
    cases = np.where(gaps.counted > 0, 0, gaps.lacking(fit._found.curve))
    passed = gaps.days.searchsorted((ends - rows.first).astype(float), "right")
    return np.append(0, cases.cumsum())[passed]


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
    filled = _filled(fit, known.ends[-1:])[0] if ahead else 0
    top = ui.round_up(max(room * (shown.total[-1] + filled), 20))
    so_far, filled_by = shown.between(end=today), fit if round(filled) else None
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
    if filled_by:
        total.append(totals(so_far, "Reported", ui.Style("grey"), many=True))
    total += [
        totals(so_far, "Gaps filled" if filled_by else "Known", DATA, many, filled_by),
        ui.Line(ends, fit.total(dates), label, style, runs_off=True),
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
        total.append(totals(later, "What happened", SIR, many, filled_by))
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
