"""Lesson 10: its game, its rules of thumb, and the figures in its text."""

import math
import re

import course
import forecast_scores
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import epiwidgets as ew
from epiwidgets.data import hub
from epiwidgets.estimate.forecasting import by_hand
from epiwidgets.estimate.forecasting.scores import LEVELS, interval_score, tally
from epiwidgets.estimate.logistic import backtest
from epiwidgets.labs import forecasts as labs
from epiwidgets.labs.forecasts import (
    bands,
    calibration,
    game,
    rounds,
    trend,
    turning,
    untuned,
    year,
)
from epiwidgets.ui import Handle, floats
from epiwidgets.ui.scene.curves import Curve

NAME = "10-forecasts"
COMMIT, NEXT = "That is my forecast", "Next round"
WEEK = np.timedelta64(7, "D")


def week_to(place, end):
    return hub.cases()[place].between(end - np.timedelta64(6, "D"), end).new.sum()


def whole_year(who, week=1):
    every = year.countries()
    said = np.concatenate([each.said[who][each.rows, week] for each in every])
    return tally(said, np.concatenate([each.came[each.rows, week] for each in every]))


def play(lab, *moves):
    return [course.send(lab, "move", move) for move in moves][-1]


def test_the_worked_example_of_a_trend():
    def guesses(keep):
        return by_hand.carried_on(np.array([500.0, 1000]), keep, 2)[-1]

    assert guesses(0) == pytest.approx([1000, 1000])
    assert guesses(1) == pytest.approx([2000, 4000])
    assert guesses(0.5) == pytest.approx([1000 * 2**0.5, 1000 * 2**0.75])
    first, second = guesses(0.5).round(-2)
    course.says(NAME, f"to about {first:,.0f}, and then a quarter of one, to about {second:,.0f}")


def test_a_band_rests_only_on_the_misses_before_it():
    found = by_hand.recent_miss(np.array([1.0, -3, 5, -100]), 2)
    assert found[2:].tolist() == [2, 4]


@given(st.floats(10, 1e6), st.floats(1.05, 6), st.floats(0.1, 10))
def test_a_drawn_band_has_students_quantiles_and_holds_when_it_needs_no_stretch(best, f, times):
    said, came = by_hand.spread_out(best, f), np.array(best * times)
    law = stats.t(4, math.log(best), math.log(f) / stats.t.ppf(0.975, 4))
    assert said == pytest.approx(np.exp(law.ppf(LEVELS)))
    for at, needed in enumerate(by_hand.stretch_needed(said, came)):
        if abs(abs(needed) - 1) > 1e-6:
            assert (abs(needed) < 1) == (said[at] < came < said[-1 - at])


def test_a_peak_tops_a_month_on_each_side_and_follows_a_rise():
    wave, bump = [1, 2, 3, 4, 9, 8, 3, 2, 1], [5, 5, 5, 5, 6, 5, 5, 5, 5]
    assert by_hand.peaks(np.array([*wave, 1, 1, *bump], float)).tolist() == [4]


def test_the_table_of_points():
    for factor in 1.1, 2, 10:
        said = by_hand.spread_out(1000, factor)
        hit, miss = (100 * interval_score(said, came) for came in (1000, 1500))
        course.says(
            NAME, f"| {said[0].round(-1):,.0f} to {said[-1]:,.0f} | {hit:.0f} | {miss:.0f} |"
        )


def test_the_rounds_follow_their_rule_and_hold_real_forecasts_and_turning_points():
    turns = 0
    for turn, place in enumerate(sorted(hub.cases())[: rounds.ROUNDS]):
        this, ensemble = rounds.played(turn), hub.ensemble()[place]
        today = ensemble.today[0] + (5 * turn + 4) * WEEK
        earlier, now, *came = (week_to(place, today + weeks * WEEK) for weeks in range(-1, 3))
        assert (this.today, this.now, this.came.tolist()) == (today, now, came)
        assert (this.said["experts"] == ensemble.quantiles[ensemble.today == today]).all()
        ahead = ew.forecast(hub.cases()[place].between(end=today))
        assert (this.said["ours"][:, -1] == ahead.high).all() and this.record == ahead.record[1]
        turns += now > 1.1 * earlier and came[1] < max(now, came[0])
    assert turns >= 3


