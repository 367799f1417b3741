"""Questions, labs, axes and states are known by their keys, whatever their wording."""

import hashlib
import json
import re
from dataclasses import replace
from html import unescape

import numpy as np
import pytest
from course import send

from epiwidgets import ui
from epiwidgets.ui.tasks import keys

SEVENS = {"answer": 42, "tolerance": 0, "hint": "", "explanation": "So."}


def stored_under(thing):
    return re.search('data-key="(.*?)"', thing.view.html)[1]


def formerly(thing):
    return json.loads(unescape(re.search('data-formerly="(.*?)"', thing.view.html)[1]))


def reopened(thing, record):
    return thing.view.answer({"action": "open", "saved": record})


def choice(question, up, down):
    options = {"up": (up, "No."), "down": (down, None)}
    return ui.Choose(key="trend", question=question, options=options, explanation="So.")


def test_a_reworded_task_is_stored_under_the_same_key_and_keeps_its_answer():
    task = ui.Number(key="sevens", question="Six sevens?", **SEVENS)
    reworded = replace(task, question="Шестью семь?")
    assert stored_under(task) == stored_under(reworded) == reworded.key == "sevens"
    assert reopened(reworded, send(task, "answer", "42")["remember"])["state"] == "right"


def test_a_choice_outlasts_the_rewording_of_its_options():
    record = send(choice("Which?", "It rises", "It falls"), "answer", "up")["remember"]
    assert (record["given"], record["choice"]) == ("It rises", "up")
    swapped = choice("And which does it not?", "It falls", "It rises")
    assert reopened(swapped, record)["state"] == "wrong"
    assert swapped.key() == swapped.right_answer() == "It rises"
    assert swapped.check("It rises").outcome == swapped.check("down").outcome == "right"


def test_a_guess_is_shown_in_the_present_words_of_its_option():
    first = ui.Prediction("Which?", "-", key="trend", options={"up": "It rises", "down": "Falls"})
    second = ui.Prediction("Куда?", "-", key="trend", options={"down": "Вниз", "up": "Вверх"})
    reopened(second, send(first, "answer", "up")["remember"])
    assert (first.guess, second.guess) == ("It rises", "Вверх")


def test_a_task_that_gets_a_key_looks_for_the_answer_under_its_fingerprint():
    text = json.dumps(["choice", "Which?", ["It falls", "It rises"]])
    fingerprint = hashlib.sha256(text.encode()).hexdigest()[:16]
    options = {"It rises": "No.", "It falls": None}
    keyless = ui.Choose(question="Which?", options=options, explanation="So.")
    assert (stored_under(keyless), formerly(keyless)) == (fingerprint, {})
    keyed = choice("Which?", "It rises", "It falls")
    assert formerly(keyed) == {fingerprint: {"It rises": "up", "It falls": "down"}}


def test_a_released_question_finds_its_fingerprint_after_any_rewording():
    assert keys.released()
    for fingerprint, released in keys.released().items():
        task = ui.Number(key=released["key"], question="Quite another wording?", **SEVENS)
        assert formerly(task)[fingerprint] == released["options"]


@pytest.mark.parametrize("key", ["two words", "a:b", '"><b>', 7, None])
def test_a_key_that_would_break_the_storage_is_refused(key):
    makers = [
        lambda: ui.Number(key=key, question="?", **SEVENS),
        lambda: ui.Prediction("?", "-", key=key),
    ]
    for make in makers:
        with pytest.raises(ValueError, match="key must be letters, digits and hyphens"):
            make()


def test_a_keyed_question_takes_its_month_and_its_value_from_arguments_alone():
    day = {"answer": 10, "tolerance": 0, "hint": "", "explanation": "So."}
    task = ui.Number(key="day", question="When, after the last day of March?", month=4, **day)
    assert task.check("10 April").outcome == "right"
    assert task.check("soon").reply == "Type a day of April."
    with pytest.raises(ValueError, match="month must be a whole number from 1 to 12"):
        replace(task, month="April")
    guess = ui.Prediction("?", "2020 saw 15%.", key="peak", unit="%", value=lambda: 0.15)
    assert guess._mark() == pytest.approx(15)


def line_lab(title, **options):
    def draw(slope):
        across = ui.Axis(f"Time at the slope {slope}", 0, 1, key="time")
        up = ui.Axis(f"Cases at the slope {slope}", 0, 5, key="cases")
        return ui.Scene([ui.Panel(across, up, [ui.Line([0, 1], [0, slope])])])

    return ui.Lab(title, [ui.Slider("slope", "Slope", 1, 0, 5)], draw, **options)


@pytest.mark.parametrize("linked", ["line", "older", "oldest"])
def test_a_link_finds_a_retitled_lab(linked):
    lab = line_lab("Прямая", key="line", name="older", formerly="oldest")
    lab.view.answer({"action": "open", "value": 880, "query": f"?v=1&lab={linked}&slope=3"})
    assert (lab.values, lab.key, lab.name) == ({"slope": 3}, "line", "line")


def test_a_kept_curve_returns_to_the_axes_of_the_same_keys():
    lab = line_lab("A line")
    lab.keep()
    [panel] = lab.set(slope=4).scene().panels
    assert [(mark.label, mark.y[-1]) for mark in panel.marks] == [("", 4), ("A", 1)]


def test_a_states_colour_follows_its_key_and_not_its_label():
    looks = {"ill": ui.Look("green", "rays", "Susceptible")}
    boxes = ui.Boxes([0, 1], {"Susceptible": [9, 5], "ill": np.array([1, 5])}, looks=looks)
    lines = boxes.chart(ui.Axis("Days", 0, 1)).marks
    assert [(line.key, line.label, line.style.colour) for line in lines] == [
        ("Susceptible", "Susceptible", "blue"),
        ("ill", "Susceptible", "green"),
    ]
