"""The labs and answers of lesson 8 in the first release."""

import math
from functools import partial

import numpy as np

from epiwidgets import ui, widgets
from epiwidgets.data import load_dataset
from epiwidgets.labs.chance.real import recent
from epiwidgets.models.chance import extinction, offspring
from epiwidgets.ui.words import count, day, number, percent
from epiwidgets.widgets.charts import DAY, DOUBT, WINDOW, credit, date_axis, gaps
from epiwidgets.widgets.outbreaks import evenness
from epiwidgets.widgets.ranges import THROW_AGAIN, r0_slider

__all__ = ["RETIRED", "ebola", "sars", "superspreading", "towns"]

DAYS = 120
_SARS = "sars-canada-2003"
_EBOLA = "ebola-kikwit-1995"
_EVEN = evenness(0.5, "k")
_R0 = r0_slider(2, 0.5, 4)
_FIRST = ui.Slider("first", "First cases", 1, 1, 30)


def towns(*show: str) -> ui.Lab:
    """Return 200 towns that each get the same spark, with the controls named."""
    controls = {"r0": _R0, "initial": _FIRST}
    return widgets.outbreaks(
        dispersion=math.inf,
        days=DAYS,
        title="Two hundred towns",
        controls=controls | ({"dispersion": _EVEN} if "k" in show else {}),
        show=show,
        moves=THROW_AGAIN,
    )


def superspreading() -> ui.Lab:
    """Return how many people a case infects, beside the chance that its chain dies out."""
    return ui.Lab(
        "The same average, unevenly shared",
        [_EVEN, r0_slider(2, 0.5, 6)],
        _superspreading,
        keep=False,
    )


def _superspreading(k: float, r0: float) -> ui.Scene:
    chances, r0s = offspring(r0, k, 9), np.linspace(0, 6, 121)
    many, dies = max(1 - chances.sum(), 0), float(extinction(r0, k))
    people = ui.Axis(
        "People that one case infects",
        -0.7,
        10.7,
        ticks={n: str(n) for n in range(0, 10, 2)} | {10: "10+"},
    )
    curves = [
        ui.Line(r0s, extinction(r0s), "All alike", DOUBT, still=True),
        ui.Line(r0s, extinction(r0s, k), f"k = {number(k)}", WINDOW),
        ui.Dots([r0], [dies], "", WINDOW, size=10),
    ]
    shares = [ui.Bars(range(11), [*chances, many], "", ui.Style("blue", opacity=0.45))]
    sentence = (
        f"{chances[0]:.0%} of cases infect nobody, and {many:.1%} infect ten or more. A chain "
        f"from one case dies out {dies:.0%} of the time."
    )
    return ui.Scene(
        [
            ui.Panel(people, ui.Axis("Share of cases", 0, 1, "percent"), shares),
            ui.Panel(
                ui.Axis("People each case infects, R₀", 0, 6),
                ui.Axis("Chance that one chain dies out", 0, 1, "percent"),
                curves,
            ),
        ],
        sentence,
    )


def _fortnight(name: str, date: str) -> ui.Scene:
    series = load_dataset(name)
    cases, fortnight = recent(name, date), series.between(np.datetime64(date) - 13 * DAY, date)
    marks = [
        *gaps(series),
        ui.Span(fortnight.dates[0] - DAY, date, "Two weeks"),
        ui.Bars(series.dates, series.new, "", ui.Style("ink", opacity=0.6), still=True),
    ]
    sentence = f"{count(cases, 'case')} in the two weeks to {day(date)}. "
    if cases:
        chance = float(extinction(2, 0.1)) ** cases
        sentence += (
            "If each starts a chain with R = 2 and k = 0.1, the chance that all die out is "
            f"{percent(chance, 2) if chance >= 0.01 else 'under 1%'}."
        )
    if np.isnan(fortnight.new).all():
        sentence = f"Nobody was reporting in the two weeks to {day(date)}."
    elif np.isnan(fortnight.new).any():
        sentence += " On some of these days nobody was reporting."
    return ui.Scene(
        [ui.Panel(date_axis(series), ui.Axis("New cases each day"), marks)],
        sentence,
        credit(series),
    )


def _one(name: str, title: str, date: str) -> ui.Lab:
    dates = load_dataset(name).dates
    control = ui.DateSlider(
        "date", "Look at the two weeks to", date, str(dates[13]), str(dates[-1])
    )
    return ui.Lab(title, [control], partial(_fortnight, name), keep=False)


def sars() -> ui.Lab:
    """Return SARS in Canada alone."""
    return _one(_SARS, "SARS in Canada, 2003", "2003-03-25")


def ebola() -> ui.Lab:
    """Return Ebola in Kikwit alone."""
    return _one(_EBOLA, "Ebola in Kikwit, 1995", "1995-03-25")


RETIRED = {"sars-in-canada-2003": sars, "ebola-in-kikwit-1995": ebola}
