"""What sets the size: R0, with the overshoot past the point at which R falls to 1."""

from dataclasses import replace
from functools import cache

import numpy as np

from epiwidgets import ui
from epiwidgets.models import final_size, final_sizes, herd_threshold
from epiwidgets.models.exact_sir import exact_sir
from epiwidgets.widgets.charts import DATA, FINAL, INFECTED, LIMIT, WINDOW, days_axis

STARTS = {1e-6: "1 in a million", 0.05: "1 in 20"}  # those of the paper's second figure
ORDERED = 0.375  # the share of people for whom medicine was ordered
PERIOD = 4  # days
DAYS = np.arange(0, 201.0)
_R0S = np.linspace(0.5, 4.2, 75)
_EXCESS = ui.Style("orange")
_FINAL = replace(FINAL, column=None)  # its curves are drawn in pieces, and saved whole


def size_behind_order() -> float:
    """Return the final size of the epidemic in which R falls to 1 as the medicine runs out."""
    return final_size(1 / (1 - ORDERED), min(STARTS))


def overshoot() -> ui.Lab:
    """Return one epidemic with its overshoot shaded, beside the end of every other."""
    controls = [
        ui.Slider("r0", "People each case infects, R₀", 2, 1.4, 4, 0.05),
        ui.Menu("initial", "Infected at the start", min(STARTS), STARTS),
    ]
    return ui.Lab("How far does it go?", controls, _overshoot, keep=False, key="how-far-does-it-go")


@cache
def _every_r0(initial: float) -> list[ui.Mark]:
    r0s = _R0S
    sizes, limits = final_sizes(r0s, initial), herd_threshold(r0s)
    foot, rest = (r0s > 0.99) & (r0s < 1.21), r0s > 1.19
    return [
        ui.Band(r0s, limits, "Overshoot", _EXCESS, upper=sizes, still=True),
        ui.Line(r0s, sizes, "", WINDOW, still=True),
        # Only its foot is named, where the label finds room outside the shading.
        ui.Line(r0s[foot], limits[foot], "R falls to 1", LIMIT, still=True),
        ui.Line(r0s[rest], limits[rest], "", LIMIT, still=True),
        ui.Rule("Medicine ordered", ui.Style("green", "dashed", 1.5), y=ORDERED, still=True),
    ]


def _overshoot(r0: float, initial: float) -> ui.Scene:
    infected, peak = exact_sir(r0, initial, DAYS / PERIOD)
    limit, size = float(herd_threshold(r0)), final_size(r0, initial)
    at_peak, _ = exact_sir(r0, initial, np.array([peak]))
    past = infected > limit
    later = np.append(np.interp(limit, infected, DAYS), DAYS[past])
    course = [
        ui.Band(
            later,
            np.full(later.size, limit),
            "",
            _EXCESS,
            upper=[limit, *infected[past]],
            column=None,
        ),
        ui.Line(DAYS, infected, "", WINDOW),
        ui.Rule("R falls to 1", LIMIT, y=limit),
        ui.Dots([peak * PERIOD], at_peak, "", DATA, size=9, column=None),
    ]
    ends = [
        *_every_r0(initial),
        ui.Line([r0, r0], [limit, size], "", _EXCESS),
        ui.Handle("r0", level=(limit + size) / 2),
    ]
    return ui.Scene(
        [
            ui.Panel(days_axis(DAYS[-1]), INFECTED, course),
            ui.Panel(ui.Axis("People each case infects, R₀", 0.5, 4.2, key="r0"), _FINAL, ends),
        ],
        f"New cases peak at the dot, when {at_peak[0]:.0%} have been infected. R falls to 1 at "
        f"{limit:.0%}. The epidemic ends at {size:.0%}.",
        columns=lambda: {
            "People each case infects, R₀": _R0S,
            "Infected when R falls to 1 (share of 1)": herd_threshold(_R0S),
            "Infected in the end (share of 1)": final_sizes(_R0S, initial),
        },
    )
