"""Where the paper's ceilings came from, and how long they lasted."""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from epiwidgets import ui
from epiwidgets.data import CaseSeries, load_dataset
from epiwidgets.data.datasets import finished_epidemics, finished_populations
from epiwidgets.estimate.scenario import ceiling_from_peak
from epiwidgets.models.ceiling import under_ceiling_smoothly
from epiwidgets.ui.words import day, number, percent
from epiwidgets.widgets.charts import (
    DATA,
    LIMIT,
    WINDOW,
    apart,
    credit,
    date_axis,
    reported,
    rows_axis,
    total_line,
)

from .islands import ISLANDS, island_scene
from .paper import MAY_12, PLACES, PRINTED, counts

MADE_UP_CEILING = 76_000  # cases


@cache
def made_up_city() -> CaseSeries:
    """Return noisy counts that do have a ceiling, with three days' reports made on one."""
    dates = counts(end=MAY_12).dates
    expected = np.diff(under_ceiling_smoothly(40, MADE_UP_CEILING, 2.4, dates.size))
    new = np.random.default_rng(1).negative_binomial(400, 400 / (400 + expected))
    late = slice(36, 39)
    new[late] = 0, 0, new[late].sum()
    return CaseSeries(dates, new, cumulative=False, population=3_000_000, credit="Made-up counts")


def peak(date: str = "2020-04-19", show: Sequence[str] = ("date",)) -> ui.Lab:
    """Return the ceiling that follows from a chosen day of the peak."""
    controls = [
        ui.DateSlider("date", "Call the peak on", date, "2020-04-10", MAY_12),
        ui.Switch("made_up", "Show a made-up city"),
    ]
    return ui.Lab(
        "The ceiling, from the peak",
        controls,
        _peak,
        show=show,
        keep=False,
        key="the-ceiling-from-the-peak",
    )


def _peak(date: str, made_up: bool) -> ui.Scene:
    series = made_up_city() if made_up else counts(end=MAY_12)
    q, half = ceiling_from_peak(series, date), series.between(end=date).total[-1]
    daily = [reported(series, ""), ui.Rule(x=date), ui.Handle("date", level=7400)]
    totals = [
        total_line(series),
        ui.Rule("Ceiling", LIMIT, y=2 * half),
        ui.Dots([np.datetime64(date)], [half], "", ui.Style("purple"), size=10, column=None),
    ]
    across = date_axis(series)
    return ui.Scene(
        [
            ui.Panel(across, ui.Axis("New cases each day", 0, 8000, key="new-cases"), daily),
            ui.Panel(across, ui.Axis("Total so far", 0, 300_000, key="total-cases"), totals),
        ],
        f"If the peak was on {day(date)}, the ceiling is twice that day’s total: {2 * half:,.0f} "
        f"cases, or {percent(q)} of the city’s people.",
        credit(series),
    )


class Forecast(NamedTuple):
    """A forecast's first date, the total on that date, its ceiling, and the contacts it tried."""

    start: str
    initial: int
    ceiling: float
    contacts: tuple[float, ...]


def first_forecast(place: str) -> Forecast:
    """Return the paper's first forecast for a place."""
    start = min(start for name, start in PRINTED if name == place)
    initial, q, contacts = PRINTED[place, start]
    population = counts(place).population
    assert population is not None
    return Forecast(start, initial, q * population, contacts)


def broken_on(place: str) -> np.datetime64:
    """Return the first day on which a place's total was above the paper's ceiling."""
    series = counts(place)
    return np.datetime64(series.dates[series.total > first_forecast(place).ceiling][0], "D")


# The word for each scenario's line, and its style, from the fewest contacts to the most.
_SCENARIOS = [
    ("dotted", ui.Style("blue", "dotted", 1.6)),
    ("solid", WINDOW),
    ("dashed", ui.Style("blue", "dashed", 1.6)),
]


