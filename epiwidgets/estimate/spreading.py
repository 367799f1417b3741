"""Share out counts that cover several days among those days. Each count keeps its sum."""

import numpy as np

from epiwidgets._checks import Floats
from epiwidgets.data.calendar import Days


def smoothly(values: Floats, days: Days) -> Floats:
    """Return daily counts whose log runs straight from the middle of each count to the next."""
    middles, each = days.cumsum() - (days + 1) / 2, np.arange(days.sum())
    wanted = _log_levels(values, days)
    # One more point past either end carries the growth on.
    knots, levels = _carried_on(middles), wanted
    for _ in range(5):
        curve = np.interp(each, knots, _carried_on(levels))
        levels = levels + wanted - np.log(_sums(np.exp(curve), days) / days)
    return scaled(np.exp(curve), values, days)


def by_past_growth(values: Floats, days: Days) -> Floats:
    """Return daily counts that grow within each count as the counts up to it did.

    That growth is of the last week, or of the count itself if it is longer, over as many days
    before. It is as plausible as `smoothly`, so the two differ by what the counts leave open.
    """
    stops, span = days.cumsum(), np.maximum(days, 7)
    edges, total = np.append(0, stops), np.append(0, values.cumsum())
    now, then, earlier = (np.interp(stops - back * span, edges, total) for back in range(3))
    rates = np.log(np.maximum(now - then, 0.5) / np.maximum(then - earlier, 0.5)) / span
    rates[stops < 1.8 * span] = 0  # too little came before; 1.8, since months differ in length
    within = np.arange(days.sum()) - (stops - (days + 1) / 2).repeat(days)
    return scaled(np.exp(rates.repeat(days) * within), values, days)


def scaled(daily: Floats, values: Floats, days: Days) -> Floats:
    """Return daily counts of this shape, scaled so that they add up to each of `values`."""
    sums = _sums(daily, days)
    return daily * (values / np.where(sums > 0, sums, 1)).repeat(days)


def _sums(daily: Floats, days: Days) -> Floats:
    return np.add.reduceat(daily, days.cumsum() - days)


def _log_levels(values: Floats, days: Days) -> Floats:
    return np.log(np.maximum(values, 0.5) / days)


def _carried_on(values: Floats) -> Floats:
    """Return the values with one more at either end, on the line through the outer two."""
    outer, inner = [0, -1], [1, -2]
    first, last = 2 * values[outer] - values[inner]
    return np.concatenate([[first], values, [last]])
