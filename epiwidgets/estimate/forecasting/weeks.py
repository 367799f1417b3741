"""What could be known of a series on its last day, and on each day whole weeks before it.

Late and missing reports are mended as the diagnosis says. No mending reads a count that came
after the day in question, so each row is what a series cut on that day would give.
"""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from epiwidgets._checks import Flags, Floats
from epiwidgets.data import CaseSeries, DataError
from epiwidgets.data.calendar import Days
from epiwidgets.data.dates import Dates
from epiwidgets.data.diagnosis import diagnose
from epiwidgets.data.diagnosis.rows import TELLING, before, latest, sums
from epiwidgets.data.diagnosis.silences import SILENCE

NEEDED = 14  # days of counts
RECENT = 3  # days, which are compared with the same days a week before
_GAP_DOUBT = 0.5  # the most by which a line across a gap is taken to be off, in logs
_TRUE_FALL = 0.35  # in logs, the most of a fall that is granted to rows that look incomplete
COLLAPSE = 0.4  # the last three days' pace, over that of the four before


@dataclass(frozen=True)
class Weeks:
    """One row for each `today`, a week apart. Logarithms are of 1 + cases.

    `level` is the log of the last seven days, and `growth` its rise over the seven before. `recent`
    is that rise for the last three days alone. They end `lag` days before today, on the last sound
    report, and are NaN where the series cannot give them. `reported` is the plain sum of the seven
    days up to today, or NaN if it has gaps. `doubt` is how far the mending moved the level.
    `flawed` has the dates of each kind of flaw that bear on the last row, and `bearing` marks the
    rows of the series that do.
    """

    today: Dates
    level: Floats
    growth: Floats
    recent: Floats
    lag: Days
    reported: Floats
    doubt: Floats
    flawed: dict[str, Dates]
    bearing: Flags

    def following(self, weeks: int) -> Floats:
        """Return what was reported in each of the weeks after each today, or NaN."""
        return sliding_window_view(np.append(self.reported[1:], [np.nan] * weeks), weeks)


def weeks_of(series: CaseSeries) -> Weeks:
    """Return the weeks of daily or weekly counts."""
    counts, step = series.new, series.step
    if step not in (1, 7):
        raise DataError(
            f"A forecast needs counts by day or by week, and these are by {series.calendar.unit}."
        )
    rows, week = np.arange(counts.size), 7 // step
    found = diagnose(series)
    sound, rates = found.sound, _across_gaps(found.rates - np.minimum(found.late, found.rates))

    todays = rows[(counts.size - 1) % week :: week]
    last_sound = latest(sound)
    last = last_sound[todays]
    low = found.incomplete[last]
    trusted = last_sound[np.maximum(last - low, 0)]
    trusted = np.where(low > 0, trusted, last)
    pace, fall, collapsed = _collapse(rates, found.incomplete > 0, step)
    pace, fall, ended = pace[last], fall[last], collapsed[last]
    believed = (todays - trusted) * step > SILENCE
    last = np.where(believed | ended, last, trusted)
    lag = (todays - last) * step
    enough = ((last - sound.argmax() + 1) * step >= NEEDED) & (lag <= SILENCE)

    def log_sums(length: int) -> tuple[Floats, Floats]:
        logs = np.log1p(sums(rates, length))
        now = np.where(enough, logs[last], np.nan)
        return now, now - before(logs, week)[last]

    level, growth = log_sums(week)
    recent = log_sums(RECENT)[1] if step == 1 else growth
    ended &= enough
    level = np.where(ended, pace, level)
    growth, recent = np.where(ended, fall, [growth, recent])
    plain = sums(counts, week)[todays]
    unknown = np.isnan(counts) & ~found.silent.days_off | (series.days > 7)
    whole = sums(np.where(unknown, 0.0, 1.0), week)[todays] == week
    reported = np.where(whole & (plain >= 0), plain, np.nan)
    doubt = np.abs(np.log1p(np.maximum(plain, 0)) - level)
    # An empty cell is no count of 0 that might be true.
    empty = sums(np.isnan(counts), week)[todays] > 0
    doubt = np.where(empty, np.minimum(doubt, _GAP_DOUBT), doubt)
    # A lone report after a week without cases tells a level, but no trend.
    lone = (sums(rates > 0, 2 * week)[last] == 1) & (rates[last] >= TELLING) & enough
    growth, recent = np.where(lone, 0, [growth, recent])
    # The rows that look incomplete may be true, and the band must reach as far as they would lead.
    if_true = np.maximum(np.log1p(week * rates[last_sound[todays]]), level - _TRUE_FALL)
    carried_on = level + np.maximum(growth, 0) * (1 + lag / 7)
    doubt = np.where((low > 0) & ~ended, np.fmax(doubt, carried_on - if_true), doubt)
    doubt = np.where(lone, np.maximum(doubt, 1), doubt)
    bearing = rows > last[-1] - 2 * week
    kinds = {
        "negative": counts < 0,
        "late": sound & (found.late > 0),
        "low": sound & (rows > last[-1]),
        "lone": lone[-1] & (rows == last[-1]),
        "ended": ended[-1] & (rows > last[-1] - RECENT) & (rows <= last[-1]),
    }
    flawed = {kind: series.dates[at & bearing] for kind, at in kinds.items()}
    return Weeks(series.ends[todays], level, growth, recent, lag, reported, doubt, flawed, bearing)


def _across_gaps(rates: Floats) -> Floats:
    """Return the rates with a line drawn across each gap."""
    at = np.flatnonzero(~np.isnan(rates))
    if not at.size:
        return rates
    return np.interp(np.arange(rates.size), at, rates[at], left=np.nan, right=np.nan)


def _collapse(rates: Floats, low: Flags, step: int) -> tuple[Floats, Floats, Flags]:
    """Return the log of a week at the last three days' pace, its fall, and where it collapses.

    A quick outbreak can rise and end within days, which weekly sums would show only a week later.
    The fall is from the four days before, and must be far steeper than the weekdays explain.
    """
    last = sums(rates, RECENT)
    earlier = np.maximum(sums(rates, 7) - last, 0)
    pace = np.log1p(7 * last / RECENT)
    fall = pace - np.log1p(7 * earlier / (7 - RECENT))
    sudden = fall - np.minimum(before(fall, 7), 0) < np.log(COLLAPSE)
    # Low counts after a level stretch are more likely late than true.
    likely = ~low | (earlier > 2 * before(earlier, 7))
    return pace, fall, sudden & likely & (earlier >= TELLING / 2) & (step == 1)
