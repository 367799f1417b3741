"""Places, groups and several rows for a date."""

import pytest
from inputs.files import CLEAN, check, grouped, refused
from made_up import lines

from epiwidgets.data.reader import CaseFile, read_cases


def test_places():
    text = grouped("location", Spain=[5, 3], Peru=[1, 2])
    error = refused(text, "Peru.*Spain.*place=")
    assert (error.argument, error.choices) == ("place", ("Peru", "Spain"))
    check(read_cases(text, "spain"), [5, 3])
    check(read_cases(text, repeats="sum"), [6, 5], note="added up")
    check(read_cases(text.replace("Spain", "SPAIN.", 1), "Spain"), [5, 3], note="spelling")
    assert refused(text, "Chad", place="Chad").choices == ("Peru", "Spain")
    refused(CLEAN, "no places", place="Chad")
    check(read_cases(lines("date,Spain,Peru / 2020-03-13,5,1"), "Peru"), [1])


@pytest.mark.parametrize("total", ["Total", "00+"])
def test_a_total_is_never_added_to_its_parts(total):
    text = grouped("age", young=[1, 2], old=[4, 1], **{total: [5, 3]})
    error = refused(text, "differ in “age”.*where=")
    assert error.argument == "where" and {"age": "old"} in error.choices
    check(read_cases(text, where={"Age": "old"}), [4, 1])
    check(read_cases(text, repeats="sum"), [5, 3], note=total)
    refused(text, "'sex'", where={"sex": "f"})


def test_dates_as_columns_with_provinces():
    text = lines(
        "Province/State,Country/Region,Lat,3/13/20,3/14/20,3/15/20 / A,Big,1.5,1,2,4 / "
        'B,Big,2.5,10,,40 / ,"Old, The",3.5,7,8,9 / Isle,"Old, The",4.5,1,1,1'
    )
    check(read_cases(text, "Big", kind="cumulative"), [11, 1, 32], note="Only some")
    check(read_cases(text, "Old, The"), [7, 8, 9], note="name no")
    check(read_cases(text, "Isle"), [1, 1, 1])
    check(read_cases(lines("place,43903,43904,43905,43906 / A,5,3,9,1")), [5, 3, 9, 1])


def test_a_place_named_only_in_its_first_row():
    text = "place,date,cases / A,2020-03-13,5 / ,2020-03-14,3 / B,2020-03-13,1 / ,2020-03-14,2"
    check(read_cases(lines(text), "A"), [5, 3], note="named above")


def test_a_place_called_somme_is_no_sum():
    rows = [f"2020-03-13,France,{name}" for name in ("Somme,2", "Nord,9", "Oise,4")]
    check(read_cases("\n".join(["date,country,departement,cases", *rows]), "France"), [15])


def test_several_rows_for_a_date():
    text = CLEAN + "2020-03-15,2\n"
    assert refused(text, "2020-03-15.*repeats=").choices == ("sum", "first", "last", "largest")
    for how, last in {"sum": 11, "first": 9, "last": 2, "largest": 9}.items():
        check(read_cases(text, repeats=how), [5, 3, last], note="2020-03-15")
    text = grouped("source_nom", a=[5, 7, ""], b=[5, 8, 17]).replace("new_cases", "cas_cumul")
    check(read_cases(text), [5, 3, 9], note="disagree on 2020-03-14")


def test_the_page_is_asked_one_question_after_another():
    file = CaseFile(grouped("place", A=[1, 2], B=[4, 5]))
    reading = file.read({"place": "gone", "other": "x", "where:gone": "x"})
    assert reading.series is None and "several places" in reading.problem
    assert "=" not in reading.problem
    (question,) = [q for q in reading.questions if q.chosen is None]
    assert list(question.options.values()) == ["A", "B", "all, added up"]
    reading = file.read({question.key: "B", "kind": "cumulative"})
    check(reading.series, [4, 1])
    assert {("place", "B"), ("kind", "cumulative")} <= {
        (q.key, q.chosen) for q in reading.questions
    }
    assert [q.key for q in CaseFile(CLEAN).read({}).questions] == ["kind"]


def test_where_keeps_all_rows_of_a_group_that_is_named_only_in_its_first():
    text = lines("ward,day,cases / A,1,5 / ,2,3 / ,3,9 / B,1,1 / ,2,2 / ,3,4")
    check(read_cases(text, where={"ward": "B"}), [1, 2, 4], "2001-01-01", "named above it")
