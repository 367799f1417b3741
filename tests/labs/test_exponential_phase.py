"""Lesson 5's answers and figures, each against a value found another way."""

import itertools
import math

import course
import numpy as np
import pytest

from epiwidgets import find_exponential_phases, load_dataset
from epiwidgets._released import exponential_phase as earlier
from epiwidgets.labs import exponential_phase as labs
from epiwidgets.labs.exponential_phase import closing, places, window
from epiwidgets.labs.exponential_phase.stretches import FRESH, PLAYED
from epiwidgets.ui.words import day

NAME = "05-exponential-phase"


def play(calls):
    """Return a game played by its buttons, with an alarm on each of these days, or none."""
    game = labs.on_watch()
    for call in calls:
        for move in ["Wait a day"] * ((call or 22) - 7) + ["Raise the alarm", "Next round"]:
            game.assign(game.moves[move](**game.values))
    return game


def test_the_game_is_won_by_judgement_and_not_by_always_or_never_raising_the_alarm():
    by_paper = play(each.watch.by_paper for each in PLAYED)
    assert by_paper.scene().notes[0][0] == f"{3 + 2 + 4 + 3} points lost:"  # the printed lags
    assert by_paper.values == course.tasks(NAME)[0].setting()
    assert labs.watch_hint(**by_paper.values) is None
    assert "lost 40 points" in labs.watch_hint(**play([7] * 8).values)
    assert "lost 34 points" in labs.watch_hint(**play([None] * 8).values)
    assert "every round" in labs.watch_hint(**play([13]).values)
    assert all(labs.watch_hint(**play([call] * 8).values) for call in range(7, 22))
    assert sorted(filter(None, (each.watch.take_off for each in PLAYED))) == [9, 12, 15, 18]
    course.send(by_paper, "reset")
    assert by_paper.values == labs.on_watch().values


def test_the_games_answer_reads_as_a_score():
    assert (
        course.tasks(NAME)[0]
        .right_answer()
        .startswith("12 points lost in 8 rounds: 0 false alarms")
    )
    game = play([11, 7])
    assert game.settings(game.values).startswith("12 points lost in 2 rounds: 1 false alarm")


def test_the_game_shows_no_name_and_no_later_day_until_the_round_is_over():
    game = labs.on_watch()
    patch = course.send(game, "move", "Next round")
    assert "Day 7" in patch["slots"]["sentence"] and "Canada" not in str(patch) + game.view.html
    assert len(game.scene().panels[0].marks[0].y) == 7
    sentence = course.send(game.set(today=12), "move", "Raise the alarm")["slots"]["sentence"]
    assert "Canada, from 2 Mar 2020. It took off on day 9: you were 3 days late." in sentence


@pytest.mark.parametrize(("today", "alarm"), [(7, False), (7, True), (21, False), (22, False)])
def test_every_round_can_be_played_to_either_end(today, alarm):
    game = labs.on_watch()
    for turn in range(1, 9):
        patch = course.send(game.set(turn=turn, today=today, alarm=alarm), "open", 360)
        assert patch["state"] == "drawn"


def test_the_counts_bear_out_which_stretches_took_off():
    for each in PLAYED + FRESH:
        fourth_week = each.series.new[21:28].sum()
        assert (fourth_week > 300) == bool(each.watch.take_off), each.name


def test_the_days_closed_follow_from_the_rates_of_rise_and_fall():
    rise, fall = (
        closing.GENERATION.growth_rate(closing.R0 * c) for c in (1, closing.CONTACTS_LEFT)
    )
    shown = labs.delay().set(closing=30).scene().sentence
    assert f"Closed for {labs.days_closed(30)} days" in shown and 3 < rise / -fall < 4
    task = course.tasks(NAME)[1]
    assert task.value == pytest.approx(labs.days_closed(30) + 7 * rise / -fall, abs=1.5)
    assert task.check(str(2 * labs.days_closed(30) - labs.days_closed(23))).outcome == "right"
    assert task.slips[0][0] == labs.days_closed(30) + 7


def test_the_peak_of_reports_is_mostly_of_people_infected_before_closing():
    for closed in 16, 30:
        infected, reports = closing.outbreak(closed)
        peak, weights = reports.argmax(), closing.TO_REPORT.daily_weights()
        before = sum(infected[d] * weights[peak - d] for d in range(closed - 7, closed))
        assert peak - closed < closing.TO_REPORT.mean and before > reports.max() / 2


def test_the_link_rises_while_growth_falls():
    def gauges(last):
        ten = load_dataset(labs.UK).between(np.datetime64(last) - 9, last)
        growth = np.polyfit(range(10), np.log(ten.total), 1)[0]
        link = np.corrcoef(ten.new, ten.total - ten.new)[0, 1]
        sentence = labs.ten_days().set(date=last).scene().sentence
        assert f"Growth is {growth:.2f}. The link is {link:.2f}." in sentence
        return growth, link, ten.new

    (fast, weak, new), (slow, strong, _) = gauges("2020-03-17"), gauges("2020-04-04")
    assert fast > slow and strong > weak + 0.3
    course.says(NAME, f"{new[-3]:.0f} cases on one day and {new[-1]:.0f} two days later")
    scatter = labs.ten_days().set(date="2020-03-17").scene().panels[1]
    assert f"{new[-3]:.0f} cases" in [mark.label for mark in scatter.marks]


