"""Files of cases for the reader's tests, and checks of what it makes of them."""

import io

import numpy as np
import openpyxl
import pytest
from numpy.testing import assert_array_equal

from epiwidgets import DataError, read_cases

NAN = np.nan
CLEAN = "date,cases\n2020-03-13,5\n2020-03-14,3\n2020-03-15,9\n"


def dated(values, header="cases", start="2020-03-13", step=1):
    rows = (
        f"{np.datetime64(start) + np.timedelta64(step * i, 'D')},{value}\n"
        for i, value in enumerate(values)
    )
    return f"date,{header}\n" + "".join(rows)


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return book


def saved(book):
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def check(series, new, start="2020-03-13", note=""):
    assert_array_equal(series.new, new)
    assert str(series.dates[0]) == start
    assert note in " ".join(series.notes)


def refused(source, match, **arguments):
    with pytest.raises(DataError, match=match) as caught:
        read_cases(source, **arguments)
    return caught.value


def grouped(header, **groups):
    rows = [f"2020-03-1{3 + i},{g},{v}" for g, new in groups.items() for i, v in enumerate(new)]
    return "\n".join([f"date,{header},new_cases", *rows])
