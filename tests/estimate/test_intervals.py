"""A count knows the days that it covers, and every method respects them."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from made_up import MONDAY, daily, says, small, summed
from scipy.special import expit

import epiwidgets as ew

KERNEL = ew.Kernel.gamma(6, 3)


def wave(days, rate, peak, size=10_000):
    return size * np.diff(expit(rate * (np.arange(-1, days) - peak)))


def as_text(dates, values, header):
    return f"date,{header}\n" + "".join(
        f"{d},{v:.0f}\n" for d, v in zip(dates, values, strict=True)
    )


def intervals(longest, days):
    """Draw a number of days, or the days on which a running total is given."""
    gaps = st.lists(st.integers(1, longest), min_size=days, max_size=days).map(np.cumsum)
    return st.integers(2, longest) | gaps.map(lambda at: np.append(0, at[at < days]))


def agree(value, interval, other):
    """Tell whether a value lies within its own uncertainty of another."""
    reach = max(value - interval[0], interval[1] - value)
    return abs(value - other) <= reach


@given(intervals(14, 120) | st.just("month"), st.floats(-0.06, 0.06), st.integers(0, 999))
def test_summing_leaves_the_growth_rate(how, rate, seed):
    days = 250 if isinstance(how, str) else 120
    means = 300 * np.exp(rate * 120 * np.linspace(-0.5, 0.5, days))
    new = np.random.default_rng(seed).poisson(means)
    by_day, fit = ew.fit_growth(daily(new, cumulative=False)), ew.fit_growth(summed(new, how))
    assert agree(fit.rate, fit.interval, by_day.rate) or agree(
        by_day.rate, by_day.interval, fit.rate
    )
    assert fit.rate == pytest.approx(rate * 120 / (days - 1), abs=0.003)


@given(intervals(14, 150), st.floats(0.75, 1.3), st.integers(0, 999))
def test_summing_leaves_r(how, r, seed):
    means = 200 * np.exp(KERNEL.growth_rate(r) * np.arange(-75, 75))
    new = np.random.default_rng(seed).poisson(means)
    found = ew.estimate_r(summed(new, how), KERNEL)
    good = found.reliable
    assert good[good.size // 2 :].mean() > 0.9
    assert np.mean((found.low[good] <= r) & (r <= found.high[good])) >= 0.75
    assert np.median(found.r[good]) == pytest.approx(r, rel=0.03)


@given(intervals(21, 330) | st.just("month"), st.floats(0.03, 0.06), st.integers(0, 999))
def test_summing_leaves_the_logistic_size(how, rate, seed):
    new = np.random.default_rng(seed).poisson(wave(330, rate, 230))
    series = summed(new, how)
    by_day = ew.fit_logistic(daily(new).between(end=series.ends[-1]))
    fit = ew.fit_logistic(series)
    left_out = by_day.reported - fit.reported  # the first month is not whole
    assert agree(fit.size, fit.size_interval, by_day.size - left_out)
    assert fit.size + left_out == pytest.approx(10_000, rel=0.05)


def test_a_total_with_uneven_gaps_grows():
    assert ew.fit_growth(small("total-with-uneven-gaps")).rate == pytest.approx(0.050, abs=5e-4)


def test_germany_declines_when_its_total_comes_on_sundays_only():
    germany = ew.load_dataset("germany").between(end="2020-05-31")
    given = (germany.dates < np.datetime64("2020-04-06")) | np.is_busday(germany.dates, "Sun")
    series = ew.read_cases(as_text(germany.dates[given], germany.total[given], "total cases"))
    rates = [ew.fit_growth(s.between("2020-03-30", "2020-05-03")).rate for s in (series, germany)]
    assert rates == pytest.approx([-0.05, -0.05], abs=0.006)


@pytest.mark.parametrize("estimate", [ew.estimate_r, ew.estimate_daily_r])
def test_a_gap_in_a_steady_total_leaves_r_at_one(estimate):
    days = np.delete(np.arange(60), [30, 31, 32, 33])
    series = ew.read_cases(as_text(MONDAY + days, 100 * (days + 1), "cumulative cases"))
    assert estimate(series, KERNEL).r[28:] == pytest.approx(1, abs=0.005)


def test_totals_on_mondays_and_thursdays():
    days = np.flatnonzero(np.isin(np.arange(39) % 7, [0, 3]))
    text = as_text(MONDAY + days, 10_000 * expit(0.2 * (days - 30)), "cumulative cases")
    assert ew.fit_logistic(ew.read_cases(text)).size == pytest.approx(10_000, rel=0.005)


@pytest.mark.parametrize(("how", "unit"), [(14, "fortnight"), ("month", "month")])
def test_a_wave_by_fortnight_or_month(how, unit):
    made = summed(wave(400, 0.04, 180), how)
    for series in made, ew.read_cases(as_text(made.dates, made.new, "new cases")):
        fit = ew.fit_logistic(series)
        assert series.calendar.unit == unit
        assert (fit.size, fit.rate) == pytest.approx((10_000, 0.04), rel=0.005)
        assert abs((fit.peak_date - MONDAY).astype(int) - 180) <= 1
        assert fit.new(series.dates) == pytest.approx(series.new, abs=2)


def test_fortnights_give_a_rate_per_day():
    assert ew.fit_growth(small("biweeks")).rate == pytest.approx(0.0495, abs=5e-5)


def test_r_from_weeks():
    steady = ew.estimate_r(daily([700] * 12, 7), KERNEL)
    assert steady.reliable[5:].all() and steady.r[5:] == pytest.approx(1, abs=0.002)
    run = ew.simulate(KERNEL, 1.6, 1e-9, 210, contacts=[(105, 0.5)])
    found = ew.estimate_r(summed(np.round(1e11 * run.new[1:]), 7), KERNEL)
    assert (
        found.r[[12, 25]] == pytest.approx([1.6, 0.8], rel=0.01) and found.reliable[[12, 25]].all()
    )


def test_a_last_week_that_is_too_low():
    assert says(ew.fit_growth(daily([700] * 5 + [200], 7)), "last weeks look incomplete")


@pytest.mark.parametrize(
    ("how", "cause"), [(7, "by week"), ("month", "by month"), (np.arange(0, 200, 3), "has gaps")]
)
def test_a_method_for_single_days_says_why_it_cannot_run(how, cause):
    series = summed(wave(200, 0.1, 100), how)
    for method in ew.find_exponential_phases, lambda s: ew.estimate_daily_r(s, KERNEL):
        with pytest.raises(ew.DataError, match=f"needs daily counts, .*{cause}"):
            method(series)


def test_the_days_of_each_kind_of_row():
    months = ew.CaseSeries(["2024-01-01", "2024-02-01", "2024-04-01"], [5, 3, 9])
    assert months.days.tolist() == [31, 29, 31, 30] and str(months.ends[1]) == "2024-02-29"
    assert daily([5, 3], 7, dated="start").ends[0] == MONDAY + 6
    total = ew.CaseSeries(MONDAY + np.array([0, 1, 4]), [2, 5, 11], cumulative=True)
    assert total.days.tolist() == [1, 1, 0, 0, 3] and total.new[-1] == 6
    with pytest.raises(ew.DataError, match="not a whole number of weeks"):
        ew.CaseSeries(MONDAY + np.array([0, 7, 15]), [1, 2, 3], step=7)
