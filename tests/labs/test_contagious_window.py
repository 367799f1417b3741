"""Lesson 2's answers and figures, each against a value found another way."""

import itertools
import re

import course
import numpy as np
import pytest
import reference
from scipy.optimize import brentq

from epiwidgets.labs import contagious_window as labs
from epiwidgets.ui import Crowd

NAME = "02-contagious-window"


def size(r, start):
    return brentq(lambda z: 1 - z - (1 - start) * np.exp(-r * z), 0, 1)


def figures(lab, **values):
    sentence = lab.set(**values).scene().sentence
    return [float(each) for each in re.findall(r"\d+(?:\.\d+)?", sentence.replace(",", ""))]


def drawn(lab):
    marks = lab.scene().panels[0].inked
    return [mark for mark in marks if np.isfinite(mark.y).all()]


def stops(control):
    return control.samples[1]


def test_the_figures_on_the_time_line_count_out_r():
    lab = labs.one_illness()
    for opens, isolation, clears in itertools.product((0, 2.5, 5), (1, 7.5, 18), (6, 15)):
        _, infected, r, r0 = figures(lab, opens=opens, isolation=isolation, clears=clears)
        [crowd] = (mark for mark in lab.scene().panels[0].marks if isinstance(mark, Crowd))
        assert abs(infected - 1.7 * max(min(isolation, clears) - opens, 0)) < 1
        assert crowd.people.counts(18)["caught"] == infected == round(10 * r)
        assert r0 == pytest.approx(0.17 * (clears - opens), abs=0.1)
        assert any("Isolated" in mark.label for mark in drawn(lab))


def test_the_variant_infects_twice_what_the_lab_shows():
    task = course.tasks(NAME)[0]
    lab = labs.one_illness()
    days = [day for day in stops(lab.controls[1]) if figures(lab, opens=1, isolation=day)[1] == 12]
    assert days and all(task.check(f"{day}").outcome == "right" for day in days)


def test_the_best_use_of_three_days():
    def gain(late, early):
        return 1000 * (size(0.17 * (late - 2), 0.001) - size(0.17 * (early - 2), 0.001))

    def seen(late, early):
        return round(10 * (figures(lab, isolation=late)[-1] - figures(lab, isolation=early)[-1]))

    task, lab = course.tasks(NAME)[1], labs.every_day()
    plans = sorted(
        gain(7, 7 - a) + gain(10, 10 - b) + gain(12, 12 - (3 - a - b))
        for a in range(4)
        for b in range(4 - a)
    )
    assert task.value == pytest.approx(plans[-1])
    assert task.check(f"{plans[-2]:.0f}").outcome == "wrong"
    assert task.check(f"{seen(10, 8) + seen(12, 11)}").outcome == "right"
    slips = [gain(7, 6) + gain(10, 9) + gain(12, 11), gain(10, 7)]
    assert [slip for slip, _ in task.slips] == pytest.approx(slips, abs=1)
    course.says(
        NAME, f"spare {seen(10, 8)} people", f"spares {seen(12, 11)}.", f"spare only {seen(7, 6)}."
    )


def test_the_town_gains_most_from_the_drug():
    changes = [{}, {"found": 1}, {"isolation": 7}, {"cut": 0.2}, {"found": 1, "isolation": 8}]
    today, tests, sooner, masks, drug = (figures(labs.town(), **each)[0] for each in changes)
    assert drug == pytest.approx(0.26 * (12 - 4 - 2)) and drug < sooner < masks < tests
    assert figures(labs.town())[1:3] == [3, round(300 * size(0.26 * (8 + 2 * 0.37), 0.01))]
    assert "drug" in course.tasks(NAME)[2].right_answer()
    course.says(
        NAME,
        f"from {today} to {drug}, against {sooner} for earlier isolation, {masks} for masks",
        f"{tests} for tests",
        f"R at {figures(labs.town(), isolation=5)[0]}",
    )


