"""The first weeks of a wave, and the many ends that they allow."""

from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np

from epiwidgets import ui
from epiwidgets._checks import Floats
from epiwidgets.estimate import fit_logistic
from epiwidgets.estimate.logistic.fixed_size import fit_with_size
from epiwidgets.models.logistic import logistic
from epiwidgets.ui.words import day, number
from epiwidgets.widgets.charts import DATA, DAY, WINDOW, apart, credit, date_axis
from epiwidgets.widgets.ranges import log_stops

from . import made_up
from .counts import LAST_DAY, spring

SEEN = "2020-03-21"
TODAY = ui.DateSlider("today", "Dots up to", SEEN, "2020-03-18", "2020-03-31")
CEILINGS = log_stops(50_000, 1_000_000, 40)
FAN = (50_000, 200_000, 500_000, 1_000_000)
_FAINT = ui.Style("grey", width=1.3)
_DAYS = 80  # of the fan, by when even the highest curve is level
_NEAR = 34  # days in its close-up


def italy() -> ui.Lab:
    """Return Italy's first wave, covered from late March until it has been guessed."""
    return ui.Lab("Italy, 21 March 2020", [], cache(_italy), keep=False, key="italy-21-march-2020")


def _italy() -> ui.Scene:
    series = spring("italy")
    known, later = series.between(end=SEEN), series.between(np.datetime64(SEEN) + DAY)
    fit, so_far = fit_logistic(known, "cumulative"), known.total[-1]
    question = (
        f"Italy has counted {so_far:,.0f} cases, {known.new[-1]:,.0f} of them today. Draw how you "
        "think the total goes on."
    )
    marks = [
        ui.Dots(known.dates, known.total, "Known", DATA, size=4),
        ui.Line(later.dates, later.total, "What happened", ui.Style("orange", width=3)),
        ui.Line(
            later.dates, fit.total(later.dates), "A computer’s guess", ui.Style("blue", "dashed")
        ),
        ui.Sketch(question, SEEN, so_far, key="italy-after-21-march"),
    ]
    return ui.Scene(
        [ui.Panel(date_axis(series), ui.Axis("Cases so far", 0, 400_000, key="total"), marks)],
        f"An S-shaped curve through the known dots goes flat at {number(fit.size)}. Italy passed "
        f"that on {day(series.dates[np.argmax(series.total > fit.size)])}, and had counted "
        f"{series.total[-1]:,.0f} by {day(LAST_DAY)}.",
        credit(series),
    )


class BestCurve(NamedTuple):
    """A fitted curve's total on each day, and its typical miss in cases."""

    totals: Floats
    miss: int


@lru_cache(2000)
def best_curve(today: str, ceiling: float) -> BestCurve:
    """Return the best curve with this ceiling through Germany's totals."""
    totals = spring("germany").between(end=today).total
    curve = logistic(np.arange(_DAYS), *fit_with_size(totals, ceiling), ceiling)
    return BestCurve(curve, round(np.abs(curve[: totals.size] - totals).mean()))


@cache
def _grey() -> dict[str, list[ui.Line]]:
    """Return each day's fan, from afar and close up, as one broken line. That is quick to draw."""
    first, fans = spring("germany").dates[0], {}
    for today in map(str, np.arange(TODAY.low, np.datetime64(TODAY.high) + DAY, dtype="M8[D]")):
        curves = np.array([best_curve(today, each).totals for each in FAN])
        fans[today] = [
            ui.Line(
                np.tile(first + np.arange(days + 1), len(FAN)),
                apart(curves[:, :days]),
                style=_FAINT,
                runs_off=True,
                column=None,
            )
            for days in (_DAYS, _NEAR)
        ]
    return fans


def fan() -> ui.Lab:
    """Return curves with very different ceilings, each as close as it can be to the same dots."""
    controls = [
        ui.Slider("ceiling", "Your ceiling", 300_000, CEILINGS[0], CEILINGS[-1], stops=CEILINGS),
        TODAY,
        ui.Menu("wave", "Counts", "germany", {"germany": "Germany", "made-up": "Made up"}),
    ]
    return ui.Lab(
        "Many ends, one beginning", controls, _fan, keep=False, key="many-ends-one-beginning"
    )


def _fan(ceiling: float, today: str, wave: str) -> ui.Scene:
    if wave == "made-up":
        return made_up.picture(ceiling, today)
    series = spring("germany").between(end=today)
    dates, (curve, miss) = series.dates[0] + np.arange(_DAYS), best_curve(today, ceiling)
    grey_far, grey_near = _grey()[today]
    far = ui.Panel(
        ui.Axis("2020", dates[0] - DAY, dates[-1] + DAY, "date", key="dates"),
        ui.Axis("Germany’s cases so far", 0, 1_100_000, key="total"),
        [
            grey_far,
            ui.Line(dates, curve, "", WINDOW, runs_off=True, column=None),
            ui.Dots(series.dates, series.total, "", DATA, 3, column=None),
            ui.Handle("ceiling", "y", level=dates[-3]),
        ],
    )
    near = ui.Panel(
        ui.Axis("2020", dates[0], dates[_NEAR - 1], "date", key="dates"),
        ui.Axis("The same, close up", 0, 80_000, key="total-close-up", column=None),
        [
            grey_near,
            ui.Line(dates[:_NEAR], curve[:_NEAR], "", WINDOW, runs_off=True),
            ui.Dots(series.dates, series.total, "", DATA, 5),
            ui.Rule(x=today),
            ui.Handle("today", level=68_000),
        ],
    )
    return ui.Scene(
        [far, near],
        f"The best curve with a ceiling of {number(ceiling)} has a typical miss of {miss:,} cases. "
        f"The last dot stands at {series.total[-1]:,.0f}.",
        credit(series),
        columns=lambda: {
            "Date": dates,
            "Cases so far: Reported": series.total,
            "Cases so far: Your ceiling": curve,
            **{f"Cases so far: Ceiling of {n:,}": best_curve(today, n).totals for n in FAN},
        },
    )
