"""Lesson 1's answers and figures, each against a value found another way."""

import math
import re

import course
import numpy as np
import pytest
import reference
from scipy.optimize import brentq

from epiwidgets import Kernel, load_dataset, simulate
from epiwidgets._released.sir_vs_delay import best_fit
from epiwidgets.estimate import best_lead, rms_error
from epiwidgets.labs import sir_vs_delay as labs
from epiwidgets.labs.sir_vs_delay import boarding_school, cases, daybook, speed
from epiwidgets.models.solver import infected_at

NAME = "01-sir-vs-delay"


def figures(text):
    return [float(found.replace(",", "")) for found in re.findall(r"\d[\d,]*(?:\.\d+)?", text)]


def test_the_first_towns_bear_out_the_guess_and_give_the_reporters_counts():
    fixed, sir = (cases.town(model).counts(np.arange(151)) for model in ("fixed", "sir"))
    assert abs(fixed["Recovered"][-1] - sir["Recovered"][-1]) < 10
    assert 1.5 * fixed["Infectious"].argmax() < sir["Infectious"].argmax()
    task = course.tasks(NAME)[0]
    assert task.value == sir["Susceptible"][22] - fixed["Susceptible"][22]
    assert task.slips[0][0] == fixed["Infectious"][22] - sir["Infectious"][22]


def test_the_first_throw_can_be_had_again():
    lab = labs.towns()
    first = lab.scene().sentence
    course.send(lab, "move", "Throw the dice again")
    assert lab.scene().sentence != first
    course.send(lab, "move", "Back to the first throw")
    assert lab.scene().sentence == first


def test_the_sentence_says_when_an_outbreak_fizzled():
    small = next(seed for seed in range(1, 200) if cases.town("sir", seed).total < 30)
    assert small > 5 and "fizzled" not in labs.towns().scene().sentence
    assert "fizzled" in labs.towns().set(seed=small).scene().sentence


def test_outbreak_a_is_a_fixed_period_that_the_lottery_matches_only_in_its_day():
    dots = labs.generations().set(mystery="A").scene().panels[1].marks[-1]
    total = reference.method_of_steps(0, 15, 1.7, 1e-3, 200)
    ill = total - np.append(np.zeros(15), total[:-15])
    assert dots.y[4:] == pytest.approx(ill[20::5], abs=1e-3)
    task = course.tasks(NAME)[1]
    assert task.value == 15 / 2
    _, [lottery] = reference.compartments([task.slips[1][0]], [1], 1.7, 1e-3, 200)
    assert abs(lottery.argmax() - ill.argmax()) <= 2 and lottery.max() < 0.6 * ill.max()


def test_outbreak_b_is_a_quicker_fixed_period_that_no_lottery_matches():
    scene = labs.generations().set(mystery="AB").scene()
    a, b = scene.panels[1].marks[-2:]
    total = reference.method_of_steps(0, 9, 1.55, 1e-3, 200)
    assert b.y[2:] == pytest.approx((total[9:] - total[:-9])[1::5], abs=1e-3)
    assert a.x[a.y.argmax()] - b.x[b.y.argmax()] > 14
    size_a, size_b = figures(scene.sentence)[-2:]
    assert size_a > size_b == round(100 * total[-1])
    for r0 in 1.5, 1.55, 1.6:  # any other is far from B's total
        lotteries = (speed.ill("sir", r0, days)[::10] for days in np.arange(4, 16.5, 0.5))
        assert all(abs(curve - b.y).max() > 0.05 for curve in lotteries)
    assert course.tasks(NAME)[2].right_answer() == "A fixed period, with a shorter wait than A’s"
    course.says(NAME, "fixed period of 9 days, and an R₀ of 1.55")


def test_the_lottery_keeps_up_with_a_longer_wait_and_lags_less_at_a_higher_r0():
    wait, day, longer, same_day, _ = figures(labs.generations().set(sir=6.5).scene().sentence)
    assert day == same_day and wait < longer
    _, fixed, _, sir, _ = figures(labs.generations().scene().sentence)
    assert sir / fixed == pytest.approx(1.5, abs=0.1)
    kernels = Kernel.window(0, 10), Kernel.exponential(10)
    lags = [np.divide(*(k.growth_rate(r0) for k in kernels)) for r0 in (1.05, 1.3, 2, 3)]
    assert lags == sorted(lags, reverse=True) and lags[0] == pytest.approx(2, abs=0.05)


@pytest.mark.parametrize("name", ["fixed", "sir"])
def test_a_slower_epidemic_looks_slower(name):
    quick, slow = (labs.generations().set(**{name: days}).scene().panels[1] for days in (4, 16))
    assert (quick.x, quick.y) == (slow.x, slow.y)
    early, late = (panel.marks[name == "sir"].y.argmax() for panel in (quick, slow))
    assert late == pytest.approx(4 * early, abs=2)


def test_the_planners_epidemic():
    size = brentq(lambda z: 1 - z - math.exp(-1.6 * z), 0.1, 1)
    task = course.tasks(NAME)[3]
    assert task.value == pytest.approx(size, abs=1e-4)
    assert task.slips[0][0] == pytest.approx(1 - 1 / 1.6)
    assert round(10 * (1 - task.slips[0][0] / size)) == 4
    course.says(NAME, "His R₀ is 1.6, and about four patients in ten")


