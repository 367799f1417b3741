import numpy as np
import pytest

from epiwidgets.data import DataError, load_dataset
from epiwidgets.estimate.logistic import backtest
from epiwidgets.estimate.logistic.backtest import PLACES, Summary, Try, backtest_place, summarise
from epiwidgets.estimate.logistic.fit import fit_logistic


def test_a_try_sees_nothing_after_its_cut():
    germany, first = load_dataset("germany"), backtest_place("germany", "daily")[0]
    assert (
        germany.between(end="2020-02-29").total[-1]
        < 100
        <= germany.between(end="2020-03-01").total[-1]
    )
    known = germany.between("2020-03-01", "2020-03-21")
    assert (first.cut, first.known) == (known.dates[-1], known.total[-1])
    assert first.forecast == fit_logistic(known).forecast(14).total[-1]
    assert first.actual == germany.between(end="2020-04-04").total[-1]


def test_shares_count_every_try():
    day = np.datetime64("2020-04-01")
    tries = [Try("a", day, 1, 20, 10, 30, actual) for actual in (5, 10, 15, 25, 31, 40, 50)]
    tries.append(Try("a", day, 1, None, None, None, 9, "too few days"))
    assert summarise(tries) == Summary(8, 3 / 8, 3 / 8, 1 / 8, 4 / 8, 1 / 8)


def test_refused_fits_stay_in(monkeypatch):
    def refuse(series, method):
        raise DataError("too few days")

    monkeypatch.setattr(backtest, "fit_logistic", refuse)
    assert summarise(backtest_place("italy", "daily")) == Summary(7, 0, 0, 0, 0, 1)


def test_real_first_waves_outgrow_both_forecasts():
    daily, classic = (
        summarise(one for place in PLACES for one in backtest_place(place, method))
        for method in ("daily", "cumulative")
    )
    assert daily.tries == classic.tries == 98
    assert classic.held < 0.25 < daily.held < 0.6
    assert min(daily.under, classic.under) > 0.8


def test_bad_arguments_are_named():
    with pytest.raises(ValueError, match="name must be one of austria"):
        backtest_place("moscow", "daily")
    with pytest.raises(ValueError, match="method must be"):
        backtest_place("italy", "best")
    with pytest.raises(ValueError, match="tries must be"):
        summarise([])
