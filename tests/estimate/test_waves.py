import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from epiwidgets.data import CaseSeries, DataError, load_dataset
from epiwidgets.estimate.logistic.several import fit_waves
from epiwidgets.models.logistic import logistic, logistic_peak

FIRST = np.datetime64("2020-01-06")
WAVES = [(20, 0.18, 2e4), (0.5, 0.09, 9e4), (1e-6, 0.12, 5e4)]  # peaks on days 38, 134 and 205


def exact(days, step=1):
    t = np.arange(0, days, step)
    return CaseSeries(FIRST + t, np.diff(sum(logistic(t, *wave) for wave in WAVES), prepend=0))


@pytest.mark.parametrize("step", [1, 7])
def test_exact_waves_are_recovered_in_order(step):
    series = exact(260, step)
    fit = fit_waves(series, 3)
    for wave, true in zip(fit.waves, WAVES, strict=True):
        assert (wave.initial, wave.rate, wave.size) == pytest.approx(true, rel=1e-3)
        assert wave.peak_day == pytest.approx(logistic_peak(*true), abs=0.01)
    assert fit.total(series.dates) == pytest.approx(series.total, rel=1e-3)
    second = np.diff(logistic(np.arange(0, 260, step), *WAVES[1]))
    assert fit.each_new(series.dates[1:])[1] == pytest.approx(second, rel=1e-3)


def test_a_wave_that_still_rises_has_no_size():
    fit = fit_waves(exact(120), 2)
    assert [wave.bounded for wave in fit.waves] == [True, False]
    assert (fit.waves[1].size, fit.waves[1].peak_day) == (math.inf, None)
    assert "size cannot be told yet</td>" in fit._repr_html_()


def test_too_few_waves_get_a_note():
    assert "more waves" in fit_waves(exact(260), 1).notes[-1]
    assert "more waves" not in fit_waves(exact(260), 3).notes[-1]


@pytest.mark.parametrize("kind", ["", "-deaths"])
@pytest.mark.parametrize("place", ["germany", "israel", "united-states", "ukraine"])
def test_four_waves_follow_the_weeks_of_2020(place, kind):
    series = load_dataset(place + kind)
    misses = series.new - fit_waves(series, 4).new(series.dates)
    weekly = np.add.reduceat(misses[::-1], np.arange(0, misses.size, 7))
    assert np.abs(weekly).sum() < 0.12 * series.total[-1]


def test_refusals():
    with pytest.raises(ValueError, match="count must be a whole number from 1 to 4"):
        fit_waves(exact(100), 5)
    with pytest.raises(DataError, match="too few days"):
        fit_waves(exact(10), 3)


@given(
    st.lists(st.integers(-3, 50) | st.floats(0, 1e12), min_size=14, max_size=60), st.integers(1, 4)
)
def test_any_series_gives_finite_curves_or_a_data_error(new, count):
    series = CaseSeries(FIRST + np.arange(len(new)), new)
    try:
        fit = fit_waves(series, count)
    except DataError:
        return
    assert len(fit.waves) == count
    assert np.isfinite([fit.new(series.dates), fit.total(series.dates)]).all()
