"""The lessons, run in this process, for tests that look inside them."""

import ast
from functools import cache
from pathlib import Path

import nbformat

from epiwidgets.server import places
from epiwidgets.ui import Lab, Menu, Switch
from epiwidgets.ui.labs.retired import Retired
from epiwidgets.ui.tasks.checking import Task

NAMES = [path.stem for path in places.notebooks(places.lessons()) if path.stem != "gallery"]
RELEASED = Path(__file__).parent / "released" / "04124d1" / "lessons"


def notebook(name, folder=None):
    return nbformat.read((folder or places.lessons()) / f"{name}.ipynb", as_version=4)


def shown(name, folder=None):
    """Return what each code cell of a lesson shows: the same objects, however it is asked."""
    return _run_once(name, folder)


def run(name, folder=None):
    """Run a lesson anew, and return what each of its code cells shows."""
    names, found = {}, []
    for cell in notebook(name, folder).cells:
        if cell.cell_type == "code":
            *statements, last = ast.parse(cell.source).body
            exec(compile(ast.Module(statements, []), name, "exec"), names)
            found.append(eval(compile(ast.Expression(last.value), name, "eval"), names))
    return found


_run_once = cache(run)


def labs(name, folder=None):
    return [thing for thing in shown(name, folder) if isinstance(thing, Lab)]


def untouched_labs(name):
    """Return a lesson's labs made anew, since other tests set the shared ones."""
    return [thing for thing in run(name) if isinstance(thing, Lab)]


def retired(name):
    """Return the labs that only a link opens, as functions that make them, by name."""
    return {
        key: make
        for box in shown(name)
        if isinstance(box, Retired)
        for key, make in box.labs.items()
    }


def tasks(name, folder=None):
    return [thing for thing in shown(name, folder) if isinstance(thing, Task)]


def ends(control):
    if isinstance(control, Menu):
        return list(control.options)
    return [False, True] if isinstance(control, Switch) else [control.low, control.high]


def prose(name, folder=None):
    cells = notebook(name, folder).cells
    return "\n".join(cell.source for cell in cells if cell.cell_type == "markdown")


def text(name):
    """Return a lesson's prose with its tasks' questions and explanations."""
    return " ".join([prose(name), *(f"{task.question} {task.explanation}" for task in tasks(name))])


def says(name, *phrases):
    """Hold the numbers in a lesson's text to values that the test works out."""
    missing = [phrase for phrase in phrases if phrase not in text(name)]
    assert not missing, f"{name} does not say {missing}"


def send(thing, action, value=None, name=None):
    """Act as the page does, and return the patch."""
    return thing.view.answer({"action": action, "name": name, "value": value})
