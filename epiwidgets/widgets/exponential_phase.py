"""The exponential phase, by rules whose levels can be moved."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np

from epiwidgets import ui
from epiwidgets.data import CaseSeries
from epiwidgets.data.dates import DateLike
from epiwidgets.data.given import SeriesLike, as_series
from epiwidgets.estimate import Phases
from epiwidgets.estimate.phases import PAPER, Phase, Thresholds, phases_at
from epiwidgets.ui.words import day

from .building import build, widget
from .charts import LIMIT, WINDOW, date_axis, total_line
from .ranges import from_zero, share
from .stretches import Stretches, ends_of

GROWTH = "Growth rate of the total"
_MOST = 20  # phases drawn
_MOST_LISTED = 4  # phases named in the sentence


@widget
def exponential_phase(
    series: SeriesLike,
    start: DateLike | None = None,
    end: DateLike | None = None,
    *,
    fast: float = PAPER.fast,
    slow: float = PAPER.slow,
    correlation: float = PAPER.correlation,
    **options: Any,
) -> ui.Lab:
    """Return the exponential phases of daily counts: in hindsight, and as called at the time.

    An alarm needs the total to grow above `fast`, or above `slow` and rising, while new cases go
    with the total more closely than `correlation`. The dates are at first those of the first wave.
    """
    data = Stretches(as_series(series))
    if start is None and end is None:  # the rules follow a total from its beginning
        start = data.series.dates[0]
    start, end = data.choose(start, end, ends_of, partial(picture, data))
    controls = [
        data.slider("start", "From", start),
        data.slider("end", "To", end),
        from_zero("slow", "Alarm at rising growth above", slow, 0.3),
        from_zero("fast", "Or at any growth above", fast, 0.6),
        ui.Slider(
            "correlation", "Link must be above", share("correlation", correlation), 0, 1, 0.01
        ),
    ]
    return build(
        data.title("The exponential phase"),
        controls,
        partial(picture, data),
        options,
        show=["start", "end", "slow", "fast"],
        presets=data.presets(ends_of, "start", "end"),
        keep=False,
    )


def picture(data: Stretches, start: str, end: str, **levels: float) -> ui.Scene:
    """Return the phases on the total, beside its growth and the levels that it must pass."""
    shown, left_out = data.alone(start, end)
    at = Thresholds(**levels)
    chosen = shown.between(start, end)
    found = phases_at(chosen, at)
    growth: list[ui.Mark] = [
        *spans(found.hindsight, chosen),
        ui.Line(chosen.dates, found.indicators.growth, "", WINDOW, runs_off=True),
        ui.Rule("Alarm", LIMIT, y=at.fast),
        ui.Rule("Alarm, if rising", LIMIT, y=at.slow),
    ]
    rates = ui.Axis(GROWTH, 0, 0.6, key="growth-of-total")
    return data.scene(
        [panel(shown, chosen, found), ui.Panel(date_axis(shown), rates, growth)],
        f"Phases in hindsight: {_listed(found.hindsight)}. By the live rules: "
        f"{_listed(found.live)}.",
        [*left_out, *found.notes],
    )


def spans(phases: Sequence[Phase], series: CaseSeries, label: str = "") -> list[ui.Mark]:
    """Return phases as shading, with a label on the first."""
    return [
        ui.Span(phase.start, phase.end or series.dates[-1], "" if index else label)
        for index, phase in enumerate(phases[:_MOST])
    ]


def panel(shown: CaseSeries, chosen: CaseSeries, found: Phases) -> ui.Panel:
    """Return the total, with the phases in hindsight and the live alarms of the `chosen` dates."""
    marks = [*spans(found.hindsight, chosen, "In hindsight"), total_line(shown)]
    alarms = np.isin(shown.dates, [phase.start for phase in found.live])
    if alarms.any():
        marks.append(
            ui.Dots(shown.dates[alarms], shown.total[alarms], "Live alarm", LIMIT, size=11)
        )
    if len(chosen) < len(shown):
        marks += [ui.Rule(x=date) for date in chosen.dates[[0, -1]]]
    totals = ui.Axis(
        "Total so far, on a log scale", None, log=True, key="log-total", column="Total so far"
    )
    return ui.Panel(date_axis(shown), totals, marks)


def _listed(phases: Sequence[Phase]) -> str:
    texts = [
        f"{day(phase.start, True)} to {day(phase.end, True) if phase.end else 'the last date'}"
        for phase in phases
    ]
    if not texts:
        return "none"
    listed = "; ".join(texts[:_MOST_LISTED])
    if len(texts) > _MOST_LISTED:
        return f"{listed}; and {len(texts) - _MOST_LISTED} more"
    return listed
