"""Lesson 9: every method of the course, on the learner's own series."""

import re
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from epiwidgets.data import CaseSeries, load_dataset
from epiwidgets.estimate import estimate_r, find_exponential_phases, fit_growth, fit_logistic
from epiwidgets.estimate.growth import TURNING
from epiwidgets.estimate.logistic.fit import POOR_FIT, SEVERAL_WAVES
from epiwidgets.models import Kernel
from epiwidgets.ui import (
    Axis,
    Band,
    Dots,
    Lab,
    Line,
    Menu,
    Panel,
    Rule,
    Scene,
    Slider,
    Span,
    Switch,
)
from epiwidgets.ui.drawing.scene import Mark
from epiwidgets.ui.labs.controls import Control
from epiwidgets.ui.words import day, number

from .common import DATA, DAY, LIMIT, WINDOW, date_axis, extent, gaps, middles, reported
from .data_desk import FIRST, Desk
from .estimates import growth_sentence, phase_spans, r_panel, size_sentence

_DATE = re.compile(r"\d{4}-\d\d-\d\d")
FIRST_CASE = "The counts begin with the first case"
KERNELS: dict[str, tuple[str, Callable[[float], Kernel]]] = {
    "hump": ("A hump", lambda mean: Kernel.gamma(mean, mean / 2)),
    "sir": ("SIR", Kernel.exponential),
    "fixed": ("A fixed period", lambda mean: Kernel.window(0, 2 * mean)),
    "covid19": ("COVID-19, as in lesson 4 (always 7.3 days)", lambda mean: Kernel.covid19()),
}


def _lab(desk: Desk, title: str, draw: Callable[..., Scene], *controls: Control) -> Lab:
    lab = Lab(title, [*controls, *desk.sliders()], partial(draw, desk), keep=False)
    desk.watchers.append(lab)
    return lab


def _plain(note: str) -> str:
    note = note.replace("say so (from_first_case=True)", f"tick “{FIRST_CASE}”")
    return _DATE.sub(lambda found: day(found[0], year=True), note)


def _scene(desk: Desk, panels: Sequence[Panel], sentence: str, notes: Sequence[str] = ()) -> Scene:
    """Return a scene that says whose data it shows, and what was assumed in reading them."""
    assumed = desk.series.assumptions
    listed: list[str | tuple[str, str]] = [_plain(note) for note in notes if note not in assumed]
    if assumed and notes:
        listed.append(("How the file was read.", _plain(" ".join(assumed))))
    return Scene(panels, _plain(sentence), f"{desk.name}. {desk.series.credit}".strip(), listed)


def _counts(series: CaseSeries, *more: Mark) -> Panel:
    axis = Axis(f"New each {series.calendar.unit}", None)
    return Panel(date_axis(series), axis, [*gaps(series), reported(series, ""), *more])


def _totals(series: CaseSeries) -> Line:
    rows = series.days > 0
    return Line(series.ends[rows], series.total[rows], "Reported", DATA, still=True)


def overview(desk: Desk) -> Lab:
    """Return the whole series, with the chosen dates shaded."""
    lab = _lab(desk, "As it was read", _overview)
    lab.controls = []  # the desk's own sliders stand just above it
    return lab


def _overview(desk: Desk, start: str, end: str) -> Scene:
    series, chosen = desk.series, desk.between(start, end)
    first, last = extent(chosen)
    span = Span(first, last, "Your dates")
    return _scene(
        desk,
        [
            _counts(series, span),
            Panel(
                date_axis(series),
                Axis(f"Total so far: {series.counts.removeprefix('increase in ')[:30]}", None),
                [span, _totals(series)],
            ),
        ],
        f"Your dates, {day(first, True)} to {day(last, True)}, hold {np.nansum(chosen.new):,.0f} "
        f"of the {series.total[-1]:,.0f} counted. The labs below start with these dates.",
    )


def growth(desk: Desk) -> Lab:
    """Return the growth line through the chosen dates."""
    return _lab(desk, "Growth", _growth)


def _growth(desk: Desk, start: str, end: str) -> Scene:
    series = desk.between(start, end)
    fit = fit_growth(series)
    line, bars = (
        Line(middles(series), fit.new(series.dates), "Steady rate", WINDOW),
        reported(series),
    )
    dots = Dots(bars.x, bars.y, "", DATA, size=4, still=True)
    logs = Panel(date_axis(series), Axis("The same, on a log scale", None, log=True), [dots, line])
    # Over a whole wave, one rate would be the wrong headline.
    sentence = next((note for note in fit.notes if TURNING in note), growth_sentence(fit))
    notes = [note for note in fit.notes if note != sentence]
    return _scene(desk, [_counts(series, line), logs], sentence, notes)


def phases(desk: Desk) -> Lab:
    """Return the exponential phases within the chosen dates."""
    return _lab(desk, "The exponential phase", _phases)


