"""The course's table of contents: its pages, their order, and the links between them.

To add or move a page, edit the list here and run `make links`. That writes the links into the
notebooks, because JupyterLab, a hub and a learner's copy have only the notebook to go by. A lesson
gives its own title and length at its head, and its number is its place in the list.
"""

import json
import re
import sys
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any


@dataclass(frozen=True)
class Lesson:
    """A lesson's notebook, and what its card on the start page says about it."""

    file: str
    summary: str


START = "00-start.ipynb"
BEGIN = "Begin: how does an epidemic work?"  # the start page's button, which opens the first lesson
LESSONS = (
    Lesson(
        "00-the-basics.ipynb",
        "A town falls ill, person by person, and you build the model behind all the others.",
    ),
    Lesson(
        "01-sir-vs-delay.ipynb",
        "Two diseases are equally contagious, for equally long. Set them loose in two towns, and "
        "then in a real school.",
    ),
    Lesson(
        "02-contagious-window.ipynb",
        "How much changes when every case is isolated a day earlier.",
    ),
    Lesson(
        "03-logistic-fit.ipynb",
        "Fit a curve to a real wave, forecast its end, and then see what happened.",
    ),
    Lesson(
        "04-r0-kernels.ipynb",
        "Cases grow by 14% a day. How many people does each one infect?",
    ),
    Lesson(
        "05-exponential-phase.ipynb",
        "Real counts arrive day by day. Call the take-off without crying wolf, and then build a "
        "rule that does it for you.",
    ),
    Lesson(
        "06-scenario-forecast.ipynb",
        "It is 12 May 2020 in Moscow, and the mayor wants your advice.",
    ),
    Lesson(
        "07-measures.ipynb",
        "Govern a country week by week, and decide who gets a scarce vaccine.",
    ),
    Lesson(
        "08-chance.ipynb",
        "Two towns get the same virus, and only one gets an epidemic.",
    ),
    Lesson(
        "09-your-data.ipynb",
        "Upload or paste your own counts, and get an outbreak report.",
    ),
    Lesson(
        "10-forecasts.ipynb",
        "Draw your own forecasts, and play against what Europe’s experts really said.",
    ),
    Lesson(
        "11-here-to-stay.ipynb",
        "Measles came every second year, and influenza comes every winter. What sets their clocks?",
    ),
    Lesson(
        "12-sandbox.ipynb",
        "Play with lockdowns, vaccines, seasons and hospitals all at once, and take on three "
        "challenges.",
    ),
)
APPENDICES = ("gallery.ipynb",)  # these have no number, and their bar leads only to the start page

_TITLE = r"\A# (.+)"
_BYLINE = r"Lesson \d+ · (\d+) minutes"
_NUMBERED_LINK = r"\[([Ll]esson) \d+\]\(([^()]+\.ipynb)\)"


def pages() -> list[str]:
    """Return the file names of all the course's pages, in order."""
    return [START, *(lesson.file for lesson in LESSONS), *APPENDICES]


class _Notebook:
    """A notebook whose links can be edited, with everything else left as it is."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._saved = path.read_text(encoding="utf-8")
        try:
            self._json: dict[str, Any] = json.loads(self._saved)
        except json.JSONDecodeError as error:
            raise ValueError(f"{path.name} is not a notebook: {error}.") from error
        self._prose = [cell for cell in self._json["cells"] if cell["cell_type"] == "markdown"]

    def find(self, pattern: str, what: str) -> re.Match[str]:
        """Return the first match in the Markdown cells, or say `what` the notebook lacks."""
        for cell in self._prose:
            if match := re.search(pattern, "".join(cell["source"])):
                return match
        raise ValueError(f"{self.path.name} needs {what}.")

    def substitute(self, pattern: str, rewrite: Callable[[re.Match[str]], str]) -> None:
        """Rewrite every match in the Markdown cells."""
        for cell in self._prose:
            source = "".join(cell["source"])
            if (edited := re.sub(pattern, rewrite, source)) != source:
                cell["source"] = edited.splitlines(keepends=True)

    def fill(self, css_class: str, markdown: str) -> None:
        """Put this Markdown in place of whatever the `<div>` of that class holds."""
        opening = f'<div class="{css_class}">'
        block = f"(?s){opening}.*?</div>"
        self.find(block, f"a Markdown cell with {opening}</div>")
        self.substitute(block, lambda _: f"{opening}\n\n{markdown}\n\n</div>")

    def set_bar(self, links: dict[str, str]) -> None:
        """Give these links, and no others, to the bar that the page template draws."""
        options = self._json["metadata"].setdefault("course", {})
        for name in "start", "previous", "next":
            options.pop(name, None)
        options.update(links)

    @property
    def title(self) -> str:
        return self.find(_TITLE, "a Markdown cell that begins with “# ” and its title")[1]

    @property
    def minutes(self) -> str:
        return self.find(_BYLINE, "a line such as “Lesson 1 · 30 minutes”")[1]

    @property
    def changed(self) -> bool:
        return self._json != json.loads(self._saved)

    def text(self) -> str:
        """Return the file's content, laid out as Jupyter saves it."""
        return json.dumps(self._json, ensure_ascii=False, indent=1, sort_keys=True) + "\n"


