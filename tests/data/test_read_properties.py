"""A known series comes back from any form, and any bytes give a series or a DataError."""

import csv
import datetime
import io
import zipfile
from contextlib import suppress
from functools import cache
from itertools import accumulate

import openpyxl
from babel.dates import format_date
from hypothesis import given, settings
from hypothesis import strategies as st

from epiwidgets.data import DataError
from epiwidgets.data.reader import CaseFile, read_cases
from epiwidgets.data.reader.grids.grid import grid_of_csv

# Date, place, new cases, running total, sum, a place's name, and the code page.
LANGUAGES = {
    "en": ("Date", "Country", "New cases", "Cumulative cases", "Total", "Côte d'Or", "cp1252"),
    "de": ("Datum", "Bundesland", "Neue Fälle", "Fälle kumuliert", "Summe", "Thüringen", "cp1252"),
    "fr": ("Date", "Région", "Nouveaux cas", "Cas cumulés", "Total", "Rhône", "cp1252"),
    "es": ("Fecha", "País", "Casos nuevos", "Casos acumulados", "Total", "España", "cp1252"),
    "sv": ("Datum", "Län", "Nya fall", "Kumulativa fall", "Summa", "Skåne", "cp1252"),
    "ru": ("Дата", "Регион", "Новые случаи", "Накоплено случаев", "Итого", "Москва", "cp1251"),
}
PATTERNS = ["y-MM-dd", "dd.MM.y", "d/M/y", "M/d/yy", "d MMMM y", "d MMM y", "long", "full"]


def as_xlsx(rows):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["Notes on the table"])
    sheet = book.create_sheet("Data")
    for row in rows:
        sheet.append(row)
    book.save(file)
    return file.getvalue()


@st.composite
def written_series(draw):
    def pick(*options):
        return draw(st.sampled_from(options))

    language = pick(*LANGUAGES)
    date, place, daily, running, total, name, code_page = LANGUAGES[language]
    new = [draw(st.integers(100, 999)), *draw(st.lists(st.integers(0, 99_999), min_size=13))]
    start, step = draw(st.dates(datetime.date(1990, 1, 1), datetime.date(2024, 1, 1))), pick(1, 7)
    days = [start + datetime.timedelta(step * i) for i in range(len(new))]
    cumulative, shape, xlsx = pick(False, True), pick("plain", "long", "wide"), pick(0, 0, 0, 1)
    values = list(accumulate(new)) if cumulative else new
    if not xlsx:
        pattern, mark = pick(*PATTERNS), pick("", ",", ".", " ", "\xa0", "'")
        days = [format_date(day, pattern, language).replace("\u202f", " ") for day in days]
        values = [f"{value:,}".replace(",", mark) for value in values]
    pairs = list(zip(days, values, strict=True))[:: pick(1, -1)]
    style = pick(str, str.upper, str.lower, " {} ".format)
    date, place, counts = map(style, (date, place, running if cumulative else daily))
    arguments = {} if shape == "plain" else {"place": name}
    if shape == "plain":
        rows = [[date, counts], *pairs, *pick([], [[total, sum(new)]])]
    elif shape == "long":
        rows = [[place, date, counts]]
        rows += [row for day, value in pairs for row in ([name, day, value], ["Else", day, 1])]
    else:
        dates, cells = zip(*pairs, strict=True)
        rows = [[place, *dates], ["Else"] + [1] * len(new), [name, *cells]]
        arguments["kind"] = "cumulative" if cumulative else "daily"
    above = pick([], [["Report 12, 2024"], []], [[], ["Flu"], ["By", "us"]] * (shape == "long"))
    below = pick([], [[], ["* provisional"], ["Source", "page 3", "table 2", "x", "y"]])
    margin = pick([], [""])
    rows = [[*margin, *row] for row in (*above, *rows, *below)]
    if xlsx:
        return as_xlsx(rows), arguments, (start, step, new)
    file = io.StringIO()
    form = {"delimiter": pick(*",;\t|"), "lineterminator": pick("\n", "\r\n", "\r")}
    csv.writer(file, quoting=pick(csv.QUOTE_MINIMAL, csv.QUOTE_ALL), **form).writerows(rows)
    data = file.getvalue().encode(pick("utf-8", "utf-8-sig", "utf-16", "utf-16-le", code_page))
    return data, arguments, (start, step, new)


