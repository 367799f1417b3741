import numpy as np
import pytest

import epiwidgets as ew
from epiwidgets.estimate.contact_rate import contact_rate
from epiwidgets.estimate.counts import usable_counts
from epiwidgets.models import day_by_day


def test_the_day_by_day_models_own_p_is_recovered():
    new = np.diff(1e6 * day_by_day(0.15, 14, 1e6, 200), prepend=0)
    series = ew.CaseSeries(np.datetime64("2020-01-01") + np.arange(201), new, population=10**6)
    assert contact_rate(series, 13).p[2:] == pytest.approx(0.15)


@pytest.mark.parametrize("place", ["germany", "moscow", "israel", "japan", "spain-spring"])
def test_fed_forward_it_returns_the_counts(place):
    series = ew.load_dataset(place)
    counts = series.new if series.new.min() >= 0 else usable_counts(series, "", 1).values
    assert contact_rate(series).replay() == pytest.approx(counts, rel=1e-9, abs=1e-9)


def test_it_needs_a_population():
    with pytest.raises(ew.DataError, match="population"):
        contact_rate(ew.load_dataset("sars-canada-2003"))
