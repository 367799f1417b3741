import re
import sys

import course
import pytest
from nbclient import NotebookClient

import epiwidgets as ew
from epiwidgets import widgets
from epiwidgets.server import places


@pytest.mark.slow
def test_the_gallery_shows_every_widget_and_runs_without_a_complaint(monkeypatch):
    monkeypatch.setenv("JUPYTER_PATH", str(places.PACKAGE / "server" / "jupyter"))
    notebook = course.notebook("gallery")
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    used = re.findall(r"\bwidgets\.(\w+)\(", "\n".join(cell.source for cell in code))
    assert set(used) == set(widgets.__all__) and not any(cell.outputs for cell in code)
    NotebookClient(notebook, timeout=120).execute()
    for cell in code:
        assert "image/png" in cell.outputs[0].data, cell.source
        assert all("data" in output for output in cell.outputs), cell.outputs


def test_its_example_of_typed_counts_runs_without_pandas(monkeypatch):
    monkeypatch.setitem(sys.modules, "pandas", None)
    [code] = re.findall(r"```python\n(.*?)```", course.prose("gallery"), re.DOTALL)
    *setup, last = code.splitlines()
    exec("\n".join(setup), names := {"ew": ew, "widgets": widgets})
    assert "ends at 93" in eval(last, names).scene().sentence
