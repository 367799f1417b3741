"""Lesson 11's answers and figures, each against a value found another way."""

import math

import course
import numpy as np
import pytest
from pytest import approx
from scipy.integrate import odeint

from epiwidgets import load_dataset
from epiwidgets.labs import here_to_stay as labs
from epiwidgets.labs.here_to_stay import fading, germany, london, measles, swing
from epiwidgets.ui import Line

NAME = "11-here-to-stay"


def by_scipy(start, days, r0, latent, infectious, *, fade=0, born=0, v=0, a=0, visitors=0):
    """Return S, E, I and the infections so far. `r0` and `v` may be functions of the day."""

    def slopes(y, t):
        s, e, i, _ = y
        now, share = (x(t) if callable(x) else x for x in (r0, v))
        beta = now * (1 + born * latent) * (1 / infectious + born)
        new = beta * (1 + a * math.cos(2 * math.pi * t / 365)) * s * (i + visitors)
        return [
            born * (1 - share - s) - new + fade * (1 - s - e - i),
            new - e / latent - born * e,
            e / latent - i / infectious - born * i,
            new,
        ]

    return odeint(slopes, [*start, 0], days, rtol=1e-9, atol=1e-15, mxstep=100_000).T


def counted(name, first, after):
    series = load_dataset(name)
    inside = (series.dates >= np.datetime64(first)) & (series.dates < np.datetime64(after))
    return series.values[inside].sum()


def test_only_immunity_near_the_answer_runs_through_the_first_mysterys_dots():
    dots = labs.fading_immunity().set(mystery=True).scene().panels[1].marks[-1]

    def miss(r0, months):
        s = by_scipy([0.999, 0.001, 0], dots.x, r0, 3, 7, fade=12 / 365 / months)[0]
        return np.abs(s - dots.y / 1e5).max()

    best = {m: min(miss(r0, m) for r0 in (1.6, 1.7, 1.8, 1.9, 2)) for m in range(4, 11)}
    task = course.tasks(NAME)[0]
    assert best[task.value] < 1e-4
    assert all(gap > 0.015 for m, gap in best.items() if abs(m - task.value) > task.tolerance)


def test_the_arrows_between_the_boxes_account_for_their_levels():
    [boxes] = labs.fading_immunity().scene().panels[0].marks
    for name, level in boxes.levels.items():
        net = sum(f * ((to == name) - (out == name)) for (out, to), f in boxes.flows.items())
        assert np.gradient(level, boxes.days)[30:-1] == approx(net[30:-1], abs=3)


def test_the_balance_is_not_drawn_before_the_guess():
    marks = labs.fading_immunity().scene().panels[1].marks
    [line] = (mark for mark in marks if isinstance(mark, Line) and mark.label == "R = 1")
    assert line.x[0] > fading.SEEN and line.y[0] == approx(fading.city().end[0] * 1e5, rel=0.02)


@pytest.mark.parametrize("years", [3, 5, 6.25, 7.5, 12])
def test_only_a_rhythm_of_a_year_resonates(years):
    disease, days = swing.disease(years), np.linspace(0, 3650, 521)
    total = by_scipy(disease.balance(), days, 4.5, 2, 3, fade=1 / 365 / years, a=0.01)[3]
    last = np.diff(total)[-52:]
    passes = labs.swing_hint(0.01, years) is None
    assert passes == (last.max() > 7 * last.min()) == (abs(disease.rhythm() - 365) < 20)
    assert "stronger" in labs.swing_hint(0.02, years) and "up to" in labs.swing_hint(0.002, years)


@pytest.mark.parametrize(
    ("seasons", "births", "alternates"), [(0, 20, False), (0.1, 20, True), (0.1, 35, False)]
)
def test_the_settings_that_the_text_suggests_do_what_it_says(seasons, births, alternates):
    run = measles.measles(births, seasons).run(measles.START, measles.YEARS * 365, 7)
    small, large = sorted(run.between(365 * (measles.YEARS - np.array([2.25, 1.25, 0.25]))))
    assert large > 3 * small if alternates else large < 1.25 * small


