import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import epiwidgets as ew
from epiwidgets.models.chance import extinction, offspring

KERNELS = [ew.Kernel.window(2, 8), ew.Kernel.exponential(4), ew.Kernel.covid19()]


def outbreaks(kernel=KERNELS[0], r0=2, seed=1, **options):
    return ew.simulate_outbreaks(kernel, r0, rng=np.random.default_rng(seed), **options)


@pytest.mark.parametrize(
    ("k", "q", "kernel"), list(zip([math.inf, 1, 0.1], [0.2032, 0.5, 0.8904], KERNELS, strict=True))
)
def test_runs_die_out_by_the_formula_and_the_rest_reach_the_final_size(k, q, kernel):
    assert extinction(2, k) == pytest.approx(q, abs=5e-5)
    last = outbreaks(kernel, runs=4000, days=300, dispersion=k).total[:, -1]
    large = last[last > 1000] / 10_000
    assert 1 - large.size / 4000 == pytest.approx(q, abs=3.5 * math.sqrt(q * (1 - q) / 4000))
    assert large.mean() == pytest.approx(0.7968121, abs=3.5 * stats.sem(large) + 2e-4)


def test_many_first_cases_follow_the_deterministic_curve():
    kernel = ew.Kernel.gamma(8, 3)
    mean = outbreaks(kernel, population=10**7, initial=10**4, runs=20).total.mean(axis=0) / 1e7
    assert mean == pytest.approx(ew.simulate(kernel, 2, 1e-3, 120).infected, abs=0.012)


def test_a_seed_repeats_its_runs():
    assert (outbreaks().new == outbreaks().new).all() and (
        outbreaks().new != outbreaks(seed=2).new
    ).any()


@given(st.floats(0, 20), st.floats(0.01, 100), st.integers(1, 50))
def test_totals_never_fall_or_pass_the_population(r0, k, population):
    runs = outbreaks(r0=r0, population=population, dispersion=k, runs=5, days=40)
    assert runs.new.min() >= 0 and runs.total.max() <= population


def test_offspring_are_negative_binomial_or_poisson():
    assert offspring(2, 0.1, 9) == pytest.approx(stats.nbinom.pmf(range(10), 0.1, 0.1 / 2.1))
    assert offspring(2, math.inf, 9) == pytest.approx(stats.poisson.pmf(range(10), 2))
    assert extinction([0, 0.5, 1], 0.3) == pytest.approx(1)


def test_chance_needs_a_generator():
    with pytest.raises(ValueError, match="rng must be a generator"):
        ew.simulate_outbreaks(KERNELS[0], 2, rng=1)
