"""The forecast of the coming weeks: its scores on real counts, its honesty, and its refusals."""

import forecast_scores as scores
import numpy as np
import pandas as pd
import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from made_up import MONDAY
from scipy import stats

import epiwidgets as ew
from epiwidgets.data import hub
from epiwidgets.estimate.forecasting.method import FITTED, student
from epiwidgets.estimate.forecasting.scores import LEVELS, interval_score, tally
from epiwidgets.estimate.logistic import backtest

DAY = np.timedelta64(1, "D")
STEADY = [200.0] * 70


def series(counts, step=1, **more):
    days = MONDAY + step * np.arange(len(counts))
    return ew.CaseSeries(days, counts, **{"cumulative": False, "step": step} | more)


def holds(ahead, truth):
    return bool(((ahead.low <= truth) & (truth <= ahead.high)).all())


def width(ahead):
    return ahead.high[0] / ahead.low[0]


@pytest.fixture(scope="module")
def on_the_hub():
    return {place: scores.tried(scores.hub_cuts([place]), 2) for place in scores.PLACES}


@pytest.mark.parametrize("places", [scores.PLACES, scores.HELD_OUT], ids=["all", "held out"])
def test_it_beats_the_ensemble_with_bands_that_hold(on_the_hub, places):
    said, came = map(np.concatenate, zip(*map(on_the_hub.get, places), strict=True))
    both = zip(
        scores.tallies(said, came), scores.tallies(scores.ensemble(places), came), strict=True
    )
    for ours, theirs in both:
        assert ours.tries == theirs.tries > 400 and ours.score <= 0.9 * theirs.score
        assert 0.9 <= ours.held <= 0.98 and 0.4 <= ours.held_half <= 0.6


def test_the_hub_is_bundled_whole():
    assert np.isfinite(scores.ensemble(scores.PLACES)).all(axis=-1).sum() == 1680
    first = hub.ensemble()["austria"]
    assert (str(first.today[0]), first.quantiles[0, 1, 3]) == ("2021-03-06", 19241)


def test_the_band_holds_on_the_first_waves_where_logistic_bands_fail():
    for week in scores.tallies(*scores.tried(scores.first_waves(backtest.PLACES), 2)):
        assert week.tries == 98 and week.held >= 0.88


@pytest.mark.slow
def test_no_other_constants_score_noticeably_better():
    # The lowest score lies in a flat valley, so the constants themselves may lie some way along it.
    score = scores.fitting_score()
    assert score(FITTED) < 1.003 * score(scores.fit())


@pytest.mark.parametrize("usual", [1, 8, 60])
def test_the_band_holds_on_a_few_cases_a_week(usual):
    rng, tried = np.random.default_rng(usual), []
    for whole in hub.cases().values():
        mean = np.maximum(whole.new, 0) / np.median(whole.new) * usual / 7
        tried += ew.forecast(series(rng.poisson(mean)), 4).record
    assert 0.93 <= np.mean([each.held for each in tried]) < 1


@pytest.mark.parametrize("weekday", [0, 3, 6])
def test_daily_totals_that_are_updated_once_a_week_do_as_well_as_weekly_counts(weekday):
    daily, weekly = [], []
    for whole in hub.cases().values():
        total = np.maximum.accumulate(whole.total[:553] * (np.arange(553) % 7 == weekday))
        counts = np.diff(total, prepend=0)
        daily.append(ew.forecast(series(counts), 1).record[0])
        weekly.append(ew.forecast(series(counts[weekday::7], 7), 1).record[0])
    assert np.mean([each.held for each in daily]) > 0.9
    assert sum(each.score for each in daily) < 1.05 * sum(each.score for each in weekly)


def test_the_score_is_the_weighted_sum_of_interval_scores():
    # As Bracher and others (2021) define it, by intervals and not by quantiles.
    said = np.array([10.0, 20, 30, 40, 60, 90, 200])
    for came in 0, 25, 40, 70, 1000:
        q, y = np.log1p(said), np.log1p(came)
        total = abs(y - q[3]) / 2
        for at, alpha in enumerate([0.05, 0.2, 0.5]):
            low, high = q[at], q[-1 - at]
            total += alpha / 2 * (high - low) + max(low - y, 0) + max(y - high, 0)
        assert interval_score(said, came) == pytest.approx(total / 3.5)
    found = tally([said] * 5, [5, 10, 35, 150, np.nan])
    assert (found.tries, found.hits, found.held_half) == (4, 3, 0.25)


@given(st.floats(1e-6, 1 - 1e-6))
def test_the_closed_form_is_students_t(level):
    assert student(level) == pytest.approx(stats.t.ppf(level, 4), rel=1e-6, abs=1e-6)


