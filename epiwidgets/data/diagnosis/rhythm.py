"""The weekly rhythm of daily counts, as it could be known on each day."""

from typing import NamedTuple

import numpy as np

from epiwidgets._checks import Flags, Floats

from .rows import before, recent, sums

_WEEKS = 5  # from which the weekdays are judged
_FEWEST_WEEKS = 1.5  # of equal weight, that the weeks must be worth
_SURE = 4  # the F ratio above which weekdays differ by more than chance
_PLAIN = 0.25  # between the highest and the lowest factor, for a rhythm that is worth a note


class Rhythm(NamedTuple):
    """For each day, the `factors` of that weekday and of the six before it, latest first.

    A day's factors have a mean of 1, and are all 1 unless a rhythm is `seen` on that day.
    `variance` is that of the log of one factor.
    """

    seen: Flags
    factors: Floats
    variance: Floats

    @property
    def plain(self) -> Flags:
        """Where the rhythm is strong enough to be seen in a chart."""
        return np.ptp(self.factors, axis=1) > _PLAIN


def rhythm(rates: Floats) -> Rhythm:
    """Return the rhythm of daily counts, which are NaN where they are not known.

    Each log count is held against the mean log of the week around it, which takes out steady
    growth exactly. So the latest day that can be judged is three days back.
    """
    logs = np.log(np.minimum(rates, 1e100) + 0.5)  # so that no product overflows
    whole = sums(np.isfinite(logs), 7) == 7
    mean = np.where(whole, sums(logs, 7) / 7, 0)
    departures = np.where(whole, before(logs, 3) - mean, 0)
    # Larger counts have less chance in their logs, but other noise does not shrink with them. So
    # the weights are midway between the counts and equal ones.
    weights = np.where(whole, np.exp(mean / 2), 0)

    def by_weekday(values: Floats) -> Floats:
        over_weeks = recent(values, 7 * _WEEKS - 6, 0)[:, ::7].sum(axis=1)
        # Departures lie three days back, so today's weekday is that of four departures ago.
        return recent(over_weeks, 7, 0)[:, [2, 1, 0, 6, 5, 4, 3]]

    weeks, weight = by_weekday(whole.astype(float)), by_weekday(weights)
    # A week that far outweighs the others would make its own noise pass for a rhythm.
    enough = (weight**2 - _FEWEST_WEEKS * by_weekday(weights**2)).min(axis=1) > 0
    weight = np.where(enough[:, None], weight, 1)
    usual = by_weekday(weights * departures) / weight
    within = sums(weights * departures**2, 7 * _WEEKS) - (weight * usual**2).sum(axis=1)
    # Taking out the week's mean leaves six sevenths of the variance. It is at least Poisson's.
    noise = within / np.maximum(weeks.sum(axis=1) - 7, 1) * 7 / 6
    noise = np.maximum(noise, weeks.mean(axis=1) / weight.mean(axis=1))
    usual -= (weight * usual).sum(axis=1, keepdims=True) / weight.sum(axis=1, keepdims=True)
    seen = enough & ((weight * usual**2).sum(axis=1) / 6 > _SURE * noise)
    factors = np.exp(np.where(seen[:, None], usual, 0))
    variance = np.where(seen, noise / weight.mean(axis=1), 0)
    return Rhythm(seen, factors / factors.mean(axis=1, keepdims=True), variance)
