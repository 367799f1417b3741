import base64
import csv
import io
from xml.etree import ElementTree

import course
import numpy as np
import pytest
from PIL import Image

from epiwidgets.labs import logistic_fit
from epiwidgets.ui import Axis, Band, Bars, Lab, Line, Panel, Scene
from epiwidgets.ui.adapters import picture_file
from epiwidgets.ui.scene.table import table

DATES = np.datetime64("2020-03-01") + np.arange(3)
SCENE = Scene(
    [
        Panel(
            Axis("2020", kind="date"),
            Axis("=1+1"),
            [
                Bars(DATES, [4, np.nan, -2], "Москва; “a,b”"),
                Band(DATES, [1, 2, 3], upper=[2, 3, 4.5]),
            ],
        ),
        Panel(Axis("@days"), Axis("<b>$x^$</b>", kind="percent"), [Line([0, 1], [0.25, 1e-7])]),
    ],
    "-A sentence.",
    "Data: <i>someone</i>",
)


@pytest.mark.parametrize(("comma", "separator", "mark"), [(False, ",", "."), (True, ";", ",")])
def test_the_table_opens_in_a_spreadsheet_with_text_as_text(comma, separator, mark):
    view = Lab("Title", [], lambda: SCENE).view
    saved = view.answer({"action": "save", "value": "csv", "decimalComma": comma})["download"]
    content = base64.b64decode(saved["data"])
    assert content.startswith(b"\xef\xbb\xbf") and content.count(b"\r\n") == 4
    assert list(csv.reader(io.StringIO(content.decode("utf-8-sig")), delimiter=separator)) == [
        [
            "Date",
            "'=1+1: Москва; “a,b”",
            "'=1+1, lower limit",
            "'=1+1, upper limit",
            "'@days",
            "<b>$x^$</b> (share of 1)",
            "About",
        ],
        ["2020-03-01", "4", "1", "2", "0", f"0{mark}25", "'-A sentence."],
        ["2020-03-02", "", "2", "3", "1", "1e-07", "Title"],
        ["2020-03-03", "-2", "3", f"4{mark}5", "", "", "Data: <i>someone</i>"],
    ]


def test_curves_over_different_dates_share_one_column_of_them():
    marks = [Bars(DATES[1:], [5, 6], "Late"), Line(DATES[[1, 0, 0]], [3, 1, 2], "Back")]
    panels = [Panel("When", "A", marks), Panel("Day", "B", [Line([DATES[2] + 2], [9])])]
    assert table(Scene(panels)).splitlines() == [
        "Date,A: Late,A: Back,A: Back (2),B,About",
        "2020-03-01,,1,2,,",
        "2020-03-02,5,3,,,",
        "2020-03-03,6,,,,",
        "2020-03-05,,,,9,",
    ]


def saved(lab, kind):
    return base64.b64decode(course.send(lab, "save", kind)["download"]["data"]).decode()


def test_a_saved_file_names_its_place_and_method_even_if_their_menus_are_hidden():
    lab = logistic_fit.forecast("today").set(place="israel", method="cumulative")
    lab.set(today="2020-04-20")
    wanted = [lab.control(name).spoken(lab.values[name]) for name in ("place", "method", "today")]
    picture = " ".join(ElementTree.fromstring(saved(lab, "svg")).itertext())
    for text in " ".join(picture.split()), saved(lab, "csv"):
        assert all(part in text for part in [lab.title, *wanted])


def test_pictures_carry_the_credit_and_text_as_text():
    texts = set(ElementTree.fromstring(picture_file(SCENE, "svg")).itertext())
    assert {"Data: <i>someone</i>", "<b>$x^$</b>", "=1+1"} <= texts
    assert Image.open(io.BytesIO(picture_file(SCENE, "png"))).width > 1900


@pytest.mark.slow
@pytest.mark.parametrize("name", course.NAMES)
def test_every_lab_saves_its_picture_and_its_numbers(name):
    for lab in course.labs(name):
        svg, table = saved(lab, "svg"), saved(lab, "csv")
        headings = next(csv.reader(io.StringIO(table.removeprefix("\ufeff"))))
        assert "<path" in svg and len(table.splitlines()) > 5 and headings.count("Date") <= 1
        assert lab.scene().credit in table.replace('""', '"')
