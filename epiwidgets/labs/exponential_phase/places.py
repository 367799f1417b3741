"""The paper's ten places: its rule on our counts, beside the dates that it prints."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np

from epiwidgets import ui
from epiwidgets.data import CaseSeries, load_dataset
from epiwidgets.estimate import Phases, find_exponential_phases, phases
from epiwidgets.widgets.charts import SIR, credit, rows_axis

ByPlace = Mapping[str, Sequence[phases.Phase]]


class Place(NamedTuple):
    """A place's name, and the date on which its measures began, if it took any."""

    name: str
    measures: str | None


PLACES = {
    "south-korea-spring": Place("South Korea", "2020-02-22"),
    "spain-spring": Place("Spain", "2020-03-14"),
    "united-kingdom-spring": Place("UK", "2020-03-23"),
    "sweden-spring": Place("Sweden", None),
    "canada-spring": Place("Canada", "2020-03-17"),
    "czechia-spring": Place("Czechia", "2020-03-11"),
    "mexico-spring": Place("Mexico", "2020-03-30"),
    "new-zealand-spring": Place("New Zealand", "2020-03-25"),
    "moscow": Place("Moscow", "2020-03-30"),
    "singapore-spring": Place("Singapore", "2020-04-07"),
}
UK = "united-kingdom-spring"
# The live phases of the paper's table 1 and of its appendices 2 and 3. Mexico's has no end.
_PRINTED = {
    "south-korea-spring": [("02-22", "03-09")],
    "spain-spring": [("02-29", "04-03")],
    "united-kingdom-spring": [("03-05", "04-10")],
    "sweden-spring": [("03-11", "03-20")],
    "canada-spring": [("03-14", "04-08")],
    "czechia-spring": [("03-11", "03-31")],
    "mexico-spring": [("03-15", "")],
    "new-zealand-spring": [("03-23", "04-04")],
    "moscow": [("03-26", "04-23")],
    "singapore-spring": [("03-22", "03-28"), ("04-18", "04-26")],
}
PRINTED = {
    place: [
        phases.Phase(np.datetime64(f"2020-{start}"), np.datetime64(f"2020-{end}") if end else None)
        for start, end in dates
    ]
    for place, dates in _PRINTED.items()
}
DATES = ui.Axis("2020", "2020-02-14", "2020-05-15", "date", key="dates")
THRESHOLDS = [
    ui.Slider("correlation", "Link must be above", 0.8, 0.3, 0.99, 0.01),
    ui.Slider("slow", "Rising growth above", 0.125, 0.05, 0.3, 0.005),
    ui.Slider("fast", "Or five days’ growth above", 0.2, 0.05, 0.5, 0.005),
]


@cache
def spring(place: str) -> CaseSeries:
    """Return a place's counts up to the paper's last day."""
    return load_dataset(place).between(end="2020-05-30")


@cache
def found(place: str) -> Phases:
    """Return a place's phases by the paper's rules."""
    return find_exponential_phases(spring(place))


def alarms(
    correlation: float = 0.8, slow: float = 0.125, fast: float = 0.2
) -> dict[str, tuple[phases.Phase, ...]]:
    """Return every place's live phases under these thresholds."""
    at = phases.Thresholds(correlation, fast, slow)
    return {
        place: phases.apply_rules(
            spring(place).dates, *phases.live_rules(found(place).indicators, at)
        )
        for place in PLACES
    }


def days_after_printed(ours: ByPlace) -> dict[str, int]:
    """Return how long after the printed one each place's first alarm comes, where it has one."""
    return {
        place: int((spells[0].start - PRINTED[place][0].start).astype(int))
        for place, spells in ours.items()
        if spells
    }


def printed_dates() -> ui.Lab:
    """Return the printed phases beside ours, with the thresholds to move."""
    return ui.Lab(
        "Ten places, one rule", THRESHOLDS, _printed_dates, keep=False, key="ten-places-one-rule"
    )


def _signed(days: int) -> str:
    if days < 0:
        return f"−{-days}"
    return f"+{days}" if days else "0"


def _printed_dates(correlation: float, slow: float, fast: float) -> ui.Scene:
    ours = alarms(correlation, slow, fast)
    gaps = {place: _signed(days) for place, days in days_after_printed(ours).items()}
    listed = ", ".join(
        f"{name}\u00a0{gaps.get(place, 'none')}" for place, (name, _) in PLACES.items()
    )
    scene = compare(
        ours,
        PRINTED,
        "Blue: our phases. Grey: his. Dot: measures",
        f"Every alarm of ours falls on his date in {agreeing(ours, PRINTED)} of the 10 places.",
        ("Our phase", "His phase"),
    )
    notes = [
        ("Our first alarm, in days after his:", f"{listed}."),
        ("Mexico’s grey line", "runs off the edge because his table gives that phase no end."),
    ]
    return replace(scene, notes=notes)


def agreeing(ours: ByPlace, others: ByPlace) -> int:
    """Return in how many places the phases start on the same dates."""
    return sum(
        [phase.start for phase in ours[place]] == [phase.start for phase in others[place]]
        for place in PLACES
    )


def _strokes(spells: ByPlace, lift: float) -> tuple[np.ndarray, np.ndarray]:
    last = np.datetime64("2020-05-30")
    ends = [
        (p.start.astype(float), (p.end or last).astype(float), np.nan, *[lift - row] * 3)
        for row, place in enumerate(PLACES)
        for p in spells[place]
    ]
    x, y = np.reshape(ends, (-1, 2, 3)).transpose(1, 0, 2)
    return x.ravel(), y.ravel()


def compare(
    ours: ByPlace,
    others: ByPlace,
    title: str,
    sentence: str,
    names: Sequence[str] = ("Blue phase", "Grey phase"),
) -> ui.Scene:
    """Return a row for each place, with two sets of phases and the day of its measures.

    `names` are what the saved table calls a phase of each set.
    """
    acted = [(measures, -row) for row, (_, measures) in enumerate(PLACES.values()) if measures]
    marks = [
        ui.Line(*_strokes(others, -0.25), style=ui.Style("grey", width=3), still=True),
        ui.Line(*_strokes(ours, 0.1), style=ui.Style("blue", width=5, opacity=0.8)),
        ui.Dots([date for date, _ in acted], [row for _, row in acted], "", SIR, size=10),
    ]
    silent = sum(not ours[place] for place in PLACES)
    return ui.Scene(
        [
            ui.Panel(
                DATES,
                rows_axis(title, [place.name for place in PLACES.values()], column=None),
                marks,
            )
        ],
        f"{sentence} "
        + (f"No alarm comes in {silent} of them." if silent else "Every place gets an alarm."),
        credit(spring(UK), spring("moscow")),
        columns=lambda: _columns(dict(zip(names, (ours, others), strict=True))),
    )


def _columns(sets: Mapping[str, ByPlace]) -> dict[str, list[object]]:
    """Return a row for each place, with the dates of its measures and of each of its phases."""
    columns: dict[str, list[object]] = {
        "Place": [place.name for place in PLACES.values()],
        "Measures began": [place.measures for place in PLACES.values()],
    }
    for name, spells in sets.items():
        for index in range(max(len(spells[place]) for place in PLACES)):
            nth = [spells[place][index] if index < len(spells[place]) else None for place in PLACES]
            columns[f"{name} {index + 1}, start"] = [
                phase.start if phase else None for phase in nth
            ]
            columns[f"{name} {index + 1}, end"] = [phase.end if phase else None for phase in nth]
    return columns
