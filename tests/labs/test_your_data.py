"""Lesson 9: its answers, its made-up places, and the desk with the labs of its first edition."""

import math
import re

import course
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from made_up import MONDAY
from scipy.special import expit
from scipy.stats import gamma

from epiwidgets import Kernel, list_datasets, load_dataset
from epiwidgets.labs import your_data as labs
from epiwidgets.labs.your_data import late
from epiwidgets.models.reporting import by_day, known_by
from epiwidgets.ui import Bars

NAME = "09-your-data"


@pytest.fixture
def desk():
    desk = labs.Desk()
    for make in labs.overview, labs.growth, labs.phases, labs.reproduction, labs.logistic:
        make(desk)
    return desk


def upload(desk, text, **more):
    content = text.encode()
    piece = {"action": "upload", "file": "<i>f</i>.csv", "size": len(content), "offset": 0}
    return desk.view.answer(piece | {"buffers": [content]} | more)["slots"]


def shown(desk):
    slots = [course.send(lab, "refresh")["slots"] for lab in desk.watchers]
    assert "went wrong" not in str(slots)
    return [
        each["problem"] or lab.scene().sentence
        for each, lab in zip(slots, desk.watchers, strict=True)
    ]


def test_the_town_that_closes_by_its_reports():
    rule, neighbour, *_ = course.tasks(NAME)
    unchecked = late.town(late.LAST_DAY)
    closed = math.ceil(np.sort(unchecked.entered["Reported"])[29])
    assert rule.value == (unchecked.infected <= closed).sum() > 4 * 30
    assert closed >= course.labs(NAME)[0].control("closed").low
    ours = by_day(late.town(24).entered["Reported"], late.LAST_DAY)
    assert ours.sum() == late.town(24).total and ours[25:].max() > 1.5 * ours[:25].max()
    peak = late.neighbours_reports().argmax()
    assert neighbour.check(str(peak - (ours.argmax() - 24))).outcome == "right"
    assert neighbour.check(str(peak)).reply == neighbour.slips[0][1]
    course.says(NAME, f"town of {unchecked.infected.size}", f"On day {late.CLOSED} it closes")


def test_any_older_bar_tells_how_far_the_young_one_will_grow():
    task, arrivals = course.tasks(NAME)[2], late.arrivals()
    young = arrivals[26, :5].sum()
    assert known_by(arrivals, 30)[26] == young and task.check(str(young)).outcome == "wrong"
    for day in range(10, 23):
        share = known_by(arrivals, day + 4)[day] / known_by(arrivals, 30)[day]
        assert share == pytest.approx(2 / 5, abs=0.07)
        assert task.check(f"{young / share:.0f}").outcome == "right", day


@given(st.integers(0, 2**32), st.integers(0, 12))
def test_the_cases_known_by_a_day_are_those_reported_by_then(seed, today):
    arrivals = np.random.default_rng(seed).poisson(3, (13, 5))
    expected = [sum(arrivals[day, : today - day + 1]) for day in range(today + 1)]
    assert known_by(arrivals, today).tolist() == expected


def report_on(key):
    report = labs.Report()
    course.send(report.desk, "set", key, "bundled")
    return report


def test_austrias_first_interval_as_the_lab_shows_it():
    lab = report_on("austria").wave.set(question="size")
    course.send(lab, "move", "Earlier wave")
    assert "16,499" in lab.scene().sentence
    said = (lab.set(end=str(day)).scene().sentence for day in load_dataset("austria").dates)
    top = re.search(r"to ([\d,]+)\)", next(each for each in said if "curve ends" in each))[1]
    assert course.tasks(NAME)[3].value == pytest.approx(16_499 - int(top.replace(",", "")), abs=50)


def test_czechias_highest_r_as_the_lab_shows_it():
    lab = report_on("czechia-spring").disease.set(passes="yes")
    found = {
        (mean, spread): float(lab.set(mean=mean, spread=spread).scene().sentence.split()[2])
        for mean in (4, 5, 6)
        for spread in (1, 2.5, 4)
    }
    task = course.tasks(NAME)[4]
    assert [key for key, r in found.items() if task.check(str(r)).outcome == "right"] == [(6, 1)]
    assert max(found, key=found.get) == (6, 1)


def test_hagellochs_first_turn_is_made_by_the_stand_in():
    lab = report_on("measles-hagelloch-1861").disease.set(passes="yes")
    assert "below 1 in the week to 28 Nov" in lab.scene().sentence
    assert "below 1 in the week to 10 Dec" in lab.set(mean=12, spread=2).scene().sentence
    cases = load_dataset("measles-hagelloch-1861").between(end="1861-11-28").new
    pressure = np.convolve(cases, [0, *Kernel.gamma(12, 2).daily_weights()])[: cases.size]
    course.says(NAME, f"R is about {(1 + cases[-7:].sum()) / (0.2 + pressure[-7:].sum()):.0f} on")


def test_italys_turn_and_the_meaning_of_a_spread():
    cases = load_dataset("italy").between(end="2020-04-30")
    pressure = np.convolve(cases.new, [0, *Kernel.gamma(6, 3).daily_weights()])[: len(cases)]
    weekly = [np.convolve(each, np.ones(7))[30 : len(cases)] for each in (cases.new, pressure)]
    fall = cases.dates[30 + np.argmax(weekly[0] < weekly[1])].item().day
    course.says(NAME, f"in the week to {fall} March")
    assert f"below 1 in the week to {fall} Mar" in labs.Report().disease.scene().sentence
    assert np.diff(gamma(4, scale=1.5).cdf([3, 9])) == pytest.approx(2 / 3, abs=0.05)


