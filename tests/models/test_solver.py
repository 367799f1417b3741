import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from epiwidgets import Kernel, final_size, simulate
from epiwidgets.models.solver import renewal

periods = st.floats(1, 30)
kernels = st.one_of(
    st.builds(Kernel.exponential, periods),
    st.builds(lambda start, span: Kernel.window(start, start + span), st.floats(0, 10), periods),
    st.builds(Kernel.seir, periods, periods),
    st.builds(lambda mean, cv: Kernel.gamma(mean, cv * mean), periods, st.floats(0.1, 1.5)),
    st.builds(Kernel.daily, st.lists(st.integers(0, 9), min_size=1, max_size=8).filter(any)),
)
r0s, initials = st.floats(0.2, 20), st.floats(1e-7, 0.1)
contacts = st.lists(st.tuples(st.floats(0, 200), st.floats(0, 2)), max_size=3).map(sorted)


def shown(text):
    """Match a number to the digits shown."""
    return approx(float(text), abs=0.5 * 10.0 ** -len(text.partition(".")[2]))


@pytest.mark.parametrize(
    ("kernel", "figures"),
    [
        (Kernel.window(0, 13), "0.0027000 0.130648 0.409659 219.0 219.0 0.004474 225.5 0.05780"),
        (
            Kernel.exponential(13),
            "0.00040189 0.0042972 0.039404 402.3 398.2 0.002269 410.9 0.02896",
        ),
    ],
    ids=["fixed period", "SIR"],
)
def test_sir_against_a_fixed_period(kernel, figures):
    run = simulate(kernel, 1.3, days=2000)
    assert run.infected[-1] == shown("0.42299304")
    assert [
        *run.infected[[100, 200, 300]],
        run.day_when(run.infected[-1] / 2),
        run.peak_day,
        run.peak_new,
        run.infectious_peak_day,
        run.infectious_peak,
    ] == [shown(figure) for figure in figures.split()]


@pytest.mark.parametrize(
    ("end", "percent"),
    [(5, "2.46"), (7, "3.83"), (9, "7.95"), (10, "13.82"), (15, "63.40"), (20, "83.95")],
)
def test_the_contagious_window(end, percent):
    run = simulate(Kernel.window(2, end), 0.12 * (end - 2), 137 / 8600, days=1000)
    assert 100 * run.infected[-1] == shown(percent)


@pytest.mark.parametrize(
    ("changes", "shares"),
    [
        ([], [0.81152, 0.89265, 0.89265]),
        ([(40, 0.3)], [0.17164, 0.18899, 0.18906]),
        ([(40, 0.3), (100, 1.0)], [0.17164, 0.20379, 0.84148]),
    ],
)
def test_measures(changes, shares):
    run = simulate(Kernel.window(0, 10), 2.5, days=600, contacts=changes)
    assert run.infected[[60, 120, 600]] == approx(shares, abs=5e-6)


@given(kernels, st.floats(0.2, 0.8) | st.floats(1.2, 20), initials)
def test_the_final_size_does_not_depend_on_the_kernel(kernel, r0, initial):
    run = simulate(kernel, r0, initial, days=20_000)
    assert run.infected[-1] == approx(final_size(r0, initial), abs=1e-6)


@given(kernels, r0s, st.floats(0, 3), initials)
def test_a_higher_r0_never_infects_fewer(kernel, r0, more, initial):
    lower, higher = (simulate(kernel, r, initial, 200).infected for r in (r0, r0 + more))
    assert (higher >= lower - 1e-6).all()


@given(kernels, r0s, initials, contacts)
def test_shares_stay_within_0_and_1_and_never_fall(kernel, r0, initial, changes):
    run = simulate(kernel, r0, initial, 200, changes)
    assert run.days.tolist() == list(range(201))
    assert run.infected[0] == initial and run.infected[-1] <= 1
    assert run.new[0] == 0 and run.new.min() >= 0
    assert initial + run.new.cumsum() == approx(run.infected)
    assert 0 <= run.peak_day <= 200 and run.peak_new >= run.new.max() - 1e-6
    if run.infectious is not None:
        assert run.infectious.min() >= 0 and run.infectious.max() <= run.infectious_peak + 1e-6


