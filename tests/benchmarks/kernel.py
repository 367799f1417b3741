"""What a kernel costs, against one that has loaded only ipykernel and ipywidgets."""

import subprocess
import sys
from statistics import median

from epiwidgets.server import places

from . import report

ROUNDS = 7
STOCK = "import ipykernel.kernelapp, ipywidgets"
WARMED = "from epiwidgets.server import launcher; launcher._import_ahead()"
# A lesson in a kernel that nobody has warmed. A notebook keeps a PNG of each lab, which takes
# matplotlib. A page of Voilà, as on a hub, keeps none.
IN_A_NOTEBOOK = f"""{STOCK}
import json, pathlib, sys
from IPython.core.interactiveshell import InteractiveShell
from epiwidgets.ui import Lab
shell = InteractiveShell.instance()
for cell in json.loads(pathlib.Path(sys.argv[1]).read_bytes())["cells"]:
    if cell["cell_type"] == "code":
        outcome = shell.run_cell("".join(cell["source"]))
        outcome.raise_error()
        if isinstance(outcome.result, Lab):
            patch = outcome.result.view.answer(dict(action="open", name=None, value=900))
            assert "<svg" in str(patch)
"""
AS_A_PAGE = "import os; os.environ['VOILA_KERNEL_ID'] = 'benchmark'\n" + IN_A_NOTEBOOK
PRINT_COST = """
import psutil, time
print()
print(time.process_time(), psutil.Process().memory_info().rss / 1e6)
"""


def cost(code):
    """Run code in a new process, and return its seconds of processor time and its resident MB."""
    lesson = next(places.lessons().glob("01-*.ipynb"))
    printed = subprocess.check_output([sys.executable, "-c", code + PRINT_COST, lesson], text=True)
    seconds, megabytes = printed.splitlines()[-1].split()
    return float(seconds), float(megabytes)


def run():
    codes = {
        "stock": STOCK,
        "A warmed kernel": WARMED,
        "Lesson 1 from cold, as a page": AS_A_PAGE,
        "Lesson 1 from cold, in a notebook": IN_A_NOTEBOOK,
    }
    costs = {name: [] for name in codes}
    for _ in range(ROUNDS):  # they take turns, since a shared machine's speed drifts
        for name, code in codes.items():
            costs[name].append(cost(code))
    stock_seconds, stock_size = map(median, zip(*costs.pop("stock"), strict=True))
    for name, rounds in costs.items():
        seconds, size = map(median, zip(*rounds, strict=True))
        detail = f"{seconds:.2f} against {stock_seconds:.2f} s"
        report(f"{name}: processor time", seconds / stock_seconds, "×", detail=detail)
        detail = f"{size:.0f} against {stock_size:.0f} MB"
        report(f"{name}: resident memory", size / stock_size, "×", detail=detail)
