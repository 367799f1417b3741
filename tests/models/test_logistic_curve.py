import math

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from epiwidgets.models.logistic import logistic, logistic_peak, size_from_peak


def test_the_curve_solves_the_logistic_equation():
    days = np.arange(100.0)
    solved = solve_ivp(
        lambda t, x: 0.12 * x * (1 - x / 8600), (0, 99), [137], t_eval=days, rtol=1e-10
    )
    assert logistic(days, 137, 0.12, 8600) == pytest.approx(solved.y[0], rel=1e-7)


@pytest.mark.parametrize(
    "initial, rate, size, peak", [(9118, 0.145, 155000, 19.12), (137, 0.12, 8600, 34.36)]
)
def test_printed_peaks(initial, rate, size, peak):
    day = logistic_peak(initial, rate, size)
    assert round(day, 2) == peak
    assert logistic(day, initial, rate, size) == pytest.approx(size / 2)
    assert size_from_peak(initial, rate, day) == pytest.approx(size - initial)


def test_far_days_and_an_infinite_size():
    assert logistic([-1e6, 1e6], 1, 1, 50).tolist() == [0, 50]
    assert logistic(10, 3, 0.1, math.inf) == pytest.approx(3 * math.e)


@pytest.mark.parametrize(
    "call, name",
    [
        (lambda: logistic("1", 1, 1, 5), "t"),
        (lambda: logistic(1, 0, 1, 5), "initial"),
        (lambda: logistic(1, 1, -1, 5), "rate"),
        (lambda: logistic(1, 5, 1, 5), "size"),
        (lambda: size_from_peak(1, 1, 1e4), "peak_day"),
    ],
)
def test_bad_arguments_are_named(call, name):
    with pytest.raises(ValueError, match=f"^{name} must be"):
        call()
