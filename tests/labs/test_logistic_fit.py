"""Lesson 3's answers and figures, each against a value found another way."""

import math
import re

import course
import numpy as np
import pytest
from made_up import curve
from scipy.optimize import curve_fit

from epiwidgets import load_dataset
from epiwidgets._released import logistic_fit as earlier
from epiwidgets.estimate.logistic.backtest import PLACES
from epiwidgets.labs import logistic_fit as labs
from epiwidgets.labs.logistic_fit import hand, marking
from epiwidgets.ui import Band, Dots, Line, Rule

NAME = "03-logistic-fit"
GERMANY = load_dataset("germany")


def total(place, date):
    return load_dataset(place).between(end=date).total[-1]


def passed(place, count):
    series = load_dataset(place)
    return str(series.dates[series.total > count][0])


def figures(lab):
    return [int(n.replace(",", "")) for n in re.findall(r"\d+,[\d,]*\d", lab.scene().sentence)]


def test_the_guess_is_set_against_least_squares():
    totals = load_dataset("italy").between("2020-02-23", "2020-03-21").total
    (*_, size), _ = curve_fit(curve, np.arange(totals.size), totals, [200, 0.2, 1e5])
    assert figures(labs.italy()) == [round(size, -3), total("italy", "2020-06-12")]


def test_the_ledger():
    rows = [(so_far, 1 - so_far / 1000) for so_far in (10, 500, 900)]
    course.says(NAME, *(f"| {n} | {room:.0%} | {0.2 * n * room:.0f} |" for n, room in rows))


def test_the_computer_misses_by_less_but_ends_too_low():
    best, key = hand.least_squares("germany"), course.tasks(NAME)[0].setting()
    assert "fewer cases" in labs.honest_fit_hint(**best)
    counted = GERMANY.between("2020-03-15", "2020-06-12").total
    own = np.abs(curve(np.arange(90), 14_000, **key) - counted).mean() / counted[-1]
    assert labs.miss(**best) < own < 0.04
    assert f"miss is {own:.1%}" in labs.drag_the_curve().set(**key).scene().sentence


def test_the_made_up_ceiling_follows_from_the_growth_that_is_shown():
    lab, task = labs.fan().set(wave="made-up"), course.tasks(NAME)[1]
    early, late = (lab.set(today=f"2020-03-{n}").scene().sentence for n in (18, 31))
    assert early.endswith(("or 29%.", "or 30%."))
    assert late.endswith("or 20%.")
    so_far, gain = figures(lab)
    assert so_far / (1 - gain / so_far / 0.3) == pytest.approx(task.value, rel=0.001)
    for start in 29, 30:
        assert task.check(f"{so_far / (1 - 20 / start):.0f}").outcome == "right"
    assert [slip for slip, _ in task.slips] == pytest.approx([2 * so_far, 1.5 * so_far], rel=0.01)


def test_israels_lasting_fall_rules_out_only_the_high_ceilings():
    before, after = (labs.fit_on(f"2020-04-0{n}", "israel") for n in (2, 7))
    assert before.size < after.size < 1.1 * before.size
    assert after.size_interval[1] < before.size_interval[1] / 4
    new = load_dataset("israel").between("2020-03-31", "2020-06-12").new
    assert new[7:].max() < 0.8 * new[:3].min()
    assert re.fullmatch("A lasting fall .* high ceilings", course.tasks(NAME)[2].right_answer())


def test_the_forecast_falls_and_narrows_over_a_weekend():
    before, after = labs.fit_on("2020-03-28"), labs.fit_on("2020-03-31")
    assert after.size < before.size < total("germany", "2020-06-12")
    assert np.ptp(after.size_interval) < np.ptp(before.size_interval) / 2
    new = GERMANY.between("2020-03-26", "2020-04-03").new
    assert new[3:6].max() < min(new[:3].min(), new[6:].min())


def test_ukraines_widths_can_be_worked_out_from_the_lab():
    lab, task = labs.what_you_knew().set(place="ukraine", today="2020-05-03"), course.tasks(NAME)[3]
    (_, a, b), (_, c, d) = figures(lab), figures(lab.set(method="cumulative"))
    assert task.check(f"{(b - a) / (d - c):.0f}").outcome == "right"
    assert task.slips[0][0] == pytest.approx(b / d, abs=0.05)
    assert passed("ukraine", d) == "2020-05-13"


@pytest.mark.parametrize("peak", ["2020-09-24", "2020-09-27", "2020-09-30"])
def test_any_day_on_top_of_israels_hump_gives_its_size(peak):
    lab, task = labs.printed_forecast().set(date=peak), course.tasks(NAME)[4]
    counted, printed, *_ = figures(lab)
    assert counted == round(total("israel", peak), -3)
    assert task.check(str(2 * (counted - printed))).outcome == "right"
    for wrong in counted - printed, 2 * counted, 2 * counted - printed:
        assert task.check(str(wrong)).outcome != "right"


