"""The labs and answers of lesson 3 in the first release."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import cache, partial
from typing import Any

import numpy as np

from epiwidgets import ui
from epiwidgets.data import load_dataset
from epiwidgets.estimate import early_line, fit_waves
from epiwidgets.estimate.logistic import backtest
from epiwidgets.labs.logistic_fit import hand, marking
from epiwidgets.labs.logistic_fit.counts import LAST_DAY, METHODS, NAMES, SERIES, first_wave, spring
from epiwidgets.labs.logistic_fit.hand import miss
from epiwidgets.labs.logistic_fit.today import fit_on, what_you_knew
from epiwidgets.models.logistic import logistic, size_from_peak
from epiwidgets.ui.words import day, number, percent
from epiwidgets.widgets.charts import DATA, LIMIT, OTHER, SIR, WINDOW, credit, date_axis, reported
from epiwidgets.widgets.ranges import log_stops

__all__ = [
    "RETIRED",
    "back_test",
    "by_hand",
    "first_day_within",
    "fit_on",
    "forecast",
    "miss",
    "shortcut",
    "shortcuts",
    "waves",
    "width",
]

# The paper's n0, α and N, where it is known which date is their day 0.
PRINTED = {
    "germany": (9118, 0.145, 155_000),
    "germany-deaths": (137, 0.12, 8600),
    "israel": (2303, 0.139, 15_320),
    "israel-deaths": (14, 0.12, 270),
    "united-states-deaths": (125, 0.13, 116_500),
}


def by_hand(everything: bool = False) -> ui.Lab:
    """Return a logistic curve to fit: to Germany with two sliders, or to any series with three."""
    if not everything:
        return ui.Lab(
            "Germany’s first wave, by hand", hand.CONTROLS, hand.picture, show=["size", "rate"]
        )
    size = replace(hand.SIZE, low=100, high=3e6, stops=log_stops(100, 3e6, 40))
    lab = ui.Lab(
        "By hand, by computer, and in the paper",
        [size, *hand.CONTROLS[1:]],
        hand.picture,
        moves=hand.COMPUTER,
        presets={
            f"Paper: {NAMES[place]}": {
                "place": place,
                "initial": initial,
                "rate": rate,
                "size": final,
            }
            for place, (initial, rate, final) in PRINTED.items()
        },
    )
    _rescale_with_the_place(lab)
    return lab


def _rescale_with_the_place(lab: ui.Lab) -> None:
    """Give a newly chosen series a curve of its own size to start from, unless one came with it."""
    last = dict(lab.values)

    def follow(values: dict[str, Any]) -> None:
        moved = [name for name in values if values[name] != last[name]]
        last.update(values)
        if moved == ["place"]:
            best = hand.least_squares(values["place"])
            rough = {"size": 2 / 3 * best["size"], "initial": best["initial"]}
            lab.set(**{name: float(f"{value:.2g}") for name, value in rough.items()})

    lab.observe(follow)


def shortcut(days: int, peak: str) -> tuple[float, float, float]:
    """Return n0 and α from a line through Germany's first days, and N from the day of the peak."""
    series = first_wave("germany")
    initial, rate = early_line(series.between(end=series.dates[days - 1]))
    return (
        initial,
        rate,
        size_from_peak(initial, rate, float((np.datetime64(peak) - series.dates[0]).astype(int))),
    )


def shortcuts() -> ui.Lab:
    """Return the paper's two shortcuts, on a log scale."""
    controls = [
        ui.DateSlider("peak", "Day of the peak", "2020-03-27", "2020-03-24", "2020-04-12"),
        ui.Slider("days", "Line through the first", 14, 5, 20, 1, "days"),
    ]
    return ui.Lab("A ruler and a date", controls, _shortcuts, keep=False)


def _shortcuts(peak: str, days: int) -> ui.Scene:
    series, (initial, rate, size) = first_wave("germany"), shortcut(days, peak)
    days_after = (series.dates - np.datetime64(peak)).astype(float)
    totals = [
        ui.Span(series.dates[0], series.dates[days - 1]),
        ui.Dots(series.dates, series.total, "Reported", DATA, size=4, still=True),
        ui.Line([series.dates[0], np.datetime64(peak)], [initial, size], "Straight line", WINDOW),
        ui.Rule(number(size), LIMIT, y=size),
        ui.Line(series.dates, logistic(days_after, size / 2, rate, size), "", SIR),
        ui.Dots([np.datetime64(peak)], [size / 2], "Half of the line", SIR, size=9),
    ]
    return ui.Scene(
        [
            ui.Panel(
                date_axis(series),
                ui.Axis("Total so far, on a log scale", 3000, 1e7, log=True),
                totals,
            ),
            ui.Panel(
                date_axis(series),
                ui.Axis("New each day"),
                [reported(series), ui.Rule("Your peak", LIMIT, x=peak)],
            ),
        ],
        f"The line grows at a rate of {rate:.3f}, or {percent(math.expm1(rate), 2)} a day, and "
        f"reaches {number(size)} on {day(peak)}. That is the forecast of the final size: "
        "the dashed curve is then half-way there. By "
        f"{day(LAST_DAY)}, Germany had counted {series.total[-1]:,.0f}.",
        credit(series),
    )


