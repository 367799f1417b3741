"""The labs and answers of lesson 5 in the first release."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from epiwidgets import ui
from epiwidgets.estimate import phases
from epiwidgets.labs.exponential_phase.places import (
    DATES,
    PLACES,
    THRESHOLDS,
    UK,
    agreeing,
    alarms,
    compare,
    found,
    spring,
)
from epiwidgets.ui.words import count, day, number
from epiwidgets.widgets.charts import (
    DATA,
    DAY,
    LIMIT,
    SIR,
    WINDOW,
    credit,
    date_axis,
    reported,
)
from epiwidgets.widgets.exponential_phase import GROWTH, spans

__all__ = [
    "RETIRED",
    "UK",
    "alarms",
    "days_after_rule",
    "found",
    "game",
    "gauges",
    "multiplied",
    "rhythm",
    "ten_places",
]

# The game's countries, each with its day 1.
_ROUNDS = [
    (UK, "2020-02-14"),
    ("canada-spring", "2020-02-18"),
    ("spain-spring", "2020-02-12"),
    ("new-zealand-spring", "2020-03-03"),
    ("south-korea-spring", "2020-02-01"),
]
_FIRST_SHOWN = 12  # days
_LAST_SHOWN = 50  # days
_PLACE = ui.Menu("place", "Place", UK, {key: name for key, (name, _) in PLACES.items()})


def multiplied(place: str, first: Any, last: Any) -> float:
    """Return how many times the total grew from one date to another."""
    total = spring(place).between(first, last).total
    return total[-1] / max(total[0], 1)


def game() -> ui.Lab:
    """Return an unnamed country whose counts arrive day by day."""
    controls = [
        ui.Slider("turn", "Country", 1, 1, len(_ROUNDS)),
        ui.Slider("today", "Day", _FIRST_SHOWN, 1, _LAST_SHOWN),
        ui.Switch("alarm", "Alarm raised"),
    ]
    moves: dict[str, Callable[..., dict[str, Any]]] = {
        "Wait a day": _wait,
        "Raise the alarm": lambda **_: {"alarm": True},
        "Another country": lambda turn, **_: {
            "turn": turn % len(_ROUNDS) + 1,
            "today": _FIRST_SHOWN,
            "alarm": False,
        },
    }
    return ui.Lab("You are on watch", controls, _game, show=[], moves=moves, keep=False)


def _wait(turn: int, today: int, alarm: bool) -> dict[str, int]:
    if alarm:
        return {}
    return {"today": min(today + 1, _LAST_SHOWN)}


def days_after_rule(turn: int, today: int) -> int:
    """Return how many days after the live rule a day of the game is."""
    place, first = _ROUNDS[turn - 1]
    return int((np.datetime64(first) + (today - 1) * DAY - found(place).live[0].start).astype(int))


def _game(turn: int, today: int, alarm: bool) -> ui.Scene:
    place, first = _ROUNDS[turn - 1]
    series = spring(place).between(first)
    if not alarm and today < _LAST_SHOWN:
        new = series.new[:today]
        return ui.Scene(
            [
                ui.Panel(
                    ui.Axis("Day", 0, 25 if today < 25 else 51),
                    ui.Axis("New cases each day", 0, None if new.max() > 9 else 10),
                    [ui.Bars(np.arange(1, today + 1), new, "", ui.Style("blue", opacity=0.7))],
                )
            ],
            f"Day {today}, in a country that we will name later: {count(new[-1], 'new case')}, "
            f"and {series.total[today - 1]:,.0f} so far. Is this the start of exponential growth?",
            credit(series),
        )
    name, measures = PLACES[place]
    yours, rule, government = (
        series.dates[today - 1],
        found(place).live[0].start,
        np.datetime64(measures),
    )
    shown = series.between(end=max(yours, rule, government) + 3 * DAY)

    def against(other: np.datetime64, who: str) -> str:
        gap = int((other - yours).astype(int))
        if not gap:
            return f"{who} on the same day."
        growth = number(multiplied(place, *sorted([yours, other])), 2)
        return (
            f"{who} {count(abs(gap), 'day')} {'after' if gap > 0 else 'before'} you, on "
            f"{day(other)}; in between, the total grew {growth}-fold."
        )

    calls = [
        ui.Rule("You", WINDOW, x=yours),
        ui.Rule("The rule", LIMIT, x=rule),
        ui.Rule("Government", SIR, x=government),
    ]
    totals = ui.Dots(shown.dates, shown.total, "", DATA, size=5)
    return ui.Scene(
        [
            ui.Panel(
                date_axis(shown), ui.Axis("New cases each day"), [reported(shown, ""), *calls]
            ),
            ui.Panel(
                date_axis(shown),
                ui.Axis("Total so far, on a log scale", 1, log=True),
                [totals, *calls],
            ),
        ],
        f"{name}, 2020. {'You raised the alarm' if alarm else 'Time ran out'} on {day(yours)}. "
        f"{against(rule, 'The rule did')} {against(government, 'Strict measures came')}",
        credit(series),
    )


def gauges(*show: str) -> ui.Lab:
    """Return the four indicator plots, and the conditions that hold on a chosen day."""
    controls = [
        ui.DateSlider("date", "Check the rules on", "2020-02-24", "2020-02-15", "2020-05-14"),
        _PLACE,
        ui.Menu("view", "Rules", "live", {"live": "Live", "hindsight": "In hindsight"}),
    ]
    return ui.Lab("What the rule sees", controls, _gauges, show=show, keep=False)


def _gauges(date: str, place: str, view: str) -> ui.Scene:
    series, seen = spring(place), found(place).indicators
    dates, live = series.dates, view == "live"
    spells = found(place).live if live else found(place).hindsight
    rules = (phases.live_rules if live else phases.hindsight_rules)(seen)
    growth = [
        ui.Line(
            dates,
            seen.growth if live else seen.coming_growth,
            "Growth" if live else "Coming growth",
            WINDOW,
            still=True,
            runs_off=True,
        )
    ]
    link = [ui.Line(dates, seen.correlation, "Link", WINDOW, still=True)]
    if live:
        growth.append(
            ui.Line(
                dates,
                seen.recent_growth,
                "Recent",
                ui.Style("green", "mixed", 1.4),
                still=True,
                runs_off=True,
            )
        )
    else:
        link.append(
            ui.Line(
                dates, seen.correlation_trend, "Trend", ui.Style("green", "mixed", 1.4), still=True
            )
        )

    def panel(axis: ui.Axis, marks: list[Any], *levels: float) -> ui.Panel:
        lines = [ui.Rule(style=LIMIT, y=level, still=True) for level in levels]
        return ui.Panel(
            DATES,
            axis,
            [
                *spans(spells, series),
                *marks,
                *lines,
                ui.Rule(style=ui.Style("ink", width=1.2), x=date),
            ],
        )

    at = int(dates.searchsorted(np.datetime64(date))) if np.datetime64(date) >= dates[0] else None
    inside = any(
        p.start <= np.datetime64(date) and (p.end is None or np.datetime64(date) < p.end)
        for p in spells
    )
    return ui.Scene(
        [
            panel(ui.Axis("New cases each day"), [reported(series, "")]),
            panel(
                ui.Axis("Total so far, on a log scale", 1, log=True),
                [ui.Line(dates, series.total, "", DATA, still=True)],
            ),
            panel(
                ui.Axis(GROWTH, 0, 0.8),
                growth,
                phases.PAPER.fast,
                phases.PAPER.slow,
            ),
            panel(
                ui.Axis("Link of new cases to the total", -1, 1),
                link,
                *((0.8, 0.5) if live else (0.8, 0.75, 0.3)),
            ),
        ],
        f"{PLACES[place][0]}, {day(date)}: {'inside' if inside else 'outside'} the shaded "
        f"exponential phase, by the {view} rules.",
        credit(series),
        notes=[
            _checklist(name, rule, at) for name, rule in zip(("Start", "End"), rules, strict=True)
        ],
    )


def _checklist(name: str, rule: phases.Rule, at: int | None) -> tuple[str, str]:
    def ticks(conditions: dict[str, phases.Flags]) -> str:
        return " and ".join(
            f"{'✓' if at is not None and days[at] else '✗'}\u00a0{text}"
            for text, days in conditions.items()
        )

    either = ") or (".join(map(ticks, rule.either))
    parts = filter(None, [ticks(rule.always), either and f"either ({either})"])
    met = "met" if at is not None and rule.met()[at] else "not met"
    return f"{name}: {met}.", f"It needs {', and '.join(parts)}."


def ten_places() -> ui.Lab:
    """Return the live phases of ten places, beside those that the paper's thresholds give."""
    return ui.Lab("Ten places, one rule", THRESHOLDS, _ten_places, keep=False)


