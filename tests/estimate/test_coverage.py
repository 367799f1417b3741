"""How often 95% intervals hold on simulated outbreaks. Run this file for the docs' table."""

import math
from contextlib import suppress
from typing import NamedTuple

import numpy as np
import pytest
from made_up import outbreak, summed
from reporting import counted, on_weekdays, uneven, with_rhythm

import epiwidgets as ew

KERNEL = ew.Kernel.gamma(5, 2.5)


class Kind(NamedTuple):
    """An outbreak with `first` cases on its first day, and how its cases are `reported`."""

    r: float
    first: int
    reported: object = lambda rng, new: counted(new)
    days: int = 63
    dispersion: float = math.inf


def weekly(rng, new):
    return summed(new, 7)


KINDS = {
    "Poisson, large": Kind(1.3, 200),
    "Poisson, small": Kind(1.2, 5, days=42),
    "Weekly rhythm": Kind(2, 20, lambda rng, new: counted(with_rhythm(rng, new))),
    "Uneven reports": Kind(1.3, 200, lambda rng, new: counted(uneven(rng, new))),
    "Rhythm and uneven reports": Kind(
        0.9, 5000, lambda rng, new: counted(uneven(rng, with_rhythm(rng, new), 30))
    ),
    "Superspreading, large": Kind(1.3, 200, dispersion=0.3),
    "Superspreading, small": Kind(1.2, 5, days=42, dispersion=0.3),
    "Weekends reported on Monday": Kind(
        1.3, 200, lambda rng, new: counted(on_weekdays(new, *range(5)))
    ),
    "By week, large": Kind(1.3, 200, weekly),
    "By week, small": Kind(1.2, 5, weekly),
    "By week, uneven reports": Kind(1.3, 200, lambda rng, new: summed(uneven(rng, new), 7)),
}


class Coverage(NamedTuple):
    """Shares that held, the limits' mean width over Cori's, and the dates that stay reliable."""

    held: float
    cori_held: float
    width: float
    reliable: float
    growth_held: float


def coverage(name, outbreaks, from_first_case=False):
    kind, rng = KINDS[name], np.random.default_rng(0)
    # The growth that whole-day weights give, which is what `outbreak` follows.
    rate = math.log(max(np.roots([1, *(-kind.r * KERNEL.daily_weights())]), key=np.real).real)
    dates, grew = [], []
    while len(dates) < outbreaks:
        new = outbreak(rng, KERNEL, lambda day: kind.r, kind.days, kind.first, kind.dispersion)
        if new.sum() < 20:
            continue
        series = kind.reported(rng, new)
        how = {"from_first_case": from_first_case}
        ours = ew.estimate_r(series, KERNEL, dispersion=kind.dispersion, **how)
        cori = ew.estimate_r(series, KERNEL, noise="poisson", **how)
        held = [(each.low <= kind.r) & (kind.r <= each.high) for each in (ours, cori)]
        width = (ours.high - ours.low) / (cori.high - cori.low)
        # On every date that either calls reliable, so that marking dates gains nothing.
        dates.append(np.array([*held, width, ours.reliable])[:, ours.reliable | cori.reliable])
        with suppress(ew.DataError):
            low, high = ew.fit_growth(series.between(series.dates[14 // series.step])).interval
            grew.append(low <= rate <= high)
    return Coverage(*np.concatenate(dates, axis=1).mean(axis=1), np.mean(grew))


@pytest.mark.parametrize("from_first_case", [False, True])
@pytest.mark.parametrize("name", KINDS)
def test_the_limits_of_r_hold(name, from_first_case):
    found = coverage(name, 60, from_first_case)
    assert 0.9 <= found.held <= 0.99 and found.reliable > 0.97
    if name.startswith("Poisson"):
        assert found.width <= 1.3
    elif not name.startswith("By week"):
        assert found.cori_held < 0.85


def test_the_interval_of_growth_holds_where_reports_are_the_larger_noise():
    assert coverage("Uneven reports", 60).growth_held > 0.8


if __name__ == "__main__":
    for name in KINDS:
        later, first = coverage(name, 1000), coverage(name, 1000, from_first_case=True)
        print(
            f"| {name} | {later.held:.0%}, {first.held:.0%} | {later.cori_held:.0%} | "
            f"{later.width:.2f}, {first.width:.2f} | {later.growth_held:.0%} |",
            f"reliable: {min(later.reliable, first.reliable):.1%}",
        )
