"""The learner's own rule: three conditions, scored for false alarms and delay."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np

from epiwidgets import ui
from epiwidgets.estimate.alarms import FIRST_DAY, LAST_DAY, Score, total
from epiwidgets.ui.words import count
from epiwidgets.widgets.charts import credit, rows_axis

from .stretches import FRESH, PLAYED, Stretch, in_words

LATE_AT_FIRST = 2  # days late that the task on the game’s stretches allows
LATE_IN_BOTH = 11  # days late that the task on both sets allows
_SETS = {"played": PLAYED, "fresh": FRESH}
_TICKS: dict[float, str] = {day: str(day) for day in (1, FIRST_DAY, 14, LAST_DAY)}
_DAYS = ui.Axis(
    "Day (bars: new cases, on a log scale)", 0, LAST_DAY + 1, ticks=_TICKS, kind="day", key="days"
)
_TALLEST = 1000  # cases, in a bar that fills its row
_Alarms = dict[Stretch, int | None]


def own_rule() -> ui.Lab:
    """Return a rule that asks nothing yet, over stretches that took off and that did not."""
    controls = [
        ui.Menu(
            "stretches", "Try it on", "played", {"played": "The game", "fresh": "Fresh counts"}
        ),
        ui.Slider("cases", "1. New cases, at least", 0, 0, 40),
        ui.Slider("growth", "2. And growth, at least", 0, 0, 0.3, 0.01),
        ui.Slider("link", "3. And link, at least", 0, 0, 0.98, 0.02),
    ]
    return ui.Lab("Your own alarm", controls, _own_rule, keep=False, key="your-own-alarm")


def _alarms(stretches: Sequence[Stretch], cases: int, growth: float, link: float) -> _Alarms:
    return {each: each.watch.alarm(cases, growth, link) for each in stretches}


def _score(alarms: _Alarms) -> Score:
    return total(each.watch.score(alarm) for each, alarm in alarms.items())


def first_rule_hint(cases: int, growth: float, link: float) -> str | None:
    """Return what a rule lacks on the game's stretches, if anything."""
    return _hint(_score(_alarms(PLAYED, cases, growth, link)), LATE_AT_FIRST, "In the game")


def tested_rule_hint(cases: int, growth: float, link: float) -> str | None:
    """Return what a rule lacks on both sets together, if anything."""
    return _hint(_score(_alarms(PLAYED + FRESH, cases, growth, link)), LATE_IN_BOTH, "In both sets")


def _hint(score: Score, allowed: int, where: str) -> str | None:
    so_far = f"{where}: {in_words(score)}."
    if score.false:
        return f"{so_far} Which gauge is low at a false alarm, but high at the real ones?"
    if score.late > allowed:
        return f"{so_far} Which condition holds an alarm back? Can another do its job instead?"
    return None


def _own_rule(cases: int, growth: float, link: float, stretches: str) -> ui.Scene:
    alarms = _alarms(_SETS[stretches], cases, growth, link)
    real = {each: alarm for each, alarm in alarms.items() if each.watch.take_off}
    quiet = {each: alarm for each, alarm in alarms.items() if each not in real}
    by_paper = _score({each: each.watch.by_paper for each in alarms})
    return ui.Scene(
        [
            _panel("These took off, where the bars turn orange", real, key="took-off"),
            _panel("These did not", quiet, key="stayed-quiet"),
        ],
        f"Your rule: {in_words(_score(alarms))}. The paper’s: {in_words(by_paper)}.",
        credit(*(each.series for each in alarms)),
        [_false_note(quiet) or _early_note(real), _late_note(real)],
        columns=lambda: _columns(real | quiet),
    )


def _columns(alarms: _Alarms) -> dict[str, Any]:
    """Return a row for each stretch, and beside those a row for each day with their counts."""
    return {
        "Place": [each.name for each in alarms],
        "Date of day 1": [np.datetime64(each.first) for each in alarms],
        "Took off on day": [each.watch.take_off for each in alarms],
        "Your alarm on day": list(alarms.values()),
        "Days late": [each.watch.score(alarm).late for each, alarm in alarms.items()],
        "Day": range(1, LAST_DAY + 1),
        **{f"New cases: {each.name}": each.watch.gauges[:, 0] for each in alarms},
    }


def _strokes(
    points: Sequence[tuple[float, float]], style: ui.Style, still: bool = False
) -> ui.Line:
    x, y = np.reshape(points, (-1, 2)).T
    return ui.Line(x, y, "", style, still=still)


@cache
def _bars(stretches: tuple[Stretch, ...]) -> list[ui.Mark]:
    """Return each row's counts as strokes on a log scale, since `Bars` all stand on the axis."""
    strokes: dict[str, list[tuple[float, float]]] = {"grey": [], "orange": []}
    for row, each in enumerate(stretches):
        heights = 0.68 * np.log1p(each.watch.gauges[:, 0]) / np.log1p(_TALLEST)
        for day, height in enumerate(heights, 1):
            colour = "orange" if day >= (each.watch.take_off or np.inf) else "grey"
            if height:
                strokes[colour] += [(day, -row), (day, height - row), (np.nan, np.nan)]
    return [
        _strokes(points, ui.Style(colour, width=5, opacity=0.7), still=True)
        for colour, points in strokes.items()
        if points
    ]


def _panel(title: str, alarms: _Alarms, key: str) -> ui.Panel:
    rows = -np.arange(len(alarms)) - 0.17
    waits = [
        point
        for row, (each, alarm) in zip(rows, alarms.items(), strict=True)
        if (start := each.watch.take_off) and (late := each.watch.score(alarm).late)
        for point in ((start, row), (start + late, row), (np.nan, np.nan))
    ]
    marks = [
        *_bars(tuple(alarms)),
        _strokes(waits, ui.Style("blue", width=3)),
        ui.Dots(
            [alarm or np.nan for alarm in alarms.values()], rows, "", ui.Style("blue"), size=11
        ),
    ]
    names = [f"{each.name}\nup to {each.watch.gauges[:, 0].max():.0f}" for each in alarms]
    return ui.Panel(
        _DAYS, replace(rows_axis(title, names, key, column=None), low=0.6 - len(names)), marks
    )


def _reading(gauge: float) -> str:
    if np.isnan(gauge):
        return "unknown"
    return f"−{-gauge:.2f}" if gauge < 0 else f"{abs(gauge):.2f}"


def _gauges(stretch: Stretch, day: int) -> str:
    new, *others = stretch.watch.gauges[day - 1]
    growth, link = map(_reading, others)
    return f"{count(new, 'case')}, growth {growth}, link {link}."


def _false_note(quiet: _Alarms) -> tuple[str, str] | None:
    for each, alarm in quiet.items():
        if alarm:
            return "A false alarm.", f"{each.name}, day {alarm}: {_gauges(each, alarm)}"
    return None


def _early_note(real: _Alarms) -> tuple[str, str]:
    for each, alarm in real.items():
        if alarm and (start := each.watch.take_off) and alarm < start:
            early = count(start - alarm, "day")
            return "No false alarm.", f"{each.name} fires {early} early. That is luck, but is free."
    return "No false alarm.", "Your rule stays silent wherever nothing takes off."


def _late_note(real: _Alarms) -> tuple[str, str]:
    worst = max(real, key=lambda each: each.watch.score(real[each]).late)
    if not worst.watch.score(real[worst]).late:
        return "No delay.", "Your rule has fired by the day of each take-off."
    day = (real[worst] or LAST_DAY + 1) - 1
    return "The longest wait.", f"{worst.name}, still silent on day {day}: {_gauges(worst, day)}"
