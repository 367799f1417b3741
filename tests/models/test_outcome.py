import math
from decimal import Decimal, localcontext

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from epiwidgets import final_size
from epiwidgets.models import day_by_day, final_sizes, herd_threshold


def by_bisection(r0, initial):
    with localcontext(prec=80):
        low, high = Decimal(0), Decimal(1)
        for _ in range(120):
            z = (low + high) / 2
            too_small = 1 - z > (1 - Decimal(initial)) * (-Decimal(r0) * z).exp()
            low, high = (z, high) if too_small else (low, z)
        return float(low)


def test_reference_final_sizes():
    assert final_size(1.5) == approx(0.5828116, abs=5e-8)
    assert final_size(2) == approx(0.7968121, abs=5e-8)
    assert final_size(1.3, 1e-5) == approx(0.42299304, abs=5e-9)


@pytest.mark.parametrize("initial", [0, 1e-14, 1e-6, 0.05, 1])
@pytest.mark.parametrize("r0", [0, 0.2, 1 - 1e-9, 1, 1 + 1e-9, 1 + 1e-5, 1.01, 2, 20, 5000])
def test_final_size_keeps_its_digits_near_the_threshold(r0, initial):
    assert final_size(r0, initial) == approx(by_bisection(r0, initial), rel=1e-8, abs=1e-30)


@pytest.mark.parametrize(
    ("alpha", "initial", "percentages"),
    [
        (0.12, 137 / 8600, [2.46, 3.83, 7.95, 13.82, 63.40, 83.95]),
        (0.145, 9118 / 155000, [9.82, 16.48, 31.95, 42.54, 78.62, 91.32]),
    ],
)
def test_isolation_on_day_5_to_20(alpha, initial, percentages):
    r0s = alpha * (np.array([5, 7, 9, 10, 15, 20]) - 2)
    assert 100 * final_sizes(r0s, initial) == approx(percentages, abs=5e-3)


def test_below_the_threshold_the_size_comes_from_the_start():
    assert 100 * final_size(0.96, 9118 / 83e6) == approx(0.27, abs=5e-3)


@pytest.mark.parametrize("initial", [1e-6, 0.05])
def test_epidemics_end_above_the_herd_threshold(initial):
    r0s = np.linspace(0, 20, 401)
    assert (final_sizes(r0s, initial) > herd_threshold(r0s)).all()


def test_herd_threshold():
    assert herd_threshold([0, 0.5, 1, 2.5]) == approx([0, 0, 0, 0.6])
    assert f"{herd_threshold(4):.0%}" == "75%"


@given(st.floats(0, 50), st.floats(0, 5), st.floats(0, 1))
def test_a_higher_r0_never_ends_lower(r0, more, initial):
    assert initial <= final_size(r0, initial) <= final_size(r0 + more, initial) + 1e-14


@pytest.mark.parametrize(
    ("p", "day_before", "as_printed", "continuous"),
    [
        (0.15, 0.790562, 0.773970, 0.782621),
        (0.13, 0.692873, 0.679787, 0.686653),
        (0.11, 0.537804, 0.529880, 0.534072),
    ],
)
def test_day_by_day_final_shares(p, day_before, as_printed, continuous):
    assert day_by_day(p, 14, 1e6, 1000)[-1] == approx(day_before, abs=5e-7)
    assert day_by_day(p, 14, 1e6, 1000, as_printed=True)[-1] == approx(as_printed, abs=5e-7)
    assert final_size(13 * p, 1e-6) == approx(continuous, abs=5e-7)


def test_day_by_day_starts_from_one_case_who_infects_for_a_day_less_than_the_duration():
    # 1 case; 1 + 0.5; 1.5 + 0.5 × 1.5; then the first case stops: 2.25 + 0.5 × 1.25.
    assert 1e12 * day_by_day(0.5, 3, 1e12, 3) == approx([1, 1.5, 2.25, 2.875])


@given(st.floats(0, 0.999), st.integers(2, 30), st.floats(1, 1e9), st.booleans())
def test_day_by_day_shares_rise_within_0_and_1(p, duration, population, as_printed):
    shares = day_by_day(p, duration, population, 200, as_printed)
    assert shares.size == 201
    assert shares[0] > 0 and shares[-1] <= 1 and (np.diff(shares) >= 0).all()


@pytest.mark.parametrize(
    ("name", "call"),
    [
        ("r0", lambda: final_size(-1)),
        ("r0", lambda: final_size([1, 2])),
        ("initial", lambda: final_size(2, 1.5)),
        ("r0", lambda: final_sizes(np.array([1, math.nan]))),
        ("r0", lambda: herd_threshold("2")),
        ("p", lambda: day_by_day(1, 14, 1e6, 10, as_printed=True)),
        ("duration", lambda: day_by_day(0.1, 2.5, 1e6, 10)),
        ("population", lambda: day_by_day(0.1, 14, 0, 10)),
        ("days", lambda: day_by_day(0.1, 14, 1e6, math.inf)),
    ],
)
def test_bad_arguments_are_named(name, call):
    with pytest.raises(ValueError, match=f"^{name} must be"):
        call()
