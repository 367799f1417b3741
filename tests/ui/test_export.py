import base64
import csv
import io
from xml.etree import ElementTree

import course
import numpy as np
import pytest
from PIL import Image

from epiwidgets.ui import Axis, Band, Bars, Line, Panel, Scene
from epiwidgets.ui.drawing import export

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
    content = export.file(SCENE, "csv", comma)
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
        ["2020-03-02", "", "2", "3", "1", "1e-07", "Data: <i>someone</i>"],
        ["2020-03-03", "-2", "3", f"4{mark}5", "", "", ""],
    ]


def test_pictures_carry_the_credit_and_text_as_text():
    texts = set(ElementTree.fromstring(export.file(SCENE, "svg")).itertext())
    assert {"Data: <i>someone</i>", "<b>$x^$</b>", "=1+1"} <= texts
    assert Image.open(io.BytesIO(export.file(SCENE, "png"))).width > 1900


@pytest.mark.slow
@pytest.mark.parametrize("name", course.NAMES)
def test_every_lab_saves_its_picture_and_its_numbers(name):
    for lab in course.labs(name):
        svg, table = (
            base64.b64decode(course.send(lab, "save", kind)["download"]["data"]).decode()
            for kind in ("svg", "csv")
        )
        assert "<path" in svg and len(table.splitlines()) > 5
        assert lab.scene().credit in table.replace('""', '"')
