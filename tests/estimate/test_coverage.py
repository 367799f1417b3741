"""How often 95% intervals hold on simulated outbreaks. Run this file for the docs' table."""

import math
from contextlib import suppress

import numpy as np
import pytest
from made_up import daily, outbreak, says, summed

import epiwidgets as ew

KERNEL = ew.Kernel.gamma(5, 2.5)
# R, days, first cases, dispersion of a case's infections, that of a day's report, days in a row
KINDS = {
    "large": (1.3, 63, 200, math.inf, math.inf, 1),
    "small": (1.2, 42, 5, math.inf, math.inf, 1),
    "small, superspreading": (1.2, 42, 5, 0.3, math.inf, 1),
    "large, superspreading": (1.3, 63, 200, 0.3, math.inf, 1),
    "large, uneven reports": (1.3, 63, 200, math.inf, 10, 1),
    "large, weekly": (1.3, 63, 200, math.inf, math.inf, 7),
    "small, weekly": (1.2, 63, 5, math.inf, math.inf, 7),
    "large, weekly, uneven reports": (1.3, 63, 200, math.inf, 10, 7),
}


def coverage(kind, outbreaks):
    """Return the median size, and how often R's limits held, R warned, and growth's held."""
    r, days, first, spread, reports, step = KINDS[kind]
    rng, sizes, held, warned, grew = np.random.default_rng(0), [], [], [], []
    # The growth that whole-day weights give, which is what `outbreak` follows.
    weights = KERNEL.daily_weights()
    rate = math.log(max(np.roots([1, *(-r * weights)]), key=np.real).real)
    while len(sizes) < outbreaks:
        new = outbreak(rng, KERNEL, lambda day: r, days, first, spread)
        if reports < math.inf:
            new = rng.poisson(new * rng.gamma(reports, 1 / reports, days))
        if new.sum() < 20:
            continue
        series = daily(new, cumulative=False) if step == 1 else summed(new, step)
        found = ew.estimate_r(series, KERNEL, from_first_case=True)
        sizes.append(new.sum())
        held.extend(((found.low <= r) & (r <= found.high))[found.reliable])
        warned.append(says(found, "scatter more"))
        with suppress(ew.DataError):
            low, high = ew.fit_growth(series.between(series.dates[14 // step])).interval
            grew.append(low <= rate <= high)
    return np.median(sizes), np.mean(held), np.mean(warned), np.mean(grew)


@pytest.mark.parametrize("kind", ["large", "small", *(kind for kind in KINDS if "weekly" in kind)])
def test_the_limits_of_r_hold(kind):
    assert 0.9 <= coverage(kind, 60)[1] <= 0.995


def test_r_says_when_uneven_reports_break_its_limits():
    _, held, warned, growth = coverage("large, uneven reports", 60)
    assert held < 0.5 and warned > 0.95 and growth > 0.8
    assert coverage("large", 60)[2] < 0.1


if __name__ == "__main__":
    for name in KINDS:
        print("| {} | {:,.0f} | {:.0%} | {:.0%} | {:.0%} |".format(name, *coverage(name, 1000)))
