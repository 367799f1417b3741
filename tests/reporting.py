"""The ways in which real counts are reported, to be laid over an epidemic's daily cases."""

import numpy as np
from made_up import daily, summed

from epiwidgets.data.delays import delay_note

WEEKDAYS = np.array([1.2, 1.25, 1.2, 1.15, 1.1, 0.65, 0.45])


def counted(new, **details):
    return daily(new, cumulative=False, **details)


def on_weekdays(new, *weekdays):
    """Return the counts if those of other days wait for the next of these weekdays."""
    reports = np.isin(np.arange(len(new)) % 7, weekdays)
    return np.diff(np.maximum.accumulate(np.cumsum(new) * reports), prepend=0)


def with_rhythm(rng, new):
    return rng.poisson(new * np.resize(WEEKDAYS, len(new)))


def uneven(rng, new, shape=10):
    return rng.poisson(new * rng.gamma(shape, 1 / shape, len(new)))


def cut_short(rng, new, shares):
    new = new.copy()
    new[-len(shares) :] = rng.binomial(new[-len(shares) :], shares)
    return new


def replaced(rng, new, value, days):
    new, start = new.astype(float), rng.integers(10, len(new) - days)
    new[start : start + days] = value
    return new


def working_days(new):
    return np.where(np.arange(len(new)) % 7 < 5, new, np.nan)


def switched_to_weekly(rng, new):
    since = 7 * rng.integers(2, len(new) // 7 - 1) + 1
    later = on_weekdays(np.append(np.zeros(since), new[since:]), 0)
    return np.append(new[:since], later[since:])


def part_of_last_week(rng, new):
    return summed(cut_short(rng, new[: len(new) // 7 * 7], [0] * 5), 7)


def weeks_to_come(rng, new):
    weeks = summed(new, 7).new
    return daily(np.append(weeks, [np.nan] * 5), 7, cumulative=False)


def total_with_gaps(rng, new):
    given = np.flatnonzero(rng.random(len(new)) < 0.6)
    return summed(new, given) if given.size > 3 else counted(new)


def suppressed(rng, new):
    weeks = summed(new, 7).new
    return daily(np.where(weeks < max(5, np.sort(weeks)[1]), -99, weeks), 7, cumulative=False)


def by_onset(rng, new):
    note = delay_note("date_of_onset")
    return counted(cut_short(rng, new, [0.9, 0.8, 0.7, 0.6, 0.5]), assumptions=[note])


# Each takes a generator and the daily cases from `MONDAY` on, and returns a series.
KINDS = {
    "clean": lambda rng, new: counted(new),
    "weekly rhythm": lambda rng, new: counted(with_rhythm(rng, new)),
    "uneven": lambda rng, new: counted(uneven(rng, new)),
    "rhythm and uneven": lambda rng, new: counted(with_rhythm(rng, uneven(rng, new, 30))),
    "last days incomplete": lambda rng, new: counted(cut_short(rng, new, [0.35, 0.1])),
    "by onset": by_onset,
    "Mondays, with zeros between": lambda rng, new: counted(on_weekdays(new, 0)),
    "Mondays, with blanks between": lambda rng, new: counted(
        np.where(np.arange(len(new)) % 7, np.nan, on_weekdays(new, 0))
    ),
    "Mondays and Thursdays": lambda rng, new: counted(on_weekdays(new, 0, 3)),
    "weekends reported on Monday": lambda rng, new: counted(on_weekdays(new, 0, 1, 2, 3, 4)),
    "weekends not counted": lambda rng, new: counted(working_days(new)),
    "switch to weekly": lambda rng, new: counted(switched_to_weekly(rng, new)),
    "zeros for lost days": lambda rng, new: counted(replaced(rng, new, 0, 3)),
    "a week not reported": lambda rng, new: counted(replaced(rng, new, np.nan, 7)),
    "a total with gaps": total_with_gaps,
    "weekly": lambda rng, new: summed(new, 7),
    "part of the last week": part_of_last_week,
    "weeks to come": weeks_to_come,
    "suppressed weeks": suppressed,
    "rates": lambda rng, new: counted(new / 1000),
}
