"""One list holds the course's pages, and the notebooks, the server and the docs follow it."""

import re
import shutil
from pathlib import Path

import course
import nbformat
import pytest

from epiwidgets import contents
from epiwidgets.server import places

ROOT = Path(__file__).parents[1]
MASKS = contents.Lesson("masks.ipynb", "Cover up.")
HEAD = "# Do masks work?\n\nLesson 99 · 25 minutes"
FOOT = '<div class="ew-next"></div>'


@pytest.fixture
def copy(tmp_path):
    return shutil.copytree(places.lessons(), tmp_path / "lessons")


def write(path, *markdown):
    cells = [nbformat.v4.new_markdown_cell(source) for source in markdown]
    nbformat.write(nbformat.v4.new_notebook(cells=cells), path)


def stem(lesson):
    return Path(lesson.file).stem


def title(lesson):
    return course.prose(stem(lesson)).splitlines()[0].removeprefix("# ")


def files(folder):
    return {path.name: path.read_bytes() for path in folder.glob("*.ipynb")}


def order(folder):
    return [path.name for path in places.notebooks(folder)]


def test_the_notebooks_hold_the_links_of_the_list():
    stale = [path.name for path in contents.corrections(places.lessons())]
    assert not stale, f"The links of {stale} differ from epiwidgets/contents.py. Run `make links`."


def test_the_start_button_names_the_first_lesson():
    assert title(contents.LESSONS[0]).lower() in contents.BEGIN.lower()


@pytest.mark.parametrize(
    ("page", "pattern"),
    [("README.md", r"^\| (\d+\. .*?) \|"), ("docs/teaching.md", r"^#+ (\d+\. .*)")],
)
def test_the_docs_name_the_lessons_in_the_lists_order(page, pattern):
    named = re.findall(pattern, (ROOT / page).read_text(encoding="utf-8"), re.MULTILINE)
    assert named == [f"{number}. {title(lesson)}" for number, lesson in enumerate(contents.LESSONS)]


def test_a_new_lesson_is_linked_and_numbered_by_its_place_and_not_by_its_name(copy, monkeypatch):
    first, second, *rest = contents.LESSONS
    monkeypatch.setattr(contents, "LESSONS", (first, MASKS, second, *rest))
    write(copy / MASKS.file, HEAD, f"See [lesson 1]({second.file}).", FOOT)
    contents.write_links(copy)

    assert course.notebook("masks", copy).metadata.course == {
        "start": "00-start.ipynb",
        "previous": first.file,
        "next": second.file,
    }
    assert course.notebook(stem(first), copy).metadata.course.next == "masks.ipynb"
    assert course.notebook(stem(second), copy).metadata.course.previous == "masks.ipynb"
    assert "**Next:** [Do masks work?](masks.ipynb)" in course.prose(stem(first), copy)
    assert "Lesson 1 · 25 minutes" in course.prose("masks", copy)
    assert f"See [lesson 2]({second.file})." in course.prose("masks", copy)
    assert "Lesson 2 · " in course.prose(stem(second), copy)
    card = "\n1. [Do masks work?](masks.ipynb) Cover up. *25 minutes*\n2. "
    assert card in course.prose("00-start", copy)
    assert order(copy)[:4] == ["00-start.ipynb", first.file, "masks.ipynb", second.file]
    assert not contents.corrections(copy)


def test_reversing_the_course_swaps_its_ends_and_can_be_undone(copy, monkeypatch):
    first, *_, last = contents.LESSONS
    before = files(copy)
    with monkeypatch.context() as patch:
        patch.setattr(contents, "LESSONS", contents.LESSONS[::-1])
        contents.write_links(copy)
    assert "next" not in course.notebook(stem(first), copy).metadata.course
    assert "previous" not in course.notebook(stem(last), copy).metadata.course
    assert "That is the end of the course." in course.prose(stem(first), copy)
    assert f"[{contents.BEGIN}]({last.file})" in course.prose("00-start", copy)
    contents.write_links(copy)
    assert files(copy) == before


@pytest.mark.parametrize(
    ("listed", "cells", "message"),
    [
        ([], [HEAD, FOOT], "is not listed"),
        ([MASKS], None, "but is not in"),
        ([MASKS, MASKS], [HEAD, FOOT], "more than once"),
        ([MASKS], [HEAD], 'needs a Markdown cell with <div class="ew-next">'),
        ([MASKS], ["# Do masks work?", FOOT], "needs a line such as"),
        ([MASKS], ["Lesson 1 · 25 minutes", FOOT], "its title"),
        ([MASKS], [HEAD, "[lesson 3](gone.ipynb)", FOOT], "gone.ipynb, which is not a lesson"),
    ],
)
def test_a_mistake_is_named_and_nothing_is_written(copy, monkeypatch, listed, cells, message):
    monkeypatch.setattr(contents, "LESSONS", (*contents.LESSONS, *listed))
    if cells:
        write(copy / MASKS.file, *cells)
    before = files(copy)
    with pytest.raises(SystemExit, match=f"masks.ipynb .*{message}"):
        contents.write_links(copy)
    assert files(copy) == before


def test_a_teachers_own_pages_keep_their_places_in_a_copy(copy):
    write(copy / "0-welcome.ipynb", "# Welcome")
    write(copy / "zebras.ipynb", "# Zebras")
    assert order(copy) == ["0-welcome.ipynb", *contents.pages(), "zebras.ipynb"]


def test_an_authors_folder_goes_by_name_even_if_it_shares_names_with_ours(tmp_path, monkeypatch):
    monkeypatch.setattr(contents, "LESSONS", (MASKS,))
    for name in "masks.ipynb", "gallery.ipynb":
        write(tmp_path / name, "# Mine")
    assert order(tmp_path) == ["gallery.ipynb", "masks.ipynb"]
