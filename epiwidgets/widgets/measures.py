"""A lockdown and a vaccine, against the epidemic without them."""

from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache, partial
from typing import Any

import numpy as np

from epiwidgets import ui
from epiwidgets._checks import number as checked
from epiwidgets.models import Kernel, Run, final_size, herd_threshold, simulate
from epiwidgets.models.solver.run import MOST_DAYS
from epiwidgets.models.solver.schedule import lockdown
from epiwidgets.ui.words import number, percent

from .building import build, widget
from .charts import DOUBT, INFECTED, LIMIT, OTHER, WINDOW, days_axis
from .ranges import (
    around,
    days_needed,
    days_slider,
    from_zero,
    initial_slider,
    r0_slider,
    rows_for,
    share,
)

_FADED = 1e-5  # the share newly infected in a day, below which a wave counts as over
# These two have one key, so that kept curves stay when a vaccine comes or goes.
_INFECTED = replace(INFECTED, column="People so far")
_SHARE_SO_FAR = replace(_INFECTED, label="Share of people so far")


@widget
def measures(
    r0: float = 2.5,
    period: float = 10,
    *,
    start: float | None = None,
    length: float | None = None,
    strength: float = 0.7,
    pace: float = 0,
    campaign: float = 0,
    immune: float = 0,
    limit: float | None = None,
    initial: float = 1e-5,
    days: float | None = None,
    **options: Any,
) -> ui.Lab:
    """Return a lockdown and a vaccine, against a disease that is contagious for `period` days.

    From day `start`, for `length` days, contacts are cut by the share `strength`. The share
    `immune` is vaccinated beforehand, and from day `campaign` the share `pace` each day. `limit`
    is the share ill at once that hospitals can take.
    """
    controls = [
        r0_slider(r0),
        around("period", "Contagious for", period, "days", least=0.5, most=1000),
        initial_slider(initial),
    ]
    alone = days_needed(Kernel.window(0, period), r0, initial)
    if start is None:  # when a fifth of the cases are in
        free = _unchecked(r0, period, initial, alone)
        start = round(rows_for(alone)[1] * (free.day_when(0.2 * free.infected[-1]) or 0))
    length = round(6 * period) if length is None else length
    over = checked("start", start, 0) + checked("length", length, 0)
    days = min(ui.round_up(over + 1.5 * alone), MOST_DAYS) if days is None else days
    controls += [
        from_zero("start", "Lockdown starts on day", start, max(alone, 2 * start)),
        from_zero("length", "It lasts", length, 2 * length or alone, "days"),
        ui.Slider("strength", "It cuts contacts by", share("strength", strength), 0, 1, 0.05, "%"),
        from_zero("pace", "Vaccinated each day", share("pace", pace), min(2 / alone, 1), "%"),
        from_zero("campaign", "Campaign starts on day", campaign, alone),
        ui.Slider("immune", "Immune before it begins", share("immune", immune), 0, 1, 0.01, "%"),
        days_slider(days),
    ]
    show = ["start", "length", "strength", "pace"]
    if campaign:
        show.append("campaign")
    if immune:
        show.append("immune")
    draw = partial(picture, limit=limit and share("limit", limit))
    return build("A lockdown and a vaccine", controls, draw, options, show=show)


@lru_cache(maxsize=4)
def _unchecked(r0: float, period: float, initial: float, days: float) -> Run:
    rows, unit = rows_for(days)
    return simulate(Kernel.window(0, period / unit), r0, initial, rows)


def outlook(r0: float, run: Run) -> str:
    """Return whether a run has ended for good, or a wave is still to come beyond its chart."""
    if r0 * run.susceptible[-1] > 1:
        return "R is still above 1, so more is to come."
    if run.new[-1] > _FADED:
        return "The last wave is not over by then."
    return "R is below 1, and the epidemic is over."


def picture(
    r0: float,
    period: float,
    initial: float,
    days: float,
    limit: float | None,
    start: float = 0,
    length: float = 0,
    strength: float = 0,
    pace: float = 0,
    campaign: float = 0,
    immune: float = 0,
    say: Callable[[Run], str] | None = None,
) -> ui.Scene:
    """Return those ill at once and those infected so far, with the measures and without.

    `say` puts the run into words of its own.
    """
    rows, unit = rows_for(days)
    free = _unchecked(r0, period, initial, days)
    run = simulate(
        Kernel.window(0, period / unit),
        r0,
        initial,
        rows,
        lockdown(start / unit, strength, length / unit) if strength else (),
        immune=min(immune, 1 - initial),
        vaccination=[(campaign / unit, min(pace * unit, 1))] if pace else [],
    )
    assert run.infectious is not None and free.infectious is not None
    assert run.infectious_peak is not None and run.infectious_peak_day is not None
    assert free.infectious_peak is not None
    times, vaccine = unit * run.days, bool(pace or immune)
    top = min(ui.round_up(1.03 * max(free.infectious_peak, limit or 0)), 1)
    ill: list[ui.Mark] = [
        ui.Span(start, start + length),
        ui.Line(times, free.infectious, "No measures", DOUBT, still=True),
    ]
    if limit:
        ill.append(ui.Rule("Hospital limit", LIMIT, y=limit, still=True))
    ill.append(ui.Line(times, run.infectious, "With measures", WINDOW, fill=True))
    if strength:
        ill.append(ui.Handle("start", level=0.88 * top))
        ill.append(ui.Handle("length", at=lambda length: start + length, level=0.68 * top))
    label = "Infected" if vaccine else "With measures"
    total: list[ui.Mark] = [
        ui.Line(times, free.infected, "", DOUBT, still=True, column="Infected with no measures"),
        ui.Line(times, run.infected, label, WINDOW, column="Infected with measures"),
    ]
    if vaccine:
        total.append(ui.Line(times, run.vaccinated, "Vaccinated", OTHER))
    elif r0 > 1:
        total.append(ui.Rule("Herd threshold", OTHER, y=float(herd_threshold(r0))))
    day, most = (
        f"{unit * run.infectious_peak_day:.0f}",
        percent(run.infectious_peak, 4 if limit else 3),
    )
    if not limit:
        sentences = [f"At the worst, on day {day}, {most} are ill at once."]
    elif run.infectious_peak > limit:
        sentences = [f"At the worst, on day {day}, {most} are ill at once: over the limit."]
    else:
        sentences = [f"At the worst, on day {day}, {most} are ill at once: within the limit."]
    by_then, last_day = percent(run.infected[-1]), number(days, 5)
    if strength and length and start + length < days:
        lifted = percent(float(np.interp(start + length, times, run.infected)))
        sentences.append(
            f"{lifted} have been infected when the lockdown ends, and {by_then} by day {last_day}."
        )
        sentences.append(outlook(r0, run))
    else:
        sentences.append(f"{by_then} have been infected by day {last_day}.")
    if vaccine:
        sentences.append(f"With no measures it ends at {percent(final_size(r0, initial))}.")
    ill_now = ui.Axis("Ill at the same time", 0, top, "percent", key="ill-at-once")
    return ui.Scene(
        [
            ui.Panel(days_axis(days), ill_now, ill),
            ui.Panel(days_axis(days), _SHARE_SO_FAR if vaccine else _INFECTED, total),
        ],
        say(run) if say else " ".join(sentences),
    )
