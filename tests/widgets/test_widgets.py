"""The general widgets, on parameters and series that no lesson uses."""

import inspect
import math
import re

import numpy as np
import pandas as pd
import pytest
from course import send
from hypothesis import given
from hypothesis import strategies as st
from made_up import MONDAY
from scipy.integrate import solve_ivp
from scipy.optimize import brentq
from scipy.special import expit

import epiwidgets as ew
from epiwidgets import ui, widgets
from epiwidgets.ui.scene.limits import settle
from epiwidgets.widgets.ranges import around, from_zero

DAYS = np.arange(400)
# Two waves, of 30,000 cases around day 80 and of 90,000 around day 280.
TOTAL = 30_000 * expit(0.12 * (DAYS - 80)) + 90_000 * expit(0.1 * (DAYS - 280))
WAVES = ew.CaseSeries(MONDAY + DAYS[1:], np.diff(TOTAL).round(), title="Two <b>waves</b>")
ON_SERIES = [
    name
    for name in widgets.__all__
    if "series" in inspect.signature(getattr(widgets, name)).parameters
]


def make(name, *more, **options):
    series = [WAVES] if name in ON_SERIES else []
    return getattr(widgets, name)(*series, *more, **options)


def curve(lab, label, panel=1):
    return next(mark for mark in lab.scene().panels[panel].marks if mark.label == label)


def figures(lab):
    return [
        float(text.replace(",", "")) for text in re.findall(r"\d[\d,]*\.?\d*", lab.scene().sentence)
    ]


def final_size(r0, initial):
    return brentq(lambda z: 1 - (1 - initial) * math.exp(-r0 * z) - z, initial, 1)


def ends(control):
    if isinstance(control, ui.Menu):
        return control.options
    return (False, True) if isinstance(control, ui.Switch) else (control.low, control.high)


@pytest.mark.parametrize("name", widgets.__all__)
def test_controls_are_named_as_the_arguments_and_each_end_draws_or_is_explained(name):
    lab = make(name)
    assert set(lab.values) <= set(inspect.signature(getattr(widgets, name)).parameters)
    assert all(2 <= len(at_once) <= 5 for at_once in lab.groups.values() or [lab.controls])
    assert send(lab, "open", 880)["state"] == "drawn"
    for control, end in ((each, end) for each in lab.controls for end in ends(each)):
        lab.reset()
        lab.assign({control.name: end})
        patch = send(lab, "open", 360)
        assert re.fullmatch("|.*(is after|too few|ceiling|no case).*", patch["slots"]["problem"])
        assert not re.search(r"\b(nan|inf)\b", str(patch["slots"]))
    for action, labels in ("preset", lab.presets), ("move", lab.moves):
        for label in labels:
            lab.reset()
            assert send(lab, action, label)["state"] == "drawn"


@pytest.mark.parametrize(
    ("beta", "gamma", "latent"), [(0.3, 0.1, 0), (6, 2, 0), (0.002, 0.0005, 0), (2, 0.14, 8)]
)
def test_sir_is_scipys_at_any_pace_and_its_chart_holds_the_epidemic(beta, gamma, latent):
    def slopes(t, y):
        s, e, i = y
        onset = e / latent if latent else beta * s * i
        return -beta * s * i, beta * s * i - onset, onset - gamma * i

    line = curve(widgets.sir(beta, gamma, latent=latent, population=1000), "Infectious")
    start = [0.999, 0.001, 0] if latent else [0.999, 0, 0.001]
    exact = solve_ivp(slopes, line.x[[0, -1]], start, t_eval=line.x, rtol=1e-9, atol=1e-12).y[2]
    assert line.y == pytest.approx(1000 * exact, abs=0.01)
    assert line.x.size > 100 and line.y[-1] < 0.03 * line.y.max()
    assert 0.1 < line.y.argmax() / line.x.size < 0.6


@given(st.floats(1.35, 30), st.floats(0.5, 200), st.floats(1e-6, 0.05))
def test_both_diseases_near_the_same_end_within_the_chart(r0, period, initial):
    lab = widgets.sir_vs_delay(r0, period, initial=initial)
    for label in "Fixed period", "SIR":
        assert curve(lab, label).y[-1] == pytest.approx(final_size(r0, initial), rel=0.03)
    assert curve(lab, "Fixed period").y[-1] == pytest.approx(final_size(r0, initial), rel=0.01)