@pytest.mark.parametrize("key", sorted(set(list_datasets()) - {"boarding-school-1978"})[::3])
def test_bundled_series_run_whole(desk, key):
    course.send(desk, "set", key, "bundled")
    assert f"{load_dataset(key).total[-1]:,.0f} counted" in shown(desk)[0]


def test_a_method_that_cannot_run_says_why_and_the_others_run(desk):
    upload(
        desk,
        "date,new cases\n" + "".join(f"2025-01-{6 + 7 * n:02},{70 * 2**n}\n" for n in range(4)),
    )
    _, growth, phases, reproduction, logistic = shown(desk)
    assert "double every 7 days" in growth and "too few weeks" in logistic
    assert "needs daily counts" in phases and "In the week to 2 Feb 2025" in reproduction


@pytest.mark.parametrize("counts", [[0, 0, 0], [5], [3, -9, 1], [1e12, 0, 1] * 9, ["", 4, ""]])
def test_odd_counts_break_nothing(desk, counts):
    upload(
        desk, "date,new cases\n" + "".join(f"2025-01-{n:02},{c}\n" for n, c in enumerate(counts, 1))
    )
    assert all(shown(desk))


def test_an_open_question_keeps_the_earlier_data_until_it_is_answered(desk):
    rows = [
        f"2025-01-0{day},{place},{day * n}"
        for day in (1, 3, 2)
        for n, place in enumerate(["=1+1", "<b>$x$</b>"], 1)
    ]
    slots = upload(desk, "date,place,new cases\n" + "\n".join(rows))
    assert "Still showing <b>COVID-19 cases, Italy" in slots["showing"]
    assert "&lt;b&gt;$x$" in slots["questions"] and "<i>" not in slots["problem"]
    menu = next(n for n, question in enumerate(desk._reader._questions) if question.chosen is None)
    choice = next(
        key for key, label in desk._reader._questions[menu].options.items() if "$x$" in label
    )
    slots = course.send(desk, "set", choice, f"how{menu}")["slots"]
    assert desk.series.new.tolist() == [2, 4, 6] and "&lt;i&gt;f&lt;/i&gt;.csv" in slots["showing"]


@pytest.mark.parametrize(
    ("more", "cause"),
    [
        ({"size": 30 * 2**20}, "the limit is"),
        ({"offset": 5}, "did not arrive whole"),
        ({"size": 0}, "is empty"),
        ({}, "PDF"),
    ],
)
def test_a_failed_upload_says_so_and_keeps_the_earlier_data(desk, more, cause):
    slots = upload(desk, "%PDF-1.7\n", **more)
    assert (
        cause in slots["problem"] and "Still showing <b>COVID-19 cases, Italy" in slots["showing"]
    )


def table(header, dates, counts):
    return f"date,{header}\n" + "".join(
        f"{d},{c:.0f}\n" for d, c in zip(dates, counts, strict=True)
    )


@pytest.mark.parametrize(("kind", "first"), [("daily", [1000, 1100]), ("cumulative", [1000, 100])])
def test_the_page_asks_whether_rising_counts_are_a_total(desk, kind, first):
    slots = upload(desk, table("cases", MONDAY + np.arange(21), 1000 * 1.1 ** np.arange(21)))
    assert "choose which" in slots["problem"] and "Still showing" in slots["showing"]
    menu = [question.key for question in desk._reader._questions].index("kind")
    assert not course.send(desk, "set", kind, f"how{menu}")["slots"]["problem"]
    assert desk.series.new[:2].tolist() == first


def test_every_estimate_repeats_how_the_file_was_read(desk):
    total = 5000 * expit(0.15 * (np.arange(70) - 30))
    upload(desk, table("cases", MONDAY + np.arange(70), total))
    for lab in desk.watchers[1:]:
        assert "taken as a running total" in str(course.send(lab, "refresh")["slots"])


def test_a_wave_from_the_menu_is_fitted_without_those_before(desk):
    days = 7 * np.arange(105)
    total = 30_000 * expit(0.06 * (days - 150)) + 10_000 * expit(0.06 * (days - 520))
    slots = upload(desk, table("new cases", MONDAY + days[1:], np.diff(total)))
    assert "one of 2 waves" in slots["waves"]
    course.send(desk, "set", "2", "wave")
    assert "10,000" in shown(desk)[-1]
    assert "Earlier waves are left out" in str(desk.watchers[-1].scene().notes)


def test_a_bar_is_as_wide_as_its_days(desk):
    upload(desk, table("total cases", MONDAY + np.array([0, 1, 2, 6, 7]), [0, 100, 200, 600, 700]))
    [bars] = [mark for mark in desk.watchers[0].scene().panels[0].marks if isinstance(mark, Bars)]
    assert list(bars.y) == [0, 100, 100, 100, 100] and list(bars.width) == [1, 1, 1, 4, 1]


def test_a_whole_outbreak_gets_no_growth_rate_for_a_headline(desk):
    counts = [1, 0, 2, 3, 5, 9, 14, 18, 15, 11, 7, 4, 2, 1]
    upload(desk, table("cases", MONDAY + np.arange(14), counts))
    _, growth, _, _, logistic = shown(desk)
    assert growth.startswith("The counts rise and then fall") and "ends at 93," in logistic