def test_nothing_of_the_outcome_is_drawn_until_the_forecast_is_made():
    lab = labs.contest()
    for turn in range(rounds.ROUNDS):
        [panel], this = lab.scene().panels, rounds.played(turn)
        assert (panel.y.low, panel.y.high) == (this.now / 4, this.now * 4)
        counts = [m for m in panel.marks if isinstance(m, Curve) and m.style.colour != "purple"]
        assert max(floats(mark.x).max() for mark in counts) == 0
        assert f"{this.came[1]:,.0f}" not in str(course.send(lab, "open", 880))
        patch = play(lab, COMMIT)
        [after] = lab.scene().panels
        assert after.y == panel.y and not any(isinstance(mark, Handle) for mark in after.marks)
        assert f"{this.came[1]:,.0f}" in patch["slots"]["sentence"]
        assert f"{this.record.hits} of {this.record.tries}" in patch["slots"]["notes"]
        play(lab, NEXT)
    assert "behind the experts" in lab.scene().sentence and len(lab.values["given"]) == 10


def test_a_round_can_be_neither_skipped_nor_played_twice():
    lab = labs.contest()
    play(lab, NEXT)
    assert lab.values["given"] == ()
    play(lab.set(first=0.9), COMMIT)
    scored = lab.scene()
    play(lab.set(first=0.5, band=3), COMMIT)
    assert lab.values["given"] == ((0.9, 1, 1.5),) and lab.scene().notes == scored.notes
    play(lab, NEXT, NEXT)
    assert lab.scene().panels[0].y.label.startswith("Round 2 ") and lab.values["band"] == 1.5


def test_a_game_is_restored_from_what_the_page_keeps():
    lab, again = labs.contest(), labs.contest()
    stored = play(lab.set(second=0.333).set(band=2), COMMIT, NEXT, COMMIT)["store"]
    again.view.answer({"action": "open", "value": 880, "stored": stored})
    assert again.values["given"] == lab.values["given"] and again.scene().notes == lab.scene().notes


@pytest.mark.parametrize("text", ["1-1", "0-1-2", "1-1-nan", "1-1-99", "a-b-c", "1-1-2_" * 11])
def test_a_link_cannot_hold_a_forecast_that_the_sliders_cannot(text):
    with pytest.raises(ValueError, match="takes up to 10 forecasts"):
        labs.contest().control("given").restore(text)


def test_points_are_the_weighted_interval_score_in_its_usual_form():
    this = rounds.played(3)
    for said in rounds.forecasts(3, rounds.Guess(1.2, 1.4, 1.5)).values():
        logs, came = np.log1p(said), np.log1p(this.came)
        score = abs(came - logs[:, 3]) / 2
        for at, alpha in enumerate([0.05, 0.2, 0.5]):
            low, high = logs[:, at], logs[:, -1 - at]
            score += alpha / 2 * (high - low) + (low - came).clip(0) + (came - high).clip(0)
        lost = rounds.lost(said, this.came)
        assert lost.points == round(100 * score.sum() / 3.5) and 0 < lost.width < lost.points


def test_a_trend_wins_the_task_and_no_change_cannot():
    course.says(NAME, f"no more than {game.MOST_POINTS} points")
    assert labs.contest_hint(**labs.good_game()) is None
    assert "all 10 rounds" in labs.contest_hint(labs.good_game()["given"][:9])
    hints = {
        labs.contest_hint((rounds.Guess(1, 1, band),) * 10)
        for band in labs.contest().control("band").stops
    }
    assert None not in hints
    for advice in "failed often", "went on width", "Which way":
        assert any(advice in hint for hint in hints)


def test_the_full_trend_does_harm_in_one_country_and_is_best_in_none():
    places = list(year.place_menu().options)
    assert [p for p in places if trend.points(p, 1) > trend.points(p, 0)] == ["finland"]
    assert all(trend.points(place, 0.8) < trend.points(place, 1) for place in places)
    assert len(places) == 6 and labs.trend_hint("finland", 0) and labs.trend_hint("poland", 0.8)
    days = hub.ensemble()["poland"].today[:-1]
    misses = [math.log(week_to("poland", d + 2 * WEEK) / week_to("poland", d)) for d in days]
    assert trend.points("poland", 0) == pytest.approx(100 * np.abs(misses).mean(), abs=0.05)


