"""Years, weeks and months are found from the values in their columns."""

import datetime

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from inputs.files import NAN, check, refused, saved, workbook
from made_up import INPUTS, lines, says, small

from epiwidgets import read_cases


@pytest.mark.parametrize("arguments", [{}, {"date_column": "semanas_epidemiologicas"}])
def test_weeks_beside_age_groups(arguments):
    series = small("week-header-plural", repeats="sum", **arguments)
    check(series, [3, 8, 15, 6], "2023-03-05")
    assert series.step == 7


@pytest.mark.parametrize("header", [None, "a,b,c,d", ""])
def test_months_of_two_years_under_any_header(header):
    own, *rows = (INPUTS / "year-month-chinese.csv").read_text("utf-8").splitlines()
    series = read_cases("\n".join([own if header is None else header, *rows]), repeats="sum")
    check(series, [3, 8, 15, *[NAN] * 9, 6], "2021-11-01")


def test_a_year_and_a_week_under_headers_that_say_nothing():
    rows = [row.split(",") for row in (INPUTS / "unnamed-year-and-week.csv").read_text().split()]
    frame = pd.read_csv(INPUTS / "unnamed-year-and-week.csv")
    for source in INPUTS / "unnamed-year-and-week.csv", saved(workbook(A=rows)), frame, frame[::-1]:
        series = read_cases(source, column="value")
        check(series, [4, 9, 16, 25, 18, 7], "2022-12-12")
        assert series.step == 7 and "calendar=" in series.notes[0]


def parts(unit, day):
    if unit == "week":
        return day.isocalendar()[:2]
    return (day.year, day.month) if unit == "month" else (day.year, day.month, day.day)


@settings(max_examples=100, deadline=None, derandomize=True)
@given(
    st.sampled_from(["day", "week", "month"]),
    st.integers(1990, 2030),
    st.lists(st.integers(60, 1500), min_size=5, max_size=60),
    st.sampled_from(",;\t"),
    st.booleans(),
    st.booleans(),
)
def test_any_run_over_new_year_is_found_without_a_known_word(unit, year, new, mark, headed, flip):
    start = datetime.date.fromisocalendar(year, 51, 1)
    if unit == "month":
        days = pd.date_range(f"{year}-11-01", periods=len(new), freq="MS").date
    elif unit == "week":
        days = pd.date_range(start, periods=len(new), freq="7D").date
    else:
        days = pd.date_range(f"{year}-12-29", periods=len(new)).date
    rows = [
        [*parts(unit, day)[:: -1 if flip else 1], group, count if group == "girls" else 0]
        for day, count in zip(days, new, strict=True)
        for group in ("girls", "boys")
    ]
    if headed:
        rows.insert(0, [f"sütun {letter}" for letter in "abcde"[: len(rows[0])]])
    text = "".join(mark.join(map(str, row)) + "\n" for row in rows)
    check(read_cases(text, repeats="sum", kind="daily"), new, str(days[0]))


@pytest.mark.parametrize(
    ("text", "start", "step"),
    [
        ("yil,hafta,cases / 2022,50,5 / 2022,51,3 / 2022,52,9", "2022-12-12", 7),
        ("x,cases / 2022 hafta 51,5 / 2022 hafta 52,3 / 2023 hafta 1,9", "2022-12-19", 7),
        ("x,cases / SE 51/2022,5 / SE 52/2022,3 / SE 01/2023,9", "2022-12-19", 7),
        ("ปี,สัปดาห์,cases / 2566,51,5 / 2566,52,3 / 2567,1,9", "2023-12-18", 7),
        ("yil,ay,cases / 2022,Jan,5 / 2022,Feb,3 / 2022,Mar,9", "2022-01-01", 30),
        ("onset year,onset week,cases / 2022,1,5 / 2022,2,3 / 2022,3,9", "2022-01-03", 7),
        ("year,week,cases / 2022,202201,5 / 2022,202202,3 / 2022,202203,9", "2022-01-03", 7),
        ("hafta,cases / 51,5 / 52,3 / 1,9", "2001-12-17", 7),
        ("ay,cases / 11,5 / 12,3 / 1,9", "2001-11-01", 30),
        ("Flu in 2023 / week,cases / 1,5 / 2,3 / 3,9", "2023-01-02", 7),
        ("Saved 2023-05-01 / week,cases / 1,5 / 2,3 / 3,9", "2001-01-01", 7),
        (
            "saved,year,week,cases / 2024-05-01,2022,1,5 / 2024-05-01,2022,2,3 / "
            "2024-05-01,2022,3,9",
            "2022-01-03",
            7,
        ),
        ("year,week of year,cases / 2022,1,5 / 2022,2,3 / 2022,3,9", "2022-01-03", 7),
        ("year,month,onset week,cases / 2022,1,1,5 / 2022,1,2,3 / 2022,1,3,9", "2022-01-03", 7),
        ("day of month,month,year,cases / 8,2,2022,5 / 9,2,2022,3 / 10,2,2022,9", "2022-02-08", 1),
        ("day of month,cases / 8,5 / 9,3 / 10,9", "2001-01-08", 1),
        ("month,t,cases / 9,1,5 / 9,2,3 / 9,3,9", "2001-01-01", 1),
        ("month,gun,cases / 9,1,5 / 9,2,3 / 9,3,9", "2001-01-01", 1),
        ("id,cases / Day 1,5 / Day 2,3 / Day 3,9", "2001-01-01", 1),
        ("days since first case,cases / 0,5 / 1,3 / 2,9", "2001-01-01", 1),
        ("week ending,cases / 17 May,5 / 24 May,3 / 31 May,9", "2001-05-17", 7),
        ("cases,week,yil / 5,1,2022 / 3,2,2022 / 9,3,2022", "2022-01-03", 7),
        ("week,cases / 1,9 / 52,3 / 51,5", "2001-12-17", 7),
        ("code,x,cases / 7,1,5 / 7,2,3 / 7,3,9 / Total,,17", "2001-01-01", 1),
    ],
)
def test_periods_in_rows(text, start, step):
    series = read_cases(lines(text))
    check(series, [5, 3, 9], start)
    assert series.step == step