def _ten_places(correlation: float, slow: float, fast: float) -> ui.Scene:
    moved, first = alarms(correlation, slow, fast), {place: found(place).live for place in PLACES}
    return compare(
        moved,
        first,
        "Blue: your phases. Grey: at first. Dot: measures",
        f"Your thresholds move the alarm in {len(PLACES) - agreeing(moved, first)} of the 10 "
        "places.",
    )


def weekdays(place: str = "sweden-spring") -> np.ndarray:
    """Return the usual count of each weekday over its week's mean, from Monday on."""
    series = spring(place).between("2020-03-20")
    weeks = np.convolve(series.new, np.ones(7) / 7, "valid")
    ratios = series.new[3:-3] / np.where(weeks > 0, weeks, np.nan)
    weekday = np.array([date.weekday() for date in series.dates[3:-3].tolist()])
    return np.array([np.nanmean(ratios[weekday == each]) for each in range(7)])


def rhythm() -> ui.Lab:
    """Return a place's counts, and its usual week."""
    return ui.Lab(
        "The shape of a week",
        [ui.Menu("place", "Place", "sweden-spring", _PLACE.options)],
        _rhythm,
        keep=False,
    )


def _rhythm(place: str) -> ui.Scene:
    series, factors = spring(place).between("2020-03-20"), weekdays(place)
    names = "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"
    week = ui.Axis(
        "Day of publication", -0.6, 6.6, ticks={index: name[:3] for index, name in enumerate(names)}
    )
    return ui.Scene(
        [
            ui.Panel(
                date_axis(series), ui.Axis("New cases each day", None), [reported(series, "")]
            ),
            ui.Panel(
                week,
                ui.Axis("Count, against the week’s average", 0, 2, "percent"),
                [ui.Bars(range(7), factors, "", ui.Style("blue", opacity=0.7)), ui.Rule(y=1)],
            ),
        ],
        f"A {names[factors.argmax()]} brings {factors.max():.0%} of the week’s average, and a "
        f"{names[factors.argmin()]} {factors.min():.0%}.",
        credit(series),
    )


RETIRED = {
    "you-are-on-watch-0": game,
    "what-the-rule-sees-1": partial(gauges, "date"),
    "what-the-rule-sees-3": partial(gauges, "date", "place", "view"),
    "the-shape-of-a-week": rhythm,
}
