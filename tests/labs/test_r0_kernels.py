"""Lesson 4's answers and figures, each against a value found another way."""

import math
import re

import course
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from epiwidgets import Kernel, load_dataset
from epiwidgets.data.hagelloch import chains
from epiwidgets.labs import r0_kernels as labs
from epiwidgets.labs.r0_kernels import immunity, russia, timing, town
from epiwidgets.ui import Span

NAME = "04-r0-kernels"
# How many pairs fell ill 7, 8, … 16 days apart.
PAIRS = np.array([4, 19, 32, 50, 35, 25, 11, 5, 2, 1])
VILLAGE, MOSCOW = load_dataset("measles-hagelloch-1861").values, russia.spring("moscow")


def task(index):
    return course.tasks(NAME)[index]


def r_by_hand(series, days):
    weights = [0, *Kernel.covid19(russia.OPENING_MIX).daily_weights()]
    cases, pressure = (
        np.convolve(each, np.ones(days))[: len(series)]
        for each in (series.new, np.convolve(series.new, weights))
    )
    return dict(zip(map(str, series.dates[20:]), cases[20:] / pressure[20:], strict=True))


def first_below_one(series, days, after=""):
    found = r_by_hand(series, days).items()
    return np.datetime64(next(date for date, r in found if r < 1 and date > after))


def test_the_chains_agree_with_the_daily_counts_and_the_serial_intervals():
    assert np.bincount(chains().onset).tolist() == VILLAGE.tolist()
    assert chains().intervals().tolist() == [0] * 7 + PAIRS.tolist()
    assert labs.measles_kernel().mean == pytest.approx(10.39, abs=0.005)
    course.says(NAME, f"all {VILLAGE.sum():.0f} sick", f"for {PAIRS.sum()} of them")


def test_the_second_generation():
    infector = chains().infector.tolist()
    caused = [infector.count(child) for child, by in enumerate(infector) if by == 0]
    assert len(caused) == 6 and task(0).value == sum(caused) / 6
    course.says(NAME, f"Six children infected {sum(caused)}", f"accounts for {max(caused)}")
    course.says(NAME, f"it would be {(sum(caused) - max(caused)) / 5:.1f}")


@settings(max_examples=25, derandomize=True, deadline=None)
@given(st.lists(st.integers(0, 30), min_size=4, max_size=4).filter(any))
def test_the_growth_of_any_bars_renews_itself(tenths):
    people, ages = [each / 10 for each in tenths], 0.5 + (np.arange(1600) + 0.5) / 100
    rate = timing.shaped(people)[1]
    assert np.repeat(people, 400) @ np.exp(-rate * ages) / 400 == pytest.approx(1, abs=1e-4)


@pytest.mark.parametrize(
    ("bars", "passes"),
    [
        ((0, 1, 3, 1), True),
        ((0.8, 0.2, 1, 3), True),
        ((0, 1, 3, 0.9), False),
        ((2, 1, 1, 1), False),
        ((0, 0, 2, 3), False),
        ((0, 0, 0, 0), False),
    ],
)
def test_the_verdict_on_a_kernel_agrees_with_its_sentence(bars, passes):
    lab = labs.shaping()
    lab.set(**dict(zip(lab.values, (*bars, town.TOWN), strict=True)))
    found = re.search(r"infects (\S+) people.*grow by (\d+)%", lab.scene().sentence)
    assert bool(found and float(found[1]) >= 5 and 17 <= int(found[2]) <= 19) == passes
    assert (labs.late_spread_hint(**lab.values) is None) == passes
    assert labs.late_spread_hint(**lab.set(place="moscow").values)


def test_growth_and_r0():
    assert round(math.expm1(labs.growth().rate), 3) == timing.GROWTH
    assert [
        labs.r0(kernel, math.expm1(0.1327)) for kernel, _ in labs.shapes(7).values()
    ] == pytest.approx([1.929, 2.201, 2.305, 2.532], abs=5e-4)
    drawn = math.expm1(labs.growth(place=town.TOWN).rate)
    assert drawn == pytest.approx(town.TOWN_GROWTH, abs=0.003)
    fewest = labs.r0(Kernel.window(0.5, 4.5), drawn)
    course.says(NAME, f"{drawn:.0%} a day also fits {fewest:.1f} people")
    course.says(NAME, f"gives {labs.r0(Kernel.covid19()):.2f}")


@pytest.mark.parametrize("mean", [3, 7, 12])
@pytest.mark.parametrize("growth", [0.04, 0.3])
def test_sir_needs_more_for_equal_periods_and_less_for_equal_generations(mean, growth):
    panels = labs.side_by_side().set(mean=mean, growth=growth).scene().panels
    (sir, same_period), (_, same_generation) = (
        [float(line.label.split()[-1]) for line in panel.marks] for panel in panels
    )
    pace = math.log1p(growth) * mean
    assert sir == round(1 + pace, 2) and same_period == round(pace / -math.expm1(-pace), 2)
    assert same_period < sir <= same_generation