def test_what_came_of_khazans_curves():
    days = (np.datetime64("2020-11-15") - np.datetime64("2020-03-24")).astype(int)
    excess = total("israel", "2020-11-15") - curve(days, 220, 0.05, 135_000)
    assert f"{round(excess, -4):,.0f} more than" in course.tasks(NAME)[4].explanation
    _, _, new, printed_new = figures(labs.printed_forecast().set(date="2020-08-28"))
    assert new > 1.4 * printed_new
    course.says(NAME, f"{total('germany-deaths', '2020-06-12'):,.0f} were counted by 12 June")


def test_six_weeks_is_the_soonest_for_the_planner():
    def will_do(week, method):
        made = [marking.tries(place, method)[week - 3] for place in PLACES]
        needed = sorted(t.actual / t.high if t.actual >= t.low else math.inf for t in made)
        widths = [t.high / max(t.low, min(t.known, t.high)) for t in made]
        return max(needed[12], 1) * np.median(widths) <= 1.5

    soonest = next((w, m) for w in range(3, 10) for m in ("cumulative", "daily") if will_do(w, m))
    key = course.tasks(NAME)[5].setting()
    assert soonest == (key["weeks"], key["method"])
    assert "sooner" in labs.useful_band_hint(7, "daily", 0.35)
    assert "too wide" in labs.useful_band_hint(3, "daily", 0.4)


@pytest.mark.parametrize("method", ["daily", "cumulative"])
def test_the_back_test_misses_often_and_mostly_low(method):
    record = earlier.record(method)
    assert record.held < 0.75 and record.too_low > 3 * record.too_high
    for lab in labs.back_test(), labs.bands().set(method=method):
        assert f"{record.held:.0%} of {record.tries}" in lab.scene().sentence


def test_each_bar_that_is_cut_off_ends_in_an_arrow():
    made = marking.marked(3, "daily", 0)
    cut = sum((one.low < 0.39 * one.actual) + (one.high > 2.2 * one.actual) for one in made)
    [panel] = labs.bands().scene().panels
    heads = [mark for mark in panel.marks if isinstance(mark, Line) and mark.style.width == 2]
    assert sum(np.isnan(mark.x).sum() for mark in heads) == cut > 10


def test_the_final_size_is_labelled_within_its_band():
    marks = labs.what_you_knew().set(today="2020-03-28").scene().panels[0].marks
    [named] = (mark for mark in marks if mark.label == "Final size")
    assert isinstance(named, Rule) and marks[0].y[0] < named.y < marks[0].upper[0]


def test_an_interval_starts_no_lower_than_the_count():
    lab = labs.what_you_knew().set(method="cumulative")
    bands = [mark for mark in lab.scene().panels[0].marks if isinstance(mark, Band)]
    assert figures(lab)[1] == 6010 and [min(band.y) for band in bands] == [6012, 6012]
    assert "185,674 are counted already" in lab.set(today="2020-06-12").scene().sentence


def test_only_a_finished_wave_is_scored():
    lab = labs.forecast("today").set(today="2020-04-10", reveal=True)
    assert "185,674, above the interval" in lab.scene().sentence
    assert lab.set(place="ukraine", today="2020-05-27").scene().sentence.endswith("size yet.")


def test_a_wave_that_has_hardly_begun_shows_its_own_counts():
    scene = labs.what_you_knew().set(place="israel").scene()
    assert "hardly begun" in scene.sentence
    assert scene.panels[0].marks[0].y[-1] == total("israel", "2020-03-16")


def test_another_series_gets_a_curve_of_its_own_size_unless_it_brings_one():
    lab = labs.by_hand(everything=True)
    course.send(lab, "set", "israel", "place")
    assert lab.values["place"] == "israel" and labs.miss(**lab.values) < 0.3
    course.send(lab, "preset", "Paper: Germany, deaths")
    assert lab.values["size"] == 8600


@pytest.mark.parametrize("place", earlier.PRINTED)
def test_the_computer_fits_no_worse_than_the_printed_curve(place):
    initial, rate, size = earlier.PRINTED[place]
    assert labs.miss(**hand.least_squares(place)) <= labs.miss(place, size, rate, initial) < 0.15


def test_the_copied_notebooks_first_task_passes_at_many_stops():
    for size, rate in (175_000, 0.11), (181_000, 0.106), (178_000, 0.116):
        assert labs.miss("germany", size, rate, 14_000) < 0.03


def test_the_ruler_shows_half_of_its_line():
    slope = np.polyfit(range(14), np.log(GERMANY.between("2020-03-15", "2020-03-28").total), 1)[0]
    size = labs.shortcut(14, "2020-03-27")[2]
    assert labs.shortcut(14, "2020-04-02")[2] / size == pytest.approx(math.exp(6 * slope))
    *_, half = (m for m in labs.shortcuts().scene().panels[0].marks if isinstance(m, Dots))
    assert half.y == [size / 2]


def test_the_interval_closes_around_the_peak_and_misses():
    assert "2020-03-26" < labs.first_day_within(100) < "2020-04-02" < labs.first_day_within(1.5)
    assert labs.fit_on(labs.first_day_within(1.5)).size_interval[1] < total("germany", "2020-06-12")
