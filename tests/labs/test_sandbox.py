"""Lesson 12, and the widget that it is made of."""

import inspect
import re

import course
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import epiwidgets as ew
from epiwidgets import ui, widgets
from epiwidgets.labs import sandbox as labs
from epiwidgets.ui.scene.limits import settle
from epiwidgets.ui.words import number, percent
from epiwidgets.widgets.sandbox import DISEASES, Toll, history

NAME = "12-sandbox"
CONTROLS = widgets.sandbox().controls


def toll(lab):
    """Return the figures that a lab's sentence shows."""
    found = re.findall(r"([\d,]+) (?:infection|death|need|day)", lab.scene().sentence)
    return Toll(*[*(int(text.replace(",", "")) for text in found), 0][:4])


def limits(lab):
    return [(panel.x.ends, panel.y.ends) for panel in map(settle, lab.scene().panels)]


def test_every_argument_is_a_control_in_one_group():
    lab, arguments = widgets.sandbox(), inspect.signature(widgets.sandbox).parameters
    assert lab.values == {name: each.default for name, each in list(arguments.items())[:-1]}
    assert sorted(name for names in lab.groups.values() for name in names) == sorted(lab.values)
    assert len({control.label for control in lab.controls}) == len(lab.values)
    for few in "efficacy", ["r0", "beds"]:
        assert not widgets.sandbox(show=few).groups


def test_every_control_changes_the_outcome():
    busy = {"masks_strength": 0.2, "seasons": 0.1}
    before = toll(widgets.sandbox(**busy))
    for control in CONTROLS:
        far = max(control.low, control.high, key=lambda end: abs(end - control.value))
        if control.name == "winter":
            far = 180
        assert toll(widgets.sandbox(**busy | {control.name: far})) != before, control.name


def test_the_sentence_counts_people():
    lab = widgets.sandbox(strength=0, doses=0, imported=0, beds=14_000)
    size = 1e6 * ew.final_size(2.5, 1e-4)
    assert toll(lab)[:2] == pytest.approx((size, size * 0.04 * 0.15), rel=0.002)
    assert "never run short" in lab.scene().sentence
    patients = next(m for m in lab.set(beds=3000).scene().panels[1].marks if "bed" in m.label)
    assert toll(lab).most_patients == pytest.approx(patients.y.max(), rel=0.003)
    assert toll(lab).days_short == pytest.approx(365 * (patients.y > 3000).mean(), abs=2)


@given(st.fixed_dictionaries({c.name: st.sampled_from([c.low, c.value, c.high]) for c in CONTROLS}))
def test_any_setting_is_drawn_whole(values):
    scene = widgets.sandbox(**values).scene()
    assert not re.search(r"\b(nan|inf)\b|-\d", scene.sentence)
    for panel in map(settle, scene.panels):
        for line in (mark for mark in panel.marks if isinstance(mark, ui.Line)):
            assert 0 <= line.y.min() <= line.y.max() <= 1.001 * panel.y.high


def test_the_axes_hold_still_for_plans_and_grow_for_a_kept_curve():
    for lab in widgets.sandbox(), labs.enough_beds(), labs.race(), labs.long_year():
        before = limits(lab)
        moved = {"days", "r0", "severe", "bed_fatality"}
        for control in (each for each in lab.controls if each.name not in moved):
            for end in course.ends(control):
                lab.reset()
                assert limits(lab.set(**{control.name: end})) == before, control.name
    lab = widgets.sandbox().set(**DISEASES["Measles"])
    lab.keep()
    tall = toll(lab).most_patients
    assert limits(lab.set(**DISEASES["Flu, 2009"]))[1][1][1] >= tall > 15_000


@pytest.mark.parametrize(
    ("wrong", "cure"),
    [
        ({"efficacy": 80}, "give 0.05"),
        ({"beds": -1}, "beds must be a finite number from 0"),
        ({"fading": 1}, "fading must be a finite number from 0 to 0.9999"),
        ({"period": 0}, "period must be a finite number from 0.5"),
        ({"days": "year"}, "days must be a finite number"),
        ({"no_bed_risk": 0.5}, "no_bed_risk must be a finite number from 1"),
        ({"lockdown": 3}, "It takes r0, latent"),
    ],
)
def test_a_wrong_argument_is_refused_with_its_cure(wrong, cure):
    with pytest.raises((ValueError, TypeError), match=re.escape(cure)):
        widgets.sandbox(**wrong)


