"""From dated numbers to new cases: repeated dates, running totals and gaps."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from epiwidgets._checks import Flags, Floats
from epiwidgets.data.calendar import Calendar
from epiwidgets.data.codes import are_codes
from epiwidgets.data.errors import DataError
from epiwidgets.data.reader.cells.words import listed
from epiwidgets.data.reader.choices import Choices
from epiwidgets.data.reader.counts.gaps import ABSENT, by_date, covers_gaps, explain_gaps
from epiwidgets.data.reader.dates.ordering import iso, listed_dates
from epiwidgets.data.reader.dates.spacing import as_dates, lay_out, mend_spacing, week_or_day
from epiwidgets.data.reader.grids.grid import Ints
from epiwidgets.data.totals import Course, restarts

KINDS = {"daily": "new cases", "cumulative": "a running total"}
REPEATS = {
    "sum": "add them up",
    "first": "keep the first",
    "last": "keep the last",
    "largest": "keep the largest",
}


class Counted(NamedTuple):
    """New cases for each day of a calendar: the steps of a total, if they are `cumulative`.

    `absent` is what a day without a count means, where that is known.
    """

    days: Ints
    calendar: Calendar
    new: Floats
    cumulative: bool = False
    absent: str | None = None


def new_cases(
    days: Ints,
    parts: Ints,
    values: Floats,
    roles: frozenset[str],
    choices: Choices,
    step: int | str | None = None,
    dated: str | None = None,
    ask_for_source: Callable[[], None] | None = None,
    beside: Callable[[], list[tuple[str, Floats]]] = list,
) -> Counted:
    """Return the new cases. If sources can be asked for, rows may repeat one report.

    `beside` gives the name and the numbers of each column that could be their running total.
    """
    listed_days, listed_parts = days, parts
    order = np.lexsort((days, parts))
    known = ~np.isnan(values[order]) & ~_codes(days[order], parts[order], values[order], choices)
    if not known.any():
        raise DataError("The chosen rows have no counts: their cells are all empty.")
    order = order[known]
    days, parts, values = days[order], parts[order], values[order]
    starts = np.flatnonzero(np.append(True, (np.diff(days) != 0) | (np.diff(parts) != 0)))
    largest = np.maximum.reduceat(values, starts)
    main = parts[starts] == np.bincount(parts[starts], np.abs(largest)).argmax()
    cumulative = _kind(days[starts][main], largest[main], roles, choices) == "cumulative"
    if starts.size < values.size:
        values = _one_for_each_date(days, values, starts, cumulative, ask_for_source, choices)
    how = choices.given("absent", ABSENT)
    if step is None and not cumulative and how in (None, "unreported"):
        listed_days = mend_spacing(listed_days, choices)
    elif step is None and how == "zero":
        step = week_or_day(listed_days)
    every, calendar = lay_out(listed_days, step, dated or ("end" if cumulative else None), choices)
    days, parts = listed_days[order][starts], parts[starts]
    if cumulative:
        values = _steps(days, parts, values, choices)
    at = every.searchsorted(days)
    reports = np.bincount(at, minlength=every.size)
    new = np.where(reports > 0, np.bincount(at, values, every.size), np.nan)
    if not cumulative and not reports.all():
        absent = ~np.isin(every, listed_days)
        if how is None and starts.size == order.size:
            rows = every.searchsorted(listed_days)
            totals = ((name, by_date(rows, listed_parts, each)) for name, each in beside())
            if covers_gaps(new, totals, choices):
                how = "next"
        how = explain_gaps(every, new, absent, how, choices)
    _note_repairs(every, new, reports, cumulative, choices)
    return Counted(every, calendar, new, cumulative, how if how == "next" else None)


def _groups_with(flags: Flags, parts: Ints) -> Iterator[slice]:
    """Yield the rows of each group in which one is flagged. The rows are sorted by group."""
    for part in np.unique(parts[flags]):
        yield slice(parts.searchsorted(part), parts.searchsorted(part, side="right"))


def _codes(days: Ints, parts: Ints, values: Floats, choices: Choices) -> Flags:
    """Tell which numbers are codes for a count that is not reported, group by group."""
    codes = np.zeros(values.size, bool)
    for rows in _groups_with(values < 0, parts):
        codes[rows] = are_codes(values[rows])
    if codes.any():
        numbers = listed([f"{number:.10g}" for number in np.unique(values[codes])])
        choices.note(
            f"Cells that hold {numbers} were taken as a code for “not reported”, and not as "
            f"corrections: {listed_dates(days[codes])}."
        )
    return codes


def _kind(days: Ints, values: Floats, roles: frozenset[str], choices: Choices) -> str:
    # Counted on past each restart, a total for each year rises as any other does.
    again = restarts(as_dates(days), values, share=1 / 5)
    course = Course.of(values + np.where(again, np.roll(values, 1), 0).cumsum())
    if course.rises < max(4, 8 * course.falls):
        course = Course.of(values)
    as_new = f" Read them as new cases{choices.hint('kind', 'daily')} if that is wrong."
    as_total = (
        f" Read them as a running total{choices.hint('kind', 'cumulative')} if that is wrong."
    )
    default, note, doubtful = "daily", "", False
    if "cumulative" in roles:
        default, note = "cumulative", "The header says that the counts are a running total."
    elif "new" in roles:
        pass
    elif course.like_a_total:
        default, doubtful = "cumulative", course.doubtful and "total" not in roles
        note = "The counts hardly ever fall, and were taken as a running total." + as_new
    elif "total" not in roles:
        doubtful = course.doubtful
        if course.rises > 0 and course.may_be_a_total:
            note = "The counts could be a running total, but were taken as new cases." + as_total
    elif course.may_be_a_total and course.lost <= 1 / 2 and not course.declining:
        default, note = "cumulative", "The header suggests a running total." + as_new
    else:
        note = "The counts fall too much for a running total, and were taken as new cases."
    kind = choices.decide("kind", "The counts are", KINDS, default, note=note, doubtful=doubtful)
    if kind == "daily" and course.frozen and "new" not in roles:
        doubt = (
            f"The counts stay at {values[-1]:,.10g}. They were taken as new cases, but may be a "
            "running total that has stopped rising."
        )
        choices.guess("kind", doubt, "If they are one", "cumulative")
    return kind


def _steps(days: Ints, parts: Ints, totals: Floats, choices: Choices) -> Floats:
    """Return the steps of each group's running total. The rows are sorted by group and day."""
    firsts, steps = np.append(True, np.diff(parts) != 0), np.diff(totals, prepend=0)
    again = np.zeros(days.size, bool)
    for rows in _groups_with(~firsts & (steps < 0) & (totals <= -steps), parts):
        again[rows] = restarts(as_dates(days[rows]), totals[rows], share=1 / 2)
    if again.any():
        choices.note(
            f"The running total starts again on {listed_dates(days[again])}, as for a new year or "
            "season, and was counted on from there."
        )
    steps = np.where(firsts | again, totals, steps)
    # Where groups end and others open with their cases, they were renamed, split or merged.
    lasts = np.append(firsts[1:], True)
    dates = np.unique(days)
    at = dates.searchsorted(days)
    ended = np.bincount(at[lasts] + 1, totals[lasts], dates.size + 1)[:-1]
    opened = np.bincount(at[firsts], totals[firsts], dates.size)
    for date in np.flatnonzero((ended > 0) & (opened >= 0.9 * ended)):
        steps[np.argmax(firsts & (at == date))] -= ended[date]
        choices.note(
            f"On {iso(dates[date])} a group opens with the {ended[date]:,.10g} cases of one that "
            "ends. It was taken for the same under a new name, and they were counted once."
        )
    return steps


