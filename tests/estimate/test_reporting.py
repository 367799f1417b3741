"""Counts as they are really reported: every method sees the same flaw, and gets past it."""

import math

import numpy as np
import pandas
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from made_up import MONDAY, curve, daily, says, small
from reporting import KINDS, WEEKDAYS, counted, on_weekdays, working_days

import epiwidgets as ew
from epiwidgets import widgets
from epiwidgets.data.notes import in_a_lab
from epiwidgets.widgets import charts

SLOW, QUICK = ew.Kernel.gamma(6, 3), ew.Kernel.gamma(2, 1)
MONDAYS = [100, 150, 220, 330, 500, 750, 1100, 1700, 2500, 3800]


def on_mondays(counts, between=0.0):
    new = np.full(7 * len(counts), between)
    new[::7] = counts
    return new


def every_result(series, kernel=QUICK):
    return ew.estimate_r(series, kernel), ew.fit_growth(series), ew.forecast(series)


def test_a_last_day_that_is_nearly_empty():
    r, growth, ahead = every_result(small("last-day-nearly-empty"))
    assert not r.reliable[-1] and r.reliable[-2] and r.r[-2] == pytest.approx(1.01, abs=0.005)
    assert growth.doubling_interval is None and ahead.median[0] == pytest.approx(210, rel=0.1)
    for result in r, growth, ahead:
        assert says(result, "incomplete, from 2024-03-18") and says(result, "series.completed(")


def test_a_last_week_that_is_only_a_part():
    r, growth, ahead = every_result(small("part-of-last-week"), SLOW)
    assert not r.reliable[-1] and r.r[r.reliable] == pytest.approx(1.19, abs=0.01)
    assert growth.rate == pytest.approx(0.03, abs=0.001) and ahead.low[0] < 3760 < ahead.high[0]
    assert all(says(result, "incomplete, from 2024-04-28") for result in (r, growth, ahead))


def test_a_switch_to_weekly_reports():
    series = small("switch-to-weekly")
    r, growth, ahead = every_result(series)
    assert r.reliable[-1] and r.r[r.reliable] == pytest.approx(1, abs=0.01)
    assert growth.rate == 0 and ahead.median[0] == 350 and ew.find_waves(series) == ()
    assert all(says(result, 'zeros="zero"') for result in (r, growth, ahead))


def test_a_gap_that_a_running_total_explains():
    series = small("gap-beside-total")
    assert ew.forecast(series).median.tolist() == [10, 10] and len(ew.find_waves(series)) == 1


@pytest.mark.parametrize("code", [-99, -999999, -1])
def test_a_code_for_suppressed_counts(code):
    made = daily([code, code, 5, 8, 13, 21, 34, 55], 7)
    for series in made, small("code-for-suppressed"):
        assert np.isnan(series.new[:2]).all() and series.total[-1] == 136
        assert ew.fit_growth(series).rate == pytest.approx(0.068, abs=0.001)
    assert says(ew.forecast(made), f"{code} is read as a code")


def test_a_correction_of_ninety_nine_among_large_counts_is_no_code():
    assert daily([400, 500, -99, 450]).total[-1] == 1251


def test_blank_weeks_to_come():
    ahead = ew.forecast(small("blank-weeks-to-come"))
    assert ahead.median.tolist() == [74, 84] and str(ahead.dates[0]) == "2024-02-11"
    assert says(ahead, "rows after 2024-02-04 are empty")


@pytest.mark.parametrize("between", [0, np.nan])
@pytest.mark.parametrize("scale", [1, 0.05])
def test_counts_that_come_on_mondays_double_every_twelve_days(between, scale):
    series = counted(on_mondays(np.round(scale * np.array(MONDAYS)), between))
    r, growth, ahead = every_result(series, SLOW)
    assert growth.doubling_time == pytest.approx(12, abs=0.5 if scale == 1 else 1.5)
    assert r.reliable[-1] and r.r[-1] == pytest.approx(SLOW.r0(math.log(2) / 12), abs=0.05)
    assert ahead.median[0] > scale * 3800 and len(ew.find_waves(series)) == 1
    assert "They double every 12 days" in widgets.growth(series).scene().sentence
    with pytest.raises(ew.DataError, match="needs daily counts"):
        ew.estimate_daily_r(series, SLOW)


