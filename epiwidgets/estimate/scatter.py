"""How much of the doubt about R comes from the way in which the counts were reported.

Cori's limits allow for Poisson chance alone. Here the scatter beyond that is measured, and the
weekly rhythm is taken out. On a calendar of days, what is found for a date rests only on the
counts up to that date, except in the week of the first case.
"""

from functools import cache
from typing import NamedTuple

import numpy as np

from epiwidgets._checks import Flags, Floats
from epiwidgets._special import stdtrit
from epiwidgets.data.calendar import Days
from epiwidgets.data.diagnosis.rows import before, recent, sums
from epiwidgets.estimate.transmission import Reports, Transmission

_MEMORY = 35  # reports, over which the scatter is measured
_OUTLIER = 40  # times the median square, above which an earlier bend is a change and no scatter
_FEWEST_FREEDOM = 4  # below which Student's t would make limits that say nothing
_DOUBTED_AND_SURE = (
    0.5,
    2.5,
)  # standard errors above Poisson's, between which scatter comes to count
_FIRST_DAYS = 7  # after the first case, which are all judged by the scatter of those days
# A long report is most of the next one's pressure, so its error bends the logs twice. The bends
# then have 10 times the variance of the logs, and not the 6 times of independent errors.
_OF_LONG_REPORTS = 6 / 10
_REACH = 63  # days of the kernel over which the rhythm is followed; a longer tail evens it out
_STEEPEST = 0.5  # growth a day

# Sums of the logs of earlier reports, by how many reports back, in which a steady trend cancels.
_BEND = {0: 1, 1: -2, 2: 1}


class Scatter(NamedTuple):
    """For each row, the `variance` that uneven reports add to the log of R, and its `freedom`."""

    variance: Floats
    freedom: Floats

    def widened(self, level: float, normal: float) -> Floats:
        """Return the variance with which a `normal` quantile reaches as far as Student's would."""
        distinct, each = np.unique(self.freedom.astype(int), return_inverse=True)
        student = np.array([_student(int(freedom), level) for freedom in distinct])
        return self.variance * (student[each] / normal) ** 2


@cache
def _student(freedom: int, level: float) -> float:
    return float(stdtrit(max(freedom, _FEWEST_FREEDOM), (1 + level) / 2))


