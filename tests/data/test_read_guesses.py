"""What a file does not settle is asked, or said in the note that leads the result."""

import pandas as pd
import pytest
from inputs.files import check, dated, refused
from made_up import INPUTS, lines, says, small

from epiwidgets import fit_growth, read_cases
from epiwidgets.data.delays import DELAYED, delay_note
from epiwidgets.data.notes import in_a_lab, key_of
from epiwidgets.data.reader import CaseFile


def test_people_who_are_ill_now_are_not_taken_for_new_cases():
    file = INPUTS / "people-ill-now.csv"
    error = refused(file, "“CurrentlyInfectedPatients” seems to hold the people who are ill")
    assert error.argument == "column" and "Deaths" in error.choices
    assert [q.key for q in CaseFile(file).read({}).questions if q.chosen is None] == ["column"]
    assert "people who are ill" in read_cases(file, column="CurrentlyInfectedPatients").notes[0]


@pytest.mark.parametrize(
    "header",
    [
        *("active cases", "Daily active cases", "in hospital", "ICU beds", "prevalence"),
        *("aktive Fälle", "casos activos", "attualmente positivi", "hospitalisés", "现有确诊"),
        *("cases per 100000", "positive %", "attack rate", "tasa de casos", "陽性率"),
    ],
)
def test_a_lone_column_of_the_ill_or_of_rates_is_asked_about(header):
    text = dated([5, 9, 4], header)
    assert refused(text, "not new cases").choices == (header,)
    check(read_cases(text, column=header), [5, 9, 4], note="as asked")
    assert CaseFile(text).read({}).series is None


def test_new_cases_are_preferred_to_the_people_who_are_ill():
    check(read_cases(lines("date,currently infected,cases / 2020-03-13,50,5")), [5])


def test_the_infected_beside_the_recovered_may_be_those_who_are_still_ill():
    text = dated(["5,0", "9,1", "7,4", "3,8"], "Infected,Recovered")
    assert "people who are ill" in read_cases(text).notes[0]
    assert not says(read_cases(text.replace("Infected", "New infected")), "people who are ill")


@pytest.mark.parametrize(
    "header", ["flu", "value", "deaths", "hospital admissions", "incidence", "vaka"]
)
def test_a_column_that_is_not_known_for_cases_leads_the_notes(header):
    text = "A title\n" + dated([5, 9, 14, 22, 30, 28], header)
    series = read_cases(text)
    assert f"column={header!r}" in series.notes[0] and series.notes[0] in fit_growth(series).notes
    assert not says(read_cases(text, column=header), "taken for cases")
    reading = CaseFile(text).read({})
    assert "the menu “Counts”" in reading.series.notes[0]
    assert "Counts" in [question.label for question in reading.questions]


def test_a_column_of_cases_needs_no_warning():
    assert not says(read_cases(dated([5, 9, 4], "Neue Fälle")), "taken for cases")


@pytest.mark.parametrize(
    "text",
    [
        "day,cases / 1,5 / 2,9 / 3,4",
        "x,cases / 1,5 / 2,9 / 3,4",
        "1,5 / 2,9 / 3,4",
        "cases / 5 / 9 / 4",
        "place,Day 1,Day 2,Day 3 / A,5,9,4",
    ],
)
def test_numbers_that_are_taken_for_days_lead_the_notes(text):
    assert "calendar='iso'" in read_cases(lines(text)).notes[0]
    assert "The counts are by" in CaseFile(lines(text)).read({}).series.notes[0]
    assert not says(read_cases(lines(text), calendar="days"), "calendar=")
    for calendar, step in {"days": 1, "iso": 7, "mmwr": 7, "fortnights": 14, "months": 30}.items():
        series = read_cases(lines(text), calendar=calendar)
        assert (series.step, series.new.tolist()) == (step, [5, 9, 4])