@pytest.mark.parametrize("reported", [working_days, lambda new: on_weekdays(new, *range(5))])
@pytest.mark.parametrize("rate", [-0.04, 0, 0.06])
def test_mondays_to_fridays_get_r_and_growth(reported, rate):
    new = reported(np.round(5000 * np.exp(rate * np.arange(-28, 28))))
    rows = np.flatnonzero(new > 0)
    for series in counted(new), ew.CaseSeries(MONDAY + rows, new[rows], cumulative=False):
        r = ew.estimate_r(series, SLOW)
        truth = 1 / (weights := SLOW.daily_weights()).dot(
            np.exp(-rate * (1 + np.arange(weights.size)))
        )
        assert r.reliable[28:].all() and r.r[28:] == pytest.approx(truth, rel=0.01)
        assert ew.fit_growth(series).rate == pytest.approx(rate, abs=2e-4)


def test_a_chart_shares_out_a_monday_only_if_it_holds_the_weekend():
    new = np.full(28, 30.0)
    for reported in working_days(new), on_weekdays(new, *range(5)):
        bars = charts.reported(counted(reported))
        assert set(bars.y[1:][bars.y[1:] > 0]) == {30}
        marks = widgets.growth(counted(reported)).scene().panels[0].marks
        [line] = [mark for mark in marks if getattr(mark, "label", "") == "Steady rate"]
        assert line.y == pytest.approx(30, rel=0.04)


def test_a_tally_of_a_list_has_no_cases_on_the_dates_that_it_skips():
    new = np.append(2, np.random.default_rng(4).poisson(np.linspace(0.5, 4, 59)))
    last = np.flatnonzero(new)[-1]
    cases = pandas.DataFrame({"seen": (MONDAY + np.arange(60)).repeat(new.astype(int))})
    for tally in cases.groupby("seen").size(), cases["seen"].value_counts():
        assert len(tally) < last
        found = ew.estimate_r(tally, SLOW)
        np.testing.assert_allclose(found.r, ew.estimate_r(daily(new[: last + 1]), SLOW).r)
        assert says(found, 'absent="unreported"')
    named = ew.estimate_r(tally.rename("cases"), SLOW)
    assert says(named, "Nothing was reported") and says(named, 'absent="zero"')


def test_a_week_without_reports_hides_no_growth():
    new = np.diff(curve(np.arange(49), 100, 0.2, 100_000)).round()
    clean = widgets.growth(counted(new))
    new[25:32] = np.nan
    lab = widgets.growth(counted(new))
    for each in clean, lab:
        fit = ew.fit_growth(counted(new).between(each.values["start"], each.values["end"]))
        assert fit.doubling_time == pytest.approx(3.6, abs=0.15)


def test_zeros_whose_cases_never_came_are_a_gap():
    series = counted([100] * 30 + [0, 0] + [100] * 30)
    r, growth, _ = every_result(series)
    assert growth.rate == 0 and r.r[12:] == pytest.approx(1, abs=0.005)
    assert not r.reliable[30:32].any() and says(r, "nothing was reported")


@pytest.mark.parametrize(
    ("meaning", "new", "days"),
    [
        ("zero", [40, 0, 0, 90, 0], [1, 1, 1, 1, 1]),
        ("unreported", [40, np.nan, np.nan, 90, np.nan], [1, 1, 1, 1, 1]),
        ("next", [40, np.nan, np.nan, 90, np.nan], [1, 0, 0, 3, 1]),
    ],
)
def test_the_arguments_that_the_notes_name_settle_the_matter(meaning, new, days):
    for name, silent in ("zeros", 0), ("absent", np.nan):
        series = counted([40, silent, silent, 90, silent], **{name: meaning})
        np.testing.assert_array_equal(series.new, new)
        assert series.days.tolist() == days
        long = counted(on_mondays(MONDAYS, silent), **{name: meaning})
        assert not says(ew.fit_growth(long), "next report")
    with pytest.raises(ValueError, match="zeros must be one of 'unreported', 'zero', 'next'"):
        counted([1], zeros="real")


