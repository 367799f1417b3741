"""How far apart a series' dates are, and the odd one that is out of line."""

import re
from statistics import median_low

import numpy as np

from epiwidgets._checks import Flags, Ints
from epiwidgets.data.calendar import Calendar, calendar_of
from epiwidgets.data.dates import Dates
from epiwidgets.data.errors import DataError
from epiwidgets.data.reader.cells.words import fold, listed
from epiwidgets.data.reader.choices import Choices
from epiwidgets.data.reader.dates.ordering import iso
from epiwidgets.data.reader.dates.periods import UNIX_ZERO, Timeline, as_ordinals
from epiwidgets.data.reader.limits import check_days

DATED = {"start": "its first day", "end": "its last day"}
# The words with which a header says which end of a week its dates are.
_SAYS = {
    "start": re.compile(r"start|begin|commenc|inicio|inizio|debut|anfang|нача|\bfrom\b|week of$"),
    "end": re.compile(r"(?<![a-z])(end|ending|ended|ende|fin|fim|fine|to|bis)(?![a-z])|конец"),
}
# A date this many days outside all others is a slip in its month or year.
_ASTRAY = 20
STRAYS = {"drop": "leave them out", "keep": "keep them"}
_YEAR = 365.25  # days
_FAR = 300  # days from the other rows, at which a row's year may be wrong
_NEAR = 14  # days from the other rows, at which it belongs to them in another year


def as_dates(days: Ints) -> Dates:
    """Return ordinals as dates."""
    return (days - UNIX_ZERO).astype("datetime64[D]")


def _moved(days: Ints, moves: dict[int, int], choices: Choices) -> Ints:
    if moves:
        days, written = days.copy(), days
        for old, new in moves.items():
            days[written == old] = new
        told = listed([f"{iso(old)} as {iso(new)}" for old, new in moves.items()], 5)
        choices.note(f"Dates out of line with the others were taken for slips, and read: {told}.")
    return days


def mend_stray(days: Ints, choices: Choices) -> Ints:
    """Return the days with a stray one put where the rows above and below it leave a hole."""
    runs = days[np.flatnonzero(np.diff(days, prepend=0))]
    steps = np.diff(runs)
    if runs.size < 5 or abs(step := int(np.median(steps))) not in (1, 7, 14):
        return days
    # In a table that is otherwise in order, one row makes a jump away and a jump back.
    if (back := np.flatnonzero(steps * step < 0)).size == 1:
        for at in {int(back[0]), int(back[0]) + 1} - {0, runs.size - 1}:
            hole = runs[at - 1] + step
            far = abs(runs[at] - hole) >= _ASTRAY
            # A date that is in step with the others, and lies among them, is no slip.
            in_step = runs.min() < runs[at] < runs.max() and (runs[at] - hole) % step == 0
            alone = (runs == runs[at]).sum() == 1
            if far and alone and not in_step and runs[at + 1] == hole + step:
                return _moved(days, {int(runs[at]): int(hole)}, choices)
    return days


def stray_rows(days: Ints, rows: Ints, choices: Choices) -> Flags:
    """Tell which rows to leave out: the very few whose year must be mistyped."""
    none = np.zeros(days.size, bool)
    if days.size < 5 or np.ptp(days) < _FAR:
        return none
    few = 1 if days.size < 10 else max(2, days.size // 50)
    low, high = np.sort(days)[[few, -1 - few]]
    far = np.maximum(low - days, days - high) > max(_FAR, high - low)
    if not 0 < far.sum() <= few:
        return none
    first, last = days[~far].min(), days[~far].max()
    away = np.maximum(first - days, days - last)
    fits_another_year = (days - first + _NEAR) % _YEAR <= last - first + 2 * _NEAR
    stray = (away > _FAR) & (fits_another_year | (away > 5 * _YEAR))
    if not stray.any() or choices.decide("strays", "Far-off dates", STRAYS, "drop") == "keep":
        return none
    named = [f"row {r + 1} ({iso(d)})" for r, d in zip(rows[stray], days[stray], strict=True)]
    left_out = f"A date far from all the others was taken for a slip and left out: {listed(named)}."
    choices.guess("strays", left_out, "If it is right", "keep")
    return stray


def mend_spacing(days: Ints, choices: Choices) -> Ints:
    """Return the days of new counts, with those of weeks or months brought into line."""
    found = np.unique(days)
    gaps = np.diff(found)
    gap = median_low(gaps.tolist()) if gaps.size > 1 else 1
    if gap < 5 or calendar_of(as_dates(found)).step > 1:
        return days
    if gap >= 28:
        months = as_dates(days).astype("datetime64[M]")
        if gap > 35 or np.unique(months).size < found.size:
            raise DataError(
                f"The dates are a month or more apart ({iso(found[0])}, {iso(found[1])}, …), but "
                "not one in each month. Counts must be by day, week, fortnight or month."
            )
        choices.note("Each count was taken as that of the calendar month that holds its date.")
        return as_ordinals(months)
    usual = found % 7 == np.bincount(found % 7).argmax()
    step = int(np.gcd.reduce(np.diff(found[usual]))) if usual.sum() > 2 else 0
    if usual.all() or step not in (7, 14) or (usual.mean() < 0.75 and (gaps == 7).mean() <= 0.6):
        return days
    taken, moves = set(found[usual].tolist()), {}
    for day in found[~usual].tolist():
        before = day - (day - int(found[usual][0])) % step
        free = {before, before + step} - taken
        if not free or usual.mean() < 0.75:
            raise DataError(
                f"The dates are whole weeks apart, except for {iso(day)}. "
                "Date every week by the same weekday."
            )
        moves[day] = min(free, key=lambda each: abs(each - day))
        taken.add(moves[day])
    return _moved(days, moves, choices)


def lay_out(
    days: Ints, timeline: Timeline, choices: Choices, sparse: bool, cumulative: bool = False
) -> tuple[Ints, Calendar]:
    """Return every row from the first of these days to the last, and their calendar.

    The days are `sparse` if only those with cases are listed. Such days may happen to be a
    fortnight or a month apart, so they make the rows no longer than a week.
    """
    found, step = np.unique(days), timeline.step
    check_days(int(found[-1] - found[0]) + 1, f"{iso(found[0])} to {iso(found[-1])}")
    dates, gaps = as_dates(found), np.diff(found)
    if step is None and sparse and (7 not in gaps or (gaps % 7).any()):
        step = 1
    header = fold(" ".join(column.name for column in timeline.columns))
    dated = next((end for end in _SAYS if _SAYS[end].search(header)), "end" if cumulative else None)
    calendar = calendar_of(dates, step, "start" if step else dated)
    if step is None and calendar.step > 1:
        unit = calendar.unit
        choices.note(f"The dates are a {unit} apart, so each count is that of a {unit}.")
        if not calendar.day_of_month:
            # A week is dated by its Monday when it begins, and by most other days when it ends.
            likely = dated or ("start" if dates[0].item().weekday() == 0 else "end")
            dated = choices.decide("dated", f"A {unit}’s date is", DATED, likely)
            calendar = calendar_of(dates, calendar.step, dated)
            if not choices.given("dated", DATED):
                other = "end" if dated == "start" else "start"
                choices.note(
                    f"The date of a {unit} was taken as {DATED[dated]}. If it is {DATED[other]}, "
                    f"{choices.how('dated', other)}."
                )
    every = calendar.dates_after(dates[0], np.arange(calendar.rows_after(dates[0], dates)[-1] + 1))
    return as_ordinals(every), calendar
