import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import special

from epiwidgets.estimate import gamma

limits = pytest.mark.parametrize("share", [0.025, 0.975])


@limits
def test_quantiles_agree_with_scipy_on_both_sides_of_the_change_of_method(share):
    shapes = np.append(np.arange(1.0, 400), np.geomspace(400, 1e12, 200))
    expected = special.gammaincinv(shapes, share)
    assert gamma.quantiles(shapes, share) == pytest.approx(expected, rel=1e-10)


@limits
@given(st.lists(st.floats(1, 1e6), max_size=20))
def test_the_share_below_each_quantile_is_the_one_asked_for(share, shapes):
    shapes = np.array(shapes)
    below = special.gammainc(shapes, gamma.quantiles(shapes, share))
    assert below == pytest.approx(np.full(shapes.size, share), abs=1e-9)


def test_an_unknown_shape_has_no_quantile_and_spoils_no_other():
    found = gamma.quantiles(np.array([np.nan, 1]), 0.975)
    assert found == pytest.approx([np.nan, -np.log(0.025)], nan_ok=True)
