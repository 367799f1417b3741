"""Logistic fits to counts with unreported dates, and to counts that are merely noisy."""

import numpy as np
import pytest
from made_up import MONDAY, curve, daily, says, summed
from scipy import optimize

from epiwidgets.estimate.logistic.fit import METHODS, early_line, fit_logistic
from epiwidgets.estimate.logistic.several import fit_waves

MEANS = np.diff(curve(np.arange(200), 100, 0.2, 1e5), prepend=0)  # the peak is on day 34.5
HOLDS = "Its totals include them"


def without(days, new, **details):
    new = np.array(new, float)
    new[days] = np.nan
    return daily(new, **details)


def epidemics(count, k):
    return np.random.default_rng(1).negative_binomial(k, k / (k + MEANS), (count, MEANS.size))


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("cut", "gap"), [(80, slice(32, 39)), (48, slice(25, 32)), (45, slice(40, 45)), (60, slice(25))]
)
def test_the_size_and_the_totals_hold_the_unreported_cases(method, cut, gap):
    series = without(gap, MEANS[:cut].round())
    fit = fit_logistic(series, method)
    assert fit.size == pytest.approx(1e5, rel=3e-3)
    assert fit.reported == np.nansum(series.new) and not says(fit, "does not fit")
    assert fit.total(series.dates[-1:]) == pytest.approx(MEANS[:cut].sum(), rel=3e-3)
    ahead = fit.forecast(100)
    assert ahead.total == pytest.approx(MEANS.cumsum()[cut : cut + 100], rel=3e-3)
    assert ahead.total[-1] == pytest.approx(fit.size, rel=1e-6)
    [note] = [note for note in fit.notes if HOLDS in note]
    told = float(note.split()[4].replace(",", ""))
    assert told == pytest.approx(MEANS[gap].sum(), rel=0.02)


def test_a_sum_of_waves_says_what_it_puts_on_unreported_dates():
    series = without(slice(32, 39), MEANS[:80].round())
    fit = fit_waves(series, 1)
    assert fit.waves[0].size == pytest.approx(1e5, rel=2e-3)
    assert fit.total(series.dates[-1:]) == pytest.approx(1e5, rel=2e-3)
    assert says(fit, "about 33,") and says(fit, HOLDS)


def test_the_early_line_is_not_flattened_by_a_gap():
    new = np.diff(1000 * np.exp(0.2 * np.arange(20)), prepend=0)
    series = without(slice(10, 16), new, absent="unreported")
    assert early_line(series) == pytest.approx((1000, 0.2), rel=1e-6)


@pytest.mark.parametrize("method", METHODS)
def test_a_gap_that_a_later_total_covers_adds_nothing(method):
    fit = fit_logistic(summed(MEANS[:80].round(), np.delete(np.arange(80), range(32, 39))), method)
    assert fit.size == pytest.approx(1e5, rel=2e-3) and not says(fit, HOLDS)


@pytest.mark.parametrize("method", METHODS)
def test_incomplete_last_rows_are_only_a_lower_limit(method):
    new = MEANS[:38].round()
    new[-3:] = (new[-3:] * [0.5, 0.3, 0.1]).round()
    fit = fit_logistic(daily(new), method)
    assert fit.size == pytest.approx(1e5, rel=3e-3) and fit.reported == new.sum()
    assert fit.forecast(1).total == pytest.approx(MEANS[:39].sum(), rel=3e-3)
    assert fit.forecast(1).dates[0] == MONDAY + 38 and says(fit, "not all in")


def test_the_classic_fit_with_a_gap_is_that_of_curve_fit():
    series = without(slice(32, 39), epidemics(1, 20)[0, :60])
    days = np.flatnonzero(np.isfinite(series.new))

    def reported(t, *wave):
        return curve(t, *wave) - np.where(t > 38, curve(38, *wave) - curve(31, *wave), 0)

    best, covariance = optimize.curve_fit(reported, days, series.total[days], [100, 0.2, 1e5])
    margin = 1.96 * np.sqrt(covariance[2, 2])
    found = fit_logistic(series, "cumulative").size_interval
    assert np.subtract(found, best[2]) == pytest.approx([-margin, margin], rel=0.01)


@pytest.mark.parametrize(
    ("k", "cut", "gap"), [(20, 80, slice(32, 39)), (20, 45, slice(39, 45)), (2, 80, slice(25, 46))]
)
def test_intervals_hold_the_cases_that_were_never_reported(k, cut, gap):
    held = []
    for new in epidemics(150, k):
        fit = fit_logistic(without(gap, new[:cut]))
        (low, high), ahead = fit.size_interval, fit.forecast(14)
        soon = new[: cut + 14].sum()
        held.append((low <= new.sum() <= high, ahead.low[-1] <= soon <= ahead.high[-1]))
    size, band = np.mean(held, axis=0)
    assert size >= 0.92 and 0.9 <= band < 0.995


@pytest.mark.parametrize("last_days", ["declared complete", "diagnosed"])
@pytest.mark.parametrize("k", [2, 5])
def test_noise_alone_does_not_hide_the_size_ten_days_past_the_peak(k, last_days):
    waves = epidemics(120, k)
    series = [daily(new[:45]) for new in waves]
    if last_days == "declared complete":
        series = [each.completed([]) for each in series]
    fits = [fit_logistic(each) for each in series]
    assert sum(not fit.bounded for fit in fits) <= 2
    low, high = np.transpose([fit.size_interval for fit in fits])
    assert np.mean((low <= waves.sum(axis=1)) & (waves.sum(axis=1) <= high)) >= 0.95