def test_a_slower_epidemic_looks_slower_until_the_days_are_fitted():
    lab = widgets.sir_vs_delay(r0=2, period=5)
    before = lab.scene().panels[1].x
    assert lab.set(period=20).scene().panels[1].x == before
    assert "beyond this chart" in lab.scene().sentence
    send(lab, "move", "Fit the days to the curve")
    assert "beyond" not in lab.scene().sentence and lab.values["days"] > 3 * before.high


def test_the_window_and_the_kernels_give_their_closed_forms():
    lab = widgets.contagious_window(start=0.5, end=2, rate=2, initial=0.01)
    assert lab.scene().panels[1].marks[0].y[-1] == pytest.approx(final_size(3, 0.01), abs=2e-3)
    assert "only the first ones" in lab.set(end=0.5).scene().sentence
    for rate, mean in (0.4, 3), (-0.05, 7):
        found = figures(widgets.r0_kernels(rate, mean))[-2:]
        assert found == pytest.approx([1 + rate * mean, math.exp(rate * mean)], abs=0.006)


def test_measures_are_in_days_however_fast_the_disease():
    lab = widgets.measures(3, 2, start=6, length=5, strength=0.8, pace=0.01, campaign=2, days=30)
    run = ew.simulate(
        ew.Kernel.window(0, 2), 3, 1e-5, 30, [(6, 0.2), (11, 1)], vaccination=[(2, 0.01)]
    )
    line = curve(lab, "Infected")
    assert np.interp(run.days, line.x, line.y) == pytest.approx(run.infected, abs=1e-4)
    assert curve(lab, "Vaccinated").y[100] == pytest.approx(0.01 * (line.x[100] - 2))


def test_towns_escape_as_often_as_theory_says():
    lab = widgets.outbreaks(3, dispersion=1, runs=2000, population=40_000)
    escaped, towns, limit, theory = figures(lab)[:4]
    assert (towns, limit, theory) == (2000, 200, 33.3)  # at k = 1 it is 1/R0
    assert escaped / towns == pytest.approx(1 / 3, abs=0.035)
    assert figures(widgets.crowd(8, population=90, initial=5, immune=1))[:3] == [5, 5, 90]


def test_each_method_starts_on_dates_that_suit_it_and_finds_the_truth():
    lab = widgets.growth(WAVES)
    rise = WAVES.between(**lab.values).new
    slope = np.polyfit(range(rise.size), np.log(rise), 1)[0]
    assert figures(lab)[0] == pytest.approx(100 * math.expm1(slope), abs=0.01)
    assert 0.085 < slope < 0.1  # that of the larger wave, which begins at 0.1
    lab = widgets.logistic_fit(WAVES)
    assert figures(lab)[0] == pytest.approx(90_000, rel=0.01)
    assert "Earlier waves are left out" in str(lab.scene().notes)
    assert figures(lab.set(**next(iter(lab.presets.values()))))[0] == pytest.approx(
        30_000, rel=0.01
    )
    assert "cannot be told yet" in lab.set(today=MONDAY + 50).scene().sentence
    phases = widgets.exponential_phase(WAVES)
    assert phases.scene().sentence.endswith("live rules: none.")
    assert "none" not in phases.set(slow=0.08, fast=0.1).scene().sentence
    forecast = curve(widgets.scenario(WAVES, MONDAY + 80), "Forecast", 0)
    assert forecast.y == pytest.approx(TOTAL[80:171], rel=0.03)


