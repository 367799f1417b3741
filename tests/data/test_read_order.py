"""Times that start again at New Year, or that stand out of order."""

import pytest
from inputs.files import NAN, check, refused
from made_up import lines

from epiwidgets import read_cases


def test_a_winter_without_years_runs_on_in_each_group():
    rows = [f"{week},{age},{n}" for age in "ab" for n, week in enumerate([51, 52, 1, 2], 1)]
    series = read_cases("\n".join(["week,age,new cases", *rows]), repeats="sum")
    check(series, [2, 4, 6, 8], "2001-12-17")


@pytest.mark.parametrize(("unit", "last"), [("week", 52), ("month", 12)])
def test_years_without_names_are_never_added_together(unit, last):
    numbers = [(9 + row) % last + 1 for row in range(2 * last + 5)]
    new = [1 + row % 5 for row in range(len(numbers))]
    rows = [f"{number},{age},{n}" for number, n in zip(numbers, new, strict=True) for age in "ab"]
    header, both = f"{unit},age,new cases", [2 * n for n in new]
    assert read_cases("\n".join([header, *rows]), repeats="sum").new.tolist() == both
    across = "\n".join(
        [
            "place," + ",".join(f"{unit} {number}" for number in numbers),
            *(f"{place}," + ",".join(map(str, new)) for place in "AB"),
        ]
    )
    assert read_cases(across, repeats="sum", kind="daily").new.tolist() == both
    assert read_cases("\n".join([header, *rows[::-1]]), repeats="sum").new.tolist() == both
    refused("\n".join([header, *rows[::2], *rows[1::2]]), "start again in row", repeats="sum")


@pytest.mark.parametrize("header", ["place", "hospital"])
@pytest.mark.parametrize("named", [1, 12])
@pytest.mark.parametrize("first", [1, 7])
def test_a_whole_year_for_each_of_several_groups_is_one_year(header, named, first):
    rows = [
        f"{(first + month - 2) % 12 + 1},{group if month <= named else ''},{month % 3}"
        for group in "ABC"
        for month in range(1, 13)
    ]
    series = read_cases("\n".join([f"month,{header},cases", *rows]), repeats="sum")
    check(series, [3, 6, 0] * 4, f"2001-{first:02}-01")


def test_numbers_out_of_order_are_sorted_unless_they_start_again():
    series = read_cases(lines("week,cases / 1,5 / 2,3 / 4,1 / 3,9 / 5,2"))
    check(series, [5, 3, 9, 1, 2], "2001-01-01")
    assert "out of order or start again in row 5" in series.notes[0]
    refused(lines("day,cases / 29,5 / 30,3 / 1,9 / 2,1"), "start again in row 4")
    two_sites = lines("day,cases / 1,5 / 2,3 / 3,9 / 1,1 / 2,1 / 3,1")
    refused(two_sites, "add a column that names each")
    check(read_cases(two_sites, repeats="sum"), [6, 4, 10], "2001-01-01")


def test_a_row_that_stands_in_the_wrong_gap_keeps_its_date():
    rows = [f"2014-W{week:02},{10 - week}" for week in (1, 3, 4, 5, 2, 7, 8)]
    check(read_cases("\n".join(["week,cases", *rows])), [9, 8, 7, 6, 5, NAN, 3, 2], "2013-12-30")


def test_days_and_months_without_a_year_may_be_shuffled():
    text = lines("date,cases / 26 Aug,3 / 28 Aug,1 / 25 Aug,5 / 27 Aug,9")
    check(read_cases(text), [5, 3, 9, 1], "2001-08-25")