@pytest.mark.parametrize("rate", [-0.05, 0, 0.03, 0.2])
@pytest.mark.parametrize("step", [1, 7])
def test_steady_growth_is_carried_on_by_the_formula_and_stays_in_the_band(rate, step):
    counts = (1e6 * np.exp(rate * np.arange(-42, 28))).round()
    weeks = counts.reshape(-1, 7).sum(axis=1)
    ahead = ew.forecast(series(counts[:42] if step == 1 else weeks[:6], step), 4)
    trend = 7 * rate / (1 + abs(7 * rate) / FITTED.steep)
    expected = weeks[5] * np.exp(trend * np.cumsum(FITTED.keep ** np.arange(4)))
    assert ahead.median == pytest.approx(expected, rel=1e-4) and holds(ahead, weeks[6:])


def test_the_weeks_begin_after_the_last_day_that_is_covered():
    daily = ew.forecast(series(STEADY))
    assert list(daily.dates) == list(daily.ends) == [MONDAY + 76 * DAY, MONDAY + 83 * DAY]
    weekly = ew.forecast(series([1400] * 10, 7, dated="start"))
    assert list(weekly.ends) == list(daily.ends) and weekly.dates[0] == MONDAY + 70 * DAY
    assert weekly.to_frame().loc[str(weekly.dates[1]), "median"] == daily.median[1] == 1400
    from_pandas = ew.forecast(pd.Series(STEADY, MONDAY + np.arange(70)))
    assert from_pandas.high.tolist() == daily.high.tolist() and not daily.notes
    assert "held 8 of 8 times" in daily._repr_html_() and "held 7 of 7 times" in repr(daily)


odd_counts = st.lists(
    st.sampled_from([np.nan, 0, 0, -40, 3, 5000]) | st.integers(80, 120) | st.integers(30, 300),
    min_size=2,
    max_size=70,
)


def attempt(given, weeks=2):
    try:
        return ew.forecast(given, weeks)
    except ew.DataError:
        return None