def _one_for_each_date(
    days: Ints,
    values: Floats,
    starts: Ints,
    cumulative: bool,
    ask_for_source: Callable[[], None] | None,
    choices: Choices,
) -> Floats:
    ends = np.append(starts[1:], values.size) - 1
    largest = np.maximum.reduceat(values, starts)
    differ = largest != np.minimum.reduceat(values, starts)
    repeated = days[starts[ends > starts]]
    default, sources, given = None, ask_for_source is not None, choices.given("repeats", REPEATS)
    if (cumulative and sources) or ((cumulative or sources) and not differ.any()):
        default = "largest"
    elif ask_for_source and not given:
        ask_for_source()
    # Rows that are equal, or that come from several sources, are most likely the same people.
    may_add = (differ.any() and not sources) or (given == "sum" and not (cumulative and sources))
    options = {key: label for key, label in REPEATS.items() if key != "sum" or may_add}
    how = choices.decide(
        "repeats",
        "Several rows for a date",
        options,
        default,
        f"There are several rows for {listed_dates(repeated)}. Choose what to do with them.",
    )
    done = "they were added up" if how == "sum" else f"the {how} was kept"
    choices.note(f"Where a date has several rows, {done}: {listed_dates(repeated)}.")
    if how == "sum":
        return np.add.reduceat(values, starts)
    if differ.any():
        choices.note(f"The rows disagree on {listed_dates(days[starts[differ]])}.")
    return {"first": values[starts], "last": values[ends], "largest": largest}[how]


def _note_repairs(
    days: Ints, new: Floats, reports: Ints, cumulative: bool, choices: Choices
) -> None:
    if cumulative:
        first = int(np.argmax(reports > 0))
        choices.note("New cases are the steps of the running total.")
        if new[first]:
            choices.note(
                f"The first total, {new[first]:,.10g} on {iso(days[first])}, was kept as that "
                "date's new cases, though it may include earlier ones."
            )
        if (reports == 0).any():
            choices.note(
                f"No total was reported for {listed_dates(days[reports == 0])}. "
                "The next reported date, if any, holds the cases of the gap."
            )
    if (partial := (reports > 0) & (reports < reports.max())).any():
        choices.note(
            f"Only some of the added groups have a count on {listed_dates(days[partial])}."
        )
    if (negative := np.flatnonzero(new < 0)).size:
        what = "The running total falls" if cumulative else "The count is negative"
        steps = listed([f"{iso(days[i])} ({new[i]:,.10g})" for i in negative], 10)
        choices.note(f"{what} on {steps}. Such corrections were kept as negative new cases.")
    if (np.nan_to_num(new) % 1).any():
        choices.note("Some values are not whole numbers: they look like rates, not counts.")
