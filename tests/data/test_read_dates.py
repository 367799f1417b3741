"""Dates in any order and language, and files without dates or years."""

import pytest
from inputs.files import NAN, check, dated, refused
from made_up import lines

from epiwidgets.data.reader import read_cases


@pytest.mark.parametrize(
    ("text", "new"),
    [
        ("5 / 3 / 9", [5, 3, 9]),
        ("5, 3, 9", [5, 3, 9]),
        ("cases / 4 / 6 /  / 9", [4, 6, NAN, 9]),
        ("cases / 5 / 3 / 9 / 17", [5, 3, 9, 17]),
        ("cases / 5 / 3 / 9 /  / 17", [5, 3, 9]),
        ("cases / 5 / 6 / 4 / 5 / 20", [5, 6, 4, 5]),
        ("cases / 1 / 1 / 2 / 4 / 8", [1, 1, 2, 4, 8]),
        ("cases / 980 / 1,204 / 1,100", [980, 1204, 1100]),
        ("980 / 1 204 / 1 100", [980, 1204, 1100]),
        ("1,100 / 2,150 / 3,120", [100, 150, 120]),
        ("day,cases / 0,5 / 1,3 / 3,9", [5, 3, NAN, 9]),
        ("Tag;Fälle / 3;9 / 2;3 / 1;5 / Summe;17", [5, 3, 9]),
        ("Day 1,5 / Day 2,3 / Day 3,9", [5, 3, 9]),
        ("date,cases / 1-Jan,5 / 2-Jan,3 / 3-Jan,9", [5, 3, 9]),
    ],
)
def test_files_without_dates_or_years_get_a_stand_in(text, new):
    check(read_cases(lines(text)), new, "2001-01-01", "stand")


def test_dates_without_years_run_over_new_year_and_keep_a_leap_day():
    check(read_cases(lines("30.12.;5 / 31.12.;3 / 01.01.;9")), [5, 3, 9], "2001-12-30")
    check(read_cases(lines("Feb 28,5 / Feb 29,3 / Mar 1,9")), [5, 3, 9], "2000-02-28")
    check(read_cases(lines("Feb 27,5 / Feb 28,3 / Mar 1,9")), [5, 3, 9], "2001-02-27")


@pytest.mark.parametrize(
    ("text", "start"),
    [
        ("week,cases / 2020-W52,5 / 2020-W53,3 / 2021-W01,9", "2020-12-21"),
        ("year_week,cases / 2020-52,5 / 2020-53,3 / 2021-01,9", "2020-12-21"),
        ("week,cases / 202052,5 / 202053,3 / 202101,9", "2020-12-21"),
        ("År,Vecka,Fall / 2020,52,5 / 2020,53,3 / 2021,1,9", "2020-12-21"),
        ("week,cases / 51,5 / 52,3 / 1,9", "2001-12-17"),
        (dated([5, 3, 9], step=7), "2020-03-13"),
    ],
)
def test_weeks(text, start):
    series = read_cases(lines(text))
    check(series, [5, 3, 9], start, "week")
    assert series.step == 7


def test_day_or_month_first():
    check(read_cases(lines("03/04/2020,5 / 04/04/2020,3 / 05/04/2020,9")), [5, 3, 9], "2020-04-03")
    check(read_cases(lines("04/03/2020,5 / 04/04/2020,3 / 04/05/2020,9")), [5, 3, 9], "2020-04-03")
    text = lines("03/04/2020,5 / 06/04/2020,3")
    error = refused(text, "day first or month first.*date_order=")
    assert (error.argument, error.choices) == ("date_order", ("dmy", "mdy"))
    check(read_cases(text, date_order="dmy"), [5, NAN, NAN, 3], "2020-04-03")
    refused(lines("01/01/2020,5 / 01/02/2020,3 / 01/03/2020,9"), "date_order")
    check(read_cases(lines("30.12.99;5 / 31.12.99;3 / 01.01.00;9")), [5, 3, 9], "1999-12-30")


def test_a_month_name_is_read_in_the_language_of_the_others():
    check(read_cases(lines("31 listopada 2020;5 / 1 studenoga 2020;3")), [5, 3], "2020-10-31")
    check(read_cases(lines("30 listopada 2020;5 / 1 grudnia 2020;3")), [5, 3], "2020-11-30")


def test_times_of_day_do_not_split_a_date():
    rows = [f"{13 + minute % 2}/03/2020 9:{minute:02}\n" for minute in range(9)]
    check(read_cases("".join(rows)), [5, 4])
