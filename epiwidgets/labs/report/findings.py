"""What the counts of a wave tell by themselves. A curve that does not fit is not drawn."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from epiwidgets import ui
from epiwidgets._special import stdtrit
from epiwidgets.data import CaseSeries
from epiwidgets.data.diagnosis import diagnose
from epiwidgets.data.notes import key_of
from epiwidgets.estimate import (
    GrowthFit,
    LogisticFit,
    find_exponential_phases,
    fit_growth,
    fit_logistic,
)
from epiwidgets.estimate.forecasting.result import forecast
from epiwidgets.estimate.logistic.fit import POOR_FIT
from epiwidgets.ui.words import day, number
from epiwidgets.widgets.charts import (
    DATA,
    DAY,
    LIMIT,
    WINDOW,
    date_axis,
    extent,
    reported,
    total_line,
)
from epiwidgets.widgets.forecast import CAUTION, close_view, record, sentence
from epiwidgets.widgets.growth import line
from epiwidgets.widgets.stretches import body, smoothed

from .wave import PROVISIONAL, Finding, Wave, period, without_opening

_SMALL = 30  # cases at the top, below which a log scale would hide too many zeros
_AHEAD = 365  # days of a curve, at most
_RULES_NEED = 14  # days, before they can call a phase
_SURE = 0.9999  # the level of the interval that a rate needs, if nothing else bears it out
_SLOWEST = 14  # days to double, beyond which growth is not fast
_LOW = "Real waves mostly fall more slowly than this curve, so expect the true total to be higher."


def count(wave: Wave) -> Finding:
    """Return how many were counted, and when the most."""
    chosen, own = wave.chosen, without_opening(wave.chosen)
    highest = own.dates[smoothed(own).argmax()]
    top = own.between(highest, highest)
    if chosen.step == 1:
        peak = f"The counts were highest around {day(top.ends[0], True)}."
    else:
        peak = f"The counts were highest from {period(top)}."
    if len(chosen) == len(wave.data.series):
        basis = f"All of yours, {period(chosen)}."
    else:
        basis = f"The chosen dates, {period(chosen)}."
    if len(wave.counts) < len(chosen):
        basis += f" They reach beyond one wave, so the other answers use {period(wave.counts)}."
    return Finding(
        f"{np.nansum(chosen.new):,.0f} were counted from {period(chosen)}. {peak}",
        wave.shaded(),
        basis,
    )


def growth(wave: Wave) -> Finding:
    """Return the doubling time of the steady part of the rise."""
    rising, bars = wave.rising, reported(wave.whole)
    fit = fit_growth(rising)
    marks: list[ui.Mark] = [ui.Span(*extent(rising))]
    basis = f"{period(rising)}: out of the lull and short of the top, where a rate holds best."
    if len(rising) == len(wave.settled):
        basis = f"{period(rising)}: all of the wave that your dates hold."
    cautions = fit.notes
    if any(key_of(note) in ("turning", "bending") for note in fit.notes):
        headline, cautions = "No one rate fits: the counts bend too much on a log scale.", ()
    elif fit.doubling_interval is None or not _is_clear(fit, wave):
        headline = f"From {period(rising)}, the counts show no clear rise or fall."
    else:
        soonest, latest = (number(days, 2) for days in sorted(map(abs, fit.doubling_interval)))
        days = number(abs(fit.doubling_time), 2)
        interval = "" if soonest == latest else f" (95% interval {soonest} to {latest})"
        if fit.rate > 0:
            headline = f"From {period(rising)}, the counts doubled every {days} days{interval}."
        else:
            headline = f"From {period(rising)}, the counts halved every {days} days{interval}."
        marks.append(line(rising, fit))
    if np.nanmax(bars.y) < _SMALL:
        return Finding(headline, wave.panel(*marks), basis, cautions)
    marks.append(ui.Dots(bars.x, bars.y, "", DATA, size=4, still=True, column=None))
    unit = rising.calendar.unit
    logs = ui.Axis(
        f"New each {unit} (log scale)",
        None,
        log=True,
        key=f"new-each-{unit}-log",
        column=f"New each {unit}",
    )
    return Finding(headline, ui.Panel(date_axis(wave.whole), logs, marks), basis, cautions)


def _is_clear(fit: GrowthFit, wave: Wave) -> bool:
    """Tell whether a rate is firm enough for a headline.

    One level series in twenty has a 95% interval without 0. So either the counts must also differ
    clearly from one end to the other, or the rate must be far surer than that.
    """
    if wave.course.rose if fit.rate > 0 else wave.course.declined:
        return True
    wider = stdtrit(fit._freedom, (1 + _SURE) / 2) / stdtrit(fit._freedom, 0.975)
    return bool(abs(fit.rate) > wider * (fit.interval[1] - fit.rate))


def take_off(wave: Wave) -> Finding:
    """Return the exponential phase, by the rules of lesson 5."""
    counts = wave.settled
    basis = f"{period(counts)}: the rules follow a wave’s own total from its beginning."
    if counts.step > 1:
        why = f"The rules of lesson 5 need daily counts, and these are by {counts.calendar.unit}."
        return wave.unanswered(f"This cannot be told. {why}")
    if not wave.course.rose:
        return wave.unanswered(
            "There is no take-off on these dates: the counts show no clear rise."
        )
    if diagnose(wave.rising).silent.days_off.sum() > 2:
        why = "The rules of lesson 5 need a count for every day, and some weekdays have none."
        return wave.unanswered(f"This cannot be told. {why}")
    found = find_exponential_phases(counts)
    if not found.hindsight or not _grew_fast(counts, found.hindsight[0].start):
        why = "They were made for COVID-19 in early 2020, and miss slower or briefer growth."
        if len(counts.between(end=wave.rising.dates[-1])) < _RULES_NEED:
            why = "They need two weeks of counts, and the steady rise was over sooner."
        return wave.unanswered(f"The rules of lesson 5 find no take-off. {why}")
    phase, lag = found.hindsight[0], found.lags[0]
    if phase.end:
        headline = (
            f"By the rules of lesson 5, it took off on {phase.start} and grew fast until "
            f"{day(phase.end, True)}."
        )
    elif wave.turned:  # the rules see an end only some days after it
        headline = f"By the rules of lesson 5, it took off on {phase.start}."
    else:
        headline = (
            f"By the rules of lesson 5, it took off on {phase.start} and grew fast to the last "
            "date."
        )
    marks: list[ui.Mark] = [ui.Span(phase.start, phase.end or _last_of_rise(wave))]
    if lag is not None:
        alarm = phase.start + np.timedelta64(lag, "D")
        headline += f" Their alarm would have rung on {day(alarm)}."
        marks.append(ui.Rule("Alarm", LIMIT, x=alarm))
    return Finding(headline, wave.panel(*marks), basis, found.notes)


def _last_of_rise(wave: Wave) -> np.datetime64:
    counts = wave.settled
    return counts.dates[smoothed(counts).argmax() if wave.turned else -1]


def _grew_fast(counts: CaseSeries, start: np.datetime64) -> bool:
    """Tell whether the new counts bear out a take-off.

    The rules go by the growth of a total, and any total grows fast while it is young.
    """
    fit = fit_growth(counts.between(start - 3 * DAY, start + 10 * DAY))
    return fit.interval[0] > 0 and fit.doubling_time < _SLOWEST


def final_size(wave: Wave) -> LogisticFit | str:
    """Return a logistic fit to a wave that has turned and is not over, or else why none is made.

    Before a peak even the fit's lower limit can be too high, as when counts start in a steady
    background. So then only the count is given.
    """
    counts, so_far = wave.settled, f"{wave.counts.total[-1]:,.0f}"
    if wave.over:
        return f"It has died down to under a tenth of its peak, with {so_far} counted."
    if counts.dates[-1] == wave.whole.dates[-1] < wave.data.series.dates[-1]:
        return f"The wave had reached {so_far} when the next one began."
    too_soon = f"This cannot be told yet: there is no clear peak. So far there are {so_far}."
    if not wave.turned:
        return too_soon
    if not wave.course.rose:
        return f"This cannot be told: the dates hold a fall but no rise. So far there are {so_far}."
    fit = fit_logistic(_body(wave))
    if POOR_FIT in fit.notes:
        return f"This cannot be told: a logistic curve does not fit. So far there are {so_far}."
    return too_soon if fit.peak_date is None or fit.peak_date > counts.ends[-1] else fit


def _body(wave: Wave) -> CaseSeries:
    """Return the settled counts without any quiet start."""
    return wave.settled.between(body(wave.settled)[0])


def size(wave: Wave) -> Finding:
    """Return where a wave ends: by its count, by a curve, or not yet."""
    warning = f" {PROVISIONAL}" if wave.provisional and wave.turned else ""
    if isinstance(fit := final_size(wave), str):
        basis = f"{period(wave.counts)}: no earlier case is in this total."
        return Finding(fit + warning, _totals(wave), basis)
    counts, fitted, so_far = wave.settled, _body(wave), f"{wave.counts.total[-1]:,.0f}"
    low, high = (max(end, wave.counts.total[-1]) for end in fit.size_interval)
    ahead = fit.forecast(min(len(wave.whole) * fitted.step, _AHEAD))
    ends = np.append(counts.ends[-1], counts.calendar.covering(ahead.dates)[0])
    edges, faint = [extent(wave.whole)[0], ends[-1]], ui.Style("purple", opacity=0.7)
    curve = ui.Line(
        ends,
        np.append(fit.reported + ahead._unreported, ahead.total),
        "Curve",
        WINDOW,
        runs_off=True,
    )
    band = ui.Band(
        edges, [low, low], "Final size", faint, upper=[high, high], runs_off=True, column=None
    )
    return Finding(
        f"A logistic curve ends at {_people(max(fit.size, low))} (95% interval {_people(low)} to "
        f"{_people(high)}). So far there are {so_far}.{warning}",
        _totals(wave, band, curve),
        f"{period(fitted)}: the wave, less any quiet start.",
        [_LOW, *fit.notes],
    )


def _people(size: float) -> str:
    return number(round(size))


def _totals(wave: Wave, *marks: ui.Mark) -> ui.Panel:
    """Return the wave's own total, also after the chosen dates, with room for a curve to go on."""
    whole = wave.whole
    shown = whole.between(wave.counts.dates[0], alone=True)
    across = date_axis(whole)
    if whole.dates[-1] == wave.data.series.dates[-1]:
        first, last = extent(whole)
        across = replace(across, high=last + (last - first) // 4 + 1)
    up = ui.Axis(
        "Total of this wave", 0, ui.round_up(max(1.4 * whole.total.max(), 5)), key="wave-total"
    )
    total = replace(total_line(shown), label="Counted", still=False, runs_off=True)
    return ui.Panel(across, up, [*marks, total, ui.Rule(x=wave.counts.ends[-1])])


def coming(wave: Wave) -> Finding:
    """Return the forecast from the last chosen date, with the method's record up to then."""
    series = wave.data.series
    known = series.between(end=wave.chosen.dates[-1])
    found = forecast(known)
    basis = f"{period(known)}: every count up to your last date."
    if len(known) < len(series):
        basis += " To look beyond all of the counts, move “To” to the very end."
    return Finding(
        f"{sentence(found)} {record(found)}",
        close_view(found, series),
        basis,
        [*found.notes, CAUTION],
    )


class Question(NamedTuple):
    """A question in the reader's words, and the method that answers it."""

    label: str
    method: Callable[[Wave], Finding]


QUESTIONS = {
    "count": Question("How many, and when?", count),
    "growth": Question("How fast did it grow?", growth),
    "take-off": Question("When did it take off?", take_off),
    "size": Question("Where will it end?", size),
    "next": Question("What comes next?", coming),
}
