"""The labs and answers of lesson 6 in the first release."""

from functools import partial

import numpy as np

from epiwidgets import ui
from epiwidgets._released.running_total import back_to_first_case, weekly_growth
from epiwidgets.data import load_dataset
from epiwidgets.estimate.scenario import ceiling_from_peak
from epiwidgets.labs.scenario_forecast.paper import (
    CITY,
    DAYS,
    END,
    LOCKED,
    MAY_12,
    NEW,
    OPEN,
    PLACES,
    PRINTED,
    TOTAL,
    Q,
    counts,
)
from epiwidgets.models.ceiling import CHANCE, under_ceiling, under_ceiling_smoothly, without_ceiling
from epiwidgets.ui.words import day, number, percent
from epiwidgets.widgets.charts import (
    DATA,
    DAY,
    DOUBT,
    SIR,
    WINDOW,
    credit,
    date_axis,
)
from epiwidgets.widgets.ranges import log_stops
from epiwidgets.widgets.scenario import picture as scenario_picture

__all__ = [
    "OPEN",
    "RETIRED",
    "Q",
    "contacts_by_week",
    "first_case",
    "in_the_solver",
    "overrun",
    "q_from",
    "reopening",
    "scenarios",
    "weeks",
]

R_LOCKED = 0.9  # Moscow's R in mid-May, from lesson 4


def q_from(date: str) -> float:
    """Return Moscow's ceiling as a share of its people, had new cases peaked on this date."""
    return ceiling_from_peak(counts(), date)


def contacts_by_week() -> np.ndarray:
    """Return Moscow's growth as contacts a day, for the eight weeks from 17 March."""
    return weekly_growth(counts(end=MAY_12)) / CHANCE


def weeks() -> ui.Lab:
    """Return Moscow's weekly growth, as contacts a day."""
    return ui.Lab(
        "Growth as contacts a day", [ui.Slider("week", "Week", 1, 1, 8)], _weeks, keep=False
    )


def _weeks(week: int) -> ui.Scene:
    series, contacts = counts(end=MAY_12), contacts_by_week()
    first, last = 7 * week - 7, 7 * week
    totals = [
        ui.Span(series.dates[first], series.dates[last]),
        ui.Dots(series.dates, series.total, "", DATA, size=4, still=True),
    ]
    bars = [
        ui.Bars(range(1, 9), contacts, still=True),
        ui.Dots([week], [contacts[week - 1]], f"{contacts[week - 1]:.1f}", WINDOW, size=11),
    ]
    return ui.Scene(
        [
            ui.Panel(
                date_axis(series), ui.Axis("Moscow’s total, on a log scale", 10, log=True), totals
            ),
            ui.Panel(
                ui.Axis("Week", 0.4, 8.6, ticks={n: str(n) for n in range(1, 9)}),
                ui.Axis("Contacts a day", 0, 5),
                bars,
            ),
        ],
        f"From {day(series.dates[first])} to {day(series.dates[last])} the total went from "
        f"{series.total[first]:,.0f} to {series.total[last]:,.0f}. That is "
        f"{percent(CHANCE * contacts[week - 1])} a day, or {contacts[week - 1]:.1f} contacts.",
        credit(series),
    )


def scenarios(everything: bool = False) -> ui.Lab:
    """Return the paper's forecast: for Moscow on 12 May, or from any place, date and ceiling."""
    controls = [
        ui.Slider("contacts", "Contacts a day from then on", LOCKED, 0.5, 5, 0.1),
        ui.Slider(
            "q",
            "Ceiling, as a share of people",
            Q,
            1e-4,
            0.1,
            unit="%",
            stops=sorted({*log_stops(1e-4, 0.1, 16), Q}),
        ),
        ui.DateSlider("start", "Forecast from", MAY_12, "2020-03-25", "2020-06-30"),
        ui.Menu("place", "Place", "moscow", PLACES),
        ui.Switch("reveal", "Reveal what happened next"),
    ]
    if not everything:
        return ui.Lab("Moscow, 12 May 2020", controls, _scenarios, show=["contacts"])
    presets = {
        f"{PLACES[place]}, {day(start)}": {
            "place": place,
            "start": start,
            "q": q,
            "contacts": contacts[0],
        }
        for (place, start), (_, q, contacts) in PRINTED.items()
    }
    return ui.Lab(
        "The printed forecasts, and what came", controls, _scenarios, presets=presets, keep=False
    )


