"""The back-test: each forecast's band, against what came."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import compress, product
from typing import NamedTuple

import numpy as np

from epiwidgets import ui
from epiwidgets.data import load_dataset
from epiwidgets.estimate.logistic.backtest import CUTS, PLACES, Try, backtest_place, summarise
from epiwidgets.widgets.charts import credit, rows_axis
from epiwidgets.widgets.logistic_fit import lowest
from epiwidgets.widgets.ranges import steps

from .counts import METHOD, METHODS

WEEKS = [days // 7 for days in CUTS]
ENOUGH = 13  # bands that must hold
WIDEST = 1.5  # the most that a typical band’s top may be, in times its bottom
_MARGINS = steps(0, 0.6, 0.01)
WAITING = "Making the forecasts…"
_LABELS = {
    "austria": "Austria",
    "brazil": "Brazil",
    "china": "China",
    "germany": "Germany",
    "india": "India",
    "israel": "Israel",
    "italy": "Italy",
    "japan": "Japan",
    "norway": "Norway",
    "south-korea": "S. Korea",
    "switzerland": "Switzerland",
    "ukraine": "Ukraine",
    "united-kingdom": "UK",
    "united-states": "USA",
}
_ROWS = rows_axis("Each country’s band", [_LABELS[place] for place in PLACES], column=None)
_TICKS = {0.5: "half", 1: "the truth", 2: "double"}
_RATIO = ui.Axis(
    "The forecast, against what came", 0.33, 2.6, log=True, ticks=_TICKS, key="forecast-ratio"
)
_EDGES = (0.39, 2.2)  # where a bar is cut, on the left and on the right
_TIPS = (0.355, 2.42)  # where its arrows end
_made: dict[tuple[str, str], tuple[Try, ...]] = {}


def tries(place: str, method: str) -> tuple[Try, ...]:
    """Return a country's forecasts, one for each of `WEEKS`. They are made once."""
    if (place, method) not in _made:
        _made[place, method] = backtest_place(place, method)
    return _made[place, method]


class _Ends(NamedTuple):
    low: float
    high: float


def _ends(one: Try) -> _Ends:
    assert one.low is not None and one.high is not None
    return _Ends(one.low, one.high)


def marked(weeks: int, method: str, margin: float, places: Sequence[str] = PLACES) -> list[Try]:
    """Return the forecasts made after so many weeks, with each band's top raised by `margin`."""
    made = [tries(place, method)[WEEKS.index(weeks)] for place in places]
    return [_widened(one, margin) for one in made]


def _widened(one: Try, margin: float) -> Try:
    low, high = _ends(one)
    return replace(one, low=lowest(low, high, one.known), high=high * (1 + margin))


def typical_width(made: Sequence[Try]) -> float:
    """Return the median ratio of a band's top to its bottom, rounded as the lab shows it."""
    return round(float(np.median([high / low for low, high in map(_ends, made)])), 2)


def _held(made: Sequence[Try]) -> int:
    return sum(one.held for one in made)


def useful_band_hint(weeks: int, method: str, margin: float) -> str | None:
    """Return None if enough bands hold and are narrow, which no earlier week can manage."""

    def will_do(made: Sequence[Try]) -> bool:
        return _held(made) >= ENOUGH and typical_width(made) <= WIDEST

    made = marked(weeks, method, margin)
    if _held(made) < ENOUGH:
        return "Too many bands miss. On which side of the truth do they lie?"
    if not will_do(made):
        return (
            "Enough bands hold, but they are too wide. If a smaller margin will not do, what else "
            "makes a band narrow?"
        )
    for earlier, fitted in product(range(WEEKS[0], weeks), METHODS):
        if any(will_do(marked(earlier, fitted, margin)) for margin in _MARGINS):
            return "These bands will do, but the planner could have had such bands sooner."
    return None


def bands() -> ui.Lab:
    """Return the bands of one week's forecasts, with a margin to add to them."""
    controls = [
        ui.Menu("weeks", "Weeks of counts known", WEEKS[0], {weeks: str(weeks) for weeks in WEEKS}),
        METHOD,
        ui.Slider("margin", "Raise each band’s top by", 0, 0, _MARGINS[-1], 0.01, "%"),
    ]
    return ui.Lab(
        "Every forecast, marked", controls, _bands, keep=False, key="every-forecast-marked"
    )


def _bands(weeks: int, method: str, margin: float) -> ui.Scene | Iterator[ui.Scene]:
    if (PLACES[-1], method) not in _made:
        return _one_by_one(weeks, method, margin)
    made = marked(weeks, method, margin)
    above = sum(one.actual > _ends(one).high for one in made)
    every = summarise(one for each in WEEKS for one in marked(each, method, margin))
    return _picture(
        made,
        f"After {weeks} weeks, the band held in {_held(made)} of {len(made)} countries. It was "
        f"too low in {above}, and too high in {len(made) - _held(made) - above}. A typical band’s "
        f"top is {typical_width(made):.2f} times its bottom. "
        f"Over every choice of weeks, {every.held:.0%} of {every.tries} bands held.",
    )


def _one_by_one(weeks: int, method: str, margin: float) -> Iterator[ui.Scene]:
    for done in range(len(PLACES)):
        yield _picture(marked(weeks, method, margin, PLACES[:done]), WAITING)
    tries(PLACES[-1], method)
    finished = _bands(weeks, method, margin)
    assert isinstance(finished, ui.Scene)
    yield finished


def _arrows(row: int, ends: Sequence[float]) -> Iterator[tuple[float, float]]:
    """Yield the points of an arrowhead for each end of a bar that is cut off."""
    (low, high), (left, right) = ends, _EDGES
    beyond = low < left, high > right
    for edge, tip in compress(zip(_EDGES, _TIPS, strict=True), beyond):
        back = (edge * tip) ** 0.5
        yield from [(back, 0.28 - row), (tip, -row), (back, -0.28 - row), (np.nan, np.nan)]


def _picture(made: Sequence[Try], sentence: str) -> ui.Scene:
    lines = []
    for held, style in (True, ui.Style("blue", width=9)), (False, ui.Style("orange", width=5)):
        bars = {
            row: [end / one.actual for end in _ends(one)]
            for row, one in enumerate(made)
            if one.held == held
        }
        x = [end for ends in bars.values() for end in (*ends, np.nan)]
        y = [height for row in bars for height in (-row, -row, np.nan)]
        heads = np.reshape([point for bar in bars.items() for point in _arrows(*bar)], (-1, 2))
        lines += [
            ui.Line(np.clip(x, *_EDGES), y, "", style),
            ui.Line(heads[:, 0], heads[:, 1], "", replace(style, width=2)),
        ]
    truth = ui.Rule(style=ui.Style("ink", width=1.5), x=1)
    return ui.Scene(
        [ui.Panel(_RATIO, _ROWS, [*lines, truth])],
        sentence,
        credit(load_dataset("germany")),
        columns=lambda: _columns(made),
    )


def _columns(made: Sequence[Try]) -> dict[str, list[object]]:
    """Return a row for each country, with the whole of a band that the picture may cut off."""
    return {
        "Country": [_LABELS[place] for place in PLACES[: len(made)]],
        "Forecast made on": [one.cut for one in made],
        "Total cases: Band, lower limit": [one.low for one in made],
        "Total cases: Band, upper limit": [one.high for one in made],
        "Total cases: What came": [one.actual for one in made],
        "Lower limit ÷ what came": [_ends(one).low / one.actual for one in made],
        "Upper limit ÷ what came": [_ends(one).high / one.actual for one in made],
        "The band held": [one.held for one in made],
    }
