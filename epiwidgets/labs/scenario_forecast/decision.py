"""The advice of 12 May, played out in both models, and the same summer with hindsight."""

from collections.abc import Callable
from functools import cache, lru_cache

import numpy as np

from epiwidgets import ui
from epiwidgets._checks import Floats
from epiwidgets.models.ceiling import under_ceiling, without_ceiling
from epiwidgets.ui.words import count, day, number
from epiwidgets.widgets.charts import DATA, DAY, SIR, WINDOW, credit, reported

from .paper import CITY, DAYS, EASED, END, LOCKED, MAY_12, NEW, OPEN, TOTAL, Q, counts

SHUT, REOPENED = "2020-03-30", "2020-06-09"  # Moscow's own lockdown
R_KNOWN = 1.06  # R from the count of 12 May alone, by the method of lesson 4
GENERATION = 7  # days
LEEWAY = {REOPENED: 1, END: 5}  # per cent by which SIR may miss the total
_AHEAD = np.datetime64(MAY_12) + np.arange(DAYS + 1) * DAY
_YEAR = ui.Axis("2020", "2020-03-17", "2020-10-20", "date", key="dates-2020")


def _days_to(date: str) -> int:
    return int((np.datetime64(date) - _AHEAD[0]) / DAY)


@lru_cache(16)
def by_the_paper(date: str, contacts: float) -> Floats:
    """Return Moscow's totals from 12 May under the ceiling, if it reopens on `date`."""
    return under_ceiling(TOTAL, Q * CITY, LOCKED, DAYS, [(_days_to(date), contacts)])


@lru_cache(16)
def by_sir(date: str, contacts: float, r: float = R_KNOWN) -> Floats:
    """Return the same totals in SIR, where each case infects `r` others under lockdown."""
    return without_ceiling(TOTAL, NEW, r, contacts / LOCKED, CITY, GENERATION, DAYS, _days_to(date))


def last_total() -> float:
    """Return the cases that Moscow had reported by the end of its series."""
    return float(counts().total[-1])


def in_the_end() -> str:
    """Return what Moscow had counted by October, in words."""
    total = counts().total[-1]
    return f"{total:,.0f} by {day(END)}, where the paper’s ceiling allowed {Q * CITY:,.0f}."


@cache
def _reported(end: str, still: bool = True) -> tuple[ui.Mark, ui.Mark]:
    """Return Moscow's daily counts and its total up to a date. Still marks do not unroll."""
    series = counts(end=end)
    total = ui.Line(series.dates, series.total, "Reported", DATA, still=still)
    return reported(series, "", still, "Reported"), total


def _daily(run: Floats, name: str, style: ui.Style, top: float) -> ui.Line:
    """Return a model's new cases. A curve that passes `top` stops there, and says so."""
    new, label = np.diff(run), name
    over = np.flatnonzero(new > top)
    if over.size:
        new, label = new[: over[0] + 1], f"{name}, off the chart"
        name = f"{name}, until it passes {top:,.0f}"
    return ui.Line(_AHEAD[1 : new.size + 1], new, label, style, runs_off=True, column=name)


def prevented(model: Callable[[str, float], Floats], date: str, contacts: float) -> tuple[int, int]:
    """Return the cases that advice prevents by October: by waiting, and then by opening less."""
    at_once, waited, advised = (
        model(*plan)[-1] for plan in ((MAY_12, OPEN), (date, OPEN), (date, contacts))
    )
    return round(at_once - waited), round(waited - advised)


def _verdicts(date: str, contacts: float) -> list[tuple[str, str]]:
    """Return what the advice costs, and what it buys in each model."""
    wait = _days_to(date)
    cost = f"{count(wait, 'more day')} shut, where the real Moscow took {_days_to(REOPENED)}."
    notes = [("Your price", f"{cost} Compared with opening fully on {day(MAY_12)}:")]
    for name, model in ("In the paper’s model", by_the_paper), ("In SIR", by_sir):
        waiting, easing = map(number, prevented(model, date, contacts))
        gain = f"Cases prevented or put off: {waiting} by waiting, and {easing} by opening less."
        notes.append((name, gain))
    return notes


def advice(guess: ui.Prediction | None = None) -> ui.Lab:
    """Return the decision. Nothing after 12 May is shown until the advice has been given."""
    controls = [
        ui.DateSlider("date", "Reopen on", "2020-07-01", MAY_12, END),
        ui.Slider("contacts", "Contacts a day from then on", EASED, LOCKED, OPEN, 0.1),
        ui.State("given", "The advice is given", False),
    ]
    return ui.Lab(
        "Your advice to the mayor",
        controls,
        _advice,
        moves={"Give this advice": ui.Move(lambda **_: {"given": True})},
        keep=False,
        key="your-advice",
        veil=guess,
    )