def test_the_table_of_sources_is_what_the_buttons_set():
    table = course.prose(NAME).replace("**", "")
    rows = [[d[name] for d in DISEASES.values()] for name in ("r0", "latent", "period", "stay")]
    cells = [map(number, row) for row in rows]
    cells.append(percent(d["severe"]) for d in DISEASES.values())
    cells.append(percent(d["severe"] * d["bed_fatality"]) for d in DISEASES.values())
    assert all(f"| {' | '.join(row)} |" in table for row in cells)


def test_the_risk_without_a_bed_comes_from_two_runs():
    lab, task = labs.enough_beds(), course.tasks(NAME)[0]
    none, plenty = (toll(lab.set(beds=beds)).deaths for beds in (0, 8000))
    assert task.check(f"{none / plenty:.2f}").outcome == "right"


def test_only_a_gentle_lockdown_on_time_finds_everybody_a_bed():
    lab, plan = labs.enough_beds(), course.tasks(NAME)[1].setting()
    course.says(NAME, f"{labs.MOST_BEDS:,} beds and {labs.POINTS} points")
    assert toll(lab.set(**plan)).days_short == 0
    assert "before it ends" in labs.beds_hint(**lab.set(start=plan["start"] + 21).values)
    assert "after it ends" in labs.beds_hint(**lab.set(start=20).values)
    assert "costs more" in labs.beds_hint(**lab.set(**plan | {"length": 120}).values)
    assert "only 2,000" in labs.beds_hint(**lab.set(**plan, beds=2250).values)
    hard = lab.set(strength=0.8, length=55, beds=2000).values
    assert all(labs.beds_hint(**hard | {"start": day}) for day in range(0, 121, 2))


def test_the_threshold_can_be_read_where_the_wave_turns():
    lab, task = labs.race().set(length=0, campaign=150), course.tasks(NAME)[2]
    lines = {mark.label: mark for mark in lab.scene().panels[0].marks}
    turn = lines["Infectious"].y.argmax()
    for gone in 1 - lines["Susceptible"].y[turn - 1 : turn + 2]:
        assert task.check(f"{100 * gone / 0.8:.0f}").outcome == "right"
    assert task.slips[1][0] == pytest.approx(toll(lab).infections / 1e6, abs=0.005)
    course.says(
        NAME, f"{1 - 1 / 1.8:.0%} ÷ 0.8 is about {task.value:.0%}", f"{0.75 / 0.9:.0%} need"
    )


def test_neither_the_doses_nor_the_lockdown_win_the_race_alone():
    lab, enough = labs.race(), labs.RACE_DEATHS
    course.says(NAME, f"no more than {enough:,} die")
    assert min(toll(lab.set(length=0, campaign=d)).deaths for d in range(0, 151, 10)) > 1.5 * enough
    for campaign in 0, 150:
        lab.set(length=30, campaign=campaign)
        assert min(toll(lab.set(start=day)).deaths for day in range(0, 121, 5)) > 1.4 * enough


def test_the_second_wave_needs_the_seasons_and_not_the_fading():
    def late(**values):
        run = history(**labs.long_year().set(**values).values)
        return 1e6 * run.severe[run.days > 200].max()

    assert min(late(), late(fading=0)) > labs.WINTER["beds"] > 20 * late(seasons=0)
    run = history(**labs.long_year().values)
    assert np.interp(200, run.days, run.susceptible) > 0.6


def test_fading_doses_help_only_shortly_before_they_are_needed():
    lab, enough = labs.long_year(), labs.WINTER_DEATHS
    course.says(NAME, f"no more than {enough:,} die", f"doses for {labs.STOCK:.0%}")
    none = toll(lab).deaths
    deaths = {day: toll(lab.set(doses=0.2, campaign=day)).deaths for day in range(0, 401, 10)}
    good = [day for day, dead in deaths.items() if dead <= enough]
    assert deaths[0] > none and 180 <= good[0] < good[-1] - 20 <= 240
    assert "Put the seasons back" in labs.winter_hint(**lab.set(fading=0).values)
    assert "only 20%" in labs.winter_hint(**lab.set(fading=0.2, doses=0.3).values)


def test_an_earlier_or_harder_lockdown_does_worse_only_if_it_ends_before_the_doses():
    def deaths(**changes):
        return history(**widgets.sandbox(**changes).values).dead[-1]

    assert deaths() < deaths(start=40) and deaths() < deaths(strength=0.7)
    assert deaths(start=40, length=210) < deaths() / 2
    assert deaths(strength=0.7, length=195) < deaths(length=195) < deaths() / 2
    course.says(NAME, "an earlier or a harder one can do worse")
