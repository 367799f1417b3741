"""Runs a notebook in this process, as a kernel would."""

import contextlib
import sys
from pathlib import Path

import nbformat
from IPython.core.interactiveshell import InteractiveShell
from IPython.utils.capture import capture_output
from traitlets.config import Config

from epiwidgets.ui.page.shown import Shown


def shown_by(path: Path) -> list[Shown]:
    """Run a notebook, and return the labs, tasks and predictions that it shows, undrawn."""
    shell = InteractiveShell.instance(config=Config(HistoryManager={"enabled": False}))
    shell.reset()
    found: list[Shown] = []
    assert shell.display_formatter is not None
    shell.display_formatter.ipython_display_formatter.for_type(Shown, found.append)
    cells = nbformat.read(path, as_version=4).cells
    with contextlib.chdir(path.parent), capture_output(display=False):
        sys.path.insert(0, "")  # as in a kernel, for an author's own modules
        for cell in cells:
            if cell.cell_type == "code":
                shell.run_cell(cell.source).raise_error()
    return found
