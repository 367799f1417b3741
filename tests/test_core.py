"""The core needs neither Jupyter nor matplotlib, and the course needs no guess from its wording."""

import json
import subprocess
import sys
from pathlib import Path

import course
import pytest
from servers import write_notebook

from epiwidgets.server import places

ADAPTED = ["matplotlib", "anywidget", "ipywidgets", "traitlets", "IPython"]
QUICK_LAB = """from epiwidgets import ui
line = lambda slope: ui.Line([0, 1], [0, slope], "Line", ui.Style("#AA0000"))
draw = lambda slope: ui.Scene([ui.Panel("Days", "Cases", [line(slope)])])
ui.Lab("A line", [ui.Slider("slope", "Slope", 1, 0, 5)], draw)"""


def walked(paths, missing):
    command = [sys.executable, Path(__file__).with_name("walk.py"), ",".join(missing), *paths]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


@pytest.fixture(scope="module")
def whole_course():
    return walked(places.notebooks(places.lessons()), ADAPTED)


@pytest.mark.slow
def test_every_lesson_runs_draws_and_judges_without_jupyter_and_matplotlib(whole_course):
    # These three cells of the gallery are there to show the adapters.
    box, pyplot, plot = whole_course["failed"]
    assert box.startswith("gallery: import of ipywidgets halted")
    assert pyplot.startswith("gallery: No module named 'matplotlib.pyplot'")
    assert plot == "gallery: ew.plot needs matplotlib, which is not installed here."
    pages = [course.notebook(name) for name in [*course.NAMES, "gallery"]]
    cells = sum(cell.cell_type == "code" for page in pages for cell in page.cells)
    assert len(whole_course["used"]) == cells - 3


@pytest.mark.slow
def test_the_course_has_all_its_keys(whole_course):
    assert whole_course["guesses"] == []


def test_a_lab_without_keys_needs_only_numpy_and_is_known_by_its_wording(tmp_path):
    write_notebook(path := tmp_path / "quick.ipynb", QUICK_LAB)
    found = walked([path], [*ADAPTED, "scipy", "babel", "psutil", "pandas"])
    assert (found["used"], found["failed"]) == (["Lab"], [])
    assert {"lab_key('A line', None)", "counts_days('Days',)"} <= set(found["guesses"])


def test_a_warmed_kernel_has_not_loaded_matplotlib():
    program = (
        "import sys; from epiwidgets.server import launcher; launcher._import_ahead()\n"
        "print(['anywidget' in sys.modules, 'matplotlib' in sys.modules])"
    )
    loaded = subprocess.check_output([sys.executable, "-c", program], text=True)
    assert loaded.strip() == "[True, False]"
