"""SARS in Canada and Ebola in Kikwit, two weeks at a time."""

import numpy as np

from epiwidgets import ui
from epiwidgets.data import load_dataset
from epiwidgets.models.chance import extinction
from epiwidgets.ui import words
from epiwidgets.widgets.charts import DAY, credit, date_axis, gaps

_SARS = "sars-canada-2003"
_EBOLA = "ebola-kikwit-1995"


def recent(name: str, date: str) -> float:
    """Return the cases of the two weeks that end on a date."""
    return float(np.nansum(load_dataset(name).between(np.datetime64(date) - 13 * DAY, date).new))


def _fortnight(name: str, day: int) -> ui.Scene:
    series = load_dataset(name)
    first = series.dates[0]
    date = str(first + day * DAY)
    cases, fortnight = recent(name, date), series.between(np.datetime64(date) - 13 * DAY, date)
    marks = [
        *gaps(series),
        ui.Span(fortnight.dates[0] - DAY, date, "Two weeks"),
        ui.Bars(series.dates, series.new, "", ui.Style("ink", opacity=0.6), still=True),
        ui.Handle("day", at=lambda days: first + days * DAY),
    ]
    sentence = f"{words.count(cases, 'case')} in the two weeks to {words.day(date)}. "
    if cases:
        chance = float(extinction(2, 0.1)) ** cases
        sentence += (
            "If each starts a chain with R = 2 and k = 0.1, the chance that all die out is "
            f"{words.percent(chance, 2) if chance >= 0.01 else 'under 1%'}."
        )
    if np.isnan(fortnight.new).all():
        sentence = f"Nobody was reporting in the two weeks to {words.day(date)}."
    elif np.isnan(fortnight.new).any():
        sentence += " On some of these days nobody was reporting."
    return ui.Scene(
        [ui.Panel(date_axis(series), ui.Axis("New cases each day", key="new-cases"), marks)],
        sentence,
        credit(series),
    )


def outbreaks() -> ui.Lab:
    """Return either outbreak, with the chance that the chains alive on a day all die out."""
    controls = [
        ui.Menu("name", "Outbreak", _SARS, {_SARS: "SARS, 2003", _EBOLA: "Ebola, 1995"}),
        ui.Slider("day", "Days since the first case", 75, 13, len(load_dataset(_SARS)) - 1),
    ]
    return ui.Lab("Two real outbreaks", controls, _fortnight, keep=False, key="two-real-outbreaks")