@given(kernels, st.floats(0.2, 8), st.floats(0, 2))
def test_a_change_on_day_0_scales_r0(kernel, r0, factor):
    changed = simulate(kernel, r0, days=100, contacts=[(0, factor)])
    assert changed.infected == approx(simulate(kernel, r0 * factor, days=100).infected, abs=1e-6)


def test_a_full_stop_longer_than_the_window_ends_the_epidemic():
    def after_a_stop_until(day):
        return simulate(Kernel.window(0, 10.1), 2.5, contacts=[(40.1, 0), (day, 1)]).new[51:].sum()

    assert after_a_stop_until(50.2) == 0
    assert after_a_stop_until(50.19) > 0.5


def test_a_later_change_on_one_day_wins_and_changes_after_the_end_do_nothing():
    kernel = Kernel.exponential(5)
    plain = simulate(kernel, 2, days=90, contacts=[(30, 0.5)])
    run = simulate(kernel, 2, days=90, contacts=[(30, 0), (30, 0.5), (90, 0), (500, 2)])
    assert run.infected == approx(plain.infected)


@pytest.mark.parametrize(("r0", "initial"), [(0, 0.01), (3, 0), (3, 1)])
def test_nothing_spreads_without_contact_cases_or_susceptibles(r0, initial):
    run = simulate(Kernel.exponential(5), r0, initial, days=30)
    assert (run.infected == initial).all() and (run.peak_day, run.peak_new) == (0, 0)
    assert run.infectious == approx(initial * np.exp(-run.days / 5), abs=1e-6)


def test_peaks_at_the_ends_of_the_run_and_at_a_lockdown():
    kernel = Kernel.exponential(5)
    assert simulate(kernel, 0.5).peak_day == 0
    assert simulate(kernel, 2, days=20).peak_day == approx(20)
    assert simulate(kernel, 2, contacts=[(20.3, 0.1)]).peak_day == approx(20.3)


def test_the_sir_peak_of_the_infectious_has_a_closed_form():
    run = simulate(Kernel.exponential(1), 20, 1e-7)
    assert run.infectious_peak == approx(1 - (1 + math.log(20 * (1 - 1e-7))) / 20, abs=1e-6)


def test_day_when():
    # Until its first cases recover, a fixed period is the logistic curve.
    run = simulate(Kernel.window(0, 2), 20, 1e-3, days=10)
    assert run.day_when(0.5) == approx(math.log(999) / 10, abs=1e-4)
    assert run.day_when(0) == run.day_when(1e-3) == 0
    assert simulate(Kernel.exponential(5), 1.5).day_when(0.9) is None
    with pytest.raises(ValueError, match="share"):
        run.day_when(50)


def test_a_run_is_frozen_and_shows_as_a_table():
    run = simulate(Kernel.gamma(7, 3), 2)
    assert run.infectious is run.infectious_peak is run.infectious_peak_day is None
    assert "peak_day" in run._repr_html_() and "infectious" not in run._repr_html_()
    with pytest.raises(ValueError, match="read-only"):
        run.infected[0] = 1
    with pytest.raises(AttributeError):
        run.peak_day = 1


def test_work_stops_when_the_epidemic_is_over_and_is_bounded_otherwise(monkeypatch):
    monkeypatch.setattr(renewal, "MOST_BLOCKS", 30)
    assert simulate(Kernel.exponential(1), 20, days=36_500).infected[-1] == approx(1)
    with pytest.raises(ValueError, match="fewer days"):
        simulate(Kernel.exponential(1), 1, days=36_500)


@pytest.mark.parametrize(
    ("name", "bad"),
    [
        *(("kernel", bad) for bad in ("sir", None, Kernel)),
        *(("r0", bad) for bad in (-1, 101, math.nan, math.inf, "2", True)),
        *(("initial", bad) for bad in (-0.1, 2, 1e-300, math.nan)),
        *(("days", bad) for bad in (0, 10.5, 1e9, math.inf, True)),
        *(("contacts", bad) for bad in (None, 0.3, (40, 0.3), [(40,)], [(50, 1), (40, 0.3)])),
        *(("contacts", [pair]) for pair in ((-1, 0.3), (40, -1), (math.nan, 1), ("40", 1))),
    ],
)
def test_bad_arguments_are_named(name, bad):
    with pytest.raises(ValueError, match=f"{name} must be"):
        simulate(**{"kernel": Kernel.exponential(5), "r0": 2, name: bad})