def _read(folder: Path) -> dict[str, _Notebook]:
    """Return the course's notebooks by file name, provided that folder and list agree."""
    listed = pages()
    for path in folder.glob("[!.]*.ipynb"):
        if path.name not in listed:
            raise ValueError(f"{path.name} is not listed in epiwidgets/contents.py.")
    for file in listed:
        if listed.count(file) > 1:
            raise ValueError(f"{file} is listed more than once in epiwidgets/contents.py.")
        if not (folder / file).is_file():
            raise ValueError(f"{file} is listed in epiwidgets/contents.py, but is not in {folder}.")
    return {file: _Notebook(folder / file) for file in listed}


def _link_start(notebooks: dict[str, _Notebook]) -> None:
    """Write the start page's button, and a card for each lesson."""
    cards = []
    for number, lesson in enumerate(LESSONS):
        notebook = notebooks[lesson.file]
        link = f"[{notebook.title}]({lesson.file})"
        cards.append(f"{number}. {link} {lesson.summary} *{notebook.minutes} minutes*")
    notebooks[START].fill("ew-go", f"[{BEGIN}]({LESSONS[0].file})")
    notebooks[START].fill("ew-cards", "\n".join(cards))


def _link_lesson(notebooks: dict[str, _Notebook], number: int) -> None:
    """Write a lesson's number, the links in its bar, and those at its foot."""
    notebook = notebooks[LESSONS[number].file]
    bar = {"start": START}
    if number > 0:
        bar["previous"] = LESSONS[number - 1].file
    if number + 1 < len(LESSONS):
        bar["next"] = following = LESSONS[number + 1].file
        foot = f"**Next:** [{notebooks[following].title}]({following}) · [All lessons]({START})"
    else:
        foot = f"That is the end of the course. [All lessons]({START})"
    notebook.set_bar(bar)
    notebook.fill("ew-next", foot)
    notebook.substitute(_BYLINE, lambda _: f"Lesson {number} · {notebook.minutes} minutes")


def _renumber(notebook: _Notebook) -> None:
    """Give each link of the form `[lesson 9](…)` the number of the lesson that it opens."""
    numbers = {lesson.file: number for number, lesson in enumerate(LESSONS)}

    def renumbered(link: re.Match[str]) -> str:
        word, file = link.groups()
        if file not in numbers:
            raise ValueError(f"{notebook.path.name} links to {file}, which is not a lesson.")
        return f"[{word} {numbers[file]}]({file})"

    notebook.substitute(_NUMBERED_LINK, renumbered)


def corrections(folder: Path) -> dict[Path, str]:
    """Return the right content of each notebook whose links differ from the list."""
    notebooks = _read(folder)
    _link_start(notebooks)
    for number in range(len(LESSONS)):
        _link_lesson(notebooks, number)
    for file in APPENDICES:
        notebooks[file].set_bar({"start": START})
    for notebook in notebooks.values():
        _renumber(notebook)
    return {notebook.path: notebook.text() for notebook in notebooks.values() if notebook.changed}


def write_links(folder: Path) -> None:
    """Bring the notebooks into line with the list, or exit with the reason and write nothing."""
    try:
        corrected = corrections(folder)
    except ValueError as error:
        sys.exit(str(error))
    for path, text in corrected.items():
        path.write_text(text, encoding="utf-8", newline="\n")
        print(f"Wrote the links of {path}.")


if __name__ == "__main__":
    write_links(Path("lessons"))
