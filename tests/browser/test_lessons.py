import course
import pytest
from hands import Mouse
from pages import (
    CLASHES,
    answer,
    in_sight,
    move_slider,
    open_lesson,
    run_all,
    settled,
    sliders,
    unveil,
)
from playwright.sync_api import expect
from servers import epiwidgets

from epiwidgets.ui import Number


@pytest.mark.parametrize("name", course.NAMES)
def test_sliders_move_the_pictures_and_tasks_reply(page, server, name):
    errors = []
    page.on("pageerror", lambda error: errors.append(error))
    open_lesson(page, server.page(name), len(course.labs(name)))
    unveil(page)
    for lab in page.locator(".ew-lab").all():
        if sliders(lab).count():
            slider = sliders(lab).first
            move_slider(lab, "Home" if slider.evaluate("s => s.value === s.max") else "End")
        for slider in map(in_sight, sliders(lab).all()):
            for key in "Home", "End":
                slider.press(key)
                settled(lab)
                assert lab.locator(".ew-plot").evaluate(CLASHES) == []
                assert "went wrong" not in lab.inner_text()
    for index, task in enumerate(course.tasks(name)):
        if isinstance(task, Number):
            form = page.locator(".ew-task").nth(index)
            answer(form, "-999")
            expect(form).to_contain_text("Not yet. That is too low.")
            answer(form, task.right_answer())
            expect(form).to_contain_text("Right.")
    assert errors == []


def test_a_sketchs_clues_stay_in_view_and_other_panels_do_not(page, scratch):
    scene = "Scene([Panel('x', 'y', [Line([0, 9], [1, 2]), *more]) for more in ([], [%s])])"
    labs = [f"Lab('{n}', [], lambda: {scene % f'Sketch({n!r}, 3, clues={n})'})" for n in "01"]
    open_lesson(page, scratch.add("two", "from epiwidgets.ui import *", *labs), 2)
    expect(page.locator(".ew-veil")).to_have_count(2)
    covers = page.locator(".ew-covers").all()
    assert [each.locator("div").count() for each in covers] == [1, 0]


def test_typing_presets_keeping_and_a_refused_value(page, copies):
    open_lesson(page, copies.page("02-contagious-window"))
    guess, result = page.locator(".ew-prediction").all()
    answer(guess, "17")
    result.get_by_role("button").click()
    expect(result).to_contain_text("17%")

    lab = page.locator(".ew-lab").first
    lab.get_by_role("button", name="Keep this curve").click()
    answer(lab, "15,0")
    expect(lab.locator(".ew-readout")).to_contain_text("63.4%")
    expect(lab.get_by_role("slider")).to_have_value("15")
    expect(lab.locator(".ew-kept")).to_have_text("A Isolated on day: 10")
    answer(lab, "99")
    expect(lab.locator(".ew-error")).to_contain_text("from 1 to 20, not 99")
    expect(lab.get_by_role("textbox")).to_have_value("99")
    expect(lab.get_by_role("textbox")).to_have_attribute("aria-invalid", "true")
    lab.get_by_role("slider").press("Home")
    expect(lab.locator(".ew-readout")).to_contain_text("only the first ones fall ill")
    lab.get_by_role("button", name="At the first symptoms").click()
    expect(lab.locator(".ew-readout")).to_contain_text("2.46%")

    task = page.locator(".ew-task").nth(1)
    task.get_by_role("button", name="Check the lab").click()
    expect(task).to_contain_text("you could afford to wait")
    answer(lab, "7.5")
    task.get_by_role("button", name="Check the lab").click()
    expect(task).to_contain_text("Right.")
    lab.get_by_role("button", name="Reset").click()
    expect(lab.locator(".ew-readout")).to_contain_text("13.8%")


def test_a_lesson_works_in_jupyterlab_with_its_code_folded(page, tmp_path):
    # As on a busy server, where the notebook is on screen well before it has a kernel.
    page.add_init_script("""const ask = fetch; window.fetch = async (request, options) => {
      if (/api.sessions/.test(request.url)) await new Promise((go) => setTimeout(go, 2500));
      return ask(request, options);
    };""")
    with epiwidgets("lab", tmp_path, env={"JUPYTER_TOKEN": "t"}) as server:
        run_all(page, f"{server.url}/lab/tree/08-chance.ipynb?token=t")
        move_slider(page.locator(".ew-lab").first, "Home")
        task = page.locator(".ew-task").first
        answer(task, "10")
        expect(task).to_contain_text("Try one measure at a time")
        answer(task, "55%")
        expect(task).to_contain_text("Right.")
        expect(page.locator(".jp-CodeCell .cm-content:visible", has_text="labs")).to_have_count(0)
        expect(page.locator(".jp-MarkdownOutput").first).to_have_css("font-size", "19px")


def test_the_interval_closes_and_the_back_test_waits_until_it_is_in_view(page, copies):
    open_lesson(page, copies.page("03-logistic-fit"), 7)
    lab = page.locator(".ew-lab", has_text="What could you have known?").first
    expect(lab).to_contain_text("cannot be told yet")
    Mouse(page).point(lab.locator(".ew-plot"), 0.35, 0.5)
    expect(lab.locator(".ew-hover")).to_contain_text("to over 300,000")
    answer(lab, "10 April")
    lab.get_by_role("checkbox").check()
    expect(lab).to_contain_text("185,674, above the interval")
    back_test = page.locator(".ew-lab").last
    expect(back_test.locator(".ew-readout")).to_have_text("Making the forecasts…")
    back_test.scroll_into_view_if_needed()
    expect(back_test).to_contain_text("the band held")


def test_a_dropped_lab_appears_only_for_its_link(page, server):
    open_lesson(page, address := server.page("08-chance"), 5)
    page.get_by_text("Key points", exact=True).last.scroll_into_view_if_needed()
    expect(page.locator(".ew-retired")).to_have_text("")
    open_lesson(page, f"{address}?v=1&lab=sars-in-canada-2003&date=2003-05-04", 6)
    lab = page.locator(".ew-lab").last
    expect(lab).to_contain_text("6 cases in the two weeks to 4 May")
    expect(lab).to_be_in_viewport()
    expect(page.locator(".ew-retired")).to_contain_text("an earlier edition")
    expect(page.get_by_text("this lesson does not have")).to_have_count(0)
    move_slider(lab)


def test_a_crowd_repainted_in_part_looks_as_if_painted_whole(new_page, server):
    page = new_page(reduced_motion="reduce")
    lab = page.locator(".ew-lab", has_text="Influenza in a boarding school")

    def picture():
        lab.scroll_into_view_if_needed()
        settled(lab)
        return lab.locator("canvas").evaluate("canvas => canvas.toDataURL()")

    open_lesson(page, server.page("01-sir-vs-delay"), 6)
    before = picture()
    sliders(lab).first.press("ArrowRight")
    moved = picture()
    page.reload()  # which keeps the setting
    expect(sliders(lab).first).to_have_value("2.05")
    assert before != moved == picture()
