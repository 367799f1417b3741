"""What R and the fits say of themselves."""

import datetime

import numpy as np
import pandas
import pytest
from made_up import MONDAY, daily, says, small
from scipy import stats
from scipy.special import expit

import epiwidgets as ew

KERNEL = ew.Kernel.gamma(3, 1.5)
SCHOOL = [1, 0, 2, 3, 5, 9, 14, 18, 15, 11, 7, 4, 2, 1]
both = pytest.mark.parametrize("estimate", [ew.estimate_r, ew.estimate_daily_r])


@both
def test_a_backlog_is_marked_for_as_long_as_it_matters(estimate):
    found = estimate(daily([100] * 40 + [1500] + [100] * 40), KERNEL)
    assert says(found, "backlog") and found.reliable[[39, 65]].all()
    assert found.r[found.reliable] == pytest.approx(1, abs=0.06)


@pytest.mark.parametrize("imported", [15, [15] * 40, daily([15] * 40)])
def test_imported_cases_infect_but_were_not_infected_here(imported):
    found = ew.estimate_r(daily([20] * 40), KERNEL, imported=imported)
    assert found.reliable[-1] and found.r[-1] == pytest.approx((1 + 7 * 5) / (0.2 + 7 * 20))
    assert ew.estimate_daily_r(daily([20] * 40), KERNEL, imported=imported).r[-1] == pytest.approx(
        0.25
    )


def test_imported_cases_by_week_and_wrong_ones():
    found = ew.estimate_r(daily([1400] * 9, 7), KERNEL, imported=[1050] * 9)
    assert found.r[-1] == pytest.approx(0.25, abs=0.001)
    for imported, cause in ([21] * 40, "part of the series"), ([1], "1 entries"):
        with pytest.raises(ew.DataError, match=cause):
            ew.estimate_r(daily([20] * 40), KERNEL, imported=imported)


def test_a_schools_outbreak_gets_r_from_the_start():
    found = ew.estimate_r(daily(SCHOOL), KERNEL, from_first_case=True)
    pressure = np.convolve(SCHOOL, [0, *KERNEL.daily_weights()])
    assert found.reliable[5:].all() and not found.reliable[0]
    for end in 5, 7, 13:
        days = slice(max(end - 6, 1), end + 1)
        posterior = stats.gamma(1 + sum(SCHOOL[days]), scale=1 / (0.2 + pressure[days].sum()))
        assert (found.low[end], found.high[end]) == pytest.approx(posterior.interval(0.95))
    assert found.low[7] > 1 > found.r[13]
    unsaid = ew.estimate_r(daily(SCHOOL), KERNEL)
    assert unsaid.reliable[8:].all() and says(unsaid, "from_first_case=True")
    with pytest.raises(ew.DataError, match="do not begin with the first case: 3 came before"):
        ew.estimate_r(daily(SCHOOL).between(MONDAY + 3), KERNEL, from_first_case=True)


def test_a_few_cases_a_day_give_a_wide_reliable_r():
    found = ew.estimate_r(daily([1] * 40), KERNEL)
    assert found.reliable[-1] and found.low[-1] < 0.5 and found.high[-1] > 2


def test_weights_from_day_zero():
    weights = [0, 0.2, 0.5, 0.3]
    assert ew.Kernel.daily(weights).mean == pytest.approx(3.1)
    assert ew.Kernel.daily(weights, first_day=0).mean == pytest.approx(2.1)
    assert ew.Kernel.daily(weights, first_day=0).daily_weights() == pytest.approx(weights[1:])


def test_the_growth_rate_does_not_jump_with_a_small_count():
    def rate(second):
        cases = np.round(5 * np.exp(0.12 * np.arange(27)))
        cases[1] = second
        return ew.fit_growth(daily(cases, cumulative=False)).rate

    rates = [rate(second) for second in range(13)]
    assert np.abs(np.diff(rates)).max() < 0.002 and rates == pytest.approx([0.12] * 13, abs=0.005)


