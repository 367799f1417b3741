import datetime
import math

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from epiwidgets import CaseSeries, DataError

NAN = math.nan
DATES = ["2020-02-27", "2020-02-28", "2020-02-29", "2020-03-01"]


def test_the_total_stays_level_where_nothing_was_reported_and_takes_corrections():
    series = CaseSeries(DATES, [5, NAN, -1, None])
    assert series.dates.dtype == "datetime64[D]" and series.step == 1 and len(series) == 4
    assert_array_equal(series.new, [5, NAN, -1, NAN])
    assert_array_equal(series.total, [5, 5, 4, 4])


@pytest.mark.parametrize(
    "dates",
    [
        [datetime.date(2020, 3, 1), datetime.datetime(2020, 3, 2, 23, 59)],
        np.array(["2020-03-01T10", "2020-03-02T23"], dtype="datetime64[ns]"),
        np.array(["2020-03-01", "2020-03-02"]),
        (np.datetime64("2020-03-01"), "2020-03-02T23:00-05:00"),
    ],
)
def test_kinds_of_dates(dates):
    assert CaseSeries(dates, [1, 2]).dates.astype(str).tolist() == ["2020-03-01", "2020-03-02"]


def test_skipped_dates_are_not_reported():
    series = CaseSeries([DATES[0], DATES[3]], [1, 2])
    assert series.dates.astype(str).tolist() == DATES
    assert_array_equal(series.new, [1, NAN, NAN, 2])


def test_dates_a_week_apart_are_weekly():
    series = CaseSeries(["2020-03-01", "2020-03-08", "2020-03-22"], [1, 2, 3])
    assert series.step == series.between("2020-03-08", "2020-03-09").step == 7
    assert str(series.dates[2]) == "2020-03-15"
    assert_array_equal(series.new, [1, 2, NAN, 3])


def test_between_includes_both_ends_and_keeps_earlier_counts_and_the_description():
    series = CaseSeries(DATES, [1, 2, 4, 8], title="Town", population=90, notes=["Made up."])
    part = series.between("2020-02-28", "2020-02-29")
    assert_array_equal(part.new, [2, 4])
    assert_array_equal(part.total, [3, 7])
    assert_array_equal(part.between("2020-02-29", "2021-01-01").total, [7])
    assert_array_equal(series.between(end="2020-02-28").total, [1, 3])
    assert (part.title, part.population, part.notes) == ("Town", 90, ("Made up.",))


def test_between_says_which_dates_there_are():
    series = CaseSeries(DATES, [1, 2, 4, 8])
    with pytest.raises(DataError, match="Choose dates from 2020-02-27 to 2020-03-01"):
        series.between("2021-01-01", "2021-02-01")
    with pytest.raises(ValueError, match="end must be on or after start"):
        series.between("2020-03-01", "2020-02-27")
    with pytest.raises(ValueError, match=r"start must be a date .* not 'March'"):
        series.between("March", "2020-03-01")


def test_a_series_cannot_be_changed():
    counts = np.array([1.0, 2, 4, 8])
    series = CaseSeries(DATES, counts)
    counts[0] = 99
    assert series.new[0] == 1
    for array in (series.dates, series.new, series.total, series.between(DATES[1]).values):
        with pytest.raises(ValueError, match="read-only"):
            array[0] = array[1]
    with pytest.raises(AttributeError):
        series.title = "Other"


def test_the_table_escapes_its_text():
    html = CaseSeries(DATES, [1, 2, 4, 8], title="<b>A & B</b>")._repr_html_()
    assert "&lt;b&gt;A &amp; B" in html and "<b>" not in html and "<td>15</td>" in html


@pytest.mark.parametrize(
    ("dates", "new", "message"),
    [
        ([], [], "at least one date"),
        (DATES, [1, 2], "4 entries and new has 2"),
        ([DATES[0], DATES[0]], [1, 2], "2020-02-27 twice"),
        ([DATES[1], DATES[0]], [1, 2], "2020-02-27 after 2020-02-28"),
    ],
)
def test_data_that_is_no_series(dates, new, message):
    with pytest.raises(DataError, match=message):
        CaseSeries(dates, new)


@pytest.mark.parametrize(
    ("name", "bad"),
    [
        *(("dates", [bad]) for bad in ("2020-03", "2021-02-29", "1/3/2020", "", 5, None)),
        ("dates", "2020-03-01"),
        ("dates", np.array(["NaT"], dtype="datetime64[D]")),
        ("dates", np.array(["2020-03"], dtype="datetime64[M]")),
        *(("new", bad) for bad in ([math.inf], ["5"], [True], 5, [[5]])),
        ("population", 0),
        ("title", 5),
        ("notes", 5),
    ],
)
def test_bad_arguments_are_named(name, bad):
    with pytest.raises(ValueError, match=f"{name} .*must be"):
        CaseSeries(**{"dates": ["2020-03-01"], "new": [5], name: bad})
