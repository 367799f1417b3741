"""What real series hold, through every method."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from made_up import daily

import epiwidgets as ew
from epiwidgets.estimate.counts import usable_counts

KERNEL = ew.Kernel.covid19()
METHODS = [
    ew.fit_growth,
    ew.fit_logistic,
    lambda series: ew.estimate_r(series, KERNEL),
    lambda series: ew.estimate_daily_r(series, KERNEL),
]
every_method = pytest.mark.parametrize("method", METHODS)
ANY_COUNTS = st.lists(
    st.one_of(st.integers(-20, 300), st.just(0), st.just(np.nan), st.floats(0, 1e9)),
    min_size=1,
    max_size=50,
)


def test_a_correction_is_spread_over_earlier_days():
    counts = usable_counts(daily([10, 5, -2, 7]), "it", 1)
    assert counts.values == pytest.approx([10 * 13 / 15, 5 * 13 / 15, 0, 7])
    assert "2020-03-04" in counts.notes[0]


@given(ANY_COUNTS)
def test_repairs_keep_the_total_and_leave_nothing_negative(values):
    if np.nansum(values) > 0:
        repaired = usable_counts(series := daily(values), "it", 0).values
        assert np.nansum(repaired) == pytest.approx(series.total[-1]) and np.nanmin(repaired) >= 0


@every_method
@pytest.mark.parametrize(
    ("values", "cause"), [([0] * 30, "no cases"), ([np.nan] * 9, "no cases"), ([5], "too few days")]
)
def test_what_cannot_be_used_is_refused_with_its_cause(method, values, cause):
    with pytest.raises(ew.DataError, match=cause):
        method(daily(values))


@every_method
def test_people_in_bed_are_not_new_cases(method):
    with pytest.raises(ew.DataError, match="ill on each date"):
        method(ew.load_dataset("boarding-school-1978"))


@every_method
@pytest.mark.parametrize(
    ("values", "note"),
    [
        ([*range(100, 300, 5), 90, 12], "end the dates on 2020-04-10"),
        ([100, 120, 130, 120, 110, 60, 40] * 6, "weekly rhythm"),
        (np.linspace(40.5, 90, 40), "Intervals need counts"),
        ([900, *range(100, 300, 5)], "earlier cases too"),
        ([*range(100, 200, 5), -30, *range(200, 300, 5)], "2020-03-22 is read as a correction"),
        ([*range(100, 200, 5), np.nan, *range(200, 300, 5)], "Nothing was reported for 2020-03-22"),
    ],
)
def test_what_was_done_is_noted(method, values, note):
    assert note in " ".join(method(daily(values)).notes)


def test_small_rates_are_not_taken_for_counts():
    assert "Intervals need counts" in ew.fit_growth(daily([0.4, 1.7, 2.9])).notes[0]


def test_clean_counts_get_no_notes():
    counts = np.random.default_rng(2).poisson(50 * np.exp(0.05 * np.arange(70)))
    assert usable_counts(daily(counts), "it", 1).notes == ()


@given(ANY_COUNTS)
def test_any_counts_give_sound_numbers_or_a_data_error(values):
    for method in METHODS[0], *METHODS[2:]:
        try:
            result = method(daily(values))
        except ew.DataError:
            continue
        if hasattr(result, "rate"):
            assert result.interval[0] <= result.rate <= result.interval[1]
        else:
            low, r, high = (each[result.reliable] for each in (result.low, result.r, result.high))
            assert ((low >= 0) & (low <= r) & (r <= high) & (r <= 20)).all()
