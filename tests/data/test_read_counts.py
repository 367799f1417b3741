"""Which column holds the counts, and whether they are new cases or a running total."""

import numpy as np
import pytest
from inputs.files import CLEAN, NAN, check, dated, grouped, refused
from made_up import lines

from epiwidgets.data.reader import read_cases


def test_short_rising_counts_are_new_cases_and_say_so():
    weekly = [70, 140, 280, 560, 1120]
    check(read_cases(dated(weekly, step=7)), weekly)
    text = dated([1, 2, 4, 8, 16])
    check(read_cases(text), [1, 2, 4, 8, 16], note="kind='cumulative'")
    check(read_cases(text, kind="cumulative"), [1, 1, 2, 4, 8])


def test_running_totals():
    check(read_cases(dated([10, 15, 13, 20], "total")), [10, 5, -2, 7], note="2020-03-15 (-2)")
    check(read_cases(dated([10, "", 18, 20], "Kumuliert")), [10, NAN, 8, 2], note="2020-03-14")
    long = np.arange(1, 31)
    check(read_cases(dated(long.cumsum())), long, note="kind='daily'")
    check(read_cases(dated(long, "new cases")), long)


@pytest.mark.parametrize(
    ("new", "header"),
    [
        ([100] * 60, "cases"),
        ([0] * 40, "cases"),
        ([7], "cases"),
        ([*range(10, 50), 48, 46], "cases"),
        ([9, 4, 8, 2, 7, 1], "Total"),
    ],
)
def test_new_cases_are_not_taken_for_a_running_total(new, header):
    check(read_cases(dated(new, header)), new)


def test_gaps_rates_and_markup():
    check(read_cases(dated([4, 6, "", 9])), [4, 6, NAN, 9], note="not reported")
    check(read_cases(dated([0.4, 1.7, 2.9])), [0.4, 1.7, 2.9], note="rates")
    text = CLEAN.replace("03-15", "03-16")
    check(read_cases(text), [5, 3, NAN, 9], note="2020-03-15")
    check(read_cases(text, absent="zero"), [5, 3, 0, 9])
    series = read_cases("date,place,<b>$x$</b>\n2020-03-13,=1+1,5\n2020-03-13,B,6\n", "=1+1")
    assert (series.title, series.counts) == ("=1+1", "<b>$x$</b>")


def test_thousands_and_decimals():
    text = lines("Datum;Fälle;Inzidenz / 13.03.2020;16.655;20,1 / 14.03.2020;1.200;1,4")
    check(read_cases(text), [16655, 1200], note="16655")
    check(read_cases(dated([980, "1.204"], "new")), [980, 1204], note="1204")
    check(read_cases(dated(['"1,204,000"', '"1,100"'], "new")), [1204000, 1100])
    text = dated(["2.345", "1.234"])
    assert refused(text, "2.345 or 2345").choices == (".", ",")
    check(read_cases(text, decimal=","), [2345, 1234])
    check(read_cases(text, decimal="."), [2.345, 1.234])


def test_headers_that_only_seem_to_say_what_they_hold():
    refused(lines("date,Total,New York / 2020-03-13,5,1"), "column=")
    check(read_cases(dated([5, 3], "case")), [5, 3])
    check(read_cases(lines("case,date / 1,2020-03-13 / 2,2020-03-13 / 3,2020-03-14")), [2, 1])


def test_a_label_can_say_that_counts_are_a_running_total():
    text = grouped("variable", total_cases=[5, 7], deaths=[0, 1]).replace("new_cases", "value")
    check(read_cases(text, where={"variable": "total_cases"}), [5, 2])


def test_which_column():
    text = lines("date,total_cases,new_cases,new_deaths,new_cases_per_million / 2020-03-13,9,5,1,2")
    check(read_cases(text), [5], note="new_cases")
    check(read_cases(text, column="New_Deaths"), [1])
    error = refused(lines("date,flu,measles / 2020-03-13,5,1"), "column=")
    assert (error.argument, error.choices) == ("column", ("flu", "measles"))


def test_one_row_for_each_case():
    text = lines(
        "case_id,date_of_onset,date_of_outcome,gender,age / 1,3/13/2020,3/20/2020,m,87 / "
        "2,3/15/2020,NA,f,27 / 3,NA,3/22/2020,f,35 / 4,3/13/2020,3/23/2020,f,45"
    )
    assert refused(text, "date_column=").choices == ("date_of_onset", "date_of_outcome")
    check(read_cases(text, date_column="date_of_onset"), [2, 0, 1], note="1 of the cases has no")
    check(read_cases(text, date_column="date_of_onset", where={"gender": "f"}), [1, 0, 1])
    weighed = lines("date,weight / 2020-03-13,70 / 2020-03-13,81 / 2020-03-14,66")
    refused(weighed, "kind='rows'")
    check(read_cases(weighed, kind="rows"), [2, 1])
    check(read_cases(lines("March 13, 2020 / March 13, 2020 / March 14, 2020")), [2, 1])