def test_a_doubling_time_has_an_interval_or_cannot_be_told():
    level = ew.fit_growth(daily([50, 48, 53, 49, 51, 50, 52, 47, 53, 51]))
    assert level.doubling_interval is None and "cannot be told</td>" in level._repr_html_()
    fit = ew.fit_growth(ew.load_dataset("moscow").between("2020-03-24", "2020-04-20"))
    assert fit.doubling_interval == pytest.approx(np.log(2) / np.array(fit.interval[::-1]))


def test_counts_that_rise_and_fall_are_no_line():
    assert says(ew.fit_growth(daily(SCHOOL)), "rise and then fall")


def test_a_finished_wave_is_complete():
    fit = ew.fit_logistic(small("finished-wave"))
    assert not says(fit, "incomplete") and fit.reported <= fit.size_interval[0] <= fit.size


def test_a_late_bump_is_another_wave():
    fit = ew.fit_logistic(small("late-second-bump"))
    assert says(fit, "several waves") and not says(fit, "only falls")


def test_counts_that_still_rise_have_no_peak():
    fit = ew.fit_logistic(small("still-rising", kind="daily"))
    assert fit.peak_date is None and not fit.bounded and says(fit, "no peak yet")


def test_each_winter_is_found_and_fitted_by_itself():
    sizes, ends = [20_000, 3000, 50_000], 7 * np.arange(160)
    total = sum(n * expit(0.06 * (ends - 180 - 365 * year)) for year, n in enumerate(sizes))
    series = daily(np.random.default_rng(0).poisson(np.diff(total) + 1), 7)
    waves = ew.find_waves(series)
    assert [ew.fit_logistic(wave).size for wave in waves] == pytest.approx(sizes, rel=0.04)
    assert np.concatenate([wave.new for wave in waves]).tolist() == series.new.tolist()


@pytest.mark.parametrize("level", [0.5, 5, 500])
def test_chance_and_weekends_make_no_waves(level):
    means = level * np.tile([1.3, 1.2, 1.2, 1.2, 1.1, 0.6, 0.4], 50)
    for seed in range(10):
        assert ew.find_waves(daily(np.random.default_rng(seed).poisson(means))) == ()


def test_hidden_values_are_not_reported():
    masked = np.ma.masked_array([4, 999, 9], [False, True, False])
    for values in masked, [4, pandas.NA, 9], pandas.array([4, None, 9], "Int64"):
        np.testing.assert_array_equal(daily(values).new, [4, np.nan, 9])


def test_a_growth_fit_takes_dates_as_a_logistic_fit_does():
    fit = ew.fit_growth(daily([10, 20, 40, 80]))
    zone = datetime.timezone(datetime.timedelta(hours=9))
    assert fit.new([datetime.datetime(2020, 3, 3, 1, tzinfo=zone)]) == pytest.approx(20)
    with pytest.raises(ValueError, match="must be a date"):
        fit.new([0, 1])


@pytest.mark.parametrize(
    "method",
    [
        ew.fit_growth,
        ew.fit_logistic,
        ew.find_exponential_phases,
        lambda series: ew.fit_logistic(series).forecast(),
        lambda series: ew.estimate_r(series, KERNEL),
        lambda series: ew.estimate_daily_r(series, KERNEL),
        lambda series: ew.find_waves(series)[0],
    ],
)
def test_what_was_assumed_shows_on_every_result(method):
    values = np.round(1000 * 1.1 ** np.arange(21))
    text = "date,cases\n" + "".join(f"{MONDAY + n},{v:.0f}\n" for n, v in enumerate(values))
    result = method(ew.read_cases(text).between(MONDAY + 1))
    assert says(result, "taken as a running total") and "running total" in result._repr_html_()
    assert says(method(daily(np.cumsum([100] * 30))), "look like a running total")


def test_a_handful_of_early_cases_do_not_date_the_fall_below_one():
    found = ew.estimate_r(ew.load_dataset("new-zealand-spring"), ew.Kernel.gamma(5, 2.5))
    assert (found.r[found.reliable & (found.dates < np.datetime64("2020-03-15"))] < 1).any()
    assert str(found.first_below_one()) == "2020-04-04"
