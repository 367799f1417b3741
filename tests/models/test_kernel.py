import math
import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.integrate import quad

from epiwidgets import Kernel

KERNELS = [
    Kernel.exponential(13),
    Kernel.window(0, 13),
    Kernel.window(2.3, 9.6),
    Kernel.seir(3, 5),
    Kernel.seir(5, 3),
    Kernel.seir(4, 4),
    Kernel.gamma(7, 3.5),
    Kernel.gamma(4, 4.75),
    Kernel.daily([0.2, 0, 0.5, 0.3]),
    Kernel.covid19(),
]
each_kernel = pytest.mark.parametrize("kernel", KERNELS, ids=repr)


def integral(function, end=800):
    cuts = [cut for cut in [0, 2.3, 9.6, 13, *np.arange(0.5, 30), 100] if cut < end]
    return quad(function, 0, end, points=cuts, limit=400)[0]


@each_kernel
def test_density_gives_the_mean_the_cumulative_form_and_r0(kernel):
    assert integral(kernel.density) == approx(1)
    assert integral(lambda a: a * kernel.density(a)) == approx(kernel.mean)
    assert integral(kernel.density, 3.7) == approx(kernel.cumulative(3.7))
    for rate in (-0.03, 0.2):
        transform = integral(lambda a, r=rate: kernel.density(a) * math.exp(-r * a))
        assert kernel.r0(rate) == approx(1 / transform)


@each_kernel
def test_nothing_happens_before_infection(kernel):
    assert kernel.density([-5, -1e-9]).tolist() == [0, 0]
    assert kernel.cumulative([-5, 0, 1e6]).tolist() == [0, 0, 1]


@each_kernel
@given(r0=st.floats(0.01, 1000))
def test_growth_rate_inverts_r0(kernel, r0):
    assert kernel.r0(kernel.growth_rate(r0)) == approx(r0, rel=1e-9)
    assert (kernel.growth_rate(1), kernel.r0(0)) == (0, 1)


def test_early_growth_of_the_fixed_period_and_sir():
    assert Kernel.window(0, 13).growth_rate(1.3) == approx(0.042297, abs=5e-7)
    assert Kernel.exponential(13).growth_rate(1.3) == approx(0.023077, abs=5e-7)


@pytest.mark.parametrize(
    ("kernel", "r0"),
    [
        (Kernel.exponential(7), 1.929),
        (Kernel.window(0, 14), 2.201),
        (Kernel.gamma(7, 3.5), 2.305),
        (Kernel.window(6.999, 7.001), 2.532),
    ],
    ids=repr,
)
def test_one_growth_rate_gives_many_r0(kernel, r0):
    assert kernel.r0(0.1327) == approx(r0, abs=5e-4)


@pytest.mark.parametrize(
    ("weight", "day_two", "mean", "r0"),
    [
        (5 / 6, 0.14493, 7.221, 2.17),
        (0.9, 0.15652, 6.759, 2.08),
        (5 / 7, 0.12422, 8.047, 2.34),
        (9 / 11, 0.14229, 7.326, 2.19),
        ((5 / 6 + 0.9 + 5 / 7 + 9 / 11) / 4, 0.14199, 7.338, 2.19),
        (0.5, 0.08696, 9.533, 2.72),
    ],
)
def test_covid19(weight, day_two, mean, r0):
    kernel = Kernel.covid19(weight)
    assert kernel.daily_weights().size == 28
    assert kernel.daily_weights()[1] == approx(day_two, abs=5e-6)
    assert kernel.mean == approx(mean, abs=5e-4)
    assert kernel.r0(0.1327) == approx(r0, abs=5e-3)


def test_daily_weights_are_scaled_and_come_back():
    weights = np.array([2.0, 5, 3])
    assert Kernel.daily(weights).daily_weights() == approx([0.2, 0.5, 0.3])
    assert weights.tolist() == [2, 5, 3]


def test_the_first_half_day_goes_to_day_one():
    assert Kernel.window(0, 4).daily_weights() == approx([0.375, 0.25, 0.25, 0.125])
    assert Kernel.window(0, 0.25).daily_weights().tolist() == [1]


@each_kernel
def test_daily_weights_follow_the_cumulative_form_to_its_end(kernel):
    weights = kernel.daily_weights()
    assert weights.cumsum() == approx(kernel.cumulative(np.arange(weights.size) + 1.5), abs=2e-9)


def test_who_is_still_infectious():
    ages = np.array([0, 1.9, 2, 9.9, 10.1])
    assert Kernel.window(2, 10).still_infectious(ages).tolist() == [0, 0, 1, 1, 0]
    assert Kernel.exponential(5).still_infectious(ages) == approx(np.exp(-ages / 5))
    assert Kernel.seir(4, 4).still_infectious(ages) == approx(ages / 4 * np.exp(-ages / 4))
    assert integral(Kernel.seir(5, 3).still_infectious) == approx(3)
    assert Kernel.gamma(7, 3).still_infectious(ages) is None
    assert Kernel.covid19().still_infectious(ages) is None


def test_seir_is_continuous_where_its_stages_are_equal():
    ages = np.arange(40)
    assert Kernel.seir(4 + 1e-12, 4).density(ages) == approx(Kernel.seir(4, 4).density(ages))


def test_kernels_are_values():
    assert {Kernel.window(2, 10): "found"}[Kernel.window(2.0, np.float64(10))] == "found"
    assert Kernel.seir(0, 5) == Kernel.exponential(5)
    assert Kernel.seir(3, 5) != Kernel.seir(5, 3)
    assert pickle.loads(pickle.dumps(Kernel.covid19())) == Kernel.covid19()
    assert repr(Kernel.window(2, 10)) == "Kernel.window(start=2, end=10)"
    with pytest.raises(AttributeError):
        Kernel.exponential(5).mean = 3


@pytest.mark.parametrize(
    "bad", [math.nan, math.inf, -1, "5", True, None, 10**400], ids=lambda v: str(v)[:5]
)
@pytest.mark.parametrize(
    ("name", "make"),
    [
        ("mean", Kernel.exponential),
        ("start", lambda bad: Kernel.window(bad, 10)),
        ("end", lambda bad: Kernel.window(0, bad)),
        ("latent", lambda bad: Kernel.seir(bad, 5)),
        ("infectious", lambda bad: Kernel.seir(3, bad)),
        ("mean", lambda bad: Kernel.gamma(bad, 1)),
        ("sd", lambda bad: Kernel.gamma(7, bad)),
        ("weights", lambda bad: Kernel.daily([1, bad])),
        ("symptomatic_weight", Kernel.covid19),
        ("r0", Kernel.exponential(5).growth_rate),
        ("growth_rate", Kernel.exponential(5).r0),
    ],
)
def test_bad_numbers_are_named(name, make, bad):
    with pytest.raises(ValueError, match=rf"^{name} must be .*, not {repr(bad)[:10]}"):
        make(bad)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Kernel.window(5, 5), r"end must be .* after start \(5\), not 5"),
        (lambda: Kernel.daily([]), "at least one number above 0"),
        (lambda: Kernel.daily([0, 0]), "at least one number above 0"),
        (lambda: Kernel.daily([[1, 2]]), "a list"),
        (lambda: Kernel.exponential(5).r0(-0.2), "above -0.2"),
        (lambda: Kernel.window(5, 10).r0(1000), "finite R0"),
        (lambda: Kernel.exponential(5).density(["a"]), "ages"),
        (lambda: Kernel(5), "Kernel.window"),
    ],
)
def test_impossible_requests_say_what_is_allowed(make, message):
    with pytest.raises(ValueError, match=message):
        make()