@pytest.mark.parametrize("header", ["yil,gun,cases", "year,x,cases", ""])
@pytest.mark.parametrize(("first", "size"), [(1, 3), (1, 12), (1, 40)])
def test_numbers_from_1_beside_one_year_are_days_and_lead_the_notes(header, first, size):
    new = [70 + 10 * (row % 3) for row in range(size)]
    text = "\n".join([header, *(f"2022,{first + row},{n}" for row, n in enumerate(new))])
    series = read_cases(text)
    check(series, new, f"2001-01-{first:02}")
    assert series.step == 1 and "calendar=" in series.notes[0]


@pytest.mark.parametrize(("calendar", "start"), [("months", "2022-01-01"), ("iso", "2022-01-03")])
def test_the_one_year_dates_the_periods_that_are_chosen(calendar, start):
    text = lines("yil,x,cases / 2022,1,5 / 2022,2,3 / 2022,3,9")
    check(read_cases(text, calendar=calendar), [5, 3, 9], start)


def test_numbers_that_could_be_weeks_or_months_are_asked_about():
    text = lines("yil,x,cases / 2022,5,5 / 2022,6,3 / 2022,7,9 / 2023,5,1 / 2023,6,4 / 2023,7,2")
    assert refused(text, "If a column numbers the days, weeks or months").choices == ("x",)
    assert refused(text, "days, weeks or months", date_column="x").argument == "calendar"
    assert read_cases(text, date_column="x", calendar="months").step == 30


def test_quarters_are_refused():
    refused(lines("year,q,cases / 2022,3,5 / 2022,4,3 / 2023,1,9 / 2023,2,4"), "month or shorter")
    refused(lines("q,cases / 2022-Q3,5 / 2022-Q4,3 / 2023-Q1,9"), "by quarter cannot be read")


def test_numbers_near_2000_need_not_be_years():
    check(
        read_cases(lines("week,flu / 1,2001 / 2,2001 / 3,2002")), [2001, 2001, 2002], "2001-01-01"
    )
    counts = [1988, 2056, 1971, 1907]
    check(read_cases("flu,code\n" + "".join(f"{n},7\n" for n in counts)), counts, "2001-01-01")
    check(read_cases(lines("1,5,2000 / 2,3,2000 / 3,9,2000")), [5, 3, 9], "2001-01-01")


def test_months_above_long_footnotes():
    series = small("long-footnotes", column="Total")
    check(series, [3, 9, 15], "2023-01-01", "The year 2023 was taken from")
    assert series.days.tolist() == [31, 28, 31]


@pytest.mark.parametrize("mark", [",", ";", "\t", " ", None])
@pytest.mark.parametrize("footnotes", [6, 150])
def test_footnotes_may_outnumber_the_rows(mark, footnotes):
    rows = [["date", "cases"], ["2020-03-13", "5"], ["2020-03-14", "3"], ["2020-03-15", "9"]]
    table = [mark.join(row) if mark else row[1] for row in rows]
    remarks = [f"The table of {1850 + n} was revised on 03/02/2018." for n in range(footnotes)]
    assert read_cases("\n".join(table + remarks)).new.tolist() == [5, 3, 9]