def rhythm_bias(known: Transmission) -> tuple[Floats, Floats]:
    """Return the factor by which the rhythm raises R in each row, and the variance of its log.

    Weekdays have equal shares of a window only if it is whole weeks and the counts are level. While
    counts grow, the last weekdays weigh more, and other ones weigh more among the earlier cases.
    """
    rhythm = known.counts.diagnosis.rhythm
    bias, variance = np.ones(rhythm.seen.size), np.zeros(rhythm.seen.size)
    if not (rows := np.flatnonzero(rhythm.seen)).size:
        return bias, variance
    weeks = np.log(sums(known.cases, 7) + 1)
    growth = np.nan_to_num(weeks - before(weeks, 7))[known.stops[rows] - 1] / 7
    back = np.arange(7 * -(-(known.window + _REACH) // 7))
    trend = np.exp(-np.outer(growth.clip(-_STEEPEST, _STEEPEST), back))

    def by_weekday(weights: Floats) -> Floats:
        padded = np.append(weights, np.zeros(back.size))[: back.size]
        shares = np.column_stack([trend[:, day::7] @ padded[day::7] for day in range(7)])
        return shares / np.maximum(shares.sum(axis=1, keepdims=True), 1e-300)

    own, earlier = by_weekday(np.ones(known.window)), by_weekday(known.shares)
    factors = rhythm.factors[rows]
    # A kernel that starts beyond the reach has no shares, and the rhythm then averages to 1.
    bias[rows] = (own * factors).sum(axis=1) / (1 + (earlier * (factors - 1)).sum(axis=1))
    variance[rows] = rhythm.variance[rows] * ((own - earlier) ** 2).sum(axis=1)
    return bias, variance


def scatter(known: Transmission, r: Floats) -> Scatter:
    """Return the scatter of the reports beyond Poisson's, as it bears on each row's R.

    R changes more slowly than the counts do, so the bends in the log of each report over its
    earlier cases are mostly noise. Its variance may be in proportion to the count, or to its
    square. Each of those is fitted, and they are weighed by how well they fit.
    """
    reports = known.reports()
    bends, scales = _bends(reports.logs, reports.cases, reports.days, _BEND)
    rhythmic = known.counts.diagnosis.rhythm.seen[known.counts.rows]
    fits = _fit(bends, scales, known.window_reports)
    if rhythmic.any():
        # Each step is held against the same step a week before, so that the weekdays cancel.
        fits = np.where(rhythmic, _fit(*_weekly_bends(known, reports), known.window_reports), fits)
    judged_at = known.latest_report
    if known.series.step > 1:  # so few reports come before each that those after it are needed too
        judged_at = judged_at + _MEMORY // 2
    elif known.from_first_case:  # and so they are for the very first days
        judged_at = np.maximum(judged_at, np.argmax(known.counts.values > 0) + _FIRST_DAYS)
    proportional, squared, weight, tried = fits[:, np.minimum(judged_at, bends.size - 1)]
    # Neighbouring bends share their reports, so two of them tell about as much as one free one.
    freedom = np.ceil(tried / 2)
    # Poisson counts too scatter more than their average half of the time, which must not count.
    beyond_chance = (proportional - 1) / np.sqrt(2 / np.maximum(freedom, 1))
    believed = np.interp(beyond_chance, _DOUBTED_AND_SURE, [0, 1])
    # Counts that follow the weekdays, or skip some of them, are known not to be Poisson counts.
    days = known.counts.days[known.latest_report]
    believed[rhythmic[known.latest_report] | (days > 1) & (known.series.step == 1)] = 1
    believed[days >= 7] *= _OF_LONG_REPORTS

    cases = known.cases
    reach = known.reach(cases, r)
    reported = (1 - weight) * proportional * reach + weight * squared * known.reach(cases**2, r)
    # A count that was scaled up has the chance of the smaller one that was reported.
    scaled_up = known.reach(cases * (1 / known.reported_shares - 1), r)
    excess = believed * np.maximum(reported - reach, 0) + scaled_up
    return Scatter(excess / (known.sums(cases)[0] + 1) ** 2, freedom)


def _bends(
    logs: Floats, cases: Floats, days: Floats, weights: dict[int, int]
) -> tuple[Floats, Floats]:
    """Return the squared bends, and their variances for a unit of each kind of noise."""
    bends = sum(weight * before(logs, back) for back, weight in weights.items())
    scales = [
        sum(weight**2 / before(size, back) for back, weight in weights.items())
        for size in (cases, days)
    ]
    return np.square(bends), np.array(scales)


def _weekly_bends(known: Transmission, reports: Reports) -> tuple[Floats, Floats]:
    """Return as `_bends` does, for a step less the same step a week before."""
    ends = known.counts.ends
    earlier = ends.searchsorted(ends - 7)
    alike = (ends[earlier] == ends - 7) & (reports.days[earlier] == reports.days)
    alike &= before(alike, 1) > 0
    steps = reports.logs - before(reports.logs, 1)
    scales = np.array([1 / size + 1 / before(size, 1) for size in (reports.cases, reports.days)])
    return np.where(alike, steps - steps[earlier], np.nan) ** 2, scales + scales[:, earlier]


def _fit(bends: Floats, scales: Floats, newest: int) -> Floats:
    """Return by report the size of each kind of noise, the second's weight, and the bends used.

    The `newest` reports are those in the window, whose bends always count.
    """
    there = np.isfinite(bends)
    squares = np.where(there, bends / scales, np.nan)
    windows = np.array([recent(each, _MEMORY) for each in squares])
    used = recent(there.astype(float), _MEMORY, 0) > 0
    used &= ~_outlying(windows, used.sum(axis=1), newest)
    tried = used.sum(axis=1)
    sizes = np.where(used, windows, 0).sum(axis=2) / np.maximum(tried, 1)
    ratios = recent(np.where(there, np.log(scales[1] / scales[0]), 0), _MEMORY, 0)
    # The log of the ratio of two normal likelihoods, with half as many free bends as there are.
    logs = np.log(np.maximum(sizes, 1e-300))
    evidence = (tried * (logs[0] - logs[1]) - (ratios * used).sum(axis=1)) / 4
    weight = (1 + np.tanh(evidence / 2)) / 2
    return np.array([*sizes, weight, tried])


def _outlying(windows: Floats, tried: Days, newest: int) -> Flags:
    """Mark the earlier bends that stand far out by both kinds of noise."""
    middle = np.take_along_axis(np.sort(windows), (tried // 2)[None, :, None], axis=2)
    middle[0] = np.fmax(middle[0], 0.455)  # the median square of Poisson's noise
    far = windows > _OUTLIER * middle
    found = far[0] & far[1]
    found[:, -newest - 1 :] = False
    return found
