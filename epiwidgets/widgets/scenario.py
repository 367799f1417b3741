"""Scenarios under a fixed ceiling."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from epiwidgets import ui
from epiwidgets._checks import number as checked
from epiwidgets._checks import whole_number
from epiwidgets.data import CaseSeries, DataError
from epiwidgets.data.dates import DateLike
from epiwidgets.data.given import SeriesLike, as_series
from epiwidgets.estimate.counts import require_daily
from epiwidgets.models.ceiling import CHANCE, under_ceiling
from epiwidgets.ui.words import day, percent

from .building import build, widget
from .charts import DATA, DAY, LIMIT, TOTAL, WINDOW, date_axis, reported, roomy
from .ranges import around
from .stretches import Stretches, rise

_MOST_CONTACTS = 14  # beyond, a day's growth would overshoot the ceiling
_ASSUMED = (
    f"Each contact infects with a chance of {percent(CHANCE)}, and nobody recovers. The ceiling is "
    "an assumption: contacts decide only how soon it is reached."
)


@widget
def scenario(
    series: SeriesLike,
    start: DateLike | None = None,
    *,
    contacts: float | None = None,
    ceiling: float | None = None,
    reveal: bool = True,
    days: int = 90,
    **options: Any,
) -> ui.Lab:
    """Return the `days` after `start`, if a wave's total grows by `contacts` a day to a `ceiling`.

    At first `start` is shortly before the largest wave's peak, the ceiling is twice the total on
    that day, and the contacts carry on the growth of its last week.
    """
    data, days = Stretches(as_series(series)), whole_number("days", days, 7, 3650)
    require_daily(data.series, "A scenario", share=0.5)
    begins = data.slider(
        "start", "Forecast from", rise(data.largest[0])[1] if start is None else start
    )
    wave = data.alone(begins.value, begins.value)[0]
    total = wave.between(end=begins.value).total[-8:]
    ceiling = float(f"{2 * max(total[-1], 1):.2g}") if ceiling is None else ceiling
    least = min(max(1.05 * total[-1], 1), checked("ceiling", ceiling, 1))
    cases = around("ceiling", "Ceiling, in cases", ceiling, least=least)
    if contacts is None:
        growth = (max(total[-1], 1) / max(total[0], 1)) ** (1 / max(total.size - 1, 1)) - 1
        room = max(1 - total.mean() / ceiling, 0.1)
        contacts = float(f"{np.clip(growth / room / CHANCE, 0.1, _MOST_CONTACTS):.2g}")
    controls = [
        around("contacts", "Contacts a day from then on", contacts, most=_MOST_CONTACTS),
        cases,
        replace(begins, low=wave.dates[0], high=wave.dates[-1]),
        ui.Switch("reveal", "Reveal what happened next", reveal),
    ]
    last = np.datetime64(begins.value) + days * DAY
    revealed = wave.between(end=last).total[-1] if reveal else 0
    top = ui.round_up(max(1.5 * cases.value, revealed))

    def draw(start: str, **values: Any) -> ui.Scene:
        # The axis holds still, until the forecast would have under a quarter of its days.
        until = (
            last if np.datetime64(start) + days // 4 * DAY <= last else wave.dates[-1] + days * DAY
        )
        scene = picture(wave, start, until, top, **values)
        left_out = data.alone(start, start)[1]
        return data.scene(scene.panels, scene.sentence, [_ASSUMED, *left_out, *wave.assumptions])

    show = [control.name for control in controls]
    return build(data.title("Under a ceiling"), controls, draw, options, show=show)


def picture(
    series: CaseSeries,
    start: str,
    until: np.datetime64,
    usual: float,
    contacts: float,
    ceiling: float,
    reveal: bool,
    initial: float | None = None,
    others: Sequence[ui.Mark] = (),
) -> ui.Scene:
    """Return the forecast from `start` to `until`, on an axis to `usual`, beside any `others`.

    It starts from the total `initial`, or else from the reported one.
    """
    series, known = series.between(end=until), series.between(end=start)
    initial = known.total[-1] if initial is None else initial
    if initial <= 0:
        raise DataError(f"There is no case yet on {day(start, True)}. Start later.")
    if ceiling <= initial:
        raise ValueError(
            f"A ceiling of {ceiling:,.0f} is below the {initial:,.0f} cases already counted. "
            "Raise the ceiling, or start earlier."
        )
    dates = np.arange(np.datetime64(start), until + DAY)
    run = under_ceiling(initial, ceiling, contacts, dates.size - 1)
    seen = series if reveal else known
    bars = reported(seen, "", still=False, column="Reported")
    totals = [
        ui.Line(seen.dates, seen.total, "Reported", DATA),
        ui.Rule("Ceiling", LIMIT, y=ceiling),
        *others,
        ui.Line(dates, run, "Forecast", WINDOW),
    ]
    daily = [bars, ui.Line(dates[1:], np.diff(run), "Forecast", WINDOW), ui.Handle("start")]
    close = np.flatnonzero(run >= 0.99 * ceiling)
    if close.size:
        sentence = f"The total comes within 1% of the ceiling on {day(dates[close[0]])}."
    else:
        sentence = f"The total comes within 1% of the ceiling only after {day(until)}."
    if len(seen) > len(known):
        sentence += f" By {day(seen.dates[-1])}, {seen.total[-1]:,.0f} had been reported."
    across = replace(date_axis(series), high=until + DAY)
    most = max(np.nanmax(bars.y), np.diff(run).max())
    total_axis = replace(TOTAL, high=roomy(usual, max(ceiling, seen.total[-1])))
    highest = roomy(ui.round_up(usual / 20), most)
    daily_axis = ui.Axis("New cases each day", 0, highest, key="new-cases")
    panels = [ui.Panel(across, total_axis, totals), ui.Panel(across, daily_axis, daily)]
    return ui.Scene(panels, sentence, series.credit)