def test_the_forecast_shows_its_record_and_what_came_only_if_asked():
    lab = widgets.forecast(WAVES, MONDAY + 280, weeks=3)
    ahead = ew.forecast(WAVES.between(end=MONDAY + 280), 3)
    assert curve(lab, "Forecast").y[1:].tolist() == ahead.median.tolist()
    assert curve(lab, "What came").y == pytest.approx(np.diff(TOTAL[280:302:7]), abs=4)
    first, _, last = ahead.record
    record = lab.scene().notes[0][1]
    assert f"{first.hits} of {first.tries} times" in record and f"of {last.tries} at 3" in record
    whole, close = lab.set(reveal=False).scene().panels
    assert np.isnan(whole.marks[0].y[whole.marks[0].x > MONDAY + 280]).all()
    assert "What came" not in [mark.label for mark in close.marks]
    today = widgets.forecast(WAVES.between(MONDAY + 50)).control("today")
    assert (today.low, today.value) == (str(MONDAY + 63), str(WAVES.dates[-1]))


def test_the_forecast_marks_each_miss_on_the_line_of_counts():
    lab = widgets.forecast(series := ew.load_dataset("china"))
    line, dots, *_ = lab.scene().panels[0].marks
    record = ew.forecast(series).record[0]
    assert dots.x.size == record.tries - record.hits > 0
    assert dots.y.tolist() == line.y[np.isin(line.x, dots.x)].tolist()


@given(
    st.lists(st.sampled_from([np.nan, 0, -40, 3, 100, 110, 10**9]), min_size=2, max_size=50),
    st.sampled_from([1, 7]),
    st.integers(0, 49),
)
def test_odd_counts_get_a_forecast_that_draws_or_a_data_error(counts, step, today):
    dates = MONDAY + step * np.arange(len(counts))
    try:
        lab = widgets.forecast(ew.CaseSeries(dates, counts), dates[-1 - today % len(counts)], 4)
    except ew.DataError:
        return
    patch = send(lab, "open", 360)
    assert patch["state"] == "drawn" and not re.search(r"\b(nan|inf)\b", str(patch["slots"]))


@pytest.mark.parametrize("background", [5, 60])
def test_a_logistic_fit_starts_clear_of_a_steady_background(background):
    wave = np.diff(25_000 * expit(0.08 * (DAYS - 200)))
    series = ew.CaseSeries(MONDAY + DAYS[1:], (background + wave).round())
    for today in None, MONDAY + 215:
        size = figures(widgets.logistic_fit(series, today=today))[0]
        assert 25_000 + 200 * background < size < 25_000 + 330 * background


def test_with_unreported_days_the_drawn_fit_ends_where_the_sentence_says():
    wave = WAVES.to_frame()["new"][:170]
    lab = widgets.logistic_fit(wave[wave.index.day_of_week < 5])
    assert figures(lab)[0] == pytest.approx(30_000 * 5 / 7, rel=0.02)
    assert curve(lab, "Fit", 0).y[-1] == pytest.approx(figures(lab)[0], rel=0.02)


def test_sentences_stay_sensible_at_the_edges():
    assert "under 0.01% of" in widgets.outbreaks(initial=150).scene().sentence
    assert "an R₀ of 1.00, whatever" in widgets.r0_kernels(0).scene().sentence
    assert curve(widgets.sir(population=30), "Infectious").y[0] == pytest.approx(1)
    slow = widgets.contagious_window(days=100).scene()
    assert f"{slow.panels[1].marks[0].label} are infected by day 100, and" in slow.sentence


def test_r_is_that_of_steady_growth_by_any_kernel_and_allows_for_imports():
    series = pd.Series(1000 * np.exp(0.05 * np.arange(120)), MONDAY + np.arange(120)).round()
    lab = widgets.reproduction_number(series, "sir", generation_time=8)
    assert figures(lab)[2] == pytest.approx(1 + 0.05 * 8, abs=0.02)
    own = widgets.reproduction_number(series, ew.Kernel.daily([0, 0, 0, 1]), imported=series / 2)
    assert "generation_time" not in own.values
    assert figures(own)[2] == pytest.approx(math.exp(0.05 * 4) / 2, abs=0.01)


@pytest.mark.parametrize("name", ["growth", "logistic_fit", "reproduction_number"])
def test_weekly_counts_from_pandas_work_and_the_axes_hold_still_within_a_wave(name):
    lab = getattr(widgets, name)(WAVES.to_frame()["new"].resample("W").sum())
    before, first = [settle(panel) for panel in lab.scene().panels], lab.controls[0]
    days = np.timedelta64(-14 if first.value == first.high else 14, "D")
    lab.set(**{first.name: np.datetime64(first.value) + days})
    assert "New each week" in [panel.y.label for panel in before]
    assert [(p.x, p.y) for p in map(settle, lab.scene().panels)] == [(p.x, p.y) for p in before]