def _scenarios(contacts: float, q: float, start: str, place: str, reveal: bool) -> ui.Scene:
    series, until = counts(place), np.datetime64(END if reveal else "2020-08-15")
    assert series.population is not None
    ceiling, dates = q * series.population, np.arange(np.datetime64(start), until + DAY)
    initial, printed_q, printed = PRINTED.get((place, start), (None, None, ()))
    paper = [
        ui.Line(
            dates,
            under_ceiling_smoothly(initial, ceiling, other, dates.size - 1),
            "Paper" if other == max(printed) else "",
            ui.Style("grey", width=1.2),
        )
        for other in printed
        if initial and q == printed_q
    ]
    usual = next(q for (name, _), (_, q, _) in PRINTED.items() if name == place) * series.population
    top = ui.round_up(usual)
    return scenario_picture(series, start, until, top, contacts, ceiling, reveal, initial, paper)


def in_the_solver(contacts: float, pool: float, generation: float) -> np.ndarray:
    """Return Moscow's totals for 160 days in SIR, starting on 12 May as the paper's model does."""
    return without_ceiling(TOTAL, NEW, R_LOCKED, contacts / LOCKED, pool * CITY, generation, DAYS)


def reopening() -> ui.Lab:
    """Return one reopening, in the paper's model and in the solver."""
    controls = [
        ui.Slider("contacts", "Contacts a day, reopened", OPEN, LOCKED, 5, 0.1),
        ui.Slider("generation", "SIR: generation time", 7, 4, 12, 0.5, "days"),
        ui.Slider(
            "pool", "SIR: who can catch it", 1.0, Q, 1, unit="%", stops=[Q, *log_stops(0.02, 1, 8)]
        ),
    ]
    return ui.Lab("One reopening, two models", controls, _reopening, keep=False)


def _reopening(contacts: float, generation: float, pool: float) -> ui.Scene:
    series = counts().between(MAY_12)
    models = {
        "Fixed ceiling": [
            under_ceiling(TOTAL, Q * CITY, each, DAYS) for each in (LOCKED, contacts)
        ],
        "SIR": [in_the_solver(each, pool, generation) for each in (LOCKED, contacts)],
    }
    panels = [
        ui.Panel(
            date_axis(series),
            ui.Axis(f"{name}: total, on a log scale", 1e5, 2e7, log=True),
            [
                ui.Line(series.dates, opened, "Reopen", style),
                ui.Line(series.dates, locked, "Stay closed", DOUBT),
            ],
        )
        for (name, (locked, opened)), style in zip(models.items(), (WINDOW, SIR), strict=True)
    ]
    (a, b), (c, d) = ([number(run[-1]) for run in runs] for runs in models.values())
    return ui.Scene(
        panels,
        f"Under the ceiling, October’s total is {a} if Moscow stays closed and {b} if it reopens. "
        f"In SIR it is {c} against {d}.",
    )


def first_case() -> ui.Lab:
    """Return China's early growth, run backwards to one case."""
    control = ui.Slider("days", "Measure growth over", 10, 3, 25, 1, "days")
    return ui.Lab("Back to the first case", [control], _first_case, keep=False)


def _first_case(days: int) -> ui.Scene:
    series = load_dataset("china").between(end="2020-02-20")
    used = series.between(end=series.dates[days])
    growth, before = back_to_first_case(used)
    first, last = used.dates[[0, -1]].astype(float)
    marks = [
        ui.Span(first, last),
        ui.Dots(series.dates, series.total, "Reported", DATA, size=5, still=True),
        ui.Line([first - before, last], [1, used.total[-1]], "Steady growth", WINDOW),
    ]
    return ui.Scene(
        [
            ui.Panel(
                ui.Axis("2019–2020", "2019-12-10", "2020-02-21", "date"),
                ui.Axis("China’s total, on a log scale", 1, 1e5, log=True),
                marks,
            )
        ],
        f"Growth of {percent(growth)} a day leads back to one case {before:.1f} days before 22 "
        f"January, around {day(series.dates[0] - round(before) * DAY)}.",
        credit(series),
    )


def overrun() -> float:
    """Return Moscow's total on 19 October over the paper's ceiling."""
    return counts().total[-1] / (Q * CITY)


RETIRED = {
    "growth-as-contacts-a-day": weeks,
    "moscow-12-may-2020-1": scenarios,
    "one-reopening-two-models": reopening,
    "the-printed-forecasts-and-what-came": partial(scenarios, everything=True),
    "back-to-the-first-case": first_case,
}