def test_no_short_memory_gives_the_band_that_is_asked_for():
    weeks = bands.tried(bands.PLACE, 1, 1).miss.size
    course.says(NAME, f"at least {bands.LEAST_HELD} of the {weeks}", f"than {bands.WIDEST} times")
    course.says(NAME, f"a trend that keeps {bands.KEEP:.0%}")
    for memory in 1, 2, 3:
        assert all(labs.band_hint("poland", memory, times / 10) for times in range(5, 61))


def test_the_peaks_were_not_foreseen():
    count = len(turning.waves())
    course.says(NAME, f"{len(year.countries())} countries, with {count} clear peaks")
    for who in year.NAMES:
        down = [turning.seen(who, week).down / count for week in (-1, 0, 1)]
        assert down[0] < 0.1 and down[1] < 0.5 < down[2]
    assert turning.seen("ours", 0).down > turning.seen("experts", 0).down
    assert f"{turning.seen('experts', 0).down} of {count}" in labs.peak_outcome()
    cases = np.array([each.cases[each.rows[0] - 1 :] for each in year.countries()])
    rising = cases[:, 1:-2] > cases[:, :-3]
    assert (cases[:, 3:] > cases[:, 1:-2])[rising].mean() > 0.7


def test_the_record_at_a_peak_is_the_one_known_that_day():
    series, weeks = hub.cases()["austria"], year.country("austria")
    record = ew.forecast(series.between(end=weeks.today[60])).record[1]
    assert weeks.records["ours"][58].tolist() == [record.hits, record.tries]


def test_the_experts_were_too_sure_and_level_weeks_no_safer():
    for who in year.NAMES:
        wide, _, narrow = calibration.held(who)
        counted = whole_year(who)
        assert (wide, narrow) == pytest.approx((counted.held, counted.held_half))
    assert calibration.held("ours") == pytest.approx(by_hand.PROMISED, abs=0.05)
    rise, level, fall = (calibration.held("experts", k)[0] for k in ("rise", "level", "fall"))
    assert abs(rise - level) < 0.02 and fall - max(rise, level) == pytest.approx(0.1, abs=0.02)


def test_each_stretch_that_shows_95_gives_the_answer():
    lab, task, right = labs.promises(), course.tasks(NAME)[4], 0
    for stretch in range(150, 255, 5):
        shown = re.findall(r"(\d+)%", lab.set(stretch=stretch / 100).scene().sentence)
        if shown[1] == "95":
            right += 1
            assert task.check(str(int(shown[-1]) - 50)).outcome == "right"
    assert right >= 2


def test_the_guess_from_influenzas_peak():
    series = untuned.winters()
    peak = series.new.argmax()
    ahead, came = ew.forecast(series.between(end=series.dates[peak]), 4), series.new[peak + 4]
    assert round(ahead.median[-1] / came) == 3 and str(series.dates[peak]).startswith("2025")
    assert ahead.low[-1] < came < ahead.high[-1] and ahead.high[-1] > 20 * ahead.low[-1]
    shown = float(f"{ahead.median[-1]:.2g}") - came
    assert course.tasks(NAME)[5].check(f"{shown:.0f}").outcome == "right"


def test_what_the_text_says_of_the_whole_year():
    assert round(whole_year("ours").score / whole_year("ours", 0).score) == 2
    assert all(
        whole_year("ours", week).score < whole_year("experts", week).score for week in (0, 1)
    )


@pytest.mark.slow
def test_the_first_waves_of_lesson_3():
    tries = [each for place in backtest.PLACES for each in backtest.backtest_place(place)]
    course.says(NAME, f"only {np.mean([each.held for each in tries]):.0%} of the time")
    said, came = forecast_scores.tried(forecast_scores.first_waves(backtest.PLACES), 2)
    assert tally(said[:, 1], came[:, 1]).held > 0.9
    assert np.median(said[:, 1, -1] / said[:, 1, 0].clip(1)) > 5