@pytest.mark.parametrize(
    "source",
    [
        INPUTS / "hours.csv",
        lines("Stunden;Fälle / 1;4 / 2;9 / 3;1"),
        lines("time (h),cases / 1,4 / 2,9 / 3,1"),
        lines("minutes,cases / 0,4 / 15,9 / 60,1"),
        lines("t,cases / 0 h,4 / 2 h,9 / 4 h,1"),
        lines("time,cases / 08:00,4 / 10:00,9 / 12:00,1"),
        pd.DataFrame({"cases": [4, 9, 1]}, pd.Index([0, 1, 2], name="hour")),
    ],
)
def test_hours_are_not_days(source):
    refused(source, "counts hours")


def test_hours_do_not_spoil_a_table_of_days():
    check(read_cases(lines("day,hour,cases / 1,8,4 / 2,9,9")), [4, 9], "2001-01-01")
    check(read_cases(lines("last 24 hours / 4 / 9")), [4, 9], "2001-01-01")


@pytest.mark.parametrize("header", ["saat", "age"])
def test_even_steps_of_an_unknown_unit_are_asked_about(header):
    text = lines(f"{header},cases / 0,4 / 2,9 / 4,1 / 6,1")
    assert refused(text, "“0”, “2” and “4”").argument == "date_column"
    assert len(read_cases(text, date_column=header)) == 7


@pytest.mark.parametrize(
    "source",
    [
        INPUTS / "ids-as-days.csv",
        lines("id,age,infected / 1,30,1 / 2,45,0 / 3,22,1"),
        lines("Patient;Temperatur / 1;38,5 / 2;37,1 / 3;39,0"),
    ],
)
def test_a_list_of_people_without_dates_is_refused(source):
    refused(source, "list people.*no dates")


def test_without_a_header_people_cannot_be_told_from_days_and_so_both_guesses_lead():
    series = read_cases(lines("1,30,yes,no / 2,45,no,no / 3,22,yes,yes / 4,22,yes,no"))
    assert "number the days" in series.notes[0] and "taken for cases" in series.notes[0]


def test_a_total_that_has_stopped_rising():
    series = small("frozen-total")
    assert "stopped rising" in series.notes[0] and "kind='cumulative'" in series.notes[0]
    assert small("frozen-total", kind="cumulative").total[-1] == 183
    for counts, header in ([183] * 9, "new cases"), ([0] * 9, "cases"), ([9, 7, 4], "cases"):
        assert not says(read_cases(dated(counts, header)), "stopped rising")


@pytest.mark.parametrize("name", ["mistyped-year", "mistyped-year-kept"])
def test_a_row_with_a_mistyped_year_is_left_out_and_named(name):
    series = small(name)
    check(series, [1, 1, 2, 0, 1], "2023-05-02")
    assert "row 4" in series.notes[0] and "strays='keep'" in series.notes[0]


@pytest.mark.parametrize("stray", ["2019-03-14", "2021-03-20", "1900-01-01", "2202-03-18"])
def test_a_far_off_date_at_the_end_of_counts(stray):
    check(read_cases(dated([5, 3, 9, 4, 6]) + f"{stray},7\n"), [5, 3, 9, 4, 6], note=stray)


def test_far_off_dates_that_may_be_right_are_kept():
    assert small("mistyped-year-kept", strays="keep").total[-1] == 6
    onsets = "onset / 2023-05-02 / 2023-05-03 / 2023-05-03 / 2023-05-04 / 2023-05-06"
    assert read_cases(lines(f"{onsets} / 2021-11-20")).total[-1] == 6
    assert read_cases(lines(f"{onsets} / 2022-05-02 / 2022-05-03 / 2022-05-05")).total[-1] == 8


@pytest.mark.parametrize(
    ("name", "header"), [("mistyped-year", "onset"), ("year-month-chinese", "發病年份")]
)
def test_dates_of_onset_carry_their_warning(name, header):
    (note,) = [n for n in small(name, repeats="sum").assumptions if key_of(n) == DELAYED]
    assert note == delay_note(header) and in_a_lab(note) != note
    assert DELAYED not in map(key_of, small("frozen-total").assumptions)


def test_large_numbers_that_are_taken_for_dates_lead_the_notes():
    assert "date_column='x'" in read_cases(lines("x,cases / 43903,5 / 43904,3")).notes[0]
    assert not says(read_cases(lines("date,cases / 43903,5 / 43904,3")), "date_column=")