def test_options_choose_controls_and_names_tell_labs_apart():
    own = ui.Slider("isolation", "Isolated on", 12, 3, 15)
    lab = widgets.contagious_window(
        controls={"end": own}, title="Mine", presets={"A": {"isolation": 4}}
    )
    assert (lab.name, lab.controls, "end" in lab.values) == ("mine", [own], False)
    assert [each["name"] for each in send(lab, "open", 880)["stage"]["live"]] == ["isolation"]
    assert "infects 1.2 others" in lab.scene().sentence
    assert [c.name for c in widgets.sir(show="population").controls] == ["population"]
    # Links hold these.
    assert (widgets.sir().name, widgets.sir(beta=0.5).name) == ("sir", "sir-895b79")
    assert (
        widgets.sir(0.5, show=["beta"]).name == widgets.sir(beta=0.5).name != widgets.sir(0.6).name
    )
    assert widgets.growth(WAVES).name == widgets.growth(WAVES.between(end=MONDAY + 300)).name


@pytest.mark.parametrize(
    ("name", "wrong", "cure"),
    [
        ("sir", {"r0": 2}, "It takes beta, gamma"),
        ("sir", {"gamma": 0}, "gamma must be a finite number from"),
        ("sir", {"initial": 10}, "a share of 0–1"),
        ("sir", {"beta": 30}, "Lower β"),
        ("sir", {"show": ["R0"]}, "It has beta, gamma"),
        ("sir_vs_delay", {"r0": "2"}, "r0 must be a finite number"),
        ("contagious_window", {"start": 12}, "start must be a finite number from 0 to 10"),
        ("r0_kernels", {"growth_rate": 13}, "growth_rate must be"),
        ("r0_kernels", {"growth_rate": -0.5}, "Bring the rate nearer 0"),
        ("measures", {"strength": 70}, "give 0.05"),
        ("outbreaks", {"initial": 0.001}, "a number of people"),
        ("crowd", {"kernel": "sir"}, "such as Kernel.exponential"),
        ("crowd", {"controls": [ui.Slider("population", "N", 50, 9, 99)]}, "These can: r0"),
        ("growth", {"start": "2019-01-01", "end": "2019-02-01"}, "Choose dates from"),
        ("growth", {"start": 20}, "a date such as"),
        ("logistic_fit", {"method": "total"}, "one of daily, cumulative"),
        ("reproduction_number", {"kernel": 5}, "generation_time="),
        ("forecast", {"weeks": 14}, "from 1 to 4"),
        ("forecast", {"today": MONDAY + 5}, "Choose other dates"),
        ("scenario", {"ceiling": 5}, "Raise the ceiling"),
    ],
)
def test_a_wrong_argument_is_refused_at_once_with_its_cure(name, wrong, cure):
    with pytest.raises((ValueError, TypeError), match=re.escape(cure)):
        make(name, **wrong)


@given(st.floats(1e-4, 1e9))
def test_a_found_range_has_its_value_well_inside(value):
    slider = around("x", "X", value)
    assert slider.low < value / 4 and slider.high > 4 * value and 40 < len(slider.stops) < 60
    assert slider.at(slider.field(value)["position"]) == value
    even = from_zero("x", "X", value, 2 * value)
    assert even.high >= 1.999 * value and 39 < even.high / even.step < 101


@pytest.mark.parametrize("name", widgets.__all__)
def test_a_widget_and_its_axes_have_keys_that_do_not_come_from_wording(name):
    lab = make(name)
    assert re.fullmatch(name.replace("_", "-") + "(-[0-9a-f]{6})?", lab.key)
    axes = [axis for panel in lab.scene().panels for axis in (panel.x, panel.y)]
    assert all(axis.key for axis in axes)
    drawn = [axis for axis in axes if axis.key != "none"]  # a crowd and boxes have no axes
    assert len({axis.key for axis in drawn}) == len({axis.label for axis in drawn})
