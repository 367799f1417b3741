import course
import pytest
from hypothesis import given
from hypothesis import strategies as st

from epiwidgets.ui import Prediction, typed, words
from epiwidgets.ui.tasks.checking import Choose, Number, Reach
from epiwidgets.ui.tasks.view import TaskView

TEXTS = {"question": "How many?", "explanation": "Because."}
SHARE = Number(
    **TEXTS, answer=0.42, tolerance=0.01, unit="%", hint="Look.", slips=[(0.23, "Slip.")]
)


@pytest.mark.parametrize("text", ["42", "42%", "42,0", " 42 ", "42.0 %", "+43", "41", "4.2e1"])
def test_spellings_of_the_right_answer(text):
    assert (SHARE.check(text).outcome, SHARE.check(text).reply) == ("right", "Because.")


@pytest.mark.parametrize(
    ("text", "outcome", "reply"),
    [
        ("0.42", "unclear", "multiply by 100"),
        ("0,42", "unclear", "multiply by 100"),
        ("0.42%", "wrong", "too low. Look."),
        ("43.1", "wrong", "too high. Look."),
        ("23", "wrong", "Slip."),
        ("−42", "wrong", "too low"),
        *[
            (text, "unclear", "Type one number")
            for text in ("", "many", "nan", "1e999", "4 2", "40-44")
        ],
    ],
)
def test_other_answers(text, outcome, reply):
    assert SHARE.check(text).outcome == outcome and reply in SHARE.check(text).reply


@pytest.mark.parametrize(
    ("answer", "text"),
    [(1250, "1,250"), (1.25, "1,250"), (1250, "1 250 days"), (1, "1 day"), (5, "day 5")],
)
def test_commas_spaces_and_units(answer, text):
    task = Number(**TEXTS, answer=lambda: answer, tolerance=0, unit="days", hint="")
    assert task.check(text).outcome == "right"


@given(st.text())
def test_any_text_gets_a_reply(text):
    assert SHARE.check(text).reply


@given(st.floats(-1e9, 1e9).filter(lambda value: abs(value) > 1e-9))
def test_a_written_number_reads_back(value):
    assert typed.readings(words.number(value, 3))[0] == pytest.approx(value, rel=5.1e-3)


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


AS_PEOPLE_TYPE = [
    ("about 40", 40, ""),
    ("~40 or so", 40, ""),
    ("80 percent", 0.8, "%"),
    ("eighty per cent", 0.8, "%"),
    ("two thirds", 2 / 3, "%"),
    ("1 in 4", 0.25, "%"),
    ("90k", 90_000, "cases"),
    ("90.000", 90_000, "cases"),
    ("1.2 million", 1_200_000, ""),
    ("1,2 Mio", 1_200_000, ""),
    ("3x", 3, "times"),
    ("×3", 3, "times"),
    ("twice", 2, "times"),
    ("four", 4, ""),
    ("Seventy-four people.", 74, "people"),
    ("six and a half", 6.5, "days"),
    ("two weeks", 14, "days"),
    ("R=1.23", 1.23, ""),
    ("R0 is 1,8", 1.8, ""),
    ("R₀ ≈ 1.8", 1.8, ""),
]


@pytest.mark.parametrize(("text", "answer", "unit"), AS_PEOPLE_TYPE)
def test_answers_and_guesses_are_taken_as_people_type_them(text, answer, unit):
    for value, outcome in (answer, "right"), (1.1 * answer, "wrong"):
        task = Number(**TEXTS, answer=value, tolerance=answer / 100, unit=unit, hint="")
        assert task.check(text).outcome == outcome
    guess = Prediction("How many?", "So many.", unit=unit)
    assert course.send(guess, "answer", text)["remember"] == {"given": text}


@pytest.mark.parametrize(
    "text", ["10", "10 April", "April 10th", "10 Apr 2020", "10/4", "2020-04-10"]
)
def test_a_day_of_a_month_may_be_a_date(text):
    task = Number(
        question="On which day of April?", explanation="", answer=10, tolerance=0, hint=""
    )
    assert (task.check(text).outcome, task.check("10 May").outcome) == ("right", "unclear")


def test_a_guess_may_be_a_date_and_is_shown_as_typed():
    guess = Prediction("When?", "Later.", unit="April")
    course.send(guess, "answer", "10 April")
    assert "<dd>10 April</dd>" in guess.result.answer({"action": "compare"})["slots"]["reply"]


@pytest.mark.parametrize("text", ["90", "between 80k and 100k", "not 90k", "90k or 95k", "lots"])
def test_a_slip_of_form_is_not_marked_wrong_or_counted(text):
    view = TaskView(Number(**TEXTS, answer=90_000, tolerance=500, hint=""))
    patch = view.answer({"action": "answer", "value": text})
    assert patch["state"] == "unclear" and "remember" not in patch


@pytest.mark.parametrize("answer", [90, 90_000, 90_000_000])
@pytest.mark.parametrize("word", ["mil", "lakh", "тысяч", "thousnd"])
def test_a_word_that_is_not_understood_makes_the_answer_unclear(answer, word):
    verdict = Number(**TEXTS, answer=answer, tolerance=0, hint="").check(f"90 {word}")
    assert verdict.outcome == "unclear" and f"“{word}”" in verdict.reply


def test_the_same_answer_again_is_no_second_try():
    view, saved = TaskView(SHARE), {}
    for text, tries in ("50", 1), ("50", 1), ("51", 2), ("42", 3), ("42", 3):
        saved |= view.answer({"action": "answer", "value": text, "saved": saved}).get(
            "remember", {}
        )
        assert saved["tries"] == tries


@given(st.sampled_from(["answer", "explain", "open"]), st.text("0123456789%a ", max_size=3))
def test_nothing_takes_a_right_answer_away(action, text):
    saved = {"given": "42", "outcome": "right", "tries": 1}
    patch = TaskView(SHARE).answer({"action": action, "value": text, "saved": saved})
    assert patch["state"] == "right" and "remember" not in patch