def test_buddhist_years():
    check(small("buddhist-year"), [7, 3, 6, 2], "2023-09-18", "Buddhist")
    for first, second in ("29.02.2567", "01.03.2567"), ("25670229", "25670301"):
        series = read_cases(lines(f"date,cases / {first},5 / {second},3"))
        check(series, [5, 3], "2024-02-29", "Buddhist")
    assert not says(read_cases(lines("date,cases / 25032020,5 / 26032020,3")), "Buddhist")


def test_numbered_sites_are_not_the_days_of_a_month():
    rows = "2023,6,25,1,4 / 2023,6,26,1,1 / 2023,6,25,2,3 / 2023,6,26,2,2"
    series = read_cases(lines(f"year,month,week,site,cases / {rows}"), repeats="sum")
    check(series, [7, 3], "2023-06-19")


def test_years_with_scattered_weeks_are_asked_about():
    text = lines("yil,hafta,cases / 2022,19,4 / 2023,5,9 / 2022,10,1 / 2023,22,9 / 2022,14,3")
    assert refused(text, "“yil” holds cells such as “2022”").choices == ("hafta",)
    assert str(read_cases(text, date_column="hafta").dates[0]) == "2022-03-07"
    refused(lines("yil,cases / 2019,1 / 2021,4 / 2022,3"), "month or shorter")


def test_years_that_are_written_oddly_are_never_passed_over():
    refused(lines("Jahr;KW;Fälle / 2.022;52;5 / 2.023;1;3"), "Row 2 has “2.022 52”")
    seasons = lines("year,week,cases / 2021/22,5,5 / 2021/22,6,3 / 2022/23,5,9 / 2022/23,6,1")
    refused(seasons, "Row 2 has “2021/22 5”", repeats="sum")
    text = (INPUTS / "unnamed-year-and-week.csv").read_text() + "Total,12135,159,79\n"
    refused(text, "Row 8 has", column="value")


def test_numbers_that_begin_within_their_year_are_weeks_in_any_language():
    text = "tahun,minggu,kasus\n" + "".join(f"2023,{10 + n},{n % 3 + 4}\n" for n in range(6))
    series = read_cases(text, column="kasus")
    assert series.step == 7 and str(series.dates[0]) == "2023-03-06"
    assert "calendar=" in series.notes[0]
    assert read_cases(text, column="kasus", calendar="days").step == 1


@pytest.mark.parametrize(
    ("header", "cells", "start", "step"),
    [
        ("date", "190101 190102 190103", "2019-01-01", 1),
        ("date", "041011 041012 041013", "2004-10-11", 1),
        ("week", "241230 250106 250113", "2024-12-30", 7),
        ("time", "200933 200934 200935", "2009-08-10", 7),
    ],
)
def test_six_digits_are_a_date_or_a_year_with_its_week(header, cells, start, step):
    rows = [f"{cell},{count}" for cell, count in zip(cells.split(), [5, 3, 9], strict=True)]
    series = read_cases("\n".join([f"{header},cases", *rows]))
    check(series, [5, 3, 9], start)
    assert series.step == step


def test_six_digits_that_could_be_either_lead_the_notes():
    text = lines("date,cases / 200601,5 / 200602,3 / 200603,9")
    assert "head their column “week” or “month”" in read_cases(text).notes[0]
    check(read_cases(text.replace("date", "month")), [5, 3, 9], "2006-01-01")


@pytest.mark.parametrize("form", ["%d-%b-%y", "%d/%m/%y", "%y%m%d"])
def test_years_of_monthly_dates_never_pass_for_the_days_of_2001(form):
    months = pd.date_range("2016-01-01", periods=60, freq="MS")
    text = "date,cases\n" + "".join(f"{month:{form}},{month.month % 2}\n" for month in months)
    assert refused(text, "could be read").argument == "date_order"
    order = "ymd" if form.startswith("%y") else "dmy"
    check(read_cases(text, date_order=order), months.month % 2, "2016-01-01")


def test_a_remark_does_not_hide_the_days_of_groups():
    rows = "A,1,5 / A,2,3 / A,3,9 / B,1,1 / B,2,1 / B,3,1 / Source: the ministry, 2024"
    check(read_cases(lines(f"il,x,cases / {rows}"), where={"il": "A"}), [5, 3, 9], "2001-01-01")


def test_places_may_be_numbered_beside_numbered_days():
    text = lines("id,state,flu / 1,1,5 / 2,1,3 / 3,1,9 / 1,2,4 / 2,2,4 / 3,2,1")
    check(read_cases(text, place="1"), [5, 3, 9], "2001-01-01")


def test_counts_near_2000_do_not_hide_the_comma_before_their_weeks():
    text = lines("flu,week / 1742,W1 / 2017,W2 / 2120,W3 / 1990,W4 / 35,W5")
    check(read_cases(text), [1742, 2017, 2120, 1990, 35], "2001-01-01")
