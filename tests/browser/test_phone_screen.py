"""At 390 × 720, each control of each lab shares the screen with all that it can change."""

import course
import pytest
from pages import PHONE, finished, in_sight, open_lesson, settled, unveil

SCREEN = PHONE | {"viewport": {"width": 390, "height": 720}}
NOTE_LAYOUTS = """addEventListener("patch", ({ target, detail }) => {
  target.layout = detail.patch.stage?.layout ?? target.layout;
}, true);"""
# Scrolls as a learner would, and returns what cannot be seen together with the control.
UNSEEN = """(control) => {
  const lab = control.closest(".ew-lab");
  const [result, plot] = [lab.querySelector(".ew-result"), lab.querySelector(".ew-plot")];
  const edges = (element) => element.getBoundingClientRect();
  const shows = ({ left, right, top, bottom }, within) => [top + 2, bottom - 2].every((y) =>
    document.elementFromPoint((left + right) / 2, y)?.closest(within));
  const seen = (element, within) =>
    element.checkVisibility({ opacityProperty: true }) && shows(edges(element), within);
  const sentence = result.querySelector(".ew-error, .ew-readout:not(:empty)");
  const together = () => seen(control, ".ew-in-use") && (!sentence || seen(sentence, ".ew-result"));

  const unseen = [];
  scrollBy(0, edges(control).top - 60);
  if (!together()) unseen.push("the sentence");
  lab.layout.frames.forEach(({ box: [x, y, width, height] }, index) => {
    function panel() {
      const { left, top, width: drawn } = edges(plot), zoom = drawn / lab.layout.size[0];
      return new DOMRect(left + zoom * x, top + zoom * y, zoom * width, zoom * height);
    }
    scrollBy(0, panel().top - 60 - edges(control).height);
    if (!together() || !shows(panel(), ".ew-stage")) unseen.push(`panel ${index}`);
  });
  const notes = lab.querySelector(".ew-notes:not(:empty)");
  if (notes) {
    scrollBy(0, edges(notes).bottom - innerHeight);
    if (!together() || !seen(notes, ".ew-notes")) unseen.push("the notes");
  }
  return unseen;
}"""


def use(control):
    """Change a control by the keyboard, or press the first button of a row."""
    if control.locator("[type=range]").count():
        slider = in_sight(control.locator("[type=range]"))
        slider.press("ArrowLeft" if slider.evaluate("s => s.value === s.max") else "ArrowRight")
    elif control.locator("select").count():
        menu = control.locator("select")
        menu.press("ArrowUp" if menu.evaluate("m => m.selectedIndex") else "ArrowDown")
    else:
        control.locator("button, [type=checkbox], [type=radio]:not(:checked)").first.press("Space")


@pytest.mark.parametrize("name", [*course.NAMES, "gallery"])
def test_each_control_shares_a_phones_screen_with_its_results(new_page, server, name):
    page = new_page(**SCREEN)
    page.add_init_script(NOTE_LAYOUTS)
    open_lesson(page, server.page(name), 16 if name == "gallery" else len(course.labs(name)))
    assert page.locator(".ew-veiled :is(.ew-control, .ew-result):visible").count() == 0
    unveil(page)
    faults, used = [], 0
    for lab in page.locator(".ew-lab").all():
        finished(lab)
        for control in lab.locator(".ew-control, .ew-switch, .ew-moves, .ew-presets").all():
            use(control)
            settled(lab)
            unveil(page)  # since another setting may ask for another guess
            if (play := lab.locator(".ew-play")).count():
                play.evaluate("play => play.dataset.playing === 'true' || play.click()")
                assert play.text_content() == "Pause"
            if unseen := control.evaluate(UNSEEN):
                faults.append((lab.get_attribute("data-name"), control.inner_text()[:40], unseen))
            used += 1
    assert used >= sum(len(lab.controls) for lab in course.labs(name))
    assert faults == []
    sizes = page.locator(".ew-view :is(select, textarea, [type=text])").evaluate_all(
        "boxes => boxes.map((box) => parseFloat(getComputedStyle(box).fontSize))"
    )
    assert min(sizes) >= 16  # or iOS zooms in
