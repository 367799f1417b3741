"""All that these tests know of the package beyond its public names, so that a move is one edit."""

import json
import re
from html import unescape

from epiwidgets import cli, ui
from epiwidgets.ui.labs.retired import Retired
from epiwidgets.ui.tasks import keys
from epiwidgets.ui.tasks import view as task_view


def parse_command(words):
    """Read a command line without running it. One that is refused raises SystemExit."""
    return cli._parser().parse_args(words)


def forget_tasks():
    """Number the tasks from 1 again, as a new kernel does."""
    task_view.numbers.clear()


def labs_on(shown, query=""):
    """Return the labs of a page that was opened with this query, those in boxes included."""
    labs = []
    for thing in shown:
        if isinstance(thing, ui.Lab):
            labs.append(thing)
        elif isinstance(thing, Retired):
            thing.show_below = labs.append
            thing.answer({"action": "open", "query": query})
        else:
            labs += labs_on(getattr(thing, "children", ()), query)
    return labs


def link_names(lab):
    """Return the names by which a link reaches a lab."""
    return lab.names


def settings_name(lab):
    """Return the name under which the page looks for a lab's stored settings."""
    return re.search(r'data-name="(.*?)"', lab.view.html)[1]


def listed_fingerprints():
    """Return the keys of the released questions and of their options, by fingerprint."""
    return keys.released()


def _formerly(task):
    return json.loads(unescape(re.search(r'data-formerly="(.*?)"', task.view.html)[1]))


def answer_names(task):
    """Return the names under which the page looks for the answer to a task or a prediction."""
    return [re.search(r'data-key="(.*?)"', task.view.html)[1], *_formerly(task)]


def adopted(task, name, entry):
    """Return the entry of this name as the page sends it. A browser test runs the page's code."""
    options = _formerly(task).get(name, {})
    return entry | ({"choice": options[entry["given"]]} if entry["given"] in options else {})


def sketch_names(patch):
    """Return the names under which the page looks for the sketch in a lab's first patch."""
    sketches = [mark for mark in patch["stage"]["live"] if mark["type"] == "sketch"]
    return [name for mark in sketches for name in (mark["key"], *mark["formerly"])]


def counted_names(work):
    """Return the names of the tasks by which `YourWork` tells the start page what is done."""
    return re.search(r'data-tasks="(.*?)"', work.html)[1].split()
