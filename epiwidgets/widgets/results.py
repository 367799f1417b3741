"""Any result as one panel, for `epiwidgets.plot`."""

import math
from dataclasses import replace
from functools import singledispatch
from typing import Any

import numpy as np

from epiwidgets import ui
from epiwidgets._checks import is_pandas, refusal
from epiwidgets.data import CaseSeries
from epiwidgets.data.given import as_series
from epiwidgets.estimate import GrowthFit, LogisticFit, Phases, PrevalenceFit, Reproduction
from epiwidgets.estimate.forecasting.result import WeeksAhead
from epiwidgets.estimate.logistic.fit import POOR_FIT, Forecast
from epiwidgets.estimate.logistic.several import WavesFit
from epiwidgets.estimate.prevalence import in_bed_curve
from epiwidgets.models import Kernel, Run
from epiwidgets.models.chance import Outbreaks
from epiwidgets.models.people import People
from epiwidgets.ui.scene.curves import Curve
from epiwidgets.ui.scene.played import looks_of
from epiwidgets.ui.scene.style import COLOURS

from .charts import (
    DATA,
    DOUBT,
    TOTAL,
    WINDOW,
    age_axis,
    counts_axis,
    counts_panel,
    date_axis,
    days_axis,
    middles,
    reported,
    total_line,
)
from .exponential_phase import panel as exponential_phase_panel
from .forecast import WEEKLY, close_view
from .growth import line as growth_line
from .logistic_fit import band as logistic_fit_band
from .logistic_fit import totals
from .outbreaks import CASES_SO_FAR, bundles
from .r0_kernels import SHARE_AXIS
from .reproduction_number import r_panel
from .sir import shares

_LOOKS = {"infected": ui.Look("purple", "cross", "Infected so far")}
_ANY_DATES = ui.Axis("", kind="date", key="dates")


@singledispatch
def panel_of(result: Any) -> ui.Panel:
    """Return the picture of a result."""
    if is_pandas(result, "Series", "DataFrame"):
        return panel_of(as_series(result))
    allowed = "a series, a Kernel, or what one of the library's functions returned"
    raise refusal("result", result, f"{allowed} (for a lab, use lab.figure())")


def _states(days: Any, states: dict[str, Any], axis: ui.Axis) -> ui.Panel:
    """Return a curve for each state's key, with the label and the colour of its look."""
    lines, looks = [], looks_of(states, _LOOKS)
    for state, y in states.items():
        seen = looks[state]
        lines.append(ui.Line(days, y, seen.label, ui.Style(seen.colour), key=state))
    return ui.Panel(days_axis(days[-1]), axis, lines)


@panel_of.register
def _(run: Run) -> ui.Panel:
    states = shares(run)
    if run.infectious is None:
        states["infected"] = run.infected
    if run.vaccinated.any():
        states["Vaccinated"] = run.vaccinated
    return _states(run.days, states, ui.Axis("Share of people", 0, 1, "percent", key="share"))


@panel_of.register
def _(people: People) -> ui.Panel:
    days = np.linspace(0, math.ceil(people.last_day) or 1, 401)
    return _states(days, people.counts(days), ui.Axis("People", key="people"))


@panel_of.register
def _(runs: Outbreaks) -> ui.Panel:
    return ui.Panel(days_axis(runs.days[-1]), CASES_SO_FAR, bundles(runs, 0)[:1])


@panel_of.register
def _(kernel: Kernel) -> ui.Panel:
    ages = np.linspace(0, 5 * kernel.mean, 1001)
    line = ui.Line(ages, kernel.density(ages), repr(kernel)[:60], WINDOW, fill=True)
    return ui.Panel(age_axis(ages[-1]), SHARE_AXIS, [line])


@panel_of.register
def _(series: CaseSeries) -> ui.Panel:
    if series.prevalence:
        dots = ui.Dots(series.dates, series.values, series.title, DATA)
        return ui.Panel(date_axis(series), ui.Axis("Ill on each date", key="ill"), [dots])
    return counts_panel(series, label=series.title)


@panel_of.register
def _(waves: tuple) -> ui.Panel:
    if not waves or not all(isinstance(wave, CaseSeries) for wave in waves):
        raise refusal("result", waves, "one result, or at least one wave from find_waves")
    colours = list(COLOURS)[:5]
    bars: list[ui.Bars] = [
        replace(reported(wave, f"Wave {n + 1}"), style=ui.Style(colours[n % 5], opacity=0.7))
        for n, wave in enumerate(waves)
    ]
    return ui.Panel(_ANY_DATES, counts_axis(waves[0].calendar), bars)


@panel_of.register
def _(fit: GrowthFit) -> ui.Panel:
    return counts_panel(fit._series, growth_line(fit._series, fit), label="Reported")


@panel_of.register
def _(fit: WavesFit) -> ui.Panel:
    series = fit._fitted.series
    return counts_panel(
        series, ui.Line(middles(series), fit.new(series.dates), "Fit"), label="Reported"
    )


@panel_of.register
def _(fit: LogisticFit) -> ui.Panel:
    series = fit._found.rows.series
    label, style = ("Poor fit", DOUBT) if POOR_FIT in fit.notes else ("Fit", WINDOW)
    curve = ui.Line(series.ends, fit.total(series.dates), label, style)
    marks = [totals(series, "Reported", DATA), curve]
    return ui.Panel(date_axis(series), TOTAL, marks)


@panel_of.register
def _(ahead: Forecast) -> ui.Panel:
    known = ahead._series
    assert known is not None
    band = replace(logistic_fit_band(known, ahead), label="95% band")
    line = ui.Line(
        band.x, np.append(known.total[-1] + ahead._unreported, ahead.total), "Forecast", WINDOW
    )
    return ui.Panel(_ANY_DATES, TOTAL, [total_line(known), line, band])


@panel_of.register
def _(ahead: WeeksAhead) -> ui.Panel:
    first = ahead.record[0]
    past = f"held {first.hits:,} of {first.tries:,} times" if first.tries else "untried"
    panel = close_view(ahead, band=f"95% band (a week ahead, {past} here)")
    today = ahead._weeks.today[-1].astype(float)
    marks = [replace(mark, x=today + 7 * ui.floats(mark.x)) for mark in panel.marks_of(Curve)]
    return ui.Panel(_ANY_DATES, WEEKLY, marks)


@panel_of.register
def _(found: Reproduction) -> ui.Panel:
    return r_panel(CaseSeries(found.dates, np.zeros(found.dates.size)), found)


@panel_of.register
def _(found: Phases) -> ui.Panel:
    assert found._series is not None
    return exponential_phase_panel(found._series, found._series, found)


@panel_of.register
def _(fit: PrevalenceFit) -> ui.Panel:
    series, kernel = fit._series, fit._kernel
    assert series is not None and series.population and kernel is not None
    days = np.linspace(0, (series.dates[-1] - series.dates[0]).astype(float), 201)
    curve = in_bed_curve(kernel, fit.r0, series.population, fit.lead, days)
    marks: list[ui.Mark] = [ui.Line(series.dates[0].astype(float) + days, curve, "Fit", WINDOW)]
    counted = panel_of(series)
    return replace(counted, marks=[*counted.marks, *marks])