def test_the_division():
    worst = int(VILLAGE.argmax())
    then, later = (VILLAGE[day - np.arange(7, 17)] @ PAIRS / 184 for day in (worst, worst + 14))
    r = VILLAGE[worst] / then
    assert task(2).value == pytest.approx(r * later)
    assert labs.division().set(today=worst).scene().sentence.endswith(f"which is {r:.1f}.")
    course.says(
        NAME,
        f"{r:.1f} times the {later:.1f} expected makes about {r * later:.0f}",
        f"Only {VILLAGE[worst + 14]:.0f} fell ill",
    )


def test_the_four_mixes_are_the_printed_ones():
    second_day = [Kernel.covid19(weight).daily_weights()[1] for weight in russia.MIXES]
    assert second_day == pytest.approx([0.14493, 0.15652, 0.12422, 0.14229], abs=5e-6)
    course.says(NAME, "{:.0%}, {:.0%}, {:.0%} and {:.0%}".format(*russia.MIXES))


def test_the_opening_mix_is_the_average_of_the_four():
    low, mean, high = min(russia.MIXES), np.mean(russia.MIXES), max(russia.MIXES)
    assert round(mean, 2) == russia.OPENING_MIX
    course.says(NAME, f"{high:.0%}, {low:.0%} and", f"starts at {mean:.0%}")


@pytest.mark.parametrize("place", [*russia.PLACE.options, town.TOWN])
@pytest.mark.parametrize("method", russia.METHOD.options)
@pytest.mark.parametrize("weight", [0, 0.82, 1])
def test_r_stays_on_its_chart_and_just_the_unreliable_days_are_shaded(place, method, weight):
    chart = labs.through_the_spring().set(place=place, method=method, weight=weight).scene()
    axis, marks = chart.panels[1].y, chart.panels[1].marks
    found = russia.estimate(Kernel.covid19(weight), method, place)
    shown = found.dates >= np.datetime64(russia.START)
    assert axis.low < found.r[shown].min() and found.r[shown].max() < axis.high
    shaded = sum((found.dates[shown] < mark.end).sum() for mark in marks if isinstance(mark, Span))
    assert shaded == (~found.reliable[shown]).sum()


def test_the_missed_week_makes_a_dip_and_a_rebound_and_leaves_the_trend():
    r = r_by_hand(town.town(), 7)
    assert r["2020-06-10"] < 0.6 < r["2020-06-03"] < 1 < r["2020-06-17"]
    before, after = town.town().between("2020-05-22", "2020-06-03"), town.town().new[-1]
    assert after == pytest.approx(before.new[-1] * 0.97**27, rel=0.1)
    assert "uncounted" in task(3).right_answer()


def test_the_false_dawn():
    series = town.town()
    one, seven = (first_below_one(series, days) for days in (1, 7))
    assert str(one) == "2020-04-25" and task(4).value == (seven - one).astype(int)
    assert round(series.new.max() / series.new[series.dates == one - 1][0]) == 2
    assert (seven - first_below_one(series, 1, after=str(one))).astype(int) == 3
    assert str(first_below_one(MOSCOW, 1)) == "2020-04-23"
    course.says(NAME, "on 25 April", "three days later", "on 23 April")


def test_both_stops_beside_the_threshold_name_disease_x():
    assert immunity.mystery_growth(0.85) > 0 > immunity.mystery_growth(0.86)
    for immune in 0.85, 0.86:
        assert task(5).check(f"{1 / (1 - immune):.1f}").outcome == "right"


def test_the_first_edition_keeps_its_answers():
    assert labs.growth(place="russia-without-moscow").rate == pytest.approx(0.16984, abs=5e-6)
    assert labs.r_on("2020-05-25", labs.daily_r()) == pytest.approx(0.683, abs=1e-3)
    by_hand = 184 / (PAIRS @ 1.25 ** -np.arange(7.0, 17))
    assert labs.r0(labs.measles_kernel(), 0.25) == pytest.approx(by_hand, abs=0.03)

    def first_week_below_pressure(mean):
        cases, weights = MOSCOW.new, Kernel.gamma(mean, mean / 2).daily_weights()
        excess = cases - np.convolve(cases, [0, *weights])[: cases.size]
        return next(day for day in range(40, 120) if excess[day - 6 : day + 1].sum() < 0)

    shift = first_week_below_pressure(10) - first_week_below_pressure(3)
    assert labs.crossing_shift(3, 10) == shift < 7
