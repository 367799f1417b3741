"""The coming weeks, forecast from what was known on a day, with the method's record so far."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from epiwidgets import ui
from epiwidgets._checks import Floats, whole_number
from epiwidgets.data import CaseSeries
from epiwidgets.data.dates import DateLike, Dates
from epiwidgets.data.given import SeriesLike, as_series
from epiwidgets.estimate.forecasting import result
from epiwidgets.estimate.forecasting.result import MOST_WEEKS, WeeksAhead
from epiwidgets.estimate.forecasting.scores import holds
from epiwidgets.estimate.forecasting.weeks import NEEDED, weeks_of
from epiwidgets.ui.words import count, day, number

from .building import build, widget
from .charts import DATA, WINDOW, date_axis
from .stretches import Stretches, how_read, plain

CAUTION = "It carries the recent trend on, so it cannot foresee a turning point."
CAME = ui.Style("orange")
WEEKLY = ui.Axis("New each week", key="new-each-7-days")
_BACK = 6  # weeks before today that the close view shows
_TICKS = {-6.0: "−6", -4: "−4", -2: "−2", 0: "0", 2: "+2", 4: "+4"}
_CROWDED = 30  # misses, from which their dots are small
_ROOM = 2  # times the highest count or median, beyond which a band runs off the chart


@widget
def forecast(
    series: SeriesLike,
    today: DateLike | None = None,
    weeks: int = 2,
    *,
    reveal: bool = True,
    **options: Any,
) -> ui.Lab:
    """Return the forecast for so many `weeks` after `today`, which is at first the last date.

    `reveal` shows the counts after today.
    """
    series, weeks = as_series(series), whole_number("weeks", weeks, 1, MOST_WEEKS)
    data = Stretches(series)
    slider = data.slider("today", "Today is", series.dates[-1] if today is None else today)
    sums, possible = _weekly_sums(series)
    if possible.size > 1:
        slider = replace(slider, low=min(slider.value, str(possible[0])))
    controls = [
        slider,
        ui.Slider("weeks", "Weeks ahead", weeks, 1, MOST_WEEKS, 1),
        ui.Switch("reveal", "Reveal what happened next", reveal),
    ]
    draw, show = partial(picture, series, sums), [control.name for control in controls]
    return build(data.title("A forecast"), controls, draw, options, show=show, keep=False)


def _weekly_sums(series: CaseSeries) -> tuple[ui.Line, Dates]:
    """Return the sum of the seven days up to each date, and the dates that bear a forecast."""
    each = [weeks_of(series.between(end=last)) for last in series.dates[-(7 // series.step or 1) :]]
    order = np.concatenate([weeks.today for weeks in each]).argsort()
    sums = np.concatenate([weeks.reported for weeks in each])[order]
    level = np.concatenate([weeks.level for weeks in each])[order]
    line = ui.Line(
        series.ends,
        sums,
        "",
        ui.Style("ink", width=1.6),
        still=True,
        column="Reported in the seven days to this date",
    )
    return line, series.dates[level > 0]


def picture(
    series: CaseSeries, counts: ui.Line, today: str, weeks: float, reveal: bool
) -> ui.Scene:
    """Return the whole series with the method's misses, and a close view of the forecast."""
    ahead = result.forecast(known := series.between(end=today), round(weeks))
    top = ui.round_up(1.15 * np.nanmax(counts.y, initial=2))
    if not reveal:
        past = np.asarray(counts.x) <= known.ends[-1]
        counts = replace(counts, y=np.where(past, counts.y, np.nan), still=False)
    marks = [
        counts,
        _misses(ahead),
        ui.Rule(x=known.ends[-1]),
        ui.Handle("today", level=0.93 * top),
    ]
    whole = ui.Panel(date_axis(series), replace(WEEKLY, high=top), marks)
    assumed = series.assumptions
    cautions = " ".join(plain(note) for note in ahead.notes if note not in assumed) or CAUTION
    notes = [("Its record so far.", record(ahead)), ("Take care.", cautions)]
    if assumed:
        notes.append(how_read(series))
    close = close_view(ahead, series if reveal else None, "today")
    return ui.Scene([whole, close], sentence(ahead), series.credit, notes)


