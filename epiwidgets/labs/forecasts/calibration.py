"""Every forecast of the year, against what its bands promised."""

from functools import cache
from typing import Any, NamedTuple

import numpy as np

from epiwidgets import ui
from epiwidgets._checks import Floats
from epiwidgets.data.diagnosis.rows import before
from epiwidgets.estimate.forecasting.by_hand import PROMISED, stretch_needed
from epiwidgets.widgets.charts import DOUBT

from .year import COLOURS, CREDIT, DATES, UNEVEN, countries, who_menu

LEVEL = 1.1  # a week within this factor of the one before counts as level
_AFTER = {"all": "All", "rise": "Rising", "level": "Level", "fall": "Falling"}
_EDGE = 3.0  # in lengths of the band; what came beyond it is drawn there
_TICKS = {-_EDGE: "Far off", -1: "Bottom", 0: "Guess", 1: "Top", _EDGE: "Far off"}
_UP = ui.Axis(
    "What came, against its 95% band",
    -_EDGE - 0.2,
    _EDGE + 0.2,
    ticks=_TICKS,
    key="place-in-band",
    column=None,
)
_PROMISED = ui.Axis(
    "Promised", 0.3, 1, "percent", ticks={0.5: "50%", 0.8: "80%", 0.95: "95%"}, key="promised"
)
_HELD = ui.Axis("How often the band held", 0.2, 1, "percent", key="held")


def promises() -> ui.Lab:
    """Return the lab that checks the bands for the second week."""
    controls = [
        who_menu(),
        ui.Menu("after", "Kind of week", "all", _AFTER),
        ui.Slider("stretch", "Stretch the bands", 1.0, 0.5, 2.5, 0.05, "×"),
    ]
    return ui.Lab(
        "Promises, and how they were kept", controls, _promises, keep=False, key="promises"
    )


class _Checked(NamedTuple):
    """Where each forecast is drawn, the stretch that its bands needed, and whose it is."""

    days: Floats
    needed: Floats
    places: list[str]
    dates: list[np.datetime64]


@cache
def _checked(who: str, after: str) -> _Checked:
    """Return a forecaster's bands for the second week, made after this kind of week."""
    days, needed, every = [], [], countries()
    places: list[str] = []
    dates: list[np.datetime64] = []
    for index, weeks in enumerate(every):
        rows = weeks.rows[:-1]
        growth = (weeks.cases / before(np.maximum(weeks.cases, 1), 1))[rows]
        kind = np.select([growth > LEVEL, growth < 1 / LEVEL], ["rise", "fall"], "level")
        rows = rows if after == "all" else rows[kind == after]
        days.append(weeks.today[rows].astype(float) + 7 * index / len(every))  # side by side
        needed.append(stretch_needed(weeks.said[who][rows, -1], weeks.came[rows, -1]))
        places += [weeks.name] * rows.size
        dates += list(weeks.today[rows])
    return _Checked(np.concatenate(days), np.concatenate(needed), places, dates)


def held(who: str, after: str = "all", stretch: float = 1) -> Floats:
    """Return the share that each of the promised bands held."""
    return np.asarray((np.abs(_checked(who, after).needed) <= stretch).mean(axis=0))


def stretch_to_keep() -> float:
    """Return the stretch with which the experts' 95% band would have held 95%."""
    return float(np.quantile(np.abs(_checked("experts", "all").needed[:, 0]), PROMISED[0]))


def spare_half() -> float:
    """Return the percentage points by which their 50% band then holds too often."""
    return float(100 * (held("experts", "all", stretch_to_keep())[-1] - PROMISED[-1]))


def _promises(who: str, after: str, stretch: float) -> ui.Scene:
    days, needed, places, dates = _checked(who, after)
    shares = held(who, after, stretch)
    style, ends = ui.Style(COLOURS[who]), np.array([DATES.low, DATES.high])
    every = [
        ui.Dots(
            days, needed[:, 0].clip(-_EDGE, _EDGE), "", ui.Style("ink", opacity=0.55), 3, still=True
        ),
        ui.Band(ends, [-stretch] * 2, "", style, upper=[stretch] * 2),
        ui.Handle("stretch", "y", level=ends[1] - np.timedelta64(7, "D")),
    ]
    kept = [
        ui.Line([0.3, 1], [0.3, 1], "As promised", DOUBT, still=True, column=None),
        ui.Line(PROMISED[::-1], shares[::-1], "", style),
        ui.Dots(PROMISED, shares, "", style, 9, column=None),
    ]
    sentence = (
        f"Of {days.size} forecasts for week 2, the 95% band held {shares[0]:.0%}, the 80% band "
        f"{shares[1]:.0%} and the 50% band {shares[2]:.0%}."
    )
    panels = [ui.Panel(DATES, _UP, every), ui.Panel(_PROMISED, _HELD, kept)]

    def columns() -> dict[str, Any]:
        return {
            "Country": places,
            "Forecast made on": dates,
            "What came (0 is the guess; −1 and 1 are the unstretched 95% band’s ends)": needed[
                :, 0
            ],
            "The stretched 95% band held": np.abs(needed[:, 0]) <= stretch,
        }

    return ui.Scene(panels, sentence, CREDIT, [UNEVEN], columns=columns)
