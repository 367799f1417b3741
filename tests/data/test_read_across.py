"""Tables whose columns are days, weeks or months."""

import pandas as pd
import pytest
from inputs.files import check, refused, saved, workbook
from made_up import INPUTS, lines, small

from epiwidgets import read_cases


def test_weeks_as_columns():
    rows = [row.split(";") for row in (INPUTS / "weeks-as-columns.csv").read_text().splitlines()]
    frame = pd.read_csv(INPUTS / "weeks-as-columns.csv", sep=";")
    for source in INPUTS / "weeks-as-columns.csv", saved(workbook(A=rows)), frame:
        series = read_cases(source, place="Alto")
        assert (series.new.tolist(), series.step) == ([3, 5, 9, 14, 8], 7)
    assert small("weeks-as-columns", repeats="sum").total[-1] == 59


@pytest.mark.parametrize(
    ("header", "start", "step"),
    [
        ("Ort;KW 51;KW 52;KW 1;KW 2", "2001-12-17", 7),
        ("il;Hafta 51;Hafta 52;Hafta 1;Hafta 2", "2001-12-17", 7),
        ("place;Week 1;Week 2;Week 3;Week 4 so far", "2001-01-01", 7),
        ("地区;第1周;第2周;第3周;第4周", "2001-01-01", 7),
        ("place;202351;202352;202401;202402", "2023-12-18", 7),
        ("place;11;12;1;2", "2001-11-01", 30),
        ("Casos de 2023 / Município;Jan;Fev;Mar;Abr", "2023-01-01", 30),
        ("place;30-Mar;31-Mar;1-Apr;2-Apr", "2001-03-30", 1),
    ],
)
def test_periods_as_columns(header, start, step):
    series = read_cases(lines(f"{header} / A;5;3;9;1 / B;4;1;1;2"), place="A")
    check(series, [5, 3, 9, 1], start)
    assert series.step == step


@pytest.mark.parametrize("header", ["il;Hafta 1;Hafta 2;Hafta 3;Hafta 4", "place;1;2;3;4"])
def test_numbered_columns_of_an_unknown_unit_are_asked_about(header):
    text = lines(f"{header};Total / A;5;3;9;1;18 / B;4;1;1;2;8")
    assert refused(text, "days, weeks or months", place="A").argument == "calendar"
    check(read_cases(text, place="A", calendar="iso"), [5, 3, 9, 1], "2001-01-01")


@pytest.mark.parametrize("years", ["Ano", "yil"])
def test_years_down_and_months_across_are_never_added_together(years):
    text = lines(f"{years};Nov;Dez;Total / 2022;1;5;6 / 2023;4;2;6")
    assert refused(text, "a row for each year", repeats="sum").argument == "where"
    check(read_cases(text, where={years: 2023}), [4, 2], "2001-11-01")
    text = lines(f"{years};Sexo;Nov;Dez / 2022;f;1;5 / 2023;f;4;2")
    refused(text, "a row for each year", repeats="sum", where={"Sexo": "f"})


def test_numbered_headers_that_come_again_are_never_added_together():
    text = lines("place,Week 1,Week 2,Week 3,Week 1,Week 2 / A,5,3,9,1,4")
    refused(text, "Several columns are headed “Week 1”", repeats="sum")


def test_numbered_columns_beside_times_are_no_times():
    text = lines("day,site 1,site 2,site 3 / 1,1,5,3 / 2,4,1,1")
    assert refused(text, "Choose a column").choices == ("site 1", "site 2", "site 3")
    assert refused(lines("Week,2021,2022 / 1,1,5 / 2,4,1"), "column=").choices == ("2021", "2022")


@pytest.mark.parametrize(
    "names", [["Week 1", "Week 2", "Week 3"], ["2020-01", "2020-02", "2020-03"]]
)
def test_a_sheet_with_periods_as_columns_is_preferred_to_notes(names):
    notes = [["About"], ["Version", 2], ["Pages", 3]]
    book = workbook(Notes=notes, Data=[["place", *names], ["A", 5, 3, 9]])
    assert read_cases(saved(book)).new.tolist() == [5, 3, 9]


@pytest.mark.parametrize(
    ("header", "odd"),
    [
        ("2020-01,2020-02,2020-0x,2020-04", "2020-0x"),
        ("Week 1,Week 2,Wek 3,Week 4", "Wek 3"),
    ],
)
def test_an_odd_header_among_periods_is_named(header, odd):
    refused(lines(f"place,{header} / A,1,2,3,4"), f"Row 1 has “{odd}”")


@pytest.mark.parametrize("header", ["Week 1,Week 2,Week 3,Week 4", "Jan,Feb,Mar,Apr"])
@pytest.mark.parametrize("place", range(4))
def test_a_column_of_periods_is_never_dropped_for_a_bad_count(header, place):
    counts = ["#DIV/0!" if at == place else "5" for at in range(4)]
    text = lines(f"place,{header} / A,{','.join(counts)}")
    refused(text, f"Row 2 has “#DIV/0!” in “{header.split(',')[place]}”")


def test_one_of_the_columns_of_weeks_may_be_chosen():
    text = lines("weekday,Week 1,Week 2 / Mon,1,5 / Tue,3,3 / Wed,2,9")
    check(read_cases(text, column="Week 2"), [5, 3, 9], "2001-01-01")


def test_months_across_may_come_again_in_the_next_year():
    months = pd.date_range("2022-05-01", periods=15, freq="MS").strftime("%b")
    new = [5, 3, 9] * 5
    text = lines(f"place,{','.join(months)} / A,{','.join(map(str, new))}")
    check(read_cases(text), new, "2001-05-01")


def test_a_remark_under_columns_of_weeks_is_no_place():
    text = lines("place,Week 1,Week 2,Week 3 / A,5,3,9 / B,1,1,1 / Source: the ministry, 2024")
    check(read_cases(text, repeats="sum"), [6, 4, 10], "2001-01-01", "left out: row 4")
