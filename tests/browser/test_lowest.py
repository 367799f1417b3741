"""The lowest versions that we allow, which are Colab's where it has them."""

import json
import re
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
from pages import move_slider, open_lesson, run_all
from playwright.sync_api import expect
from servers import epiwidgets, write_notebook

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="Colab runs on Linux")
ROOT = Path(__file__).parents[2]
COLAB = {
    "anywidget": "0.9.21",
    "babel": "2.18.0",
    "ipykernel": "6.17.1",
    "ipython": "7.34.0",
    "ipywidgets": "7.7.1",
    "jupyter_client": "7.4.9",
    "matplotlib": "3.10.0",
    "numpy": "2.1.3",
    "pandas": "2.2.3",
    "psutil": "5.9.5",
    "scipy": "1.16.3",
}


def pip(python, *arguments):
    command = [sys.executable, "-m", "pip", "--python", python, *arguments]
    return subprocess.check_output(command, text=True)


@pytest.fixture(scope="module")
def python(tmp_path_factory):
    """Return an interpreter that had Colab's packages before it got ours."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    lowest = dict(re.match(r"(.+)>=([\d.]+)", each).groups() for each in project["dependencies"])
    assert {name: lowest.get(name, version) for name, version in COLAB.items()} == COLAB
    tools = [
        tool
        for tool in project["optional-dependencies"]["dev"]
        if tool.startswith(("hypothesis", "openpyxl", "playwright", "pytest", "xlwt"))
    ]
    folder = tmp_path_factory.mktemp("lowest")
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", folder], check=True)
    python = folder / "bin" / "python"
    pinned = map("==".join, (lowest | COLAB).items())
    # Python compiles what the tests import, which is a small part of what pip would compile.
    pip(python, "install", "--quiet", "--no-compile", *tools, *pinned)
    before = json.loads(pip(python, "list", "--format=json"))
    pip(python, "install", "--quiet", ROOT)
    after = json.loads(pip(python, "list", "--format=json"))
    assert [each for each in after if each["name"] != "epiwidgets"] == before
    return python


def test_the_librarys_own_tests_pass(python):
    folders = [f"tests/{name}" for name in ("models", "data", "estimate", "ui", "widgets")]
    command = [
        python,
        "-m",
        "pytest",
        "-q",
        "-n",
        "auto",
        "-m",
        "not slow",
        "-p",
        "no:cacheprovider",
    ]
    done = subprocess.run([*command, *folders], cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout[-4000:] + done.stderr


def test_a_lab_lives_in_jupyterlab_and_the_course_is_served(python, page, tmp_path):
    code = "from epiwidgets import widgets\nwidgets.r0_kernels()"
    write_notebook(path := tmp_path / "mine.ipynb", code)
    command = [python, "-m", "epiwidgets"]
    with epiwidgets("lab", tmp_path, command=command, env={"JUPYTER_TOKEN": "t"}) as server:
        run_all(page, f"{server.url}/lab/tree/{path.name}?token=t", 1)
        move_slider(page.locator(".ew-lab").first)
        expect(page.locator(".ew-saved img")).to_have_count(1)
        expect(page.locator(".ew-saved:visible")).to_have_count(0)
        page.goto("about:blank")
    with epiwidgets("serve", command=command) as server:
        open_lesson(page, server.page("08-chance"))
        move_slider(page.locator(".ew-lab").first, "Home")
        assert "Traceback" not in server.output()