@pytest.mark.parametrize("kind", KINDS)
def test_every_method_notes_the_same_flaws_and_a_lab_names_no_python(kind):
    rng = np.random.default_rng(1)
    series = KINDS[kind](rng, rng.poisson(3000 * np.exp(0.04 * np.arange(56))))
    r, growth, ahead = every_result(series)
    for words in "look incomplete", "next report", "read as a code", "onset of illness":
        assert says(r, words) == says(growth, words) == says(ahead, words), words
    assert not [
        note for note in map(in_a_lab, r.notes + ahead.notes) if "=" in note or "([" in note
    ]


def is_by_day(kind):
    return KINDS[kind](np.random.default_rng(0), np.full(56, 100)).step == 1


@pytest.mark.parametrize("kind", [kind for kind in KINDS if is_by_day(kind)])
@settings(max_examples=10)
@given(st.integers(0, 999), st.integers(22, 55))
def test_r_on_a_date_does_not_depend_on_later_dates(kind, seed, days):
    rng = np.random.default_rng(seed)
    whole = KINDS[kind](rng, rng.poisson(3000 * np.exp(0.04 * np.arange(56))))
    # Made anew where it can be, so that it cannot know of the whole.
    then = whole.between(end=whole.dates[min(days, len(whole)) - 1])
    if whole.opening is None:
        then = counted(then.new)
    early, late = ew.estimate_r(then, SLOW), ew.estimate_r(whole, SLOW)
    for name in "r", "low", "high":
        np.testing.assert_allclose(getattr(early, name)[14:], getattr(late, name)[14 : len(then)])


def test_completed_counts_give_the_true_r_with_wider_limits():
    new = np.round(2000 * np.exp(SLOW.growth_rate(1.22) * np.arange(50)))
    shares = [0.9, 0.8, 0.7, 0.6, 0.5]
    truth = ew.estimate_r(counted(new), SLOW)
    new[-5:] = np.round(new[-5:] * shares)
    series = counted(new).completed(shares)
    found = ew.estimate_r(series, SLOW)
    assert series.new[-5:] == pytest.approx(new[-5:] / shares) and says(found, "scaled up")
    assert found.reliable[-1] and found.r[-1] == pytest.approx(1.22, abs=0.005)
    assert found.high[-1] - found.low[-1] > 1.1 * (truth.high[-1] - truth.low[-1])
    assert not says(found, "not whole numbers") and not ew.forecast(series).median[0] % 1
    assert series.completed([]).new.tolist() == new.tolist()
    assert ew.estimate_r(counted([200] * 40 + [12]).completed([]), SLOW).reliable[-1]


@pytest.mark.parametrize("shares", [[0], [1.2], [90, 70], 0.5, "0.5", [np.nan], [0.5] * 4])
def test_wrong_shares_are_refused(shares):
    with pytest.raises(ValueError, match="shares"):
        counted([5, 6, 7]).completed(shares)


@pytest.mark.parametrize("header", ["date_of_onset", "Specimen date", "Erkrankungsdatum"])
def test_counts_by_onset_or_specimen_warn_until_they_are_completed(header):
    new = np.round(2000 * np.exp(SLOW.growth_rate(1.22) * np.arange(50)))
    new[-5:] = np.round(new[-5:] * [0.9, 0.8, 0.7, 0.6, 0.5])
    given_as = pandas.Series(
        new, pandas.Index(MONDAY + np.arange(50), name=header), name="new cases"
    )
    read = ew.read_cases(given_as.to_csv())
    for series in given_as, read:
        r, growth, ahead = every_result(series, SLOW)
        assert (
            r.r[r.reliable] == pytest.approx(1.22, abs=0.01) and ahead.median[0] > new[-14:-7].sum()
        )
        assert all(says(result, "last days are incomplete") for result in (r, growth, ahead))
    assert not says(ew.estimate_r(read.completed([0.9, 0.8, 0.7, 0.6, 0.5]), SLOW), "incomplete")


@given(st.integers(0, 299), st.sampled_from([0.8, 5, 200]), st.sampled_from([1e-3, 1 / 83.2, 1e3]))
def test_growth_does_not_depend_on_the_unit(seed, start, unit):
    new = np.random.default_rng(seed).poisson(start * np.exp(0.1 * np.arange(21)))
    as_counts, as_rates = ew.fit_growth(counted(new)), ew.fit_growth(counted(new * unit))
    assert as_rates.interval == pytest.approx(as_counts.interval, abs=1e-6)
    assert as_rates.new(MONDAY) == pytest.approx(unit * as_counts.new(MONDAY), rel=1e-4)


