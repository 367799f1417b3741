"""The answers to the tasks on the report, worked out as the report does."""

from itertools import product

from epiwidgets.data import load_dataset
from epiwidgets.labs.report.findings import final_size
from epiwidgets.labs.report.spread import Disease, on_the_rise, starts_small
from epiwidgets.labs.report.wave import Wave
from epiwidgets.widgets.stretches import Stretches, ends_of


def beyond_the_first_interval(key: str) -> float:
    """Return how far a series' first wave passed the earliest interval for its final size."""
    data = Stretches(load_dataset(key))
    whole = data.waves[0]
    fits = (final_size(Wave(data, str(whole.dates[0]), str(end))) for end in whole.dates[14:])
    first = next(fit for fit in fits if not isinstance(fit, str))
    _, upper = first.size_interval
    return float(whole.total[-1] - upper)


def highest_r(key: str, means: tuple[float, float], spreads: tuple[float, float]) -> float:
    """Return the highest R on the rise of a series' largest wave, within these generation times."""
    data = Stretches(load_dataset(key))
    wave, first = Wave(data, *ends_of(data.largest[0])), starts_small(data.series)
    found = (Disease("yes", *timing, first).estimate(wave) for timing in product(means, spreads))
    return max(float(each.r[on_the_rise(wave, each)]) for each in found)
