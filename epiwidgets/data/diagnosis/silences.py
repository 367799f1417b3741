"""Rows without a report of their own, and whether their cases came with the next report.

A row is judged from the rows up to it, and a run of such rows when the next report ends it. The
one exception is the start of a series, where the second week shows the habits of the first.
"""

import math
from typing import NamedTuple

import numpy as np

from epiwidgets._checks import Flags, Floats
from epiwidgets.data.calendar import Days

from .rows import TELLING, before, latest, sums

SILENCE = 13  # days without a report that are waited out, so one weekly report may be skipped
_BY_CHANCE = 1e-4  # the most that chance may explain of cases that keep to the same weekdays
_STEEPEST = 100  # a ratio of counts, beyond which it is no trend
_MISSED = 15  # cases that were due in a run of zeros, beyond which it is no chance
_SATURDAY = 5
_CHOICES = np.array([math.comb(7, days) for days in range(8)])  # of so many weekdays


class Silences(NamedTuple):
    """Flags for each row.

    `zeros` are the counts of 0 that look like no report. `days_off` are silent rows on weekdays
    that are usually silent. `carried` are silent rows whose cases are in the next report, and
    `believed` are `zeros` that are taken for true after all: those that true ones follow, and
    those that end the series after a brief outbreak.
    """

    zeros: Flags
    days_off: Flags
    carried: Flags
    believed: Flags

    @property
    def no_report(self) -> Flags:
        """The zeros that are taken to mean that no report came."""
        return self.zeros & ~self.believed


def silences(
    counts: Floats, days: Days, step: int, weekdays: Days, explained: frozenset[str]
) -> Silences:
    """Return the silences in counts that cover so many `days` each.

    Nothing is guessed about the "zeros" or the "absent" counts if they are among the `explained`.
    """
    last = latest(counts > 0)
    waited = np.where(last >= 0, (np.arange(counts.size) - last) * step, np.inf)
    zeros, blank = np.zeros(counts.size, bool), np.isnan(counts) & (days > 0)
    if "zeros" not in explained:
        zeros = (counts == 0) & _cases_were_due(counts, step, last, waited)
    doubted = zeros if "absent" in explained else zeros | blank
    days_off = np.zeros(counts.size, bool)
    if step == 1:
        silent = zeros | np.isnan(counts)
        days_off = silent & (waited < 7) & _usually_silent(~(counts > 0), weekdays)
    found = Silences(zeros, days_off, days == 0, np.zeros(counts.size, bool))
    edges = np.diff(doubted | (days == 0), prepend=False, append=False)
    rates = np.where(counts >= 0, counts * step / np.maximum(days, step), np.nan)
    for start, stop in np.flatnonzero(edges).reshape(-1, 2).tolist():
        if start > 0 and stop < counts.size:
            _settle(found, slice(start, stop), counts, rates, step)
        elif stop == counts.size and _is_brief(counts[:start], step):
            found.believed[start:] = zeros[start:]
    return found


def _cases_were_due(counts: Floats, step: int, last: Days, waited: Floats) -> Flags:
    """Tell where a 0 is beyond chance, so many days after the `last` row with cases."""
    due = (waited <= max(SILENCE, step)) & _too_many_to_stop(counts, step)[last]
    if step > 1:
        return due
    # A few cases a day may miss one day by chance, but not several days in a row.
    daily = np.minimum(sums(counts, 7) / 7, _expected_next(counts))[last]
    unlikely = daily * np.minimum(waited, 7) >= _MISSED
    return due | ((waited < 7) & (unlikely | _keep_to_weekdays(counts)))


def _is_brief(counts: Floats, step: int) -> bool:
    """Tell whether all cases so far came within a week or two rows, so that they may be all."""
    rows = np.flatnonzero(counts > 0)
    return bool(rows.size and rows[-1] - rows[0] < max(7 / step, 2))


def _expected_next(counts: Floats) -> Floats:
    """Return what should follow each count, if any fall from the count before goes on."""
    return counts * (counts / np.fmax(before(counts, 1), np.maximum(counts, 1)))


