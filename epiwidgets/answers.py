"""The key to a folder of lessons, worked out by running them."""

import contextlib
import sys
import textwrap
from collections.abc import Iterator
from pathlib import Path

import nbformat
from IPython.core.interactiveshell import InteractiveShell
from IPython.utils.capture import capture_output
from traitlets.config import Config

from epiwidgets.ui import Number, Prediction
from epiwidgets.ui.tasks.checking import Task


def _asked(path: Path) -> list[Task | Prediction]:
    """Run a notebook, and return the tasks and predictions that it shows."""
    shell, found = (
        InteractiveShell.instance(config=Config(HistoryManager={"enabled": False})),
        list[Task | Prediction](),
    )
    shell.reset()
    assert shell.display_formatter is not None
    for kind in Task, Prediction:
        shell.display_formatter.ipython_display_formatter.for_type(kind, found.append)
    cells = nbformat.read(path, as_version=4).cells
    with contextlib.chdir(path.parent), capture_output(display=False):
        sys.path.insert(0, "")  # as in a kernel, for an author's own modules
        for cell in cells:
            if cell.cell_type == "code":
                shell.run_cell(cell.source).raise_error()
    return found


def key(path: Path) -> Iterator[str]:
    """Yield a lesson's questions with their answers, as paragraphs of plain text."""

    def paragraph(*lines: str) -> str:
        return "\n".join(
            textwrap.fill(
                line.replace("**", ""), 96, initial_indent="  " * bool(n), subsequent_indent="  "
            )
            for n, line in enumerate(lines)
        )

    number = 0
    for asked in _asked(path):
        if isinstance(asked, Prediction):
            yield paragraph(f"Predict. {asked.question}", f"Result: {asked.outcome()}")
        else:
            number += 1
            leeway = (
                f" (± {asked.written(asked.tolerance)})"
                if isinstance(asked, Number) and asked.tolerance
                else ""
            )
            yield paragraph(
                f"Task {number}. {asked.question}",
                f"Answer: {asked.right_answer()}{leeway}",
                asked.explanation,
            )
