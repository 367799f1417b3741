"""Open to all: axe, the keyboard and a dark theme. test_phone.py checks every lesson."""

import json
import re
import shutil

import course
import pytest
from pages import CLASHES, open_lesson, run_all, serious_violations, settled
from playwright.sync_api import expect
from servers import epiwidgets


@pytest.mark.parametrize("width", [390, 1000])
def test_no_label_in_the_gallery_is_covered(page, server, width):
    page.set_viewport_size({"width": width, "height": 800})
    open_lesson(page, server.page("gallery"), 16)
    assert page.locator(".ew-handle").count() >= 8
    assert [plot.evaluate(CLASHES) for plot in page.locator(".ew-plot").all()] == [[]] * 16
    assert page.evaluate("document.documentElement.scrollWidth") <= width


def test_a_task_by_keyboard_alone_with_spoken_names(page, copies):
    open_lesson(page, copies.page("02-contagious-window"), 5)
    lab, task = page.locator(".ew-lab").nth(1), page.locator(".ew-task").nth(2)
    slider = lab.get_by_role("slider", name="Isolated on day")
    slider.press("ArrowRight")
    expect(slider).to_have_attribute("aria-valuetext", "10.5")
    expect(lab.get_by_role("img")).to_have_accessible_name(
        re.compile("Infected in the end.*isolation on day 10.5")
    )
    for key in ["Tab"] * 8 + ["ArrowDown", "Enter"]:
        page.keyboard.press(key)
    expect(task).to_contain_text("Right.")
    assert serious_violations(page) == []


def test_the_door_and_the_full_page(page, new_page):
    with epiwidgets("serve", "--code", "abcd", "--max-learners", 1) as server:
        late = new_page()
        page.goto(server.url)
        assert serious_violations(page) == []
        page.get_by_label("Class code").fill("ABCD")
        page.keyboard.press("Enter")
        settled(page.locator(".ew-lab"))
        late.goto(f"{server.url}/join?code=abcd")
        expect(late.get_by_role("heading")).to_have_text("The class is full")
        assert serious_violations(late) == []
        page.get_by_role("link", name="What is one day worth?").click()
        expect(page.locator(".ew-lab")).to_have_count(len(course.labs("02-contagious-window")))


def test_jupyterlabs_dark_theme(page, tmp_path):
    settings = tmp_path / "settings" / "@jupyterlab" / "apputils-extension"
    settings.mkdir(parents=True)
    (settings / "themes.jupyterlab-settings").write_text(json.dumps({"theme": "JupyterLab Dark"}))
    env = {"JUPYTER_TOKEN": "t", "JUPYTERLAB_SETTINGS_DIR": str(tmp_path / "settings")}
    shutil.copytree(course.RELEASED, tmp_path / "lessons")
    with epiwidgets("lab", tmp_path / "lessons", env=env) as server:
        run_all(page, f"{server.url}/lab/tree/02-contagious-window.ipynb?token=t")
        lab = page.locator(".ew-lab").first
        lab.scroll_into_view_if_needed()
        expect(lab).to_have_css("background-color", "rgb(17, 17, 17)")
        expect(lab.locator("text", has_text="Infected so far")).to_have_css(
            "fill", "rgb(233, 237, 241)"
        )
        assert serious_violations(page, ".ew-view") == []
