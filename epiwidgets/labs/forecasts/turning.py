"""Every wave of the year, laid over the others at its peak, with what was forecast for it."""

from functools import cache
from typing import Any, NamedTuple

import numpy as np

from epiwidgets import ui
from epiwidgets._checks import Floats
from epiwidgets.estimate.forecasting.by_hand import AROUND, MEDIAN, peaks
from epiwidgets.estimate.forecasting.scores import tally
from epiwidgets.widgets.charts import apart

from .year import AHEAD, COLOURS, CREDIT, NAMES, UNEVEN, Country, countries, week_ticks, who_menu

_WEEKS = np.arange(-AROUND, AROUND + 1)
_LATEST = AROUND - AHEAD
_ACROSS = ui.Axis(
    "Weeks from the peak",
    -AROUND - 0.3,
    AROUND + 0.3,
    ticks=week_ticks(_WEEKS.tolist(), "Peak"),
    key="weeks-from-peak",
)
_UP = ui.Axis("Weekly cases, against the peak’s", 0, 2, "percent", key="share-of-peak")


class Seen(NamedTuple):
    """What one forecaster made of every wave, on one Saturday of it.

    `paths` go from that week's cases through the best guesses, as shares of the peak. `earlier`
    is how often the bands had held in those countries until then.
    """

    paths: Floats
    down: int
    held: int
    earlier: float


@cache
def waves() -> list[tuple[Country, int]]:
    """Return the peaks that have the experts' forecasts from a month before."""
    return [
        (weeks, row)
        for weeks in countries()
        for row in peaks(weeks.cases).tolist()
        if row - AROUND >= weeks.rows[0]
    ]


@cache
def _shapes() -> Floats:
    return np.array([weeks.cases[row + _WEEKS] / weeks.cases[row] for weeks, row in waves()])


@cache
def seen(who: str, week: int) -> Seen:
    """Return the forecasts made so many weeks after each peak."""
    paths, said, came, earlier = [], [], [], []
    for weeks, peak in waves():
        row, all_said = peak + week, weeks.said[who]
        paths.append(np.append(weeks.cases[row], all_said[row, :, MEDIAN]) / weeks.cases[peak])
        said.append(all_said[row, -1])
        came.append(weeks.came[row, -1])
        earlier.append(weeks.records[who][row - AHEAD])
    down = sum(path[-1] < path[0] for path in paths)
    hits, tries = np.sum(earlier, axis=0)
    return Seen(np.array(paths), int(down), tally(said, came).hits, hits / tries)


def at_the_peak(guess: ui.Prediction) -> ui.Lab:
    """Return the lab, covered until the guess is made."""
    today = ui.Slider("week", "Today, in weeks from the peak", 0, -AROUND, _LATEST, 1)
    controls = [today, who_menu()]
    return ui.Lab("All the waves at once", controls, _waves, keep=False, key="peaks", veil=guess)


def _waves(week: int, who: str) -> ui.Scene:
    shapes, found = _shapes(), seen(who, week)
    count, colour = len(shapes), COLOURS[who]
    ahead = week + np.arange(AHEAD + 1)
    faint, thin = ui.Style("grey", width=1, opacity=0.3), ui.Style(colour, width=1.2, opacity=0.5)
    marks = [
        ui.Line(apart([_WEEKS] * count), apart(shapes), "", faint, still=True, column=None),
        ui.Line(apart([ahead] * count), apart(found.paths), "", thin, runs_off=True, column=None),
        ui.Line(
            _WEEKS, np.median(shapes, axis=0), "Typical wave", ui.Style("ink", width=3), still=True
        ),
        ui.Line(ahead, np.median(found.paths, axis=0), "Typical guess", ui.Style(colour, width=4)),
        ui.Rule(x=week),
        ui.Handle("week", level=1.85),
    ]
    fell = (shapes[:, AROUND + week + AHEAD] < shapes[:, AROUND + week]).sum()
    sentence = (
        f"Two weeks later, cases were lower in {fell} of the {count} waves. {NAMES[who]} expected "
        f"a fall in {found.down}."
    )
    record = (
        f"it held in {found.held} of the {count}. In all earlier weeks of the same countries, it "
        f"had held {found.earlier:.0%} of the time."
    )
    notes = [("The 95% band:", record), UNEVEN]
    return ui.Scene(
        [ui.Panel(_ACROSS, _UP, marks)],
        sentence,
        CREDIT,
        notes,
        columns=lambda: _columns(who, week),
    )


def _columns(who: str, week: int) -> dict[str, Any]:
    """Return a row for each wave, with its weeks and the guesses as shares of its peak."""
    columns: dict[str, Any] = {
        "Country": [weeks.name for weeks, _ in waves()],
        "Peak in the week to": [weeks.today[row] for weeks, row in waves()],
        "Cases in that week": [weeks.cases[row] for weeks, row in waves()],
    }
    for each, shares in zip(_WEEKS, _shapes().T, strict=True):
        columns[f"Cases in week {each} (share of the peak)"] = shares
    for ahead in range(1, AHEAD + 1):
        guesses = seen(who, week).paths[:, ahead]
        columns[f"Guess for week {week + ahead} (share of the peak)"] = guesses
    return columns


def share_foreseen() -> float:
    """Return the share of the waves in which the experts, at the peak, expected a fall."""
    return seen("experts", 0).down / len(waves())


def peak_outcome() -> str:
    """Return how often the experts saw a fall coming."""
    down, count = seen("experts", 0).down, len(waves())
    return (
        f"**{down / count:.0%}**, or {down} of {count} waves. A week before the peak, it was "
        f"{seen('experts', -1).down}."
    )
