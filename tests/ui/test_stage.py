"""What Python sends for the page to play and to let be touched, and what it saves of that."""

import base64
import csv
import io

import numpy as np
import pytest
from course import send

from epiwidgets import Kernel, simulate_people
from epiwidgets.ui import (
    Axis,
    Boxes,
    Crowd,
    DateSlider,
    Handle,
    Lab,
    Line,
    Menu,
    Panel,
    Scene,
    Sketch,
    Slider,
    Tree,
)

DAYS = Axis("Days", 0, 60)
PEOPLE = simulate_people(
    Kernel.seir(2, 4), 3, rng=np.random.default_rng(2), population=80, initial=3
)


def unpacked(text):
    return np.frombuffer(base64.b64decode(text[1:]), f"<f{text[0]}")


def showing(*panels, controls=(), **options):
    return Lab("Stage", controls, lambda **_: Scene(panels, "So.", **options))


def saved(lab, kind, **more):
    patch = lab.view.answer({"action": "save", "value": kind} | more)
    return base64.b64decode(patch["download"]["data"]).decode("utf-8-sig")


@pytest.mark.parametrize("width", [280, 880])
@pytest.mark.parametrize("kind", [Crowd, Tree])
def test_everybody_stands_inside_the_panel_and_is_described(kind, width):
    patch = send(showing(kind(PEOPLE), play=DAYS), "open", width)
    [mark], [frame] = patch["stage"]["live"], patch["stage"]["layout"]["frames"]
    shown = np.isfinite(PEOPLE.infected) | (kind is Crowd)
    places = np.column_stack([unpacked(mark["x"]), unpacked(mark["y"])])[shown]
    assert ((places > 0) & (places < frame["box"][2:])).all()
    assert len(np.unique(places, axis=0)) == shown.sum()
    assert f"starts with 3, and reaches {PEOPLE.total} of 80" in patch["alt"]


def test_a_crowd_is_saved_on_the_day_shown_and_as_a_row_for_each_person():
    lab = showing(Crowd(PEOPLE), play=DAYS)
    for day in 0, 15:
        assert f">{PEOPLE.counts(day)['Susceptible']}<" in saved(lab, "svg", day=day)
    table = list(csv.DictReader(io.StringIO(saved(lab, "csv"))))
    assert [int(row["Infected by person"] or 0) - 1 for row in table] == list(PEOPLE.infector)


def test_the_flows_between_boxes_follow_from_their_levels():
    days = np.arange(61.0)
    first = 100 * np.exp(-days / 20)
    columns = Boxes(days, {"A": first, "B": 100 - first}).columns()
    [flow] = [column.values for column in columns if column.name == "A to B, a day"]
    assert flow[1:-1] == pytest.approx(first[1:-1] / 20, rel=1e-3)


def test_boxes_take_an_arrow_that_goes_back():
    levels, flows = {"A": [3, 2], "B": [0, 1]}, {("A", "B"): [2, 2], ("B", "A"): [1, 1]}
    lab = showing(Boxes([0, 60], levels, ["in", "<back>"], flows=flows), play=DAYS)
    assert "arrows from A to B; B to A" in send(lab, "open", 880)["alt"]
    assert "&lt;back&gt;" in saved(lab, "svg")


def test_a_handle_knows_its_place_for_each_position_of_its_slider():
    controls = [
        Slider("length", "Length", 4, 1, 8, stops=[1, 2, 4, 8]),
        DateSlider("today", "Today", "1970-01-03", "1970-01-02", "1970-01-05"),
    ]
    marks = [Handle("length", at=lambda length: 10 + length), Handle("today")]
    lab = showing(Panel(DAYS, Axis("y"), marks), controls=controls)
    places = [list(unpacked(mark["places"])) for mark in send(lab, "open", 880)["stage"]["live"]]
    assert places == [[11, 12, 14, 18, 14], [1, 2, 3, 4, 2]]


def test_a_guess_is_saved_beside_the_truth():
    lab = showing(Panel(DAYS, Axis("y"), [Line([0, 60], [0, 9]), Sketch("Go on.", 20)]))
    assert "Your guess" in saved(lab, "csv", sketch=[[20, 1], [60, 7]])
    assert "Your guess" not in saved(lab, "csv")


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: Crowd([1, 2]), "simulate_people"),
        (lambda: Boxes([0, 1], {"A": [1]}), "1 values for 2 days"),
        (lambda: Boxes([0, 1], {"A": [1, 1]}, flows={("A", "Z"): [0, 0]}), "names 'Z'"),
        (lambda: Scene([], "", play=Axis("Days")), "both ends"),
        (lambda: Handle("x", "z"), '"x" or "y"'),
        (lambda: Lab("", [], print, veil="guess"), "Prediction"),
    ],
)
def test_an_authors_slip_is_named(make, words):
    with pytest.raises(ValueError, match=words):
        make()


def test_a_handle_on_a_menu_is_explained():
    menu = Menu("kind", "Kind", "a", {"a": "A"})
    lab = showing(Panel(DAYS, Axis("y"), [Handle("kind")]), controls=[menu])
    assert "“Kind” is none" in send(lab, "open", 880)["slots"]["problem"]


def test_kept_settings_come_back_unless_they_no_longer_fit():
    controls = [Slider(name, name, 1, 0, 5) for name in "abcd"]
    lab = showing(Panel(DAYS, Axis("y"), []), controls=controls)
    changes = {"a": ["1", "3"], "b": ["2", "3"], "c": ["1", "99"], "d": 7, "gone": ["1", "2"]}
    stored = {"version": 1, "changes": changes}
    patch = lab.view.answer({"action": "open", "value": 880, "stored": stored})
    assert lab.values == {"a": 3, "b": 1, "c": 1, "d": 1}
    assert "store" not in patch and "a: 3; b: 3" in patch["slots"]["earlier"]


def test_a_repeated_message_acts_once_and_gets_its_patch_again(monkeypatch):
    scene = Scene([Panel(DAYS, Axis("y"), [])], "So.")
    more = {"More": lambda n: {"n": n + 1}}
    lab, sent = Lab("Count", [Slider("n", "N", 0, 0, 9)], lambda n: scene, moves=more), []
    monkeypatch.setattr(lab.view, "send", sent.append)
    for key in "a 1", "a 1", "a 2":
        lab.view.receive({"action": "move", "value": "More", "id": key})
    assert lab.values == {"n": 2} and sent[0] == sent[1] != sent[2]
