"""Labs in other people's notebooks: JupyterLab, Notebook 7, and a page with no lesson's address."""

import re
import sys

import nbformat
import pytest
from pages import answer, move_slider, open_lesson, run_all, settled, wait_for_labs
from playwright.sync_api import expect
from servers import epiwidgets, free_port, running, wait_until, write_notebook

IMPORTS = """
import time, ipywidgets as w, matplotlib.pyplot as plt
from epiwidgets import ui, widgets
"""
LINKED = """
lab, beta = widgets.sir(), w.FloatText(0.3, description="Stock")
lab.observe(lambda values: setattr(beta, "value", values["beta"]))
beta.observe(lambda change: lab.set(beta=change.new), "value")
w.Tab([w.VBox([beta, lab]), widgets.r0_kernels()], titles=["First", "Second"])
"""
OWN = """
def draw(slope):
    plt.plot([0, slope])
    plt.show()
ui.Lab("Own figure", [ui.Slider("slope", "Slope", 0.5, 0, 2)], draw)
"""
TASK = 'ui.Number(question="How many?", answer=7, tolerance=0, hint="", explanation="")'
# A lab's first picture is asked for while this runs. It must not draw in the middle of it.
BESIDE = """
plt.rcParams["font.size"] = 33
figure, seen = plt.figure(), set()
for _ in range(3000):
    time.sleep(0.001)
    seen.add((plt.rcParams["font.size"], plt.gcf() is figure))
plt.close(figure)
print(seen)
"""
STOCK = """
w.VBox([w.Button(description="B", button_style="success"), w.IntSlider(description="S"),
        w.Tab([w.Text()], titles=["T"]), w.Dropdown(options="ab"), w.Label("L")])
"""
LOOKS = """() => [...document.querySelectorAll(
  ".widget-button, .widget-label, .noUi-handle, .lm-TabBar-tab, .widget-text input, select"
)].map((element) => ["color", "background-color", "border", "font", "height"].map(
  (name) => getComputedStyle(element).getPropertyValue(name)))"""


def jupyter(app, folder, *more):
    port = free_port()
    options = [f"--port={port}", "--no-browser", *more]
    if app != "voila":
        options += ["--allow-root", "--IdentityProvider.token=t", "--LabApp.news_url="]
    return running([sys.executable, "-m", app, *options], port, cwd=folder)


def run_cells(page, url):
    page.goto(url)
    expect(page.locator(".jp-Notebook .jp-Cell").first).to_be_visible()
    kernel = "jupyterapp.shell.currentWidget?.sessionContext?.session?.kernel"
    page.wait_for_function(f"{kernel}?.status === 'idle'")
    page.evaluate("void jupyterapp.commands.execute('notebook:run-all-cells')")


def type_in(within, label, text):
    within.get_by_label(label).fill(text)
    within.get_by_label(label).press("Enter")


@pytest.mark.parametrize(("app", "route"), [("jupyterlab", "lab/tree"), ("notebook", "notebooks")])
def test_a_lecturers_notebook_runs_and_reads_well_when_reopened(new_page, tmp_path, app, route):
    path, page = tmp_path / "mine.ipynb", new_page(viewport={"width": 1300, "height": 3600})
    write_notebook(path, IMPORTS + "widgets.contagious_window()", OWN, BESIDE, LINKED, TASK)
    with jupyter(app, tmp_path, "--expose-app-in-browser") as server:
        run_cells(page, url := f"{server.url}/{route}/mine.ipynb?token=t")
        wait_for_labs(page, 4)
        window, own, sir, kernels = page.locator(".ew-lab").all()
        expect(page.locator(".jp-OutputArea", has_text="True")).to_have_text("{(33.0, True)}")
        expect(page.locator(".ew-saved:visible")).to_have_count(0)
        expect(page.locator(".ew-lesson-run")).to_have_count(0)  # its text keeps its own looks
        move_slider(own)

        type_in(page, "Stock", "0.5")
        expect(sir).to_contain_text("R₀ = β ÷ γ = 5.")
        type_in(sir, "β, typed", "0.2")
        expect(page.get_by_label("Stock")).to_have_value("0.2")
        page.locator(".lm-TabBar-tab", has_text="Second").click()
        move_slider(kernels)

        type_in(window, "Isolated on day, typed", "15")
        expect(page.locator(".ew-saved").first).to_contain_text("Isolated on day: 15")
        page.evaluate("jupyterapp.commands.execute('docmanager:save')")
        wait_until(lambda: "Isolated on day: 15" in path.read_text("utf-8"))
        page.locator(".jp-CodeCell .cm-content").first.click()
        page.keyboard.press("Control+Enter")  # a cell that is run again starts afresh
        expect(window).to_contain_text("infects 0.96 others")
        page.evaluate("jupyterapp.serviceManager.sessions.shutdownAll()")
        page.context.close()

        for trusted in True, False:
            page = new_page(viewport={"width": 1300, "height": 3600})
            page.goto(url)
            expect(page.locator(".ew-saved img:visible")).to_have_count(4)
            expect(page.locator(".ew-saved").last).to_contain_text("How many?")
            if trusted:  # then JupyterLab looks for the widgets, and complains in vain
                expect(page.get_by_text("model not found")).to_have_count(4)
            assert not re.search(
                "model not found|Loading|0x|display", page.locator(".jp-Notebook").inner_text()
            )
            page.context.close()
            notebook = nbformat.read(path, 4)
            notebook.cells[0].source += "  # from somebody else"
            nbformat.write(notebook, path)


