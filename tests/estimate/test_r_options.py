"""The prior, the level, superspreading and an uncertain generation time."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from made_up import outbreak, says
from reporting import counted, uneven, with_rhythm
from scipy import optimize, stats

import epiwidgets as ew
from epiwidgets import widgets

KERNELS = [ew.Kernel.gamma(4, 2), ew.Kernel.gamma(6, 3), ew.Kernel.gamma(8, 2)]
KERNEL = KERNELS[1]
NEW = outbreak(np.random.default_rng(0), KERNEL, lambda day: 1.4, 50, 10)


def by_hand(new, kernel, end, mean=5, sd=5):
    """Return Cori's posterior for the week that ends on a day."""
    pressure = np.convolve(new, [0, *kernel.daily_weights()])[end - 6 : end + 1].sum()
    shape = (mean / sd) ** 2 + sum(new[end - 6 : end + 1])
    return stats.gamma(shape, scale=1 / (mean / sd**2 + pressure))


def at(found, row):
    return found.r[row], found.low[row], found.high[row]


@given(st.floats(0.2, 10), st.floats(0.1, 10), st.floats(0.05, 0.999), st.integers(15, 49))
def test_any_prior_and_level_give_coris_posterior(mean, sd, level, end):
    found = ew.estimate_r(counted(NEW), KERNEL, noise="poisson", prior=(mean, sd), level=level)
    expected = by_hand(NEW, KERNEL, end, mean, sd)
    assert at(found, end) == pytest.approx((expected.mean(), *expected.interval(level)), rel=1e-6)


def test_poisson_noise_takes_zeros_and_weekdays_as_they_stand_and_says_so():
    new = np.tile([300.0, 100, 100, 100, 100, 0, 0], 8) * 1.03 ** np.arange(56) // 1
    found = ew.estimate_r(counted(new), KERNEL, noise="poisson")
    for end in range(30, 56):
        expected = by_hand(new, KERNEL, end)
        assert at(found, end) == pytest.approx((expected.mean(), *expected.interval(0.95)))
    assert not found.reliable[30:].any() and says(found, 'zeros="zero"')
    assert ew.estimate_r(counted(new, zeros="zero"), KERNEL, noise="poisson").reliable[30:].all()


@pytest.mark.parametrize("reported", [uneven, with_rhythm])
def test_poisson_noise_warns_where_its_limits_are_too_narrow(reported):
    series = counted(reported(np.random.default_rng(0), 100 * NEW))
    assert says(ew.estimate_r(series, KERNEL, noise="poisson"), 'leave out noise="poisson"')
    assert not says(ew.estimate_r(counted(NEW), KERNEL, noise="poisson"), "scatter")


@pytest.mark.parametrize("end", [35, 49])
def test_several_kernels_give_the_mixture_of_their_posteriors(end):
    each = [by_hand(NEW, kernel, end) for kernel in KERNELS]
    limits = [
        optimize.brentq(lambda r, p=p: np.mean([one.cdf(r) for one in each]) - p, 0, 50)
        for p in (0.05, 0.95)
    ]
    found = ew.estimate_r(counted(NEW), KERNELS, noise="poisson", level=0.9)
    assert at(found, end) == pytest.approx((np.mean([one.mean() for one in each]), *limits))


def test_several_kernels_are_reliable_only_where_each_is():
    series = counted(20 * NEW)
    found, each = ew.estimate_r(series, KERNELS), [ew.estimate_r(series, one) for one in KERNELS]
    assert found.reliable.tolist() == np.all([one.reliable for one in each], axis=0).tolist()
    assert found.low[-1] < each[0].r[-1] < each[2].r[-1] < found.high[-1]
    np.testing.assert_array_equal(ew.estimate_r(series, [KERNEL]).high, each[1].high)


def test_superspreading_adds_the_variance_of_the_earlier_cases_infectiousness():
    weights, k = KERNEL.daily_weights(), 0.3
    shares = [weights[max(52 - day, 0) : 59 - day].sum() for day in range(60)]
    found = ew.estimate_r(counted([1e4] * 60), KERNEL, dispersion=k)
    sd = np.sqrt(7e4 + 1e4 * np.square(shares).sum() / k) / 7e4
    assert (found.high[-1] - found.low[-1]) / 2 == pytest.approx(1.96 * sd, rel=0.002)


@pytest.mark.parametrize(
    ("wrong", "cause"),
    [
        ({"noise": "normal"}, 'noise must be "measured" or "poisson"'),
        ({"dispersion": 0}, "dispersion must be a finite number above 0"),
        ({"prior": 5}, "prior must be a mean and a standard deviation"),
        ({"prior": (5, -1)}, "standard deviation of prior must be"),
        ({"level": 95}, "level must be above 0 and below 1"),
        ({"kernel": []}, "kernel must be a Kernel"),
        ({"kernel": [KERNEL, 7]}, "kernel must be a Kernel"),
    ],
)
def test_wrong_arguments_are_named(wrong, cause):
    with pytest.raises(ValueError, match=cause):
        ew.estimate_r(counted(NEW), **{"kernel": KERNEL} | wrong)


def test_the_widget_gives_the_librarys_limits_wherever_it_starts():
    italy = ew.load_dataset("italy")
    for how in {}, {"noise": "poisson"}, {"dispersion": 0.3}:
        found = ew.estimate_r(italy, KERNEL, **how)
        lab = widgets.reproduction_number(italy, KERNEL, start="2020-12-01", **how)
        assert f"limits of {found.low[-1]:.2f} and {found.high[-1]:.2f}" in lab.scene().sentence


def test_a_window_far_longer_than_the_series_holds_all_of_it():
    found = ew.estimate_r(counted(NEW), KERNEL, 10**9, from_first_case=True, noise="poisson")
    pressure = np.convolve(NEW, [0, *KERNEL.daily_weights()])[:50].sum()
    assert found.r[-1] == pytest.approx((1 + NEW[1:].sum()) / (0.2 + pressure))