def test_a_plan_passes_as_its_sentence_says_and_only_with_all_three_measures():
    lab = labs.town()
    for plan in itertools.product((5, 5.5, 6), (0.2, 0.4, 0.45), (0.14, 0.16, 0.24, 0.26)):
        values = dict(zip(("isolation", "found", "cut"), plan, strict=True))
        r, *_, coins = figures(lab, **values)
        assert (labs.plan_hint(**values) is None) == (r < 1 and coins <= 64)
    plans = itertools.product(np.arange(5, 10.5, 0.5), np.arange(21) / 20, np.arange(31) / 50)
    passing = [plan for plan in plans if labs.plan_hint(*plan) is None]
    assert len(passing) >= 10
    assert all(isolation < 10 and found > 0 and cut > 0 for isolation, found, cut in passing)


def test_only_the_rate_gives_the_curves_pace():
    lab = labs.audit()
    passing = [
        (control.name, round(stop, 2))
        for control in lab.controls
        for stop in stops(control)
        if labs.audit_hint(**lab.values | {control.name: stop}) is None
    ]
    assert passing == [("rate", 0.24), ("rate", 0.25), ("rate", 0.26)]
    assert "more than one" in labs.audit_hint(**lab.values | {"rate": 0.25, "closes": 10.5})
    for rate in 0.23, 0.24, 0.26, 0.27:
        growth = figures(lab, rate=rate)[2]
        assert (labs.audit_hint(**lab.values) is None) == (11 <= growth <= 13)
    model = lab.set(rate=0.25, initial=0.01).scene().panels[0].marks[-1]
    stepped = reference.method_of_steps(2, 10, 0.25 * 8, 0.01, 60, rtol=1e-7)
    assert model.y.max() == pytest.approx(137 / 0.01 * np.diff(stepped).max(), rel=1e-3)


def test_a_rate_of_growth_is_no_rate_of_infection():
    def r_for(growth):
        return 8 * growth / (np.exp(-2 * growth) - np.exp(-10 * growth))

    fall, r = -brentq(lambda growth: r_for(growth) - 0.96, -0.1, -1e-4), r_for(0.12)
    assert f"fall by {fall:.1%} a day" in labs.audit().scene().sentence
    course.says(NAME, f"an R of {r:.2f}, and that infects {size(r, 1e-6):.0%}")


def test_the_reconstruction_comes_close_to_the_printed_results():
    assert [labs.total(day) for day in (5, 10)] == pytest.approx([0.02, 0.13], abs=0.01)
    assert labs.total(15) == pytest.approx(0.6340, abs=5e-5)
    course.says(
        NAME, f"takes the start, {137 / 8600:.1%}", f"reached {38_249_060 / 83_155_031:.0%}"
    )


def test_two_towns_end_with_the_same_count():
    task, first = course.tasks(NAME)[-1], size(0.17 * 11, 0.001)
    second = size(0.17 * (task.value - 2), 0.001)
    assert 0.6 * second == pytest.approx(0.2 * first, abs=1e-3)
    assert [task.check(day).outcome for day in ("8", "8.5", "9")] == ["wrong", "right", "right"]
    assert size(0.17 * (task.slips[0][0] - 2), 0.001) == pytest.approx(0.6, abs=0.01)
    course.says(NAME, f"count {0.2 * first:.0%}", f"{first:.0%} were", f"{second:.0%} in the other")


def test_the_model_can_end_on_germanys_total():
    stepped = reference.method_of_steps(2, 10, 0.96, 137 / 8600, 291, rtol=1e-7)
    assert 0.15 * stepped[-1] == pytest.approx(labs.counted_in_germany(), abs=1e-3)


def test_isolation_before_the_window_opens_is_a_success():
    for lab in labs.window("isolation"), labs.threshold("isolation"):
        slots = course.send(lab, "slide", 1, "isolation")["slots"]
        assert slots["problem"] == "" and f"{137 / 8600:.2%}" in slots["sentence"]
        assert "R₀" not in str([mark.label for mark in lab.scene().panels[0].marks])