@settings(max_examples=250, deadline=None)
@given(written_series())
def test_a_series_comes_back_from_any_form(written):
    data, arguments, expected = written
    series = read_cases(data, **arguments)
    assert (series.dates[0].item(), series.step, series.new.tolist()) == expected


def read_every_way(data):
    """Fail on any error but DataError, and if the page and `read_cases` disagree."""
    try:
        expected = read_cases(data).new.tobytes()
    except DataError:
        expected = None
    with suppress(DataError):
        file = CaseFile(data)
        reading = file.read({})
        assert (reading.series and reading.series.new.tobytes()) == expected
        assert bool(reading.problem) == (expected is None)
        for question in reading.questions:
            for option in question.options:
                file.read({question.key: option})


@settings(max_examples=200, deadline=None)
@given(
    st.binary(max_size=200) | st.text('0123456789,;.-/" \t\n:eWa²٣', max_size=60).map(str.encode)
)
def test_random_bytes(data):
    read_every_way(data)


HEADERS = "date day week year month cases total country state age source id x".split()  # noqa: SIM905
CELLS = [
    *("", "NA", "0", "1", "2", "52", "-3", "1.234", "2,5", "1e99", "2020", "43903", "20200313"),
    *("2020-03-13", "2020-03-14", "2020-03-20", "1/2/20", "2020-W53", "29 Feb", "1.3.", "Day 2"),
    *("9" * 30, "Total", "A", "B", "May", '"', "²"),
]


@st.composite
def jumbled_tables(draw):
    pools = draw(st.lists(st.lists(st.sampled_from(CELLS), min_size=1, max_size=4), max_size=4))
    rows = [[draw(st.sampled_from(HEADERS + CELLS[13:16])) for _ in pools]] * draw(st.booleans())
    rows += draw(st.lists(st.tuples(*map(st.sampled_from, pools)), max_size=6))
    return "\n".join(map(";".join, rows)).encode()


@settings(max_examples=500, deadline=None)
@given(jumbled_tables())
def test_jumbled_tables(data):
    read_every_way(data)


@cache
def small_workbook():
    return as_xlsx([["date", "cases"], *([datetime.date(2020, 3, d), d] for d in (1, 2, 3))])


@settings(max_examples=200, deadline=None)
@given(
    st.sampled_from([None, "xl/workbook.xml", "xl/worksheets/sheet2.xml", "xl/styles.xml"]),
    st.integers(0, 10_000),
    st.binary(max_size=3) | st.sampled_from([b"99999999", b"ZZZ", b"-", b"e308"]),
)
def test_damaged_workbooks(part, at, patch):
    def damaged(data):
        return data[: at % len(data)] + patch + data[at % len(data) + 1 :]

    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(small_workbook())) as old, zipfile.ZipFile(file, "w") as new:
        for name in old.namelist():
            new.writestr(name, damaged(old.read(name)) if name == part else old.read(name))
    read_every_way(file.getvalue() if part else damaged(file.getvalue()))


@settings(max_examples=300, deadline=None)
@given(st.lists(st.lists(st.text('ab,"\n é', max_size=12), min_size=2, max_size=2), min_size=1))
def test_cells_are_split_as_the_csv_module_wrote_them(rows):
    file = io.StringIO()
    csv.writer(file, lineterminator="\n").writerows(rows)
    texts, at = grid_of_csv(file.getvalue().encode(), ord(",")).distinct(range(len(rows)), [0, 1])
    assert [texts[i] for i in at] == [cell.strip() for row in rows for cell in row]
