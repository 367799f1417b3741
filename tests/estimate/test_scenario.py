import numpy as np
import pytest
import reference
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import solve_ivp

import epiwidgets as ew
from epiwidgets._released.running_total import back_to_first_case, weekly_growth
from epiwidgets.estimate.scenario import ceiling_from_peak
from epiwidgets.models.ceiling import under_ceiling, under_ceiling_smoothly, without_ceiling

MOSCOW = ew.load_dataset("moscow")


def test_moscows_reference_values():
    weeks = MOSCOW.between("2020-03-17", "2020-04-21")
    assert weeks.total[::7].tolist() == [55, 290, 1613, 5181, 13002, 29433]
    assert weekly_growth(weeks) == pytest.approx([0.268, 0.278, 0.181, 0.140, 0.124], abs=5e-4)
    later = [MOSCOW.between(end=f"2020-{date}").total[-1] for date in ("05-31", "06-30", "10-19")]
    assert later == [180_791, 221_598, 367_629] and 0.0145 * MOSCOW.population == pytest.approx(
        182_700
    )


def test_back_to_chinas_first_case():
    china = ew.load_dataset("china").between("2020-01-22", "2020-02-01")
    growth, days = back_to_first_case(china)
    assert (china.total[0], china.total[-1], round(growth, 4), round(days, 1)) == (
        548,
        11_891,
        0.3603,
        20.5,
    )


@pytest.mark.parametrize("contacts", [1, 1.5, 2, 2.5, 3.5])
def test_the_papers_general_figure(contacts):
    exact = solve_ivp(
        lambda t, y: 0.067 * contacts * y * (1 - y),
        (0, 90),
        [0.1],
        t_eval=range(91),
        rtol=1e-10,
        atol=1e-12,
    ).y[0]
    assert under_ceiling_smoothly(0.1, 1, contacts, 90) == pytest.approx(exact, abs=1e-8)
    daily = under_ceiling(0.1, 1, contacts, 90)
    assert daily[1] == pytest.approx(0.1 * (1 + 0.067 * contacts * 0.9))
    assert daily == pytest.approx(exact, abs=0.01 * contacts)


def test_the_peak_of_a_logistic_curve_gives_its_ceiling():
    new = np.diff(under_ceiling(1, 5000, 1, 300), prepend=0)
    series = ew.CaseSeries(np.datetime64("2020-01-01") + np.arange(301), new, population=100_000)
    assert ceiling_from_peak(series, series.dates[new.argmax()]) == pytest.approx(0.05, rel=0.05)


@given(st.floats(0.5, 14), st.integers(0, 50), st.floats(0.5, 14))
def test_contacts_change_the_way_and_never_the_end(before, day, after):
    run = under_ceiling(10, 1000, before, 1500, [(day, after)])
    assert run[: day + 1] == pytest.approx(under_ceiling(10, 1000, before, 60)[: day + 1])
    assert run[day:][:20] == pytest.approx(under_ceiling(min(run[day], 1000), 1000, after, 19))
    assert run[-1] == pytest.approx(1000)


def test_without_a_ceiling_is_sir_from_the_same_day():
    same = without_ceiling(1e5, 4000, 0.9, 1, 1e7, 7, 10)
    assert same[0] == 1e5 and same[1] - same[0] == pytest.approx(4000, rel=0.01)
    ill = 4000 * 7 / 0.9
    people = 9.9e6 + ill
    sir, _ = reference.compartments([7], [1], 1.8 * people / 9.9e6, ill / people, 100)
    assert without_ceiling(1e5, 4000, 0.9, 2, 1e7, 7, 100) == pytest.approx(
        1e5 - ill + people * sir
    )


def test_refusals():
    with pytest.raises(ValueError, match="ceiling must be"):
        under_ceiling(10, 5, 1, 10)
    with pytest.raises(ew.DataError, match="too few days"):
        weekly_growth(MOSCOW.between(end="2020-03-10"))
    with pytest.raises(ew.DataError, match="does not grow"):
        back_to_first_case(ew.CaseSeries(["2020-01-01", "2020-01-02"], [5, 0]))