def _misses(ahead: WeeksAhead) -> ui.Dots:
    """Return the weeks that came outside the band of a week before."""
    said, came = (each[:-1, 0] for each in ahead._tries)
    out = np.isfinite(said[:, 0] + came) & ~holds(said, came)
    size = 8 if out.sum() < _CROWDED else 4
    days = ahead._weeks.today[1:][out]
    return ui.Dots(
        days,
        came[out],
        "Missed",
        ui.Style("purple"),
        size,
        runs_off=True,
        column="Outside the band of a week before",
    )


def close_view(
    ahead: WeeksAhead, later: CaseSeries | None = None, today: str = "", band: str = "95% band"
) -> ui.Panel:
    """Return the last weeks and the forecast, with what came if a `later` series tells.

    `today` is a word for the forecast's day, in place of its date, and `band` names the band.
    """
    weeks, steps = ahead._weeks, np.arange(ahead.dates.size + 1)
    past, now = weeks.reported[-1 - _BACK :], np.expm1(weeks.level[-1])
    back = np.arange(1 - past.size, 1)
    low, median, high = (np.append(now, each) for each in (ahead.low, ahead.median, ahead.high))
    marks: list[ui.Mark] = [
        ui.Band(steps, low, band, WINDOW, upper=high, runs_off=True),
        ui.Line(back, past, "", DATA, column=None),
        ui.Dots(back, past, "", DATA, column="Reported"),
        ui.Line(steps, median, "Forecast", WINDOW),
    ]
    highest = np.nanmax([*past, *median, 2])
    came = _came(ahead, later) if later else np.empty(0)
    if np.isfinite(came).any():
        marks.append(ui.Dots(steps[1:][: came.size], came, "What came", CAME, 9))
    top = np.nanmax([min(ahead.high.max(), _ROOM * highest), 1.1 * highest, *1.1 * came])
    label = f"Weeks from {today or day(weeks.today[-1], True)}"
    key = "weeks-from-today" if today else f"weeks-from-{weeks.today[-1]}"
    across = ui.Axis(label, -_BACK - 0.3, MOST_WEEKS + 0.3, ticks=_TICKS, key=key)
    up = ui.Axis(
        "New each week, close up",
        0,
        ui.round_up(top),
        key="weekly-close-up",
        column="New each week",
    )
    return ui.Panel(across, up, marks)


def _came(ahead: WeeksAhead, later: CaseSeries) -> Floats:
    """Return what was reported in those of the forecast's weeks that are over."""
    over = ahead.dates[ahead.dates <= later.dates[-1]]
    if not over.size:
        return np.empty(0)
    start = ahead._series.dates[-1] - np.timedelta64(NEEDED, "D")
    return weeks_of(later.between(start, over[-1])).reported[-over.size :]


def sentence(ahead: WeeksAhead) -> str:
    """Return the forecast for its first and its last week in words."""

    def week(at: int, year: bool) -> str:
        low, median, high = (number(each[at], 2) for each in (ahead.low, ahead.median, ahead.high))
        return f"{median} in the week to {day(ahead.ends[at], year)} (95% band {low} to {high})"

    if ahead.dates.size > 1:
        return f"Expect about {week(0, True)}, and {week(-1, False)}."
    return f"Expect about {week(0, True)}."


def record(ahead: WeeksAhead) -> str:
    """Return in words how the method has fared on the series, for the same two weeks."""
    first, last = ahead.record[0], ahead.record[-1]
    if not first.tries:
        return "These counts have too few whole weeks to have tried this method on them."
    held = f"{first.hits:,} of {count(first.tries, 'time')} one week ahead"
    if len(ahead.record) > 1:
        further = f"{last.hits:,} of {last.tries:,}" if last.tries else "were never tried"
        held += f", and {further} at {len(ahead.record)} weeks"
    return f"Tried once a week on these counts, its 95% bands held {held}."
