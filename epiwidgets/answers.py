"""The key to a folder of lessons, worked out by running them."""

import textwrap
from collections.abc import Iterator
from pathlib import Path

from epiwidgets.ui import Number, Prediction
from epiwidgets.ui.jupyter.notebooks import shown_by
from epiwidgets.ui.tasks.checking import Task

_WIDTH = 96  # characters to a line


def key(path: Path) -> Iterator[str]:
    """Yield a lesson's questions with their answers, as paragraphs of plain text."""
    number = 0
    for asked in shown_by(path):
        if isinstance(asked, Prediction):
            yield _paragraph(f"Predict. {asked.question}", f"Result: {asked.outcome()}")
        elif isinstance(asked, Task):
            number += 1
            answer = f"Answer: {asked.right_answer()}"
            if isinstance(asked, Number) and asked.tolerance:
                answer += f" (± {asked.written(asked.tolerance)})"
            yield _paragraph(f"Task {number}. {asked.question}", answer, asked.explanation)


def _paragraph(question: str, *below: str) -> str:
    """Return a question with these lines indented below it, and nothing marked as bold."""

    def filled(line: str, indent: str) -> str:
        plain = line.replace("**", "")
        return textwrap.fill(plain, _WIDTH, initial_indent=indent, subsequent_indent="  ")

    return "\n".join([filled(question, ""), *(filled(line, "  ") for line in below)])