@pytest.mark.parametrize(("app", "route"), [("jupyterlab", "lab/tree"), ("notebook", "notebooks")])
def test_ctrl_s_in_a_lab_saves_its_new_picture_also_after_a_reload(page, tmp_path, app, route):
    write_notebook(path := tmp_path / "mine.ipynb", IMPORTS + "widgets.contagious_window()")
    with jupyter(app, tmp_path, "--expose-app-in-browser") as server:
        run_cells(page, f"{server.url}/{route}/mine.ipynb?token=t")
        for day in "15", "12":
            wait_for_labs(page, 1)
            type_in(page, "Isolated on day, typed", day)
            expect(page.locator(".ew-saved")).to_contain_text(saved := f"Isolated on day: {day}")
            page.get_by_role("slider").first.press("Control+s")
            wait_until(lambda saved=saved: saved in path.read_text("utf-8"))
            page.wait_for_function("!jupyterapp.shell.currentWidget.context.model.dirty")
            page.reload()


def test_stock_widgets_look_as_under_voilas_own_template(page, tmp_path, strays):
    write_notebook(tmp_path / "stock.ipynb", IMPORTS + STOCK)
    with jupyter("voila", tmp_path, "stock.ipynb") as server:
        looks = []
        for template in "lab", "epiwidgets":
            strays[0].clear()  # Voilà's own page asks other hosts for fonts
            page.goto(f"{server.url}/?template={template}")
            expect(page.locator(".widget-button")).to_have_css("color", "rgb(255, 255, 255)")
            expect(page.locator(".noUi-handle")).to_be_visible()
            looks.append(page.evaluate(LOOKS))
        assert looks[0] == looks[1] and len(looks[0]) > 5


@pytest.mark.parametrize("storage", [True, False])
def test_a_page_with_no_address_has_no_links_and_no_errors(page, scratch, storage):
    errors = []
    page.on("pageerror", lambda error: errors.append(error))
    # As in the frame that Colab or VS Code gives an output: our scripts find nothing of Jupyter's.
    page.add_init_script("""const find = document.getElementById.bind(document);
      const ours = () => new Error().stack.includes("blob:");
      document.getElementById = (id) => (ours() ? null : find(id));""")
    if not storage:
        page.add_init_script("""Storage.prototype.getItem = Storage.prototype.setItem = (key) => {
          if (key.startsWith("epiwidgets")) throw new DOMException("", "SecurityError"); };""")
    address = scratch.add("framed", IMPORTS + "widgets.r0_kernels()", TASK, "ui.YourWork()")
    open_lesson(page, address)
    move_slider(page.locator(".ew-lab"))
    expect(page.get_by_role("button", name="Link")).to_have_count(0)
    answer(page.locator(".ew-task"), "7")
    expect(page.locator(".ew-task")).to_contain_text("Right.")
    expect(page.locator(".ew-work")).to_contain_text("1 right" if storage else "Download them")
    with page.expect_download() as download:
        page.get_by_role("button", name="Download my work").click()
    assert "From a notebook" in download.value.path().read_text("utf-8")
    assert errors == [] and page.locator(".ew-error").count() == 0


def test_the_gallery_opens_from_epiwidgets_lab(new_page, tmp_path):
    page = new_page()
    with epiwidgets("lab", tmp_path, env={"JUPYTER_TOKEN": "t"}) as server:
        page.goto(f"{server.url}/lab/tree/00-start.ipynb?token=t")
        page.get_by_role("link", name="The gallery").click()
        expect(page.get_by_role("heading", name="A gallery of widgets")).to_be_visible()
        run_all(page, f"{server.url}/lab/tree/gallery.ipynb?reset", 16)
        move_slider(lab := page.locator(".ew-lab", has_text="Growth: COVID-19"))
        settled(lab)