def test_londons_figures():
    years = {y: counted(london.SERIES, f"{y - 1}-10", f"{y}-10") for y in range(1952, 1969)}
    odd, even = (sum(years[y] for y in range(first, 1969, 2)) for first in (1953, 1954))
    assert london.contrast(*london.notified()) == approx(odd / even, abs=0.1)
    assert years[1955] > 130_000 and years[1956] < years[1955] / 7 and years[1957] > 100_000
    share = sum(years[y] for y in range(1952, 1968)) / (16 * 14 * 8000)
    assert london.notified_share() == approx(share, rel=0.01) and round(10 * share) == 6
    course.says(NAME, "over 130,000", "six cases for every ten births")


def test_londons_key_gives_yearly_waves_and_then_the_odd_years():
    when, cases = london.modelled(**course.tasks(NAME)[2].setting())
    years = {y: cases[np.floor(when + 0.25) == y].sum() for y in range(1945, 1969)}
    boom = [years[y] for y in range(1945, 1951)]
    assert max(boom) < 1.25 * min(boom)
    assert all(years[y] > 3 * years[y + 1] for y in range(1953, 1968, 2))
    assert "out of time" in labs.london_hint(17, 0.15)
    assert "not stand out enough" in labs.london_hint(28, 0.08)
    assert "more gently" in labs.london_hint(29, 0.15)


def test_the_honeymoon_against_scipy():
    days = np.arange(-25 * 365, 12 * 365.0)
    total = by_scipy(
        measles.START,
        days,
        *(17, 8, 5),
        born=0.02 / 365,
        v=lambda t: measles.MYSTERY * (t > 0),
        a=0.1,
        visitors=1e-8,
    )[3]
    when, weekly = days[1:] / 365, 7e6 * np.diff(total)
    assert weekly[(when > 1) & (when <= measles.SURVEYED)].max() < weekly[when < 0].mean() / 20
    assert course.tasks(NAME)[3].value == approx(when[(weekly * (when > 1)).argmax()], abs=0.03)


def test_the_pool_returns_to_the_line_unless_nearly_all_are_vaccinated():
    for share in 0, 0.5, 0.8:
        assert measles.vaccinating(share).susceptible[-520:].mean() == approx(1 / 17, rel=0.02)
    assert measles.vaccinating(0.95).susceptible[300:].max() < 1 / 17
    course.says(NAME, f"over {16 / 17:.0%}", f"over {27 / 28:.0%}")


def influenza(cut, until):
    """Return the days since 2020 began, and the infections so far, scaled to Germany's counts."""
    days, end = np.arange(-8 * 365, 2364), (np.datetime64(until) - germany.NEW_YEAR).astype(int)
    total = by_scipy(
        germany.INFLUENZA.balance(),
        days,
        lambda t: 1.3 * (1 - cut * (75 <= t < end)),
        *(1.5, 2.5),
        fade=1 / 365,
        a=0.2,
        visitors=3e-6,
    )[3][days >= 0]
    total -= total[0]
    return total * counted(germany.SERIES, "2019", "2020-03-16") / total[75], end


def test_germanys_figures_and_what_is_made_up_later():
    winters = [counted(germany.SERIES, f"{y}-08", f"{y + 1}-08") for y in (2020, 2022)]
    course.says(NAME, f"just {winters[0]:.0f} cases", f"confirmed {winters[1]:,.0f}")
    series = load_dataset(germany.SERIES)
    assert str(series.dates[series.values.argmax()]) == "2022-12-12"
    (held, end), (free, _) = (influenza(cut, "2022-04-01") for cut in (0.3, 0))
    prevented, gain = free[end] - held[end], free[-1] - held[-1]
    task = course.tasks(NAME)[4]
    assert task.value == approx(prevented - gain, rel=0.01) and task.value < prevented / 2
    assert [slip for slip, _ in task.slips] == approx([prevented, gain], rel=0.01)


def test_an_end_in_midwinter_gives_the_lowest_worst_week():
    ends = "2021-04-01", "2021-07-01", "2022-04-01", "2022-01-01"
    *others, right = (np.diff(influenza(0.3, end)[0][::7]).max() for end in ends)
    assert right < 0.9 * min(others) and course.tasks(NAME)[5].right_answer().startswith(
        "1 January 2022"
    )
