"""The page around the labs: its bar, the start page, settings and paper."""

import course
from pages import answer, open_lesson, run_all, settled
from playwright.sync_api import expect
from servers import epiwidgets

from epiwidgets.ui import Choose, Number

NAME = "00-the-basics"


def solve(page, index):
    task, form = course.tasks(NAME)[index], page.locator(".ew-task").nth(index)
    if isinstance(task, Number):
        answer(form, task.right_answer())
    else:
        if isinstance(task, Choose):
            form.get_by_label(task.right_answer()).check()
        form.get_by_role("button", name="Check").click()
    expect(form).to_contain_text("Right.")


def test_the_bar_and_the_start_page_follow_a_learner_through_a_lesson(page, server):
    open_lesson(page, server.url)
    bar, cards = page.locator(".ew-nav"), page.locator(".ew-cards li")
    page.get_by_role("link", name="Begin").click()
    expect(bar).to_contain_text("0 of 7 right")
    bar.locator("summary").click()
    bar.get_by_role("link", name="A firebreak").click()
    expect(page.get_by_role("heading", name="A firebreak")).to_be_in_viewport()
    expect(bar.locator("summary")).to_have_text("A firebreak")
    answer(page.locator(".ew-prediction").first, "half")
    for index in range(4):
        solve(page, index)
    expect(bar).to_contain_text("4 of 7 right")
    expect(page.locator(".ew-work")).to_contain_text("4 tasks tried, 4 right, and 1 guess.")

    bar.get_by_role("link", name="All lessons").click()
    expect(cards.first).to_contain_text("4 of 7 tasks right")
    page.get_by_role("link", name="Go on: How does an epidemic work?").click()
    sparks, village = (page.locator(".ew-lab").nth(n) for n in (3, 5))
    settled(village)
    answer(sparks, "57")
    village.get_by_label("Equally long").check()
    village.get_by_role("slider", name="Latent period").fill("9")
    settled(village)
    for index in range(4, 7):
        solve(page, index)
    bar.get_by_role("link", name="Next").click()
    expect(page.locator("h1")).to_contain_text("Same numbers")
    bar.get_by_role("link", name="Previous").click()
    expect(bar).to_contain_text("7 of 7 right")
    page.goto(server.url)
    expect(cards.first).to_contain_text("Done")
    expect(page.locator(".ew-go a:visible")).to_have_text("Next: Same numbers, same epidemic?")


def test_settings_outlive_a_reload_and_give_way_to_a_link(page, copies):
    open_lesson(page, address := copies.page("02-contagious-window"))
    lab = page.locator(".ew-lab").first
    answer(lab, "15")
    link = f"{address}?v=1&lab={lab.get_attribute('data-name')}&isolation=7"
    for go, value in (page.reload, "15"), (lambda: page.goto(link), "7"):
        go()
        expect(lab.get_by_role("textbox")).to_have_value(value)
    answer(lab, "12")
    page.reload()
    expect(lab.get_by_role("textbox")).to_have_value("12")
    lab.get_by_role("button", name="Reset").click()
    settled(lab)
    open_lesson(page, address)
    expect(lab.get_by_role("textbox")).to_have_value("10")


def test_paper_has_the_folds_and_the_finished_pictures_and_nothing_to_press(page, server):
    open_lesson(page, server.page(NAME), 6)
    page.emulate_media(media="print")
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    expect(page.locator("button:visible, [type=range]:visible, .ew-nav:visible")).to_have_count(0)
    expect(page.get_by_text("SIR is a special case")).to_be_visible()
    expect(page.locator(".ew-lab").nth(1).locator(".ew-today")).to_have_text("Day 200")
    page.evaluate("dispatchEvent(new Event('afterprint'))")
    expect(page.locator("main details[open]")).to_have_count(0)


def test_jupyterlab_files_an_answer_under_its_own_notebook(page, tmp_path):
    with epiwidgets("lab", tmp_path, env={"JUPYTER_TOKEN": "t"}) as server:
        run_all(page, f"{server.url}/lab/tree/{NAME}.ipynb?token=t", 6)
        box = page.locator(".ew-task input").first.element_handle()
        page.locator(".jp-DirListing-item", has_text="08-chance").dblclick()
        page.wait_for_url("**/08-chance.ipynb")
        # Typed from here, since the other tab is now in front.
        box.evaluate("""box => {
          box.value = "70";
          box.form.querySelector("[data-action=answer]").click();
        }""")
        stored = page.wait_for_function(
            "Object.keys(localStorage).find(k => k.includes(':answer:'))"
        )
        assert stored.json_value().startswith(f"epiwidgets:answer:{NAME}:")
