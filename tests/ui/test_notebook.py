"""A lab among other widgets, and what a notebook's file keeps of it."""

import base64
import io
import re

import ipywidgets
import nbformat
import pytest
from course import send
from nbclient import NotebookClient
from nbconvert import HTMLExporter, MarkdownExporter
from PIL import Image

from epiwidgets import ui, widgets
from epiwidgets.server import places

WIDGET = "application/vnd.jupyter.widget-view+json"
CELLS = [
    "import ipywidgets, epiwidgets as ew\nfrom epiwidgets import ui, widgets\nwidgets.sir(0.5)",
    "ipywidgets.Tab([ipywidgets.IntSlider(), ipywidgets.VBox([widgets.r0_kernels()])])",
    """ui.Choose(question="Is **1 <b> 2**?", options={"Yes": None, "No": "-"}, explanation="-")""",
    "widgets.sir_vs_delay(veil=ui.Prediction('How many?', 'Many'))",
    "ew.plot(ew.Kernel.covid19())",
]


def test_observers_hear_each_change_once_by_hand_or_by_code():
    lab, heard = widgets.sir(), []
    lab.observe(note := lambda values: heard.append(values["beta"]))
    send(lab, "open", 880)
    lab.set(beta=0.4).set(beta=0.4)
    send(lab, "set", "0.5", "beta")
    send(lab, "set", "nonsense", "beta")
    send(lab, "keep")
    send(lab, "reset")
    lab.set(beta=0.6).reset()
    lab.unobserve(note)
    lab.set(beta=0.7)
    assert heard == [0.4, 0.5, 0.3, 0.6, 0.3]


def test_an_observer_may_set_the_lab_and_one_that_fails_stops_no_picture():
    lab = widgets.sir()
    lab.observe(lambda values: lab.set(gamma=values["beta"] / 2))
    assert send(lab, "set", "0.8", "beta")["fields"]["gamma"]["text"] == "0.4"
    lab.observe(lambda values: 1 / 0)
    patch = send(lab, "set", "0.6", "beta")
    assert patch["state"] == "drawn" and "went wrong" in patch["slots"]["problem"]
    with pytest.raises(ZeroDivisionError):
        lab.set(beta=0.2)


def test_a_lab_stands_for_its_view_in_boxes_and_grids():
    lab = widgets.sir()
    assert ipywidgets.VBox([lab]).get_state()["children"] == [f"IPY_MODEL_{lab.view.model_id}"]
    assert "layout" not in lab.view.get_state()
    ipywidgets.AppLayout(center=lab)
    assert lab.view.get_state()["layout"].endswith(lab.layout.model_id)
    assert lab.view.layout.grid_area == "center"


def executed(monkeypatch, *first, then=CELLS):
    monkeypatch.setenv("JUPYTER_PATH", str(places.PACKAGE / "server" / "jupyter"))
    cells = [nbformat.v4.new_code_cell(source) for source in [*first, *then]]
    notebook = NotebookClient(
        nbformat.v4.new_notebook(cells=cells), kernel_name="python3"
    ).execute()
    notebook.cells = notebook.cells[len(first) :]
    return notebook


def test_a_saved_notebook_reads_well_with_no_widgets(monkeypatch):
    notebook = executed(monkeypatch)
    lab, boxed, task, veiled, plot = (cell.outputs for cell in notebook.cells)
    for saved, live in lab, boxed, task, veiled:
        assert WIDGET in live.data and WIDGET not in saved.data
    assert Image.open(io.BytesIO(base64.b64decode(lab[0].data["image/png"]))).width > 1000
    assert "R₀ = β ÷ γ = 5." in lab[0].data["text/plain"] and "image/png" in boxed[0].data
    assert task[0].data["text/plain"] == "Task 1\nIs 1 <b> 2?\n- Yes\n- No"
    assert re.search("<details>.*<img.*42.3%", veiled[0].data["text/html"])
    assert "42.3%" not in veiled[0].data["text/plain"]
    assert ["image/png" in output.data for output in plot] == [True]

    html, _ = HTMLExporter().from_notebook_node(notebook)
    assert html.count('src="data:image/png') == 4 and "<strong>1 &lt;b&gt; 2</strong>" in html
    del notebook.metadata["widgets"]
    for exporter in HTMLExporter, MarkdownExporter:
        text, _ = exporter().from_notebook_node(notebook)
        assert "R₀ = β ÷ γ = 5." in text and "object at 0x" not in text


def test_under_voila_nothing_is_drawn_for_saving(monkeypatch):
    notebook = executed(monkeypatch, "import os; os.environ['VOILA_KERNEL_ID'] = 'any'")
    for cell in notebook.cells[:4]:
        assert [set(output.data) for output in cell.outputs] == [{WIDGET, "text/plain"}]


def test_a_later_cells_setting_reaches_the_saved_picture(monkeypatch):
    cells = ["from epiwidgets import widgets\nlab = widgets.sir()\nlab", "lab.set(beta=0.7);"]
    saved = executed(monkeypatch, then=cells).cells[0].outputs[0]
    assert "R₀ = β ÷ γ = 7." in saved.data["text/plain"]


def test_pyplot_shows_figures_as_usual_after_a_lab_was_the_first_to_use_it(monkeypatch):
    lab = "ui.Lab('Mine', [], lambda: plt.plot([1, 2]))"
    first = f"import matplotlib.pyplot as plt, epiwidgets as ew\nfrom epiwidgets import ui\n{lab}"
    cells = ["plt.plot([2, 1]);", "ew.plot(ew.Kernel.covid19())\nplt.title('Mine')\nplt.show()"]
    for cell in executed(monkeypatch, first, then=cells).cells:
        assert ["image/png" in output.data for output in cell.outputs] == [True]


def test_a_view_keeps_what_it_had_as_a_widget():
    task = ui.Number(question="?", answer=1, tolerance=0, hint="", explanation="")
    lab = widgets.sir()
    box = ipywidgets.HBox([task.view, ui.YourWork(), lab])
    assert box.get_state()["children"][0] == f"IPY_MODEL_{task.view.model_id}"
    task.view.add_class("mine")
    assert task.view.get_state()["_dom_classes"] == ("mine",)
    assert {"figure", "layout"} <= set(dir(lab)) and type(lab) is ui.Lab
    with pytest.raises(AttributeError, match="'Lab' object has no attribute 'figures'"):
        lab.figures()
    widget = lab.view.widget
    lab.close()
    assert widget.comm is None and lab.model_id != task.view.model_id