def _too_many_to_stop(counts: Floats, step: int) -> Flags:
    """Tell after which counts a 0 is beyond chance."""
    expected = _expected_next(counts)
    if step > SILENCE:  # an outbreak can end within one such row
        return expected >= 5 * TELLING
    steady = (sums(counts, 7) >= 7 * TELLING / 2) & (step == 1)
    return ((counts >= TELLING) | steady) & (expected >= TELLING / 2)


def _keep_to_weekdays(counts: Floats) -> Flags:
    """Tell where the last two weeks had all their cases on the same weekdays, beyond chance."""
    if counts.size < 14:
        return np.zeros(counts.size, bool)
    used = counts > 0
    repeated = sums(used == before(used, 7), 7) == 7
    weekdays = sums(used, 7).astype(int)
    cases = sums(np.where(used, counts, 0), 14)
    chance = _CHOICES[weekdays] * (weekdays / 7) ** np.minimum(cases, 300)
    found = repeated & (chance < _BY_CHANCE)
    found[:13] = found[13]
    return found


def _usually_silent(silent: Flags, weekdays: Days) -> Flags:
    """Tell which days are silent by habit: in three weeks, or two on a weekend or in a run.

    A single day that is missed twice may be chance.
    """
    twice = silent & (before(silent, 7) > 0)
    twice[: max(min(silent.size - 7, 7), 0)] = twice[7:14]
    # A Saturday begins the run of a weekend, which is not yet a run on that day.
    weekend = weekdays >= _SATURDAY
    in_a_run = before(twice, 1) > 0
    return twice & (weekend | in_a_run | (before(silent, 14) > 0))


def _settle(found: Silences, run: slice, counts: Floats, rates: Floats, step: int) -> None:
    """Decide from the report after a run of silent rows where their cases went.

    `rates` holds the cases that arose in each row as far as is known, and is brought up to date.
    """
    report, length = counts[run.stop], run.stop - run.start
    # In the first week, a long gap would pass for its own repetition.
    by_habit = bool(found.days_off[run].any()) and length <= (SILENCE if run.start >= 7 else 6)
    if not report >= 0:
        carried = False
    elif found.carried[run].all():
        carried = True
    elif report == 0:
        found.believed[run] = found.zeros[run]
        carried = by_habit and not found.zeros[run].any()
    elif length * step > SILENCE:
        carried = False
    elif by_habit:
        carried = True
    else:
        alone, together = _expected(rates, run, 7 if step == 1 else 1)
        if found.zeros[run].any():
            # Far fewer cases than usual mean that the zeros were near the truth. Sharing the few
            # out keeps that, where filling the gap would invent cases. So it does if nothing is
            # known of what is usual.
            carried = not alone / 3 < report < math.sqrt(alone * together)
        else:
            # An empty cell says "not reported" outright, so it takes more to overrule it.
            carried = length > 1 and report >= max(0.7 * together, 2 * alone, TELLING)
    if carried:
        found.carried[run] = True
        rates[run.start : run.stop + 1] = report / (length + 1)
    elif not found.believed[run].any():
        rates[run] = np.nan


def _expected(rates: Floats, run: slice, week: int) -> tuple[float, float]:
    """Return what the report after a run should hold: its own cases, and those with the run's."""
    earlier = rates[max(run.start - 2 * week, 0) : run.start]
    last_week, half = earlier[-week:], earlier.size // 2
    if np.isfinite(last_week).sum() < min(week, 3):
        return math.inf, math.inf
    level, growth = float(np.nanmean(last_week)), 1.0
    if half and np.isfinite(earlier).all():
        ratio = (earlier[-half:].sum() + 1) / (earlier[-2 * half : -half].sum() + 1)
        growth = min(ratio, _STEEPEST) ** (week / half)
    usual = np.where(np.isnan(last_week), level, last_week)
    if usual.size < week:
        usual = np.full(week, level)
    ahead = np.arange(run.stop - run.start + 1)
    each = usual[ahead % week] * growth ** (1 + ahead // week)
    return float(each[-1]), float(each.sum())
