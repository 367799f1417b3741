"""The diagnosis in words. Each note names the argument, or on a page the menu, that settles it."""

from collections.abc import Callable

import numpy as np

from epiwidgets._checks import Flags
from epiwidgets.data.dates import Dates, name_dates
from epiwidgets.data.delays import LAST_ROWS_MENU
from epiwidgets.data.notes import Note
from epiwidgets.data.series import CaseSeries

from . import Diagnosis

ZEROS_MENU = "Take a count of 0 as"
ABSENT_MENU = "Take a date without a count as"
_WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")


def silence_notes(found: Diagnosis, among: Flags | None = None) -> list[str]:
    """Return a note for each kind of silent row, of all rows or of those `among` the flagged."""
    series, silent = found.series, found.silent
    zeros, blank = silent.no_report, np.isnan(series.new) & (series.days > 0)
    after_last_report = np.arange(len(series)) > np.flatnonzero(series.new > 0).max(initial=-1)
    awaited = after_last_report & zeros
    if "absent" not in series._explained:
        awaited |= after_last_report & silent.days_off
    carried = (found.mended.days == 0) | awaited
    kinds: list[tuple[Flags, Callable[[str], str]]] = [
        (zeros & carried, _zeros_carried),
        (zeros & ~carried, _zeros_lost),
        (blank & carried, _blanks_carried),
        (blank & ~carried, _unreported if "absent" in series._explained else _blanks_lost),
        (series.days == 0, _gaps),
    ]
    notes: list[str] = []
    for rows, write in kinds:
        if (dates := series.dates[rows if among is None else rows & among]).size:
            notes.append(write(name_dates(dates) + _weekdays(dates, series.step)))
    return notes


def _weekdays(dates: Dates, step: int) -> str:
    """Return words for the weekdays of many dates, if they keep to some."""
    used = sorted({date.weekday() for date in dates.tolist()})
    if step > 1 or len(used) == 7 or dates.size < max(2 * len(used), 4):
        return ""
    if len(used) > 3:
        return f" (never on {_either([day for day in range(7) if day not in used])})"
    return f" (always on {_either(used)})"


def _either(weekdays: list[int]) -> str:
    return " or ".join(f"a {_WEEKDAYS[day]}" for day in weekdays)


def _settled_by(finding: str, otherwise: str, argument: str, value: str) -> Note:
    menu = ZEROS_MENU if argument == "zeros" else ABSENT_MENU
    return Note(
        f'{finding} {otherwise}, pass {argument}="{value}" to read_cases or CaseSeries.',
        in_a_lab=f"{finding} {otherwise}, say so under “{menu}” when you read your own file.",
    )


def _zeros_carried(dates: str) -> Note:
    finding = (
        f"The count is 0 for {dates}, which looks like no report. Those cases are taken to come "
        "with the next report."
    )
    return _settled_by(finding, "If there really were none", "zeros", "zero")


def _zeros_lost(dates: str) -> Note:
    finding = (
        f"The count is 0 for {dates}, and the next count is of the usual size. So that is taken "
        "to mean that nothing was reported."
    )
    return _settled_by(finding, "If there really were no cases", "zeros", "zero")


def _blanks_carried(dates: str) -> Note:
    finding = (
        f"There is no count for {dates}. The next report is taken to cover those days, so that "
        "whole weeks keep their sums."
    )
    return _settled_by(finding, "To treat them as gaps instead", "absent", "unreported")


def _unreported(dates: str) -> str:
    return f"Nothing was reported for {dates}."


def _blanks_lost(dates: str) -> Note:
    return _settled_by(_unreported(dates), "If that gap means no cases", "absent", "zero")


def _gaps(dates: str) -> str:
    return f"There is no count of its own for {dates}. Each count after a gap covers that gap."


def incomplete_note(series: CaseSeries, since: np.datetime64) -> Note:
    """Return the note on last rows that look incomplete, from the date `since` on."""
    plural = f"{series.calendar.unit}s"
    finding = (
        f"The last {plural} look incomplete, from {since} on, so the trend is taken from before."
    )
    earlier = series.calendar.dates_after(since, np.array([-1]))[0]
    return Note(
        f"{finding} To leave them out altogether, end the dates on {earlier}. If you know what "
        "shares of them are in, use series.completed([0.9, 0.5]) with those shares, or "
        "series.completed([]) if the fall is real.",
        in_a_lab=f"{finding} To leave them out altogether, move the last date back to {earlier}. "
        f"If the fall is real, say so under “{LAST_ROWS_MENU}” when you read your own file.",
    )