@given(odd_counts, st.sampled_from([1, 7]), st.booleans())
@example([80, 0, 0, 0], 7, False)
def test_no_forecast_looks_past_its_last_date(counts, step, as_total):
    """What the record holds for a day is what a series that ends on that day gives."""
    values = np.where(np.isnan(counts), np.nan, np.nancumsum(counts)) if as_total else counts
    whole = series(values, step, cumulative=as_total)
    if (ahead := attempt(whole)) is None:
        return
    for today, said in zip(ahead._weeks.today, ahead._tries[0], strict=True):
        known = series(values[: (today - MONDAY) // DAY // step + 1], step, cumulative=as_total)
        # After a long gap, a forecast starts from the last count, and the record has none.
        if (then := attempt(known)) is not None and then.ends[0] == today + 7 * DAY:
            assert np.transpose([then.quantile(p) for p in LEVELS]) == pytest.approx(said, abs=1)


def test_a_cut_series_gives_the_same_whatever_followed_and_its_record_is_of_real_forecasts():
    germany = hub.cases()["germany"]
    known = germany.between(end="2021-12-25")
    other = ew.CaseSeries(germany.dates, np.append(known.new, germany.new[len(known) :] * 50))
    ahead = ew.forecast(known)
    assert ew.forecast(other.between(end="2021-12-25")).high.tolist() == ahead.high.tolist()
    cuts = [(known.between(end=day), known) for day in known.dates[::-7] if day > known.dates[12]]
    assert scores.tallies(*scores.tried(cuts[::-1], 2)) == list(ahead.record)


@given(odd_counts | st.lists(st.integers(0, 10**12), min_size=2, max_size=30), st.booleans())
def test_any_counts_give_ordered_whole_numbers_or_a_data_error(counts, weekly):
    if ahead := attempt(series(counts, 7 if weekly else 1), 4):
        rows = np.array([ahead.quantile(p) for p in (1e-12, *LEVELS, 1 - 1e-12)])
        assert np.isfinite(rows).all() and (np.diff(rows, axis=0) >= 0).all() and rows.min() >= 0
        assert (rows == rows.round()).all()
        assert np.array_equal(rows[[1, 4, 7]], [ahead.low, ahead.median, ahead.high])


@pytest.mark.parametrize("back", [0, 2, 6, 7, 12])
@pytest.mark.parametrize(
    ("count", "note"),
    [(4000, "backlog"), (-3000, "correction"), (np.nan, "Nothing was"), (0, "next report")],
)
def test_one_flawed_day_gets_a_note_and_hardly_moves_the_forecast(back, count, note):
    counts = np.array(STEADY)
    counts[-1 - back] = count
    if count == 0 and back:
        counts[-back] += 200
    ahead = ew.forecast(series(counts))
    [said] = ahead.notes
    assert note in said and str(MONDAY + (69 - back) * DAY) in said
    assert ahead.median == pytest.approx([1400, 1400], rel=0.02)
    assert width(ahead) >= width(ew.forecast(series(STEADY)))


@pytest.mark.parametrize(
    ("counts", "step", "note"),
    [
        ([*STEADY, 90, 12], 1, "incomplete"),
        ([*STEADY, *[0] * 9], 1, "next report"),
        ([*STEADY, *[np.nan] * 9], 1, "gap"),
        ([*STEADY, *[np.nan] * 20, 200, 200], 1, "gap"),
        ([*STEADY, 3000, 2500], 1, "backlog"),
        ([1400] * 9 + [500], 7, "incomplete"),
        ([1400] * 9 + [7000], 7, "backlog"),
        ([1400] * 9 + [np.nan], 7, "gap"),
        ([1400] * 9 + [0], 7, "next report"),
        ([1400] * 9 + [-70], 7, "correction"),
        (STEADY[:14], 1, "partly a guess"),
        ([90_000, *STEADY[:14]], 1, "partly a guess"),
        ([1400, 1400], 7, "partly a guess"),
    ],
)
def test_a_doubtful_end_gets_a_note_and_a_wider_band_around_the_truth(counts, step, note):
    ahead = ew.forecast(series(counts, step))
    assert note in " ".join(ahead.notes) and ahead.median == pytest.approx([1400] * 2, rel=0.1)
    assert width(ahead) > 1.1 * width(ew.forecast(series(STEADY)))


def test_an_empty_last_week_is_not_taken_for_a_possible_zero():
    assert width(ew.forecast(series([1400] * 9 + [np.nan], 7))) < 30


def test_a_nearly_empty_last_day_does_not_blow_up_the_band():
    assert width(ew.forecast(series([*STEADY, 2]))) < 5


def test_what_was_mended_as_a_flaw_may_be_true_and_is_in_the_band():
    for last in 500, 7000:
        assert holds(ew.forecast(series([1400] * 9 + [last], 7)), last)


def test_weekends_without_reports_are_not_lost_cases_nor_counted_twice():
    week = [600, 200, 200, 200, 200, np.nan, np.nan]
    total = np.where(np.isnan(week * 10), np.nan, np.nancumsum(week * 10))
    for given_as in series(week * 10), series(total, cumulative=True):
        for last in given_as.dates[-7:]:
            ahead = ew.forecast(given_as.between(end=last))
            assert ahead.median.tolist() == [1400, 1400] and ahead.record[0].hits >= 5


def test_an_outbreak_that_is_over_is_forecast_to_stay_so_and_earns_no_record():
    ahead = ew.forecast(series([1, 3, 9, 30, 8, 2, 1] + [0] * 700))
    assert ahead.median.tolist() == [0, 0] and 0 < ahead.high[0] < 15
    assert "few cases" in ahead.notes[0] and ahead.record[0].tries < 3


@pytest.mark.parametrize("scale", [1, 10, 1000])
def test_an_outbreak_that_ends_within_a_week_is_not_forecast_to_grow(scale):
    school = scale * np.array([1, 0, 2, 3, 5, 9, 14, 18, 15, 11, 7, 4, 2, 1])
    ahead = ew.forecast(series(school))
    assert ahead.median[0] < school[7:].sum() / 5 and ahead.low[0] <= 2 * scale
    assert "an outbreak’s end" in " ".join(ahead.notes)


def test_rates_get_a_warning_and_nobody_gets_more_cases_than_people():
    ahead = ew.forecast(series([0.4] * 70))
    assert "rates" in ahead.notes[0] and ahead.median[0] == pytest.approx(2.8)
    assert ew.forecast(series([20, 100, 400], 7, population=900), 4).high.max() == 900


@pytest.mark.parametrize(
    ("given_as", "cause"),
    [
        (series([0] * 30), "no cases"),
        (series([np.nan] * 30), "no cases"),
        (series([5]), "too few days"),
        (series(STEADY[:13]), "too few days"),
        (series([70], 7), "too few weeks"),
        (series(STEADY + [-1] * 14), f"last 14 days.*End the dates on {MONDAY + 69 * DAY}"),
        (series([70] * 9, 14), "by fortnight"),
        (ew.load_dataset("boarding-school-1978"), "counted many times"),
    ],
)
def test_counts_that_bear_no_forecast_are_refused_with_the_cause(given_as, cause):
    with pytest.raises(ew.DataError, match=cause):
        ew.forecast(given_as)


def test_bad_arguments_are_named():
    for weeks in 0, 5, 1.5, "2", True:
        with pytest.raises(ValueError, match="weeks must be a whole number from 1 to 4"):
            ew.forecast(series(STEADY), weeks)
    for p in 0, 1, 25, "0.5", np.nan:
        with pytest.raises(ValueError, match="p must be"):
            ew.forecast(series(STEADY)).quantile(p)
    with pytest.raises(ValueError, match="series must be a CaseSeries"):
        ew.forecast([1, 2, 3])
