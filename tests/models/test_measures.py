import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

import epiwidgets as ew
from epiwidgets.models.groups import Groups
from epiwidgets.models.solver.schedule import lockdown

KERNEL = ew.Kernel.window(0, 10)


@pytest.mark.parametrize(
    ("contacts", "expected"),
    [
        ([], (0.81152, 0.89265, 0.89265)),
        ([(40, 0.3)], (0.17164, 0.18899, 0.18906)),
        (lockdown(40, 0.7, 60), (0.17164, 0.20379, 0.84148)),
    ],
)
def test_reference_lockdowns(contacts, expected):
    assert ew.simulate(KERNEL, 2.5, 1e-5, 600, contacts).infected[[60, 120, 600]] == pytest.approx(
        expected, abs=5e-6
    )


@given(st.floats(0, 0.95), st.floats(0.2, 20))
def test_the_final_size_with_a_share_immune(immune, r0):
    root = brentq(
        lambda z: 1 - immune - z - (1 - immune - 0.01) * np.exp(-r0 * z), 0, 1, xtol=1e-14
    )
    assert ew.final_size(r0, 0.01, immune) == pytest.approx(root)
    assert ew.simulate(KERNEL, r0, 0.01, 3000, immune=immune).infected[-1] == pytest.approx(
        root, abs=1e-6
    )


@given(
    st.floats(0.5, 20),
    st.floats(1, 30),
    st.floats(0, 0.5),
    st.floats(0.1, 60),
    st.floats(0.001, 0.2),
    st.floats(1, 90),
)
def test_a_campaign_against_solve_ivp(r0, period, immune, start, pace, length):
    def change(t, state, doses):
        s, i, _ = state
        new = r0 / period * i * max(s, 0)
        return [-new - doses, new - i / period, new]

    state, expected = [1 - immune - 1e-4, 1e-4, 1e-4], np.empty(201)
    for first, last, doses in (
        (0, start, 0),
        (start, start + length, pace),
        (start + length, 200, 0),
    ):
        solved = solve_ivp(
            change, (first, last), state, args=(doses,), rtol=1e-10, atol=1e-14, dense_output=True
        )
        days = np.arange(np.ceil(first), last + 1e-9).astype(int)
        expected[days], state = solved.sol(days)[2], solved.y[:, -1]
    run = ew.simulate(
        ew.Kernel.exponential(period),
        r0,
        1e-4,
        200,
        immune=immune,
        vaccination=[(start, pace), (start + length, 0)],
    )
    assert run.infected == pytest.approx(expected, abs=1e-5)
    assert run.vaccinated[-1] == pytest.approx(1 - expected[-1] - max(state[0], 0), abs=1e-5)


def test_bad_vaccination_is_refused():
    with pytest.raises(ValueError, match=r"immune must be .* not 1"):
        ew.simulate(KERNEL, 2, immune=1)
    with pytest.raises(ValueError, match=r"vaccination must be a list of \(day, share\) pairs"):
        ew.simulate(KERNEL, 2, vaccination=0.01)


@pytest.mark.parametrize(
    ("shares", "activities", "expected"),
    [
        ([1], [1], (0.6000, 0.8926)),
        ([0.8, 0.2], [1, 3], (0.4164, 0.7125)),
        ([0.25, 0.5, 0.25], [0.5, 1, 2], (0.4633, 0.7542)),
    ],
)
def test_reference_groups(shares, activities, expected):
    groups = Groups(shares, activities)
    assert (groups.threshold(2.5), groups.final_size(2.5)) == pytest.approx(expected, abs=5e-5)


@given(st.floats(0, 20), st.floats(0.01, 0.99), st.floats(0.1, 10))
def test_differences_never_raise_the_threshold(r0, share, activity):
    groups = Groups([1 - share, share], [1, activity])
    assert groups.threshold(r0) <= min(1 - 1 / max(r0, 1), groups.final_size(r0)) + 1e-9