def test_any_day_in_late_april_gives_the_mystery_away():
    april = window.counts("mystery").between("2020-04-15")
    for share in april.new / (april.total - april.new):
        assert course.tasks(NAME)[3].check(f"{200_000 * share:.0f}").outcome == "right"


def test_every_window_has_its_gauges_or_says_why_not():
    lab = labs.ten_days()
    for place, date in itertools.product(lab.control("place").options, lab.controls[0].samples[1]):
        assert "nan" not in lab.set(place=place, date=date).scene().sentence


def test_travellers_who_infect_nobody_set_off_the_alarm():
    travellers = window.counts("travellers")
    [phase] = find_exponential_phases(travellers).live
    course.says(NAME, f"set it off, on {phase.start.item():%d %B}.")
    assert "The link is 1.00." in labs.ten_days().set(place="travellers").scene().sentence


def test_the_rule_needs_both_gauges_and_most_first_rules_fail_on_fresh_counts():
    growths, links = np.arange(31) / 100, np.arange(0, 99, 2) / 100
    for cases in range(0, 41, 2):
        assert all(labs.first_rule_hint(cases, growth, 0) for growth in growths)
        assert all(labs.first_rule_hint(cases, 0, link) for link in links)
    tuned = [r for r in itertools.product([0, 4], growths, links) if not labs.first_rule_hint(*r)]
    assert sum(bool(labs.tested_rule_hint(*rule)) for rule in tuned) > 0.8 * len(tuned) > 0


def test_the_rules_lab_shows_what_the_tasks_judge():
    lab = labs.own_rule().set(cases=10, growth=0.1, link=0.7)
    assert lab.scene().sentence.startswith("Your rule: 0 false alarms, and 5 days late")
    assert "0 false alarms, and 5 days late" in labs.first_rule_hint(10, 0.1, 0.7)
    assert "Japan" in lab.set(stretches="fresh", cases=3).scene().notes[0][1]
    assert "Sweden fires 4 days early" in lab.set(link=0.78).scene().notes[0][1]
    for stretches in "played", "fresh":
        sentence = lab.set(stretches=stretches).scene().sentence
        assert sentence.endswith("The paper’s: 0 false alarms, and 12 days late in all.")


def test_the_table_agrees_with_the_chart_and_with_our_dates():
    def starts(phases):
        return ", ".join(day(phase.start) for phase in phases) or "none"

    for place, (name, _) in places.PLACES.items():
        [row] = [line for line in course.prose(NAME).splitlines() if line.startswith(f"| {name} ")]
        ours, his = labs.found(place), places.PRINTED[place]
        assert row.endswith(f"| {starts(ours.hindsight)} | {starts(his)} | {starts(ours.live)} |")
    assert "in 5 of the 10 places" in labs.printed_dates().scene().sentence
    assert "Spain\u00a0−1, UK\u00a00, Sweden\u00a0−5" in labs.printed_dates().scene().notes[0][1]
    course.says(NAME, "match his in only five places")


def test_finding_singapores_first_phase_moves_canadas_alarm():
    assert [len(labs.alarms(slow=slow)["singapore-spring"]) for slow in (0.1, 0.09)] == [1, 2]
    start = labs.alarms(slow=0.09)["canada-spring"][0].start
    assert start < labs.alarms()["canada-spring"][0].start - 7
    assert labs.alarms(slow=0.09)[labs.UK][0].end != labs.alarms()[labs.UK][0].end


def test_the_figures_of_the_text():
    spain = load_dataset("spain-spring")
    assert spain.between(end="2020-02-24").total[-1] == 2
    assert spain.between("2020-03-14", "2020-03-18").new.min() > 1000
    assert round(math.log(2) / 0.2, 1) == 3.5
    course.says(NAME, f"grows by {math.expm1(0.2):.0%} a day")
    assert find_exponential_phases(load_dataset("ukraine")).lags[0] == -1
    for place in "spain-spring", labs.UK, "mexico-spring":
        assert np.datetime64(places.PLACES[place][1]) - places.PRINTED[place][0].start >= 14


def test_the_earlier_game_names_its_country_after_the_alarm():
    sentence = labs.game().set(today=14, alarm=True).scene().sentence
    total = load_dataset(labs.UK).between("2020-02-27", "2020-03-05").total
    assert "UK, 2020. You raised the alarm on 27 Feb. The rule did 7 days after you" in sentence
    assert f"grew {total[-1] / total[0]:.1f}-fold" in sentence and "25 days after you" in sentence


def test_the_earlier_checklist_and_week():
    lab = labs.gauges("date")
    assert "Start: not met" in lab.set(date="2020-03-04").scene().notes[0][0]
    assert "Start: met" in lab.set(date="2020-03-05").scene().notes[0][0]
    _, tuesday, _, _, friday, _, _ = earlier.weekdays()
    assert 1.7 < friday / tuesday < 2
