"""Running totals that restart or change their name, gaps beside them, and suppressed counts."""

import numpy as np
import pytest
from inputs.files import NAN, check, dated, grouped
from made_up import INPUTS, lines, says, small

from epiwidgets import read_cases


@pytest.mark.parametrize("kind", [None, "cumulative"])
def test_a_total_that_restarts_each_year(kind):
    series = small("total-restarts-each-year", kind=kind)
    check(series, [900, *[20] * 10], "2022-11-21", "starts again on 2023-01-02")


@pytest.mark.parametrize("start", ["2021-01-04", "2021-10-04"])
def test_a_total_for_each_year_or_season_under_any_header(start):
    new = 5 + np.arange(156) % 7
    totals = new.reshape(3, 52).cumsum(axis=1).ravel()
    check(read_cases(dated(totals, "cases", start, 7)), new, start, "starts again")


def test_each_group_restarts_by_itself():
    rows = ["2022-12-30,A,90", "2022-12-31,A,95", "2023-01-01,A,2", "2023-01-02,A,6"]
    rows += ["2022-12-30,B,900", "2022-12-31,B,901", "2023-01-01,B,903", "2023-01-02,B,903"]
    series = read_cases("\n".join(["date,place,cumulative", *rows]), repeats="sum")
    check(series, [990, 6, 4, 4], "2022-12-30")


def test_slips_and_corrections_are_no_restarts():
    for totals in [900, 1000, 102, 1040], [900, 1000, 990, 1010]:
        series = read_cases(dated(totals, "cumulative", "2022-12-30"))
        check(series, np.diff(totals, prepend=0), "2022-12-30")
    new = [40, 50, 9, 30, 8, 45]
    check(read_cases(dated(new, "Total", "2022-12-30")), new, "2022-12-30")


@pytest.mark.parametrize("name", ["North-Bay", "NorthBay", "Nórth Bay", "Port Harbour"])
def test_a_renamed_place_counts_once(name):
    text = (INPUTS / "renamed-place.csv").read_text().replace("North-Bay", name)
    check(read_cases(text, repeats="sum"), [140, 15, 15, 15, 15], "2024-05-01")


def test_a_respelt_place_is_one_place_unless_both_spellings_share_a_date():
    check(small("renamed-place", place="North Bay"), [100, *[10] * 4], "2024-05-01", "spelling")
    check(read_cases(grouped("place", Pará=[5, 3], Para=[1, 2]), place="Para"), [1, 2])


def test_a_place_that_is_split_counts_once_and_one_that_joins_is_added():
    split = grouped("place", A=[50, 60, "", ""], B=["", "", 40, 45], C=["", "", 30, 32])
    check(read_cases(split, repeats="sum", kind="cumulative"), [50, 10, 10, 7], note="new name")
    joined = grouped("place", A=[50, 60, "", ""], B=["", "", 4, 5], C=[1, 1, 1, 1])
    check(read_cases(joined, repeats="sum", kind="cumulative"), [51, 10, 4, 1])


def test_the_total_of_a_row_is_no_running_total():
    check(small("total-of-the-sexes", column="total"), [3, 9, 15, 22], "2023-01-01")
    text = dated(["3,2,1,0", "9,4,5,0", "15,7,8,1"], "Gesamt,m,w,Tote")
    check(read_cases(text, column="Gesamt"), [3, 9, 15])


@pytest.mark.parametrize("parts", ["active,recovered", "cumulative men,cumulative women"])
def test_the_total_of_running_totals_is_one(parts):
    text = dated(["2,1,3", "4,5,9", "7,8,15"], f"{parts},total")
    check(read_cases(text, column="total"), [3, 6, 6])


def test_a_total_shows_that_a_count_covers_the_gap_before_it():
    series = small("gap-beside-total")
    assert series.days[-5:].tolist() == [7, 0, 0, 0, 28] and series.new[-1] == 40
    assert series.opening is None and says(series, "“total_cases” shows")
    assert small("gap-beside-total", absent="unreported").days.all()


@pytest.mark.parametrize(
    ("gap", "new", "days"),
    [
        ([",", ",", "30,60"], [NAN, NAN, 30], [0, 0, 3]),
        ([",30", ",30", "30,60"], [NAN, NAN, 30], [0, 0, 3]),
        ([",", ",", "9,60"], [NAN, NAN, 9], [1, 1, 1]),
        ([",", ",", "9,"], [NAN, NAN, 9], [1, 1, 1]),
    ],
)
def test_what_a_total_shows_of_a_gap(gap, new, days):
    series = read_cases(dated(["8,8", "12,20", "10,30", *gap], "cases,toplam"))
    check(series, [8, 12, 10, *new])
    assert series.days.tolist() == [1, 1, 1, *days]


def test_a_total_of_something_else_shows_nothing():
    series = read_cases(dated(["8,1", "12,2", "10,4", ",", "30,34"], "cases,total tests"))
    assert series.days.all() and np.isnan(series.new[3])


def test_counts_in_the_next_row_do_not_open_a_total():
    series = read_cases(dated([5, "", 9], "new cases"), absent="next")
    assert series.days.tolist() == [1, 0, 2] and series.opening is None


@pytest.mark.parametrize("code", ["-99", "-999999"])
def test_a_code_is_not_reported(code):
    series = read_cases((INPUTS / "code-for-suppressed.csv").read_text().replace("-99", code))
    check(series, [NAN, NAN, 5, 8, 13, 21, 34, 55], "2024-01-07", f"hold {code} were")


def test_codes_are_found_before_groups_are_added_or_totals_differenced():
    text = grouped("place", A=[500, 600, 700], B=[-99, 6, 7])
    check(read_cases(text, repeats="sum"), [500, 606, 707], note="hold -99")
    check(read_cases(dated([10, -999, 30], "cumulative")), [10, NAN, 20], note="hold -999")
    check(read_cases(dated([500, -99, 30], "new cases")), [500, -99, 30], note="corrections")
    check(read_cases(dated([50, 100, 150, 51], "cumulative")), [50, 50, 50, -99])


@pytest.mark.parametrize("cell", ["<5", "< 10", "≤4", "*", "**", "Suppressed", "..", "x", "[c]"])
def test_words_for_suppressed_counts(cell):
    check(read_cases(dated([cell, 7, cell, 9])), [NAN, 7, NAN, 9], note=f"“{cell}”")


def test_most_counts_may_be_suppressed():
    check(read_cases(dated([*["<5"] * 9, 6])), [*[NAN] * 9, 6])
    check(read_cases(lines("cases / * / 5 / 1-4 / 7")), [NAN, 5, NAN, 7], "2001-01-01")