def test_growth_under_a_rhythm_is_a_regression_with_a_term_for_each_weekday():
    days = np.arange(24)
    new = np.random.default_rng(0).poisson(500 * np.exp(0.05 * days) * np.resize(WEEKDAYS, 24))
    design = np.column_stack([days, days[:, None] % 7 == np.arange(7)])
    (rate, *_), [squares], *_ = np.linalg.lstsq(design, np.log(new))
    error = math.sqrt(squares / 16 * np.linalg.inv(design.T @ design)[0, 0])
    expected = rate - 2.1199 * error, rate + 2.1199 * error  # Student's t with 16 degrees
    assert ew.fit_growth(counted(new)).interval == pytest.approx(expected, abs=1e-5)


def test_a_number_that_is_all_but_zero_is_no_case():
    with pytest.raises(ew.DataError, match="too few dates with cases"):
        ew.fit_growth(counted([0, 1, 1, 5e-324]))


def test_a_lone_report_gives_no_band_of_billions():
    ahead = ew.forecast(counted([0] * 59 + [1000]))
    assert ahead.high.max() < 50_000 and says(ahead, "all came in one report")


def test_limits_that_say_nothing_are_not_reliable():
    counts = np.random.default_rng(0).negative_binomial(0.3, 0.003, (30, 12))
    found = [ew.estimate_r(daily(each + 1, 7), SLOW) for each in counts]
    assert any(says(each, "too far apart") for each in found)
    for each in found:
        assert not (each.reliable & (each.high > 30)).any()


@pytest.mark.parametrize("zeros", [1, 4, 7, 13])
@pytest.mark.parametrize(
    "outbreak",
    [[3, 40, 70, 25, 8, 2], [0, 1, 3, 42, 71, 24], [1, 3, 8, 15, 22, 18, 11], [2, 9, 30]],
)
def test_the_zeros_after_a_brief_outbreak_are_believed(outbreak, zeros):
    fit = ew.fit_growth(counted(outbreak + [0] * zeros))
    assert (
        not says(fit, "incomplete") and not says(fit, "no report") and not says(fit, "leaves out")
    )


def test_a_lower_level_that_holds_is_a_true_fall_and_a_doubtful_one_is_in_the_band():
    rise = [round(20 * 1.16**day) for day in range(22)]
    assert not says(ew.forecast(counted([*rise, 175, 190, 185, 180, 160, 130])), "incomplete")
    ahead = ew.forecast(counted([*rise, 175, 190]))
    assert says(ahead, "incomplete") and ahead.low[0] < 7 * 180 < ahead.high[0]


@pytest.mark.parametrize("population", [3000, 3700, 12_300])
def test_rounded_rates_of_a_small_town_are_read_as_their_few_cases(population):
    for new in np.random.default_rng(0).poisson(1.2, (10, 42)):
        fit = ew.fit_growth(counted(np.round(new * 1e5 / population, 1)))
        assert fit.rate == pytest.approx(ew.fit_growth(counted(new)).rate, abs=2e-4)
        assert not says(fit, "report")


def test_a_point_source_is_no_backlog_and_nor_is_a_steep_rise():
    assert not says(ew.fit_growth(counted([2] * 16 + [95, 30, 6] + [2] * 11)), "backlog")
    wave = [0, 1, 1, 0, 3, 2, 14, 13, 24, 58, 81, 101, 153, 154, 182, 202, 210, 168, 133, 119, 71]
    assert not says(ew.forecast(counted(wave)), "backlog")


def test_a_month_of_zero_among_hundreds_was_not_reported():
    months = np.arange("2023-01", "2023-10", dtype="datetime64[M]").astype("datetime64[D]")
    fit = ew.fit_growth(ew.CaseSeries(months, [300, 310, 290, 0, 298, 312, 295, 303, 300]))
    assert says(fit, "nothing was reported") and abs(fit.rate) < 2e-4


def test_a_note_names_the_weekdays_without_reports():
    new = np.full(28, 100)
    assert says(ew.fit_growth(counted(on_weekdays(new, 0, 1, 2, 3, 6))), "a Friday or a Saturday")
    assert says(ew.fit_growth(counted(on_weekdays(new, 0))), "never on a Monday")