def _phases(desk: Desk, start: str, end: str) -> Scene:
    series = desk.between(start, end)
    found = find_exponential_phases(series)

    def listed(spells: Sequence) -> str:
        texts = [
            f"{day(p.start, True)} to {day(p.end, True) if p.end else 'the last date'}"
            for p in spells
        ]
        return "; ".join(texts[:4]) + f"; and {len(texts) - 4} more" * (len(texts) > 4) or "none"

    alarms = [
        Rule("" if n else "Live alarm", LIMIT, x=phase.start)
        for n, phase in enumerate(found.live[:20])
    ]
    marks = [*phase_spans(found.hindsight[:20], series, "In hindsight"), _totals(series), *alarms]
    panel = Panel(date_axis(series), Axis("Total so far, on a log scale", None, log=True), marks)
    return _scene(
        desk,
        [panel],
        f"Phases in hindsight: {listed(found.hindsight)}. By the live rules: {listed(found.live)}.",
        found.notes,
    )


def reproduction(desk: Desk) -> Lab:
    """Return R over a week or one longer row, with a kernel to choose."""
    shape = Menu("kernel", "Kernel", "hump", {key: label for key, (label, _) in KERNELS.items()})
    mean = Slider("mean", "Generation time, on average", 6, 1.5, 20, 0.5, "days")
    return _lab(desk, "R over time", _reproduction, mean, shape, Switch("first", FIRST_CASE))


def _reproduction(desk: Desk, mean: float, kernel: str, first: bool, start: str, end: str) -> Scene:
    chosen = desk.between(start, end)
    # The days before the chosen ones are needed too: they infected the first of them.
    since = None if first else chosen.dates[0] - 150 * DAY
    found = estimate_r(
        desk.series.between(since, end), KERNELS[kernel][1](mean), from_first_case=first
    )
    good = np.flatnonzero(found.reliable & (found.dates >= chosen.dates[0]))
    sentence = "R is not reliable on any of these dates."
    if good.size:
        at, unit = good[-1], chosen.calendar.unit if chosen.step > 7 else "week"
        last = chosen.calendar.covering(found.dates)[0][at]
        sentence = (
            f"In the {unit} to {day(last, True)}, the last reliable one, R is "
            f"{found.r[at]:.2f}, with 95% limits of {found.low[at]:.2f} and {found.high[at]:.2f}."
        )
    notes = [note for note in found.notes if max(_DATE.findall(note), default=start) >= start]
    return _scene(desk, [r_panel(chosen, found)], sentence, [*notes, *chosen.assumptions])


def logistic(desk: Desk) -> Lab:
    """Return a logistic fit to the chosen dates, and its forecast."""
    return _lab(desk, "A logistic fit", _logistic)


def _without_earlier_waves(desk: Desk, start: str, end: str) -> tuple[CaseSeries, list[str]]:
    """Return the chosen dates, with a total that starts with the wave that they mostly hold."""
    series = desk.between(start, end)

    def held(wave: CaseSeries) -> float:
        return float(np.nansum(wave.new[np.isin(wave.dates, series.dates)]))

    since = min(max(desk.waves or [desk.series], key=held).dates[0], series.dates[0])
    alone = desk.series.between(since, alone=True).between(start, end)
    earlier = series.total[0] - alone.total[0]
    return alone, [f"Earlier waves are left out: {earlier:,.0f} before {since}."] * bool(earlier)


def _logistic(desk: Desk, start: str, end: str) -> Scene:
    series, left_out = _without_earlier_waves(desk, start, end)
    fit = fit_logistic(series)
    ahead = fit.forecast(14)
    # From the last report, since a forecast by the month has one date only.
    ends = np.append(series.ends[-1], series.calendar.covering(ahead.dates)[0])
    total, lower, upper = (np.append(fit.reported, y) for y in (ahead.total, ahead.low, ahead.high))
    marks = [
        Band(ends, lower, upper=upper, style=WINDOW),
        _totals(series),
        Line(ends, total, "Forecast", WINDOW),
    ]
    axis = date_axis(series)
    steep = bool(ahead.high[-1] > 5 * series.total[-1])
    height = Axis("Total so far" + ", on a log scale" * steep, log=steep)
    totals = Panel(Axis(axis.label, axis.low, ends[-1], "date"), height, marks)
    daily = _counts(series, Line(middles(series), fit.new(series.dates), "Fit", WINDOW))
    low, high = (number(round(end[-1] - series.total[-1]), 2) for end in (ahead.low, ahead.high))
    sentence = f"{size_sentence(fit)} It forecasts {low} to {high} more by {day(ends[-1], True)}."
    if POOR_FIT in fit.notes:
        notes = [*left_out, *[SEVERAL_WAVES] * (SEVERAL_WAVES in fit.notes), *series.assumptions]
        return _scene(desk, [daily], POOR_FIT, notes)
    caution = (
        "In the back-test of lesson 3, such bands missed more often than they held, and nearly "
        "always by being too low."
    )
    return _scene(desk, [daily, totals], sentence, [*left_out, *fit.notes, caution])


def example(start: str, end: str) -> CaseSeries:
    """Return part of the series that the lesson opens with, for its tasks."""
    return load_dataset(FIRST).between(start, end)
