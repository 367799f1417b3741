"""What a test can hold of a task that needs thought."""

import re
from collections import Counter

import course
import pytest

from epiwidgets.ui import Choose, Number, Prediction, Reach, unkeyed
from epiwidgets.ui.labs.controls import Track
from epiwidgets.ui.tasks.checking import Task

taught = pytest.mark.parametrize("name", course.NAMES[1:])
KEY = re.compile(r"[a-z0-9]+(-[a-z0-9]+)*")


def of_kind(kind, *names):
    return [task for name in names for task in course.shown(name) if isinstance(task, kind)]


def texts(task):
    return [option.text for option in task.choices.values()]


def passes(task, **values):
    course.send(task.lab, "reset")
    task.lab.set(**values)
    outcome = task.check().outcome
    course.send(task.lab, "reset")
    return outcome == "right"


def test_every_task_and_prediction_has_a_key_that_is_unique_in_the_course():
    questions = of_kind(Task | Prediction, *course.NAMES)
    assert not [each.question for each in questions if not KEY.fullmatch(each.key)]
    uses = Counter(each.key for each in questions)
    assert not [key for key, count in uses.items() if count > 1]


@taught
def test_every_option_has_a_key_that_does_not_judge_it(name):
    for question in of_kind(Choose | Prediction, name):
        for key in question.options or ():
            assert KEY.fullmatch(key), (question.key, key)
            assert not re.search("right|wrong|correct", key), (question.key, key)


@taught
def test_the_board_marks_the_number_with_which_a_predictions_outcome_begins(name):
    for guess in of_kind(Prediction, name):
        written = unkeyed.number_in(guess.outcome(), guess.unit)
        if written is None:
            assert guess._mark() is None, guess.key
        else:
            assert guess._mark() == pytest.approx(written, abs=0.5), guess.key


@taught
def test_a_number_is_right_when_sensibly_rounded_and_each_slip_gets_its_hint(name):
    for task in of_kind(Number, name):
        scale = 100 if task.unit == "%" else 1
        rounded = f"{float(f'{task.value * scale:.3g}'):f}{'%' * (scale > 1)}"
        for given in task.right_answer(), rounded:
            assert task.check(given).outcome == "right", (task.question, given)
        for slip, hint in task.slips:
            assert task.check(f"{slip * scale:.6f}").reply == hint


@taught
def test_a_state_is_reached_by_its_solution_but_not_by_a_preset(name):
    for task in of_kind(Reach, name):
        assert passes(task, **task.setting()), task.question
        for preset in {}, *task.lab.presets.values():
            assert not passes(task, **(preset() if callable(preset) else preset)), task.question


@taught
def test_a_state_is_reached_at_neighbouring_stops_of_each_slider(name):
    for task in of_kind(Reach, name):
        solution = task.setting()
        for slider in (c for c in task.lab.controls if isinstance(c, Track) and c.name in solution):
            low, high, step = slider.track()
            nearest = round((slider.field(solution[slider.name])["position"] - low) / step)
            spots = [round(low + (nearest + by) * step, 10) for by in (-1, 0, 1)]
            stops = [slider.at(spot) for spot in spots if low <= spot <= high]
            passing = [stop for stop in stops if passes(task, **{**solution, slider.name: stop})]
            assert len(passing) >= 2, (task.question, slider.name, passing)


@taught
def test_the_options_of_a_choice_look_alike(name):
    for task in of_kind(Choose, name):
        lengths = list(map(len, texts(task)))
        assert 3 <= len(lengths) <= 4 and max(lengths) <= 1.25 * min(lengths), task.question
        assert task.check(task.right_answer()).outcome == "right"


def test_the_right_option_is_not_usually_the_longest_nor_in_one_place():
    choices = of_kind(Choose, *course.NAMES)
    longest = [task for task in choices if len(task.right_answer()) == max(map(len, texts(task)))]
    places = Counter(texts(task).index(task.right_answer()) for task in choices)
    assert len(longest) <= len(choices) / 3 and max(places.values()) <= len(choices) / 2


@taught
def test_no_hint_sends_the_learner_to_copy_the_sentence(name):
    for task in of_kind(Number, name):
        assert not re.search("read the sentence|the sentence says", task.hint, re.I), task.question
