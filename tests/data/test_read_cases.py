"""Sources, forms, encodings and workbooks, and the files that must be refused."""

import datetime
import io
import subprocess
import sys
import zipfile

import pytest
from inputs.files import CLEAN, check, dated, refused, saved, workbook
from made_up import lines

from epiwidgets.data.reader import MAX_BYTES, MAX_DAYS, CaseFile, read_cases


def test_every_kind_of_source(tmp_path):
    path = tmp_path / "cases.csv"
    path.write_text(CLEAN)
    data = CLEAN.encode()
    for source in (path, str(path), data, CLEAN, io.BytesIO(data), io.StringIO(CLEAN)):
        check(read_cases(source), [5, 3, 9])
    refused(tmp_path / "other.csv", "other.csv.*cannot be opened")


@pytest.mark.parametrize(
    "text",
    [
        "2020-03-13 5 / 2020-03-14 3 / 2020-03-15 9",
        "date new cases / 13 March 2020 5 / 14 March 2020 3 / 15 March 2020 9",
        "Date        New cases / 2020-03-13  5 / 2020-03-14  3 / 2020-03-15  9",
        "March 13, 2020: 5 / March 14, 2020: 3 / March 15, 2020: 9",
        "|date|cases| / |---|---| / |2020-03-13|5| / | 2020-03-14 | 3 | / | 2020-03-15 | 9 |",
        "```csv / date,cases / 2020-03-13,5 / 2020-03-14,3 / 2020-03-15,9 / ```",
        "sep=; / date;cases / 2020-03-13;5.0 / 2020-03-14;3.0 / 2020-03-15;9*",
        'date, cases, note / "2020-03-13", 5, a 5" gap / "2020-03-14", 3, / "2020-03-15", 9,',
        'date,cases,note / 2020-03-13,5,"a, ""b"" / c" / 2020-03-14,3, / 2020-03-15,9,',
        "Дата;Случаи / 13 марта 2020 г.;5 / 14 марта 2020 г.;3 / 15 марта 2020 г.;9",
        "fecha;casos / 13 de marzo de 2020;5 / 14 de marzo de 2020;3 / 15 de marzo de 2020;9",
        'date,n / "Friday, March 13th, 2020",5 / Sat 14 Mar 2020,3 / 15-Mar-20,9',
        "date,cases / 3/13/2020 12:00:00 AM,5 / 3/14/2020 1:05 PM,3 / 3/15/2020,9",
        "date,cases / 2020-03-13T23:30:00-05:00,5 / 2020/3/14,3 / 2020.03.15,9",
        "date,cases / 13/03/20,5 / 14/03/20,3 / 15/03/20,9",
        "date,cases / 20-03-13,5 / 20-03-14,3 / 20-03-15,9",
        "date,cases / 20200313,5 / 20200314,3 / 20200315,9",
        "date,cases / 43903,5 / 43904.5,3 / 43905,9",
        "43903,5 / 43904,3 / 43905,9",
        "timestamp,cases / 1584057600,5 / 1584144000,3 / 1584230400,9",
        "Jahr;Monat;Tag;Fälle / 2020;März;13;5 / 2020;März;14;3 / 2020;März;15;9",
        "dateRep,day,month,year,cases,deaths,popData2019 / 15/03/2020,15,3,2020,9,1,500 / "
        "14/03/2020,14,3,2020,3,0,500 / 13/03/2020,13,3,2020,5,0,500",
        ",date,flu / 0,2020-03-13,5 / 1,2020-03-14,3 / 2,2020-03-15,9",
        "id,week,date,flu,population / 7,11,2020-03-13,5,90 / 8,11,2020-03-14,3,90 / "
        "9,11,2020-03-15,9,90",
        "Report / Updated,2020-04-01 /  / date,cases / 2020-03-13,5 / 2020-03-14,3 / 2020-03-15,9",
        "date,cases / yyyy-mm-dd,people / 2020-03-13,5 / 2020-03-14,3 / 2020-03-15,9",
        CLEAN + "Total,17",
        CLEAN + ",17",
        CLEAN + "date,cases /  / Source: the ministry, 2020, page 3, 4 / * provisional / 1) late",
        "2020-03-13,2020-03-14,2020-03-15 / 5,3,9",
        "date,2020-03-13,2020-03-14,2020-03-15,Total / cases,5,3,9,17 / Source: us",
    ],
)
def test_forms_of_one_series(text):
    check(read_cases(lines(text)), [5, 3, 9])


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("Дата;Регион;Случаи / 13.03.2020;Москва;5", "cp1251"),
        ("Дата;Регион;Случаи / 13.03.2020;Москва;5", "koi8_r"),
        ("date;region;cases / 13.03.2020;Тверь;5", "cp1251"),
        ("Datum;Ort;Fälle / 13.03.2020;Köln;5", "cp1252"),
        ("date;ville;cas / 13.03.2020;Besançon;5", "cp1252"),
        ("Datum;Region;Případy / 13.03.2020;Plzeň;5", "cp1250"),
        ("Data;Region;Przypadki / 13.03.2020;Łódź;5", "cp1250"),
        ("Дата;Регион;Случаи / 13.03.2020;Москва;5", "utf-16-be"),
    ],
)
def test_encodings(text, encoding):
    series = read_cases(lines(text).encode(encoding))
    check(series, [5])
    assert series.title == text.split(";")[-2]


