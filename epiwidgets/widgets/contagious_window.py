"""The contagious window: one illness, and the epidemic that it makes."""

from functools import partial
from typing import Any

import numpy as np

from epiwidgets import ui
from epiwidgets._checks import number as checked
from epiwidgets.models import Kernel, final_size, simulate
from epiwidgets.models.solver.run import HIGHEST_R0
from epiwidgets.ui.words import count, number, percent

from .building import build, widget
from .charts import DATA, INFECTED, LIMIT, WINDOW, age_axis, days_axis, roomy
from .ranges import around, days_needed, days_slider, fit_days, from_zero, initial_slider, rows_for

_SHUT = 0.01  # a window of fewer days than this share of its end is taken as closed


@widget
def contagious_window(
    start: float = 2,
    end: float = 10,
    rate: float = 0.12,
    initial: float = 1e-4,
    *,
    symptoms: float | None = None,
    days: float | None = None,
    **options: Any,
) -> ui.Lab:
    """Return a disease whose cases infect `rate` people a day, from day `start` to day `end`.

    `initial` is the share infected on day 0, and `symptoms` is a day to mark in the illness.
    """
    last = from_zero("end", "Isolated on day", end, 2 * checked("end", end, 0.1, 5000))
    controls = [
        from_zero("start", "Contagious from day", checked("start", start, 0, end), last.high),
        last,
        around("rate", "People infected a day", rate),
        initial_slider(initial),
    ]
    controls.append(days_slider(_days(start, end, rate, initial) if days is None else days))
    draw = partial(
        _picture,
        oldest=1.1 * last.high,
        usual=max(2.5, 1.5 * r0_of(start, end, rate)),
        symptoms=symptoms and checked("symptoms", symptoms, 0, last.high),
    )
    title, show = "One illness, and the whole epidemic", ["start", "end", "rate", "initial"]
    return build(title, controls, draw, options, show=show, moves=fit_days(_days))


def r0_of(start: float, end: float, rate: float) -> float:
    """Return R before any immunity, which is 0 if isolation comes before contagiousness."""
    if (r0 := rate * max(end - start, 0)) > HIGHEST_R0:
        raise ValueError(
            f"A case would infect {number(r0)} people, and the most is {HIGHEST_R0}. Lower the "
            "rate, or shorten the window."
        )
    return r0


def _kernel(start: float, end: float, unit: float = 1) -> Kernel:
    """Return the window as a kernel. A shut one is opened a little, since a kernel needs width."""
    return Kernel.window(start / unit, max(end / unit, start / unit + _SHUT))


def _days(start: float, end: float, rate: float, initial: float, **_: float) -> float:
    return days_needed(_kernel(start, end), r0_of(start, end, rate), initial)


def _picture(
    start: float,
    end: float,
    rate: float,
    initial: float,
    days: float,
    oldest: float,
    usual: float,
    symptoms: float | None,
) -> ui.Scene:
    r0, (rows, unit) = r0_of(start, end, rate), rows_for(days)
    infected = np.full(rows + 1, initial)
    if r0:
        infected = simulate(_kernel(start, end, unit), r0, initial, rows).infected
    top = roomy(usual, 1.08 * r0)
    illness: list[ui.Mark] = []
    if end > start:
        illness.append(ui.Span(start, end, "Contagious"))
    illness += [
        ui.Line(
            [0, start, max(start, end), oldest],
            [0, 0, r0, r0],
            f"R = {number(r0)}",
            WINDOW,
            column="Model",
        ),
        ui.Rule("One new case", LIMIT, y=1, still=True),
        ui.Handle("start", level=0.55 * top),
        ui.Handle("end", level=0.72 * top),
    ]
    if symptoms is not None:
        # On the axis, since beside the window's label it would seem to come first.
        illness.append(
            ui.Dots([symptoms], [0], "Symptoms begin", DATA, size=9, still=True, column=None)
        )
    by_then, final = percent(infected[-1]), percent(final_size(r0, initial))
    spread = ui.Line(
        unit * np.arange(rows + 1), infected, by_then, WINDOW, fill=True, column="Model"
    )
    if by_then == final:
        ending = f"In the end {final} have been infected."
    else:
        ending = f"{by_then} are infected by day {number(days, 5)}, and {final} in the end."
    passed_on = ui.Axis("People one case has infected", 0, top, key="infected-by-one-case")
    return ui.Scene(
        [
            ui.Panel(age_axis(oldest), passed_on, illness),
            ui.Panel(days_axis(days), INFECTED, [spread]),
        ],
        f"{_verdict(r0)} {ending}",
    )


def _verdict(r0: float) -> str:
    if not r0:
        return "Every case is isolated before it is contagious, so only the first ones fall ill."
    others = count(float(number(r0)), "other")
    if abs(r0 - 1) < 1e-9:
        return f"A case infects {others} before isolation, so each case just replaces itself."
    if r0 < 1:
        return f"A case infects {others} before isolation, so the chains of infection shrink."
    return f"A case infects {others} before isolation, so cases multiply."
