"""The basics' answers and figures, each against a value found another way."""

import course
import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

from epiwidgets import load_dataset
from epiwidgets.labs import basics as labs
from epiwidgets.labs import start

NAME = "00-the-basics"


def test_the_town_has_one_clear_peak_and_a_quarter_still_to_fall_ill():
    people, task = labs.first_town(), course.tasks(NAME)[0]
    ill = [
        ((people.infected <= day) & (day < people.entered["Recovered"])).sum() for day in range(99)
    ]
    later = [(np.isfinite(people.infected) & (people.infected > day)).sum() for day in range(99)]
    peak = np.argmax(ill)
    assert ill.count(max(ill)) == 1 and task.value == later[peak] and 0.22 < task.value / 300 < 0.25
    for count in max(ill), (people.infected > peak).sum():
        assert "near a count" in task.check(str(count)).reply


def test_the_early_branches_divide_and_the_late_ones_end():
    people = labs.first_town()
    caused = np.bincount(people.infector[people.infector >= 0], minlength=300)
    late = np.isfinite(people.infected) & (people.infected > 30)
    assert caused[people.infected < 15].mean() > 1.5 and np.mean(caused[late] == 0) > 0.5


def test_the_two_peaks_and_the_mystery():
    _, gap, mystery, *_ = course.tasks(NAME)
    assert gap.value == pytest.approx(38.4 - 31.9, abs=0.1)
    for r0 in 1.65, 1.95:  # at the edge of what is right, the miss is plain to see
        peak = 1 - (1 + np.log(r0)) / r0
        assert abs(peak / labs.city(**labs.MYSTERY).infectious_peak - 1) > 0.2
    assert mystery.value == pytest.approx(1.8)


@pytest.mark.slow
def test_ten_times_the_people_narrow_the_gap_about_three_times():
    def gap(size, seed):
        return np.ptp([labs.one_of_many(size, seed, town).max() for town in range(20)])

    assert 2.2 < np.median([gap(1000, seed) / gap(10_000, seed) for seed in (2, 3, 4)]) < 4.5


def test_a_range_of_doses_passes_and_agrees_with_the_sentence():
    def risk(vaccinated):
        free = 1 - vaccinated
        return brentq(lambda z: free - z - (free - 0.01) * np.exp(-3 * z), 0.01, 1) / free

    passing = [n for n in range(91) if labs.scarce_doses_hint(n / 100) is None]
    assert passing == [56, 57, 58, 59, 60] and risk(0.55) > 0.5 > risk(0.56)
    assert (
        f"expect {risk(0.56) * 176:.0f} cases"
        in labs.vaccination().set(vaccinated=0.56).scene().sentence
    )
    course.says(NAME, f"With nobody vaccinated, {risk(0):.0%} catch it")


def test_the_four_boxes_follow_the_equations():
    def flows(_, y):
        infect, ripen, recover = 0.3 * y[0] * y[2], y[1] / 10, 0.1 * y[2]
        return [-infect, infect - ripen, ripen - recover, recover]

    slow, quick = labs.city(latent=10), labs.city(latent=3)
    other = solve_ivp(
        flows, (0, 200), [0.999, 0.001, 0, 0], t_eval=range(201), rtol=1e-9, atol=1e-12
    )
    ours = np.array([slow.susceptible, slow.exposed, slow.infectious, slow.recovered])
    assert ours[:, :201] == pytest.approx(other.y, abs=1e-6)
    assert slow.infectious_peak < 0.7 * quick.infectious_peak
    assert slow.infected[200] == pytest.approx(quick.infected[200], abs=0.005)


def test_only_a_fixed_wait_of_nine_or_ten_days_gives_the_villages_surges():
    passing = [
        (waits, latent, r0)
        for waits in labs.WAITS
        for latent in range(2, 15)
        for r0 in (2, 3.5, 6, 7, 8, 12)
        if labs.village_hint(r0, latent, waits) is None
    ]
    assert {each[:2] for each in passing} == {("fixed", 9), ("fixed", 10)} and len(passing) >= 6
    course.says(NAME, f"{load_dataset(labs.VILLAGE).total[-1]:.0f} children")


def test_the_start_pages_crowd_fades_below_1_and_fills_above():
    def cases(r0):
        return start.living_crowd().set(r0=r0).scene().panels[0].marks[0].people.total

    assert cases(0.5) < 20 and cases(2.5) / 600 == pytest.approx(0.8926, abs=0.05)
