"""Lesson 8's answers and figures, each against a value found another way."""

import course
import numpy as np
import pytest
from scipy.optimize import brentq

from epiwidgets import load_dataset
from epiwidgets.labs import chance as labs
from epiwidgets.labs.chance.odds import MYSTERIES

NAME = "08-chance"


def figure(lab, before, **values):
    """Return the number that a learner reads after these words."""
    return int(lab.set(**values).scene().sentence.partition(before)[2].split()[0].rstrip("%"))


def test_the_trees_tasks_can_be_read_off_their_labs():
    cut, *_, interviews, _ = course.tasks(NAME)
    tree, tracing = labs.sparks().set(k=0.2), labs.tracing()
    aimed = figure(tree, "there are ", home=True)
    assert figure(tree, "there are ", home=False, cut=0.5) > aimed
    assert figure(tree, "there are ", cut=0.55) <= aimed and cut.value == pytest.approx(0.55)

    def known(way, patients, k=0.3):
        return figure(tracing, "know of ", way=way, patients=patients, k=k)

    assert known("forwards", 10) < known("backwards", 2) <= known("forwards", 11)
    assert interviews.value == 11
    assert known("backwards", 2, k=100) <= known("forwards", 2, k=100)


def test_some_chain_lives_on_at_every_k():
    tree = labs.sparks()
    assert all(figure(tree, "there are ", k=k) > 40 for k in tree.control("k").stops)


def test_the_mysteries_chances_and_their_fits():
    chances = {
        name: 1 - brentq(lambda q, r0=r0, k=k: (1 + r0 * (1 - q) / k) ** -k - q, 0, 0.99)
        for name, (r0, k) in MYSTERIES.items()
    }
    assert [round(each, 1) for each in chances.values()] == [0.7, 0.3, 0.4]
    _, _, takes_off, which, *_ = course.tasks(NAME)
    assert takes_off.value == pytest.approx(chances["B"])
    assert which.right_answer().startswith(max(chances, key=chances.get))
    lab = course.labs(NAME)[2]
    for name, (r0, k) in MYSTERIES.items():
        assert (
            figure(lab, "puts ", disease=name, r0=r0, k=k) < 4 < figure(lab, "puts ", r0=2, k=0.5)
        )
    course.send(lab, "reset")


def test_the_real_outbreaks():
    sars, ebola = map(load_dataset, ("sars-canada-2003", "ebola-kikwit-1995"))
    assert course.tasks(NAME)[-1].value == np.sum(sars.between("2003-04-24", "2003-05-21").new)
    assert 0.25 < 0.8904 ** labs.recent("sars-canada-2003", "2003-05-07") < 0.8
    assert 200 < sars.total[-1] < 300 and str(sars.dates[0]) == "2003-02-23"
    course.says(NAME, f"the {ebola.total[-1]:.0f} of 315 cases")


def test_a_new_throw_gives_other_towns_and_a_setting_always_the_same():
    lab = labs.towns("r0")
    first = course.send(lab, "open", 880)["slots"]["moving"]
    assert lab.scene().sentence == labs.towns("r0").scene().sentence
    assert course.send(lab, "move", "Throw the dice again")["slots"]["moving"] != first
