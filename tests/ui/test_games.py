"""State, moves and picks, and buttons that show whether they can act."""

import course
import numpy as np
import pytest
from course import send
from tabs import Storage, Tab

from epiwidgets import ui
from epiwidgets.labs import forecasts, scenario_forecast


def test_state_shows_nothing_and_takes_only_what_it_allows():
    count, flag = ui.State("count", "Count", 2, low=1, high=3), ui.State("flag", "Flag", False)
    lab = ui.Lab("Game", [count, flag], lambda count, flag: None)
    assert lab.controls == [] and "<input" not in lab.view.html and "Start again" in lab.view.html
    assert (count.restore("3"), flag.restore("on"), flag.stored(False)) == (3, True, "off")
    for state, text in [
        *((count, bad) for bad in ("0", "4", "1.5", "nan", "inf", "x")),
        (flag, "1"),
    ]:
        with pytest.raises(ValueError, match=state.label):
            state.restore(text)


def test_a_plain_move_is_called_only_when_it_is_pressed():
    calls = []
    lab = forecasts.contest()
    lab.moves["Count"] = lambda **_: calls.append(1) or {}
    send(lab, "open", 880)
    send(lab, "move", "Count")
    assert calls == [1]


@pytest.mark.parametrize(
    ("make", "name", "wrong", "right", "move"),
    [
        (forecasts.contest, "second", "18000", "1.2", "That is my forecast"),
        (scenario_forecast.advice, "date", "1/1/2022", "15/6/2020", "Give this advice"),
    ],
)
def test_nothing_uses_the_old_value_while_a_typed_one_is_wrong(make, name, wrong, right, move):
    tab = Tab(make, Storage()).do("set", wrong, name=name)
    before = tab.lab.values
    task = ui.Reach(question="?", explanation="", lab=tab.lab, goal=lambda: None, solution={})
    assert task.check().outcome == "unclear" and "move" in tab.disabled
    for action, value in ("move", move), ("save", "csv"), ("link", None):
        tab.do(action, value)
        assert "Correct this first" in tab.slots["problem"] and "download" not in tab.patch
        assert tab.lab.values == before and tab.patch["fields"][name]["text"] == wrong
    tab.do("set", right, name=name).do("move", move)
    assert tab.lab.values["given"] and tab.slots["problem"] == ""


def test_the_contests_sliders_are_locked_while_a_round_is_scored():
    tab = Tab(forecasts.contest, Storage()).do("move", "That is my forecast")
    assert all(field["locked"] for field in tab.patch["fields"].values())
    assert tab.do("slide", 3, name="first").lab.values["first"] == 1
    assert not any(
        "locked" in field for field in tab.do("move", "Next round").patch["fields"].values()
    )


def buttons(lab):
    found = [("move", label) for label in lab.moves] + [("preset", each) for each in lab.presets]
    return [*found, ("reset", ""), *([("keep", "")] if lab.can_keep else [])]


@pytest.mark.slow
@pytest.mark.parametrize("name", [*course.NAMES, "gallery"])
def test_a_button_looks_disabled_exactly_when_it_would_do_nothing(name):
    for lab in course.untouched_labs(name):
        tab = Tab(lambda lab=lab: lab, Storage())
        for action, value in [each for each in buttons(lab) for _ in range(2)]:
            disabled = bool({action, f"{action} {value}"} & set(tab.disabled))
            before = lab.values, lab.kept()
            tab.do(action, value)
            assert disabled == ((lab.values, lab.kept()) == before), (lab.key, action, value)


def test_a_pick_changes_the_values_as_its_function_says():
    def draw(chosen):
        pick = ui.Pick([1, 2], [3, 4], ["<a>", "b"], lambda index: {"chosen": index + 1})
        return ui.Scene([ui.Panel("x", "y", [ui.Dots([1, 2], [3, 4]), pick])])

    lab = ui.Lab("Pick", [ui.State("chosen", "Chosen", 0)], draw)
    [mark] = send(lab, "open", 880)["stage"]["live"]
    for name, chosen in zip([*mark["names"], "nobody"], [1, 2, 2], strict=True):
        send(lab, "pick", name)
        assert lab.values == {"chosen": chosen}
    with pytest.raises(ValueError, match="a name of its own"):
        ui.Pick(np.arange(2), np.arange(2), ["a", "a"], dict)