def _advice(date: str, contacts: float, given: bool) -> ui.Scene:
    bars, total = _reported(END, still=False) if given else _reported(MAY_12)
    lockdown = ui.Span(SHUT, date, "Your lockdown")
    daily, totals = [lockdown, bars, ui.Handle("date", level=11_000)], [total]
    if given:
        paper, sir = by_the_paper(date, contacts), by_sir(date, contacts)
        for name, run, style in ("Paper", paper, WINDOW), ("SIR", sir, SIR):
            daily.append(_daily(run, name, style, 15_000))
            totals.append(ui.Line(_AHEAD, run, name, style))
        sentence = (
            f"By {day(END)}, your advice leads to {number(paper[-1])} cases in the paper’s model, "
            f"and {number(sir[-1])} in SIR. Moscow itself reopened on {day(REOPENED)}, and "
            f"reported {number(counts().total[-1])}."
        )
    else:
        sentence = (
            f"You would keep {CITY / 1e6} million people at home for another "
            f"{count(_days_to(date), 'day')}, and then multiply their contacts by "
            f"{contacts / LOCKED:.1f}. When you are sure, give your advice."
        )
    panels = [
        ui.Panel(_YEAR, ui.Axis("New cases each day", 0, 15_000, key="new-cases"), daily),
        ui.Panel(
            _YEAR,
            ui.Axis(
                "Total so far, on a log scale",
                1e4,
                2e7,
                log=True,
                key="total-cases-log",
                column="Total so far",
            ),
            totals,
        ),
    ]
    notes = _verdicts(date, contacts) if given else []
    play = _YEAR if given else None
    return ui.Scene(panels, sentence, credit(counts()), notes, play=play, pace=20)


def _misses(run: Floats) -> dict[str, int]:
    """Return by how many per cent SIR's total is too high, as Moscow reopens and at the end."""
    return {
        date: round(100 * (run[_days_to(date)] / counts(end=date).total[-1] - 1)) for date in LEEWAY
    }


def hindsight_hint(r: float, contacts: float) -> str | None:
    """Return None if SIR is close enough to the reported total on both dates."""
    off = _misses(by_sir(REOPENED, contacts, r))
    if abs(off[REOPENED]) > LEEWAY[REOPENED]:
        return "Start with June. Which of the sliders can change anything before the reopening?"
    if abs(off[END]) > LEEWAY[END]:
        return "June fits. Which slider can mend October without spoiling that?"
    return None


def hindsight() -> ui.Lab:
    """Return SIR on Moscow's own timetable, over the counts that came."""
    controls = [
        ui.Slider("r", "R under lockdown", R_KNOWN, 0.6, 1.3, 0.01),
        ui.Slider("contacts", "Contacts a day from 9 June", OPEN, LOCKED, OPEN, 0.02),
    ]
    return ui.Lab("SIR, with hindsight", controls, _hindsight, key="sir-with-hindsight")


def _miss_in_words(miss: int) -> str:
    if miss < 0:
        return f"{-miss:,}% too low"
    if miss > 0:
        return f"{miss:,}% too high"
    return "right on the count"


def _hindsight(r: float, contacts: float) -> ui.Scene:
    bars, total = _reported(END)
    run = by_sir(REOPENED, contacts, r)
    off, aims = _misses(run), [counts(end=date).total[-1] for date in LEEWAY]
    daily = [
        bars,
        ui.Rule(x=REOPENED, still=True),
        _daily(run, "SIR", SIR, 10_000),
    ]
    totals = [
        total,
        ui.Dots(
            np.array([*LEEWAY], "datetime64[D]"),
            aims,
            "",
            ui.Style("ink"),
            size=10,
            still=True,
            column=None,
        ),
        ui.Line(_AHEAD, run, "SIR", SIR, runs_off=True),
    ]
    return ui.Scene(
        [
            ui.Panel(_YEAR, ui.Axis("New cases each day", 0, 10_000, key="new-cases"), daily),
            ui.Panel(_YEAR, ui.Axis("Total so far", 0, 600_000, key="total-cases"), totals),
        ],
        f"Reopening takes R to about {r * contacts / LOCKED:.2f}. SIR’s total is "
        f"{_miss_in_words(off[REOPENED])} on {day(REOPENED)}, and {_miss_in_words(off[END])} on "
        f"{day(END)}.",
        credit(counts()),
        f"SIR’s generation time is {GENERATION} days.",
    )