def forecasts() -> ui.Lab:
    """Return the paper's forecasts for four places over what came, and four made-up islands."""
    places = PLACES | {key: f"{island.name} (made up)" for key, island in ISLANDS.items()}
    place = ui.Menu("place", "Place", "moscow", places)
    return ui.Lab(
        "Ceilings, and what came", [place], _forecasts, keep=False, key="ceilings-and-what-came"
    )


def _forecasts(place: str) -> ui.Scene:
    if place in ISLANDS:
        return island_scene(ISLANDS[place])
    series = counts(place)
    start, initial, ceiling, contacts = first_forecast(place)
    dates, across = series.between(start).dates, date_axis(series)
    totals = [
        ui.Rule("Ceiling", LIMIT, y=ceiling),
        ui.Line(series.dates, series.total, "Reported", DATA),
    ]
    daily: list[ui.Mark] = [reported(series, "", column="Reported")]
    tried = []
    for each, (word, style) in zip(sorted(contacts), _SCENARIOS, strict=True):
        run = under_ceiling_smoothly(initial, ceiling, each, dates.size - 1)
        tried.append(f"{each:.1f} ({word})")
        name = f"{each:.1f} contacts a day"
        totals.append(ui.Line(dates, run, "", style, column=name))
        daily.append(ui.Line(dates[1:], np.diff(run), tried[-1], style, column=name))
    fewest, middle, most = tried
    return ui.Scene(
        [
            ui.Panel(across, ui.Axis("New cases each day", key="new-cases"), daily),
            ui.Panel(
                across,
                ui.Axis("Total so far", 0, ui.round_up(series.total[-1]), key="total-cases"),
                totals,
            ),
        ],
        f"From {day(start)}, the paper tried {fewest}, {middle} and {most} contacts a day. "
        f"All end at {number(ceiling)} cases, which the reports passed on {day(broken_on(place))}.",
        credit(series),
    )


def per_100_000() -> dict[str, list[float]]:
    """Return the three totals of each "finished" epidemic, with the lowest ceiling first."""
    people = finished_populations()
    rates = {
        name: [1e5 * total / people[name] for total in totals]
        for name, totals in finished_epidemics().items()
    }
    return dict(sorted(rates.items(), key=lambda item: item[1]))


_LATER = {"2020": "End of 2020", "2023": "March 2023"}


def finished() -> ui.Lab:
    """Return the 15 epidemics that the paper took as over: their ceilings, and what followed."""
    until = ui.Menu("until", "Count up to", "2020", _LATER)
    return ui.Lab(
        "Fifteen “finished” epidemics",
        [until],
        _finished,
        keep=False,
        key="fifteen-finished-epidemics",
    )


def _finished(until: str) -> ui.Scene:
    rates = per_100_000()
    names = list(rates)
    ceilings, by_2020, by_2023 = np.transpose(list(rates.values()))
    later = by_2020 if until == "2020" else by_2023
    rows, times = -np.arange(len(names)), later / ceilings
    stems = apart(np.column_stack([ceilings, later]))
    marks = [
        ui.Line(stems, rows.repeat(3), "", ui.Style("grey", width=1.2), column=None),
        ui.Dots(later, rows, "Later", ui.Style("ink"), size=8, column=_LATER[until]),
        ui.Dots(ceilings, rows, "Ceiling", ui.Style("purple"), size=10),
    ]
    ticks = {10.0**power: f"{10**power:,}" for power in range(5)} | {1e5: "All"}
    return ui.Scene(
        [
            ui.Panel(
                ui.Axis(
                    "Cases in 100,000, log scale",
                    1,
                    200_000,
                    log=True,
                    ticks=ticks,
                    key="cases-per-100000",
                    column="Cases in 100,000",
                ),
                rows_axis("From each ceiling to the later total", names, "places", "Place"),
                marks,
            )
        ],
        f"The ceilings run from {number(ceilings[0], 2)} to {number(ceilings[-1], 2)} in 100,000. "
        f"The totals went on to between {number(times.min(), 2)} times the ceiling "
        f"({names[times.argmin()]}) and {number(times.max(), 2)} times ({names[times.argmax()]}).",
        credit(load_dataset("china")),
    )