def forecast(*show: str) -> ui.Lab:
    """Return the fit on a chosen day, with the future hidden and these controls shown."""
    todays = what_you_knew()
    controls = [todays.control(name) for name in ("today", "reveal", "place", "method", "log")]
    return ui.Lab("What could you have known?", controls, todays.draw, show=show, keep=False)


def width(today: str) -> float:
    """Return the upper end of Germany's interval over its lower end."""
    low, high = fit_on(today).size_interval
    return high / low


@cache
def first_day_within(factor: float) -> str:
    """Return the first day from which Germany's interval stays this narrow for a week."""
    days = [str(date) for date in spring("germany").dates[9:]]
    return next(
        days[i] for i in range(len(days)) if all(width(d) < factor for d in days[i : i + 7])
    )


def waves() -> ui.Lab:
    """Return the whole of 2020 as a sum of logistic waves."""
    count = ui.Menu("count", "Number of waves", "2", {count: count for count in "1234"})
    return ui.Lab("One curve for each wave", [count, SERIES], cache(_waves), keep=False)


def _waves(count: str, place: str) -> ui.Scene:
    series = load_dataset(place)
    fit = fit_waves(series, int(count))
    parts = [
        mark
        for n, part in enumerate(fit.each_new(series.dates), 1)
        for mark in (
            ui.Line(series.dates, part, "", ui.Style("green", "dashed", 1.5)),
            ui.Dots([series.dates[part.argmax()]], [part.max()], f"Wave {n}", OTHER),
        )
    ]
    marks = [
        reported(series),
        *parts,
        ui.Line(series.dates, fit.new(series.dates), "All waves", WINDOW),
    ]
    told = [number(wave.size, 2) if wave.bounded else "cannot be told yet" for wave in fit.waves]
    return ui.Scene(
        [ui.Panel(date_axis(series), ui.Axis("New each day"), marks)],
        " ".join(f"Size of wave {n}: {size}." for n, size in enumerate(told, 1)),
        credit(series),
    )


def back_test() -> ui.Lab:
    """Return every two-week forecast of the back-test, against what came."""
    return ui.Lab("Every forecast, marked", [], _back_test, keep=False)


def record(method: str) -> backtest.Summary:
    """Return how all of one method's forecasts fared."""
    return backtest.summarise(
        [one for place in backtest.PLACES for one in marking.tries(place, method)]
    )


def _back_test() -> Iterator[ui.Scene]:
    tries: dict[str, list[backtest.Try]] = {"cumulative": [], "daily": []}
    yield _marked(tries, marking.WAITING)
    for done, place in enumerate(backtest.PLACES, 1):
        for method, made in tries.items():
            made += marking.tries(place, method)
        yield _marked(tries, f"Making the forecasts: {done} of {len(backtest.PLACES)} countries…")
    classic, daily = record("cumulative"), record("daily")
    yield _marked(
        tries,
        f"Fitted to running totals, the band held in {classic.held:.0%} of {classic.tries} "
        f"forecasts; the truth was above it in {classic.too_low:.0%} and below in "
        f"{classic.too_high:.0%}. Fitted to daily counts, it held in {daily.held:.0%} of "
        f"{daily.tries} forecasts, with {daily.too_low:.0%} above and {daily.too_high:.0%} below.",
    )


def _marked(tries: dict[str, list[backtest.Try]], sentence: str) -> ui.Scene:
    panels = []
    for method, made in tries.items():
        marks: list[ui.Mark] = [ui.Rule(style=LIMIT, y=1, still=True)]
        for held, label, colour in (False, "Missed", "orange"), (True, "Band held", "blue"):
            chosen = [one for one in made if one.held == held and one.forecast]
            known = [one.known for one in chosen]
            ratios = [one.actual / one.forecast for one in chosen if one.forecast]
            marks.append(
                ui.Dots(
                    known,
                    np.clip(ratios, 0.25, 4),
                    label,
                    ui.Style(colour, opacity=0.8),
                    size=8 if held else 5,
                )
            )
        ticks = {0.25: "≤ ¼", 0.5: "½", 1: "1", 2: "2", 4: "≥ 4"}
        truth = ui.Axis(f"{METHODS[method]}: truth ÷ forecast", 0.25, 4, log=True, ticks=ticks)
        panels.append(
            ui.Panel(
                ui.Axis("Cases known on the day of the forecast", 100, 1e7, log=True), truth, marks
            )
        )
    return ui.Scene(panels, sentence, credit(load_dataset("germany")))


RETIRED = {
    "by-hand-by-computer-and-in-the-paper": partial(by_hand, everything=True),
    "a-ruler-and-a-date": shortcuts,
    "one-curve-for-each-wave": waves,
}
