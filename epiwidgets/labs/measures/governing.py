"""A game: govern a made-up country week by week, on counts that arrive late."""

from collections.abc import Collection
from typing import Any

import numpy as np

from epiwidgets import ui
from epiwidgets._checks import Floats
from epiwidgets.models.country import Country, delayed
from epiwidgets.ui.words import count
from epiwidgets.widgets.charts import DATA

from .picks import Picks, stretches

WEEKS = 20  # that the game lasts
BUDGET = 8  # weeks for which the country may close
VACCINE_WEEK = 18  # the first week of vaccination, counted from 1
UNNOTICED = 3  # weeks that have passed when the player takes over
COUNTRY = Country(
    population=1_000_000,
    r0=1.8,
    period=10,
    imported=3,
    vaccine_day=7 * (VACCINE_WEEK - 1),
    doses=20_000,
)
CUT = 0.8  # the share of contacts that closing prevents
DELAY = 12  # days from an infection to its report
FATAL = 0.01  # the share of infections that end in death
DAYS_TO_DEATH = 21  # from infection
DAYS = 182  # by which the vaccine has reached everybody
MOST_DEATHS = 100  # that the task allows
GOOD_PLAN = {"played": WEEKS, "closed": (5, 6, 9, 10, 13, 14, 16, 17)}

_TIME = ui.Axis(
    "Days", 0, DAYS, ticks={day: str(day) for day in range(0, DAYS, 28)}, kind="day", key="days"
)
_CASES = ui.Axis(
    "New cases each day",
    1,
    100_000,
    log=True,
    ticks={10**n: f"{10**n:,}" for n in range(6)},
    key="new-cases",
    column=None,  # since the lines leave out the days without a case
)


def infections(closed: Collection[int]) -> Floats:
    """Return each day's infections, if the country closes in these weeks, counted from 1."""
    shut = np.isin(np.arange(DAYS) // 7 + 1, list(closed))
    return COUNTRY.infections(1 - CUT * shut)


def deaths(closed: Collection[int]) -> int:
    """Return how many die in the end."""
    return round(FATAL * float(infections(closed).sum()))


def game() -> ui.Lab:
    """Return the game, as the first counts come in."""
    state = [
        ui.State("played", "Weeks played", UNNOTICED, low=UNNOTICED, high=WEEKS),
        Picks("closed", "Closed in weeks", (), high=WEEKS),
    ]
    moves = {
        "Open for a week": ui.Move(lambda played, **_: {"played": min(played + 1, WEEKS)}),
        "Close for a week": ui.Move(_close),
        "Open to the end": ui.Move(lambda **_: {"played": WEEKS}),
    }
    return ui.Lab("You govern", state, _game, moves=moves, keep=False, key="you-govern")


def _close(played: int, closed: tuple[int, ...]) -> dict[str, Any]:
    if played == WEEKS or len(closed) >= BUDGET:
        return {}
    return {"played": played + 1, "closed": (*closed, played + 1)}


def _game(played: int, closed: tuple[int, ...]) -> ui.Scene:
    over, new = played == WEEKS, infections(closed)
    today = DAYS if over else 7 * played
    reported = delayed(new, DELAY)[:today].round()
    marks: list[ui.Mark] = [
        ui.Span(COUNTRY.vaccine_day, DAYS, "Vaccine", ui.Style("green"), still=True),
        *(ui.Span(7 * (first - 1), 7 * last) for first, last in stretches(closed)),
        _line(reported, "Reported", DATA),
    ]
    if over:
        marks.append(_line(new.round(), "Infected", ui.Style("orange")))
        dead = f"{deaths(closed):,} in all"
        sentence = (
            f"It is over. The orange line is what you could not see. With no lockdown, "
            f"{deaths(()):,} would have died."
        )
        cases = ("Infected:", f"{new.sum():,.0f} in all")
    else:
        marks.append(ui.Rule("Today", x=today))
        dead = f"{round(FATAL * delayed(new, DAYS_TO_DEATH)[:today].sum()):,} so far"
        sentence = _briefing(played, len(closed))
        cases = (
            "Reported:",
            f"{reported[-7:].sum():,.0f} last week, {reported[-14:-7].sum():,.0f} the week before",
        )
    score = [
        cases,
        ("Deaths:", dead),
        ("Days closed:", f"{7 * len(closed)} of your {7 * BUDGET}"),
    ]
    columns = {"Day": np.arange(today), "New cases reported": reported}
    if over:
        columns["New infections"] = new.round()
    panel = ui.Panel(_TIME, _CASES, marks)
    return ui.Scene([panel], sentence, notes=score, columns=lambda: columns)


def _line(counts: Floats, label: str, style: ui.Style) -> ui.Line:
    """Return daily counts as a line, with a gap for the zeros that a log axis has no place for."""
    return ui.Line(np.arange(counts.size), np.where(counts > 0, counts, np.nan), label, style)


def _briefing(played: int, spent: int) -> str:
    wait = VACCINE_WEEK - 1 - played
    vaccine = (
        f"The vaccine is {count(wait, 'week')} away." if wait > 0 else "Vaccination is under way."
    )
    choice = "Do you close the country?" if spent < BUDGET else "You have no lockdown left."
    return f"Week {played + 1} of {WEEKS} begins, on day {7 * played}. {vaccine} {choice}"


def governing_hint(played: int, closed: tuple[int, ...]) -> str | None:
    """Return None for a finished game with few enough deaths."""
    if played < WEEKS:
        return "Govern to the end first. Some of the deaths are still to come."
    if len(closed) > BUDGET:
        return f"You may close for only {7 * BUDGET} days."
    if deaths(closed) <= MOST_DEATHS:
        return None
    if len(closed) < BUDGET:
        return "Too many died, and you had days of lockdown to spare."
    if infections(closed).argmax() < 7 * closed[-1]:
        return (
            "Too many died in a wave that you let grow before you closed. By the time a count "
            "alarms you, the true number is far higher."
        )
    return (
        "Too many died after your last lockdown. Look for closed weeks in which the orange line "
        "hardly fell. Could you spend those later?"
    )