def test_new_cases_peak_before_r_falls_to_one():
    runs = reference.sir(200, 2, days=4000), reference.method_of_steps(0, 200, 2, days=2000)
    sir, fixed = (run[np.gradient(run).argmax()] for run in runs)
    course.says(NAME, f"$x = {sir:.2f}$ in SIR and ${fixed:.2f}$ with a fixed period")
    assert figures(labs.overshoot().scene().sentence) == [round(100 * sir), 1, 50, 80]


@pytest.mark.parametrize("contacts", [2.2, 2.6, 3])
def test_the_masks_can_be_worked_out_from_the_rows_shown(contacts):
    lab = labs.city_ledger().set(contacts=contacts, masks=True, today=daybook.MASKS_FROM)
    _, (_, before), (_, after) = lab.scene().notes
    ill, met, chance, susceptible, new = figures(before)
    assert ill * met * chance * susceptible / 100**2 == pytest.approx(new, rel=2e-3)
    ill, met, susceptible, new = figures(after)
    masked = 100**2 * new / (ill * met * susceptible)
    assert course.tasks(NAME)[4].value == pytest.approx(1 - masked / chance, abs=2e-3)
    course.says(NAME, f"from {chance:.0f}% to {masked:.1f}%", f"= {1000 * 3 * 0.05 * 0.8:.0f} new")


def test_the_ledger_steps_a_day_at_a_time_and_stops_at_its_end():
    lab = labs.city_ledger().set(today=daybook.LAST_DAY - 1)
    for _ in range(2):
        course.send(lab, "move", "Next day")
        assert lab.scene().notes[-1][0] == f"Day {daybook.LAST_DAY}"


def test_the_close_up_shows_the_first_cases_drop_out():
    panel = labs.city_ledger().scene().panels[1]
    total, ill = (mark.y for mark in panel.marks[:2])
    assert ill[14] < ill[13] and panel.y.high / 2 < total.max() <= panel.y.high


def test_the_schools_figures():
    sir, fixed = (best_fit(model) for model in ("sir", "fixed"))
    school = load_dataset("boarding-school-1978")
    assert 290 < school.values[:7].max() < 300 and 740 < sir.infected < 750
    course.says(
        NAME,
        f"R₀ of {sir.r0:.1f}, and infects nearly 750 of the {school.population}",
        f"{sir.r0:.1f} for SIR and about {fixed.r0:.2f} for the fixed period",
        f"same {len(school)} numbers",
        f"by {boarding_school.NEAR} or fewer",
        f"within {boarding_school.LEEWAY} boys",
    )


def test_immune_boys_give_the_epidemic_of_the_whole_school():
    found = boarding_school.outbreak("fixed", 3.75, 3.1, 0.27)
    whole = simulate(Kernel.window(0, 3.1), 3.75, 1 / 763, 30, immune=206 / 763)
    assert found.in_bed.max() == pytest.approx(763 * whole.infectious_peak, abs=0.5)
    assert found.people.total == round(763 * whole.infected[-1])


@pytest.mark.parametrize(("r0", "period"), [(1.2, 1), (1.2, 5), (2.25, 2.5), (6, 1), (6, 5)])
def test_the_schools_miss_is_the_solvers(r0, period):
    school = load_dataset("boarding-school-1978")
    for model, kernel in ("fixed", Kernel.window(0, period)), ("sir", Kernel.exponential(period)):
        miss = rms_error(school, kernel, r0, best_lead(school, kernel, r0))
        assert labs.school_miss(model, r0, period) == pytest.approx(miss, abs=0.5)


def test_each_failure_at_the_school_gets_its_own_hint():
    assert "infects 651" in labs.headcount_hint(**labs.best_setting("fixed"), immune=0)
    assert "Which model" in labs.headcount_hint(model="sir", r0=6, period=3, immune=0.31)
    assert "The miss is" in labs.headcount_hint(model="fixed", r0=1.65, period=3, immune=0)


@pytest.mark.parametrize("model", ["sir", "fixed"])
def test_a_far_too_contagious_model_does_not_slide_its_hump_out_of_view(model):
    curve = labs.school().set(model=model, r0=6, period=5).scene().panels[0].marks[1]
    assert curve.y.max() > 400


def test_the_earlier_race_reads_the_papers_example():
    sentence = labs.race("r0").scene().sentence
    assert all(part in sentence for part in ("42.3%", "day 219", "day 398"))
    assert labs.peak_gap(13) == pytest.approx(398.2 - 219.0, abs=0.1)
    assert labs.r0_for_size(0.9) == pytest.approx(-math.log(0.1) / 0.9, abs=1e-3)


@pytest.mark.parametrize(("r0", "period"), [(0.9, 1), (1.1, 30), (1.3, 13), (1.4, 1), (20, 2.5)])
def test_the_earlier_race_is_solved_for_its_period_on_one_axis(r0, period):
    panel = labs.race("r0", "period").set(r0=r0, period=period).scene().panels[1]
    assert panel.x.high == 730
    kernels = Kernel.window(0, period), Kernel.exponential(period)
    for line, kernel in zip(panel.marks, kernels, strict=True):
        run = simulate(kernel, r0, labs.INITIAL, 730)
        assert line.y == pytest.approx(infected_at(run, line.x), abs=1e-5)
