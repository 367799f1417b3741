import numpy as np
import pytest
from made_up import daily
from scipy import stats

import epiwidgets as ew

KERNEL = ew.Kernel.covid19()
both = pytest.mark.parametrize("estimate", [ew.estimate_r, ew.estimate_daily_r])


@pytest.mark.parametrize(
    ("date", "expected"),
    [
        ("2020-04-05", (1.965, 1.781, 2.150)),
        ("2020-04-15", (2.043, 1.938, 2.149)),
        ("2020-04-25", (1.272, 1.220, 1.323)),
        ("2020-05-07", (1.551, 1.511, 1.591)),
        ("2020-05-15", (0.911, 0.884, 0.938)),
        ("2020-05-25", (0.683, 0.656, 0.710)),
    ],
)
def test_moscows_reference_values(date, expected):
    # The table rests on the unrounded mean of the paper's four weights, 0.81645.
    # One limit, 2.14849, then still lies 7e-6 short of rounding to the table's 2.149.
    kernel = ew.Kernel.covid19(np.mean([5 / 6, 0.9, 5 / 7, 9 / 11]))
    found = ew.estimate_daily_r(ew.load_dataset("moscow"), kernel)
    [at] = np.flatnonzero(found.dates == np.datetime64(date))
    assert (found.r[at], found.low[at], found.high[at]) == pytest.approx(expected, abs=5.1e-4)
    assert found.reliable[at]


@pytest.mark.parametrize("window", [1, 7, 14])
def test_coris_posterior_written_out_in_loops(window):
    series, weights = ew.load_dataset("moscow"), KERNEL.daily_weights()
    found, cases = ew.estimate_r(series, KERNEL, window, noise="poisson"), series.new
    for end in 20, 47, 200:
        days = range(end - window + 1, end + 1)
        pressure = sum(w * cases[n - k] for n in days for k, w in enumerate(weights, 1) if k <= n)
        posterior = stats.gamma(1 + cases[days].sum(), scale=1 / (0.2 + pressure))
        assert (found.r[end], found.low[end], found.high[end]) == pytest.approx(
            (posterior.mean(), *posterior.interval(0.95))
        )


@both
@pytest.mark.parametrize("kernel", [KERNEL, ew.Kernel.gamma(7, 3), ew.Kernel.window(2, 10)])
def test_r_is_recovered_from_the_solver(estimate, kernel):
    run = ew.simulate(kernel, 1.6, 1e-7, 160, contacts=[(90, 0.5)])
    found = estimate(daily(np.round(1e11 * run.new[1:])), kernel)
    assert found.reliable[[80, 150]].all()
    assert found.r[[80, 150]] == pytest.approx([1.6, 0.8], rel=0.01)


@both
def test_steady_counts_give_one_once_the_kernel_is_filled(estimate):
    found = estimate(daily([100] * 60), KERNEL)
    assert found.r[found.reliable] == pytest.approx(1, abs=0.011)
    assert not found.reliable[:20].any() and found.reliable[30:].all()


@both
@pytest.mark.parametrize("kernel", [KERNEL, ew.Kernel.gamma(3, 1)])
def test_a_case_after_a_lull_is_no_r_of_fifty(estimate, kernel):
    found = estimate(daily([5, 3, 0, 0, 0, 0, 0, 0, 9]), kernel)
    assert not found.reliable.any() and not found.r[-1] > 10
    assert "left empty" in found.notes[-1]


@both
def test_unreported_and_incomplete_days_are_unreliable(estimate):
    found = estimate(daily([200] * 40 + [np.nan] + [200] * 19 + [90, 12]), KERNEL)
    assert not found.reliable[[40, 60, 61]].any() and found.reliable[[39, 50, 59]].all()
    assert found.r[41] == pytest.approx(1, abs=0.01)


def test_bad_arguments_and_weeks_for_single_days_are_refused():
    with pytest.raises(ew.DataError, match="needs daily counts"):
        ew.estimate_daily_r(daily([70] * 20, 7), KERNEL)
    with pytest.raises(ValueError, match=r"window must be a whole number .* not 0"):
        ew.estimate_r(daily([70] * 20), KERNEL, window=0)
    with pytest.raises(ValueError, match="kernel must be a Kernel"):
        ew.estimate_daily_r(daily([70] * 20), 7)