def test_a_guessed_code_page_can_be_overruled():
    data = lines("date,city,cases / 2020-03-13,Brčko,5").encode("cp1250")
    assert read_cases(data, encoding="cp1250").title == "Brčko"
    assert CaseFile(data).read({"encoding": "cp1250"}).series.title == "Brčko"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "empty"),
        ("date,cases", "no rows"),
        (dated([5, "about 3", 9]), "Row 3 has “about 3”"),
        (dated([5, 3, ">50"]), "Row 4 has “>50”"),
        (dated([5, "1,204", 9]), "Row 3 has more cells"),
        (dated(["", ""]), "no counts"),
        (dated([5, '"3', 9]), "quotation mark"),
        ("cases / about 5 / 3 / 9", "Row 2 has “about 5”"),
        ("cases / 5 / 3 / 9 / about 5", "Row 5 has “about 5”"),
        (CLEAN.replace("03-13", "03-33"), "Row 2 has “2020-03-33”"),
        (CLEAN.replace("03-15", "13-15"), "Row 4 has “2020-13-15”"),
        (CLEAN.replace("2020-03-14", ""), "Row 3 has a count but no date"),
        (CLEAN.replace("2020-03-15", "2202-03-15"), "limit is 20,000"),
        ("13/03/2020,5 / 14/03/2020,3 / 03/15/2020,9", "Row 3 has “03/15/2020”"),
        ("day,cases / 30,5 / 31,3 / 1,9 / 2,4", "start again in row 4"),
        ("2020-01-31,5 / 2020-04-30,3 / 2020-07-03,9", "not one in each month"),
        ("2018,5 / 2019,3 / 2020,9", "years"),
        (dated([5, 3, 9, 4], step=7) + "2020-03-21,2", "except for 2020-03-21"),
        ("date,year,population / 2020-03-13,2020,90 / 2020-03-14,2020,90", "No column plainly"),
        ("date,cases / 2020-03-13,five / 2020-03-13,six", "No column plainly"),
        ("country,cases / Spain,5 / Peru,3 / Chad,9", "several places"),
        ("name,cases / Ann,5 / Bob,3 / Eve,9", "no dates"),
    ],
)
def test_refusals_name_the_cause(text, message):
    refused(lines(text), message)


def test_workbooks():
    days = [datetime.date(2020, 3, day) for day in (13, 14, 15)]
    table = [["Flu"], [], ["date", "cases"], *zip(days, [5, 3, 1.234], strict=True)]
    notes = [["About"], ["Updated", days[0]], ["Version", 2]]
    check(read_cases(saved(workbook(Notes=notes, Data=table))), [5, 3, 1.234], note="“Data”")
    both = saved(workbook(A=table, B=table[:-1]))
    assert refused(both, "sheet=").choices == ("A", "B")
    check(read_cases(both, sheet="B"), [5, 3])
    refused(saved(workbook(A=[*table, [days[2].replace(day=16), "many"]])), "Row 7")
    rows = [["A", days[0], 5], [None, days[1], 3], ["B", days[0], 1], [None, days[1], 2]]
    book = workbook(A=[["place", "date", "cases"], *rows])
    book["A"].merge_cells("A2:A3")
    book["A"].merge_cells("A4:A5")
    check(read_cases(saved(book), "A"), [5, 3])


def test_limits_and_files_that_are_no_tables():
    refused(b"1\n" * (MAX_BYTES // 2 + 1), "25 MB")
    assert len(read_cases("1\n" * MAX_DAYS)) == MAX_DAYS
    refused("1\n" * (MAX_DAYS + 1), "20,000")
    refused("day,cases\n" + "".join(f"{day},1\n" for day in range(3 * MAX_DAYS)), "20,000")
    for start, what in {b"\x89PNG": "picture", b"%PDF": "PDF", b"\xd0\xcf\x11\xe0": "xls"}.items():
        refused(start + b"\n1\n2\n", what)
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/workbook.xml", bytes(MAX_BYTES + 1))
    refused(file.getvalue(), "Unpacked")
    book = workbook(A=[[1]])
    book["A"]["XFD1048576"] = 1
    refused(saved(book), "too many")


@pytest.mark.parametrize(
    "argument", [{"kind": "weekly"}, {"where": "x"}, {"place": 3}, {"encoding": "hex"}]
)
def test_bad_arguments_are_named(argument):
    with pytest.raises(ValueError, match=f"{next(iter(argument))} must be"):
        read_cases(CLEAN, **argument)


def test_reading_plain_text_imports_no_heavy_library():
    code = f"""import sys; from epiwidgets.data.reader import read_cases; read_cases({CLEAN!r})
print(*{{'pandas', 'babel', 'python_calamine', 'charset_normalizer'}} & set(sys.modules))"""
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == ""
