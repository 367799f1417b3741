"""Uses every lab and task of some notebooks, in a process in which some libraries are missing.

    python walk.py LIBRARY,LIBRARY NOTEBOOK…

It prints as JSON what it used, the cells that failed, and each guess that was made from wording.
"""

import ast
import json
import sys
from pathlib import Path

sys.modules.update(dict.fromkeys(sys.argv[1].split(",")))  # so that importing them fails

from epiwidgets import ui  # noqa: E402
from epiwidgets.ui import unkeyed  # noqa: E402

found = {"used": [], "failed": [], "guesses": []}


def noting(guess):
    def noted(*wording):
        if (call := f"{guess.__name__}{wording}") not in found["guesses"]:
            found["guesses"].append(call)
        return guess(*wording)

    return noted


def send(view, action, value=None):
    patch = view.answer({"action": action, "value": value})
    assert not patch.get("slots", {}).get("problem"), (view, action, value, patch["slots"])
    return json.loads(json.dumps(patch))


def other_options(control):
    """Return the first few options of a menu or a switch, since each may bring its own panels."""
    if isinstance(control, ui.Switch):
        return [not control.value]
    if isinstance(control, ui.Menu):
        return [option for option in list(control.options)[:5] if option != control.value]
    return []


def use_lab(lab):
    assert "<svg" in send(lab.view, "open", 880)["slots"]["still"], lab
    assert all(sketch.key for sketch in lab.scene().marks_of(ui.Sketch)), lab
    if lab.can_keep:
        send(lab.view, "keep")
    assert send(lab.view, "save", "csv")["download"]["data"]
    before = lab.values
    for control in lab.controls:
        for option in other_options(control):
            message = {"action": "set", "name": control.name, "value": control.text(option)}
            problem = lab.view.answer(message)["slots"]["problem"]
            assert "went wrong" not in problem and "matplotlib" not in problem, (lab, option)
        lab.assign(before)


def use_task(task):
    given = task.right_answer()
    if isinstance(task, ui.Reach):
        task.lab.assign(task.setting())
    assert send(task.view, "answer", given)["state"] == "right", task.key


def use_prediction(guess):
    assert send(guess.view, "answer", next(iter(guess.asked.choices), "12"))["remember"]
    assert guess._report()["answer"]
    assert "The result" in send(guess.result, "compare")["slots"]["reply"]


def use(thing):
    if isinstance(thing, ui.Lab):
        use_lab(thing)
    elif isinstance(thing, ui.Number | ui.Choose | ui.Reach):
        use_task(thing)
    elif isinstance(thing, ui.Prediction):
        use_prediction(thing)
    else:
        assert thing.view.html.startswith("<form"), thing
    found["used"].append(type(thing).__name__)


def walk(path):
    names = {}
    for cell in json.loads(path.read_text("utf-8"))["cells"]:
        if cell["cell_type"] != "code":
            continue
        *statements, last = ast.parse("".join(cell["source"])).body
        try:
            exec(compile(ast.Module(statements, []), path.name, "exec"), names)
            thing = eval(compile(ast.Expression(last.value), path.name, "eval"), names)
        except (ImportError, ValueError) as error:
            found["failed"].append(f"{path.stem}: {error}")
        else:
            use(thing)


for name, function in vars(unkeyed).items():
    if getattr(function, "__module__", None) == unkeyed.__name__:
        setattr(unkeyed, name, noting(function))
for argument in sys.argv[2:]:
    walk(Path(argument))
print(json.dumps(found))
