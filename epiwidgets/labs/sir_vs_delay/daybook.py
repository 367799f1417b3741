"""The paper's day-by-day recipe: three rows of its ledger, and the curves that the rows draw."""

from functools import lru_cache, partial
from typing import Any

import numpy as np

from epiwidgets import ui
from epiwidgets.models.ledger import Row, ledger
from epiwidgets.ui.words import number
from epiwidgets.widgets.charts import DATA, WINDOW, days_axis

CITY = 1_000_000  # people
FIRST_CASES = 100
PERIOD = 13  # days for which a case is infectious
CHANCE = 0.05  # that a close contact infects
LAST_DAY = 240  # of the whole chart
OPENING = 20  # days in the close-up
MASKS = 0.44  # the share of transmission that masks stop
MASKS_FROM = 66  # the first day with masks
_ILL = ui.Style("orange")


@lru_cache(maxsize=2)
def rows(contacts: float, masks: bool) -> list[Row]:
    """Return the city's ledger."""
    rates = np.full(LAST_DAY, contacts * CHANCE)
    if masks:
        rates[MASKS_FROM - 1 :] *= 1 - MASKS
    return ledger(rates.tolist(), PERIOD, CITY, FIRST_CASES)


def _next_day(today: int, **_: Any) -> dict[str, int]:
    return {"today": min(today + 1, LAST_DAY)}


def city_ledger() -> ui.Lab:
    """Return a ledger to step through, in a city that may take to masks."""
    controls = [
        ui.Slider("today", "The ledger ends on day", 3, 3, LAST_DAY, 1),
        ui.Slider("contacts", "Close contacts a day", 3, 2.2, 3, 0.1),
        ui.Switch("masks", "One day, people put on masks"),
    ]
    title = "The ledger of a made-up city of a million"
    return ui.Lab(
        title,
        controls,
        _city_ledger,
        moves={"Next day": ui.Move(_next_day)},
        key="the-ledger-of-a-made-up-city-of-a-million",
    )


def _written(row: Row, contacts: float, hidden: bool) -> str:
    chance = "?" if hidden else f"{CHANCE:.0%}"
    return (
        f"{row.infectious:,} infectious × {number(contacts)} × {chance} × "
        f"{row.susceptible:.1%} susceptible = {row.new:,} new"
    )


def _columns(today: int, contacts: float, masks: bool) -> dict[str, Any]:
    """Return the ledger's rows up to today. The chance with masks stays the learner's to find."""
    days = range(1, today + 1)
    written = rows(contacts, masks)[1 : today + 1]
    return {
        "Ledger’s day": days,
        "Infectious that morning": [row.infectious for row in written],
        "Close contacts a day": [contacts] * today,
        "Chance that a contact infects (share of 1)": [
            "?" if masks and day >= MASKS_FROM else CHANCE for day in days
        ],
        "Susceptible that morning (share of 1)": [row.susceptible for row in written],
        "New cases": [row.new for row in written],
    }


def _city_ledger(today: int, contacts: float, masks: bool) -> ui.Scene:
    book = rows(contacts, masks)
    infectious, _, new = np.transpose(book)
    days, total = np.arange(LAST_DAY + 1), new.cumsum()

    def chart(last: int, people: ui.Axis, *more: ui.Mark) -> ui.Panel:
        shown = slice(last + 1)
        labelled = last == LAST_DAY
        marks: list[ui.Mark] = [
            ui.Line(days[shown], total[shown], "Infected so far" if labelled else "", WINDOW),
            ui.Line(
                days[shown],
                infectious[shown],
                "Infectious now" if labelled else "",
                _ILL,
                fill=True,
            ),
        ]
        if today <= last:
            dots = ui.Dots(
                [today, today], [total[today], infectious[today]], "", DATA, size=7, column=None
            )
            marks += [ui.Rule(x=today), dots]
        return ui.Panel(days_axis(last), people, [*marks, *more])

    return ui.Scene(
        [
            chart(
                LAST_DAY,
                ui.Axis("People", 0, CITY, key="people"),
                ui.Handle("today", level=0.92 * CITY),
            ),
            chart(
                OPENING,
                ui.Axis(
                    f"The first {OPENING} days, close up",
                    0,
                    1500,
                    key="people-close-up",
                    column=None,
                ),
            ),
        ],
        f"By the end of day {today}, {total[today]:,.0f} have been infected.",
        notes=[
            (f"Day {day}", _written(book[day], contacts, masks and day >= MASKS_FROM))
            for day in range(today - 2, today + 1)
        ],
        columns=partial(_columns, today, contacts, masks),
    )
