"""`simulate` against solvers that share none of its code."""

from itertools import product

import numpy as np
import pytest
import reference
from accuracy_sweep import FORMS, random_case
from pytest import approx
from scipy.special import gammainc

from epiwidgets import Kernel, simulate

PROMISED = 1e-5


def error(kernel, arguments, expected):
    return np.abs(simulate(kernel, *arguments).infected - expected).max()


@pytest.mark.parametrize(
    ("r0", "period", "initial"), list(product([0.2, 1.3, 20], [1, 30], [1e-7, 0.1]))
)
def test_corners_of_the_range(r0, period, initial):
    arguments = (r0, initial, min(730, int((60 if r0 == 1.3 else 8) * period)))
    for kernel, solver, shape in [
        (Kernel.exponential, reference.sir, [period]),
        (Kernel.seir, reference.seir, [period, period]),
        (Kernel.seir, reference.seir, [1, period]),
        (Kernel.window, reference.method_of_steps, [0, period]),
        (Kernel.window, reference.method_of_steps, [0.37 * period, 1.37 * period]),
    ]:
        assert error(kernel(*shape), arguments, solver(*shape, *arguments)) < PROMISED


@pytest.mark.parametrize(("form", "seed"), list(product(FORMS, range(5))))
def test_random_epidemics_with_changes_at_any_time(form, seed):
    assert error(*random_case(form, np.random.default_rng(seed), longest=300)) < PROMISED


@pytest.mark.parametrize(
    ("kernel", "solver", "shape", "changes"),
    [
        (Kernel.exponential, reference.sir, [2], [(5.3, 0), (150.7, 1)]),
        (Kernel.window, reference.method_of_steps, [0, 5], [(5.3, 0.05), (90.7, 1)]),
        (Kernel.window, reference.method_of_steps, [0, 10], [(20, 0), (29.99, 1)]),
    ],
)
def test_a_second_wave_grows_from_almost_nothing(kernel, solver, shape, changes):
    arguments = (3, 1e-5, 300, changes)
    expected = solver(*shape, *arguments)
    assert expected[int(changes[1][0])] < 0.05 and expected[-1] > 0.9
    assert error(kernel(*shape), arguments, expected) < PROMISED


@pytest.mark.parametrize(
    "kernel",
    [Kernel.covid19(), Kernel.daily([0.2, 0.5, 0.3]), Kernel.daily([0, 0, 1]), Kernel.gamma(7, 3)],
    ids=repr,
)
@pytest.mark.parametrize(
    "arguments", [(2.5, 1e-5, 100, []), (8, 0.01, 60, [(3.25, 0.1), (20.5, 1.5)])]
)
def test_other_kernels_against_a_fine_grid(kernel, arguments):
    expected = reference.fine_grid(kernel.cumulative, *arguments, steps_a_day=32)
    assert error(kernel, arguments, expected) < PROMISED


@pytest.mark.parametrize("sd", [0.5, 4.2, 6, 10])
def test_gamma_kernels_against_the_sum_of_generations(sd):
    # While all are susceptible, generation n is R0^n cases, timed by a gamma of n-fold order.
    n, days = np.arange(1, 200)[:, None], np.arange(31)
    expected = 1 + (1.5**n * gammainc(n * (5 / sd) ** 2, days * 5 / sd**2)).sum(axis=0)
    run = simulate(Kernel.gamma(5, sd), 1.5, 1e-20, 30)
    assert run.infected / 1e-20 == approx(expected, rel=PROMISED)


def test_the_infectious_and_both_peaks_against_seir():
    times = np.linspace(0, 150, 150_001)
    infected, (_, infectious) = reference.compartments([5, 2], [0, 1], 3, days=150, times=times)
    new = 3 / 2 * infectious * (1 - infected)
    run = simulate(Kernel.seir(5, 2), 3, days=150)
    assert run.infectious == approx(infectious[::1000], abs=1e-6)
    assert (run.peak_new, run.infectious_peak) == approx((new.max(), infectious.max()), abs=1e-6)
    days = times[[new.argmax(), infectious.argmax()]]
    assert [run.peak_day, run.infectious_peak_day] == approx(days, abs=2e-3)


@pytest.mark.parametrize("r0", [0.5, 2, 20])
def test_the_infectious_are_those_inside_the_window(r0):
    run = simulate(Kernel.window(2, 10), r0, 1e-3, 200, [(25.5, 0.4)])
    expected = run.infected[9:-2] - run.infected[1:-10]
    assert run.infectious[11:] == approx(expected, abs=PROMISED)
