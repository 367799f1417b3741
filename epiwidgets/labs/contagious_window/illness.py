"""One illness on its time line, and the epidemic that each day of isolation leaves."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

import numpy as np

from epiwidgets import ui
from epiwidgets._checks import Floats
from epiwidgets.models import final_size
from epiwidgets.models.isolation import Illness
from epiwidgets.models.people import ALWAYS, NEVER, build_people
from epiwidgets.ui.words import number
from epiwidgets.widgets.charts import AGE, DATA, DOUBT, FINAL, LIMIT, WINDOW

from .paper import LIVE_VIRUS, OPENS, SYMPTOMS

# The window covers the days on which live virus was found. The rate is made up.
DISEASE = Illness(OPENS, clears=15, rate=0.17)
LAST_DAY = 18  # of the time line
CASES = 10  # whose contacts are drawn
START = 0.001  # the share infected on day 0
CONTAGIOUS = ui.Style("orange")
ISOLATED = ui.Style("green")
AGES = ui.Axis(
    AGE,
    0,
    LAST_DAY,
    ticks={0: "0", SYMPTOMS: "5\nsymptoms begin", 10: "10", 15: "15"},
    kind="day",
    key="age",
)

_MEASURED = ui.Style("ink", "dotted", 1.5)
_GAP = 1 / (CASES * DISEASE.rate)  # days from one meeting to the next
_MEETINGS = np.arange((OPENS + _GAP / 2) % _GAP, LAST_DAY, _GAP)
_FLOOR = -0.42  # the bottom of the chart, since the people stand below 0
_BAR = 0.98  # the height of the illness’s bar, with the legend above it
_SAMPLES = ui.Axis(
    "Live virus above, people met below",
    _FLOOR,
    1.45,
    ticks={0: "0%", 0.4: "40%", 0.8: "80%"},
    key="live-virus",
    column=None,
)
_SPARED, _CAUGHT = "spared", "caught"  # the states of a contact
_LOOKS = {
    _SPARED: ui.Look("blue", "hollow", "Not infected"),
    _CAUGHT: ui.Look("gold", "half", "Infected"),
}


@dataclass(frozen=True, eq=False)
class _Contacts(ui.Crowd):
    """People in two rows under a time line, each at the day on which they meet a case."""

    @property
    def least_height(self) -> int:
        return 360

    def places(self, frame: ui.Frame) -> tuple[Floats, Floats, float]:
        rows = np.resize([-0.12, -0.3], _MEETINGS.size)
        size = min(1.2 * frame.width / LAST_DAY, 27)
        return frame.across(_MEETINGS) - frame.left, frame.top - frame.up(rows), size

    def columns(self) -> list[ui.Column]:
        return [
            ui.Column(np.arange(1, _MEETINGS.size + 1), name="Contact"),
            ui.Column(_MEETINGS, name="Meets a case on day"),
            ui.Column(np.isfinite(self.people.entered[_CAUGHT]), name="Is infected"),
        ]

    def describe(self) -> str:
        caught = np.isfinite(self.people.entered[_CAUGHT]).sum()
        return f"{_MEETINGS.size} people meet a case one after another, and {caught} catch it."


def one_illness() -> ui.Lab:
    """Return the time line of an illness, whose three edges can be dragged."""
    controls = [
        ui.Slider("opens", "Contagious from day", DISEASE.opens, 0, 5, 0.5),
        ui.Slider("isolation", "Isolated on day", 11, 1, LAST_DAY, 0.5),
        ui.Slider("clears", "Virus cleared on day", DISEASE.clears, 6, LAST_DAY, 0.5),
    ]
    return ui.Lab(
        "One illness, day by day",
        controls,
        _one_illness,
        keep=False,
        autoplay=True,
        key="one-illness-day-by-day",
    )


def _one_illness(opens: float, isolation: float, clears: float) -> ui.Scene:
    illness = replace(DISEASE, opens=opens, isolation=isolation, clears=clears)
    caught, never = illness.catches(_MEETINGS), np.full(_MEETINGS.size, NEVER)
    # Who infected them is off the picture, so the history holds only their states.
    contacts = build_people(never, np.full(never.size, -1), {_SPARED: ALWAYS, _CAUGHT: caught})
    days, shares = list(LIVE_VIRUS), list(LIVE_VIRUS.values())
    late = "Isolated\ntoo late" if isolation >= clears else ""
    marks = [
        _Contacts(contacts, f"The close contacts of {CASES} cases", looks=_LOOKS),
        ui.Line([OPENS, *days], [shares[0], *shares], "", _MEASURED, fill=True, still=True),
        ui.Dots(days, shares, "", DATA, size=8, still=True),
        _bar(opens, illness.closes, "Contagious", CONTAGIOUS),
        _bar(isolation, clears, "Isolated", ISOLATED),
        ui.Band([opens, illness.closes], [_FLOOR] * 2, "", CONTAGIOUS, upper=[_BAR] * 2),
        ui.Line([isolation] * 2, [_FLOOR, _BAR], late, replace(ISOLATED, width=1.5)),
        ui.Line([clears] * 2, [_FLOOR, _BAR], "", DOUBT),
        ui.Handle("opens", level=0.2),
        ui.Handle("isolation", level=0.62),
        ui.Handle("clears", level=0.3),
    ]
    infected = np.isfinite(caught).sum()
    unchecked = np.isfinite(replace(illness, isolation=np.inf).catches(_MEETINGS)).sum()
    sentence = (
        f"These {CASES} cases infect {infected} of their contacts, so R is about "
        f"{infected / CASES:.1f}. With no isolation it would be R₀, about {unchecked / CASES:.1f}."
    )
    credit = "Dots: Singanayagam and others (2020), as Khazan quotes them. Contacts are made up."

    def columns() -> dict[str, Any]:
        return {
            AGE: days,
            "Samples with live virus (share of 1)": shares,
            "Contagious from day": opens,
            "Isolated on day": isolation,
            "Virus cleared on day": clears,
        }

    panel = ui.Panel(AGES, _SAMPLES, marks)
    return ui.Scene([panel], sentence, credit, play=AGES, pace=3, columns=columns)


def _bar(start: float, end: float, label: str, style: ui.Style) -> ui.Line:
    """Return a stretch of the illness above the measurements, or nothing if it has no length."""
    height = _BAR if end > start else np.nan
    # Drawn backwards, so that its label stands where it begins.
    return ui.Line([end, start], [height, height], label, replace(style, width=7))


def variant_day(opens: float, times: float, infected: int) -> float:
    """Return the day of isolation by which the cases of a faster variant infect so many."""
    return opens + infected / (CASES * DISEASE.rate * times)


def share_infected(isolation: float) -> float:
    """Return the share infected in the end, if every case is isolated on this day."""
    return final_size(replace(DISEASE, isolation=isolation).r, START)


def most_spared(isolations: Sequence[int], days: int) -> float:
    """Return the most infections that isolating `days` sooner in all can prevent, in towns.

    The towns are of equal size, and `isolations` has the present day of isolation of each. The
    whole days can be shared among them in any way.
    """
    plans = itertools.combinations_with_replacement(range(len(isolations)), days)
    least = min(
        sum(share_infected(day - plan.count(town)) for town, day in enumerate(isolations))
        for plan in plans
    )
    return sum(map(share_infected, isolations)) - least


def matching_day(isolation: float, times: float) -> float:
    """Return the day of isolation that gives the same count, if `times` as many are reported."""
    days = np.arange(DISEASE.opens, DISEASE.clears, 0.1)
    return float(np.interp(share_infected(isolation) / times, [*map(share_infected, days)], days))


def every_day() -> ui.Lab:
    """Return the final size against the day of isolation, covered until it has been drawn."""
    isolation = ui.Slider("isolation", "Isolated on day", 11, 1, LAST_DAY, 0.5)
    return ui.Lab(
        "A whole epidemic for each day",
        [isolation],
        _every_day,
        keep=False,
        key="a-whole-epidemic-for-each-day",
    )


@cache
def _by_day() -> ui.Line:
    days = np.linspace(0, LAST_DAY, 8 * LAST_DAY + 1)
    return ui.Line(days, [*map(share_infected, days)], "", WINDOW, fill=True, still=True)


def _every_day(isolation: float) -> ui.Scene:
    size, r = share_infected(isolation), replace(DISEASE, isolation=isolation).r
    question = (
        "If every case is isolated by day 4, hardly anybody catches it. Draw the share infected "
        "in the end, as isolation comes later and later."
    )
    marks = [
        _by_day(),
        ui.Rule("R = 1", LIMIT, x=DISEASE.opens + 1 / DISEASE.rate, still=True),
        ui.Rule("Virus\nclears", x=DISEASE.clears, still=True),
        ui.Rule(x=isolation, style=replace(ISOLATED, width=1.5)),
        ui.Dots([isolation], [size], "", ISOLATED, size=11, column=None),
        ui.Handle("isolation", level=1),
        ui.Sketch(question, 4, share_infected(4), key="size-by-isolation-day"),
    ]
    return ui.Scene(
        [
            ui.Panel(
                ui.Axis("Day of isolation", 0, LAST_DAY, kind="day", key="isolation-day"),
                FINAL,
                marks,
            )
        ],
        f"With isolation on day {number(isolation)}, R starts at {r:.2f}. From one first case in "
        f"{1 / START:,.0f} people, {size:.1%} are infected in the end.",
    )
