"""A mouse and a finger, which point and drag at shares of an element's width and height."""

from itertools import pairwise


def spots(element, shares):
    box, before = element.bounding_box(), None
    while box != before:  # JupyterLab lays cells out only as they come into view
        element.evaluate("e => e.scrollIntoView({block: 'center'})")
        element.page.wait_for_timeout(100)
        box, before = element.bounding_box(), box
    return [(box["x"] + x * box["width"], box["y"] + y * box["height"]) for x, y in shares]


def way(corners, steps=6):
    for (x0, y0), (x1, y1) in pairwise(corners):
        for step in range(1, steps + 1):
            yield x0 + (x1 - x0) * step / steps, y0 + (y1 - y0) * step / steps


class Mouse:
    def __init__(self, page):
        self.page = page

    def press(self, element):
        element.click()

    def point(self, element, *share):
        self.page.mouse.move(*spots(element, [share])[0])

    def pick(self, element, *share):
        self.page.mouse.click(*spots(element, [share])[0])

    def drag(self, element, *shares):
        corners = spots(element, shares)
        self.page.mouse.move(*corners[0])
        self.page.mouse.down()
        for spot in way(corners):
            self.page.mouse.move(*spot)
        self.page.mouse.up()


class Finger:
    def __init__(self, page):
        self.page, self._screen = page, page.context.new_cdp_session(page)

    def press(self, element):
        element.tap()

    def point(self, element, *share):
        self.page.touchscreen.tap(*spots(element, [share])[0])

    pick = point

    def drag(self, element, *shares):
        corners = spots(element, shares)
        self._touch("touchStart", corners[0])
        for spot in way(corners):
            self._touch("touchMove", spot)
        self.page.wait_for_timeout(150)  # at rest, or the next tap would only stop a fling
        self._touch("touchEnd")

    def _touch(self, kind, *points):
        touches = [{"x": x, "y": y} for x, y in points]
        self._screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": touches})
