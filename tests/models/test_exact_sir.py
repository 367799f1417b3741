import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from epiwidgets import Kernel, simulate
from epiwidgets.models.exact_sir import exact_sir


@given(st.floats(0.2, 20), st.floats(1e-7, 0.1))
@example(1, 1e-5)
@example(1.001, 1e-7)
@example(20, 1e-7)
@example(0.2, 0.1)
def test_it_is_what_the_solver_finds(r0, initial):
    run = simulate(Kernel.exponential(1), r0, initial, 20_000 if r0 < 1.1 else 500)
    infected, peak = exact_sir(r0, initial, np.arange(run.days.size))
    assert np.abs(infected - run.infected).max() < 1e-5
    assert peak == pytest.approx(run.peak_day, rel=1e-3, abs=1e-3)
