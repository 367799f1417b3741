import pytest
from hypothesis import given
from hypothesis import strategies as st

from epiwidgets.ui import words
from epiwidgets.ui.tasks.checking import Choose, Number, Reach

TEXTS = {"question": "How many?", "explanation": "Because."}
SHARE = Number(
    **TEXTS, answer=0.42, tolerance=0.01, unit="%", hint="Look.", slips=[(0.23, "Slip.")]
)


@pytest.mark.parametrize("typed", ["42", "42%", "42,0", " 42 ", "42.0 %", "+43", "41", "4.2e1"])
def test_spellings_of_the_right_answer(typed):
    assert (SHARE.check(typed).outcome, SHARE.check(typed).reply) == ("right", "Because.")


@pytest.mark.parametrize(
    ("typed", "outcome", "reply"),
    [
        ("0.42", "unclear", "multiply by 100"),
        ("0,42", "unclear", "multiply by 100"),
        ("0.42%", "wrong", "too low. Look."),
        ("43.1", "wrong", "too high. Look."),
        ("23", "wrong", "Slip."),
        ("−42", "wrong", "too low"),
        *[
            (typed, "unclear", "Type one number")
            for typed in ("", "many", "nan", "1e999", "4 2", "40-44")
        ],
    ],
)
def test_other_answers(typed, outcome, reply):
    assert SHARE.check(typed).outcome == outcome and reply in SHARE.check(typed).reply


@pytest.mark.parametrize(
    ("answer", "typed"),
    [(1250, "1,250"), (1.25, "1,250"), (1250, "1 250 days"), (1, "1 day"), (5, "day 5")],
)
def test_commas_spaces_and_units(answer, typed):
    task = Number(**TEXTS, answer=lambda: answer, tolerance=0, unit="days", hint="")
    assert task.check(typed).outcome == "right"


@given(st.text())
def test_any_text_gets_a_reply(typed):
    assert SHARE.check(typed).reply


@given(st.floats(-1e9, 1e9).filter(lambda value: abs(value) > 1e-9))
def test_a_written_number_reads_back(value):
    assert words.readings(words.number(value, 3))[0] == pytest.approx(value, rel=5.1e-3)


def test_a_choice_has_one_right_option_and_a_hint_for_each_other():
    task = Choose(**TEXTS, options={"a": "Not a.", "b": None})
    assert [task.check(given).outcome for given in ("a", "b", "")] == ["wrong", "right", "unclear"]
    assert (task.check("a").reply, task.key()) == ("Not a.", "b")
    with pytest.raises(ValueError, match="marks 2 choices"):
        Choose(**TEXTS, options={"a": None, "b": None})


def test_a_state_to_reach():
    class Dial:
        def scene(self):
            if self.values["x"] < 0:
                raise ValueError("Negative.")

    dial = Dial()
    task = Reach(**TEXTS, lab=dial, goal=lambda x: None if x > 2 else "More.", solution={"x": 3})
    for x, outcome in (-1, "unclear"), (1, "wrong"), (3, "right"):
        dial.values = {"x": x}
        assert task.check().outcome == outcome
