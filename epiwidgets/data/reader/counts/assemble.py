"""From dated numbers to new cases: repeated dates, running totals and gaps."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from epiwidgets._checks import Floats
from epiwidgets.data.calendar import Calendar
from epiwidgets.data.errors import DataError
from epiwidgets.data.reader.cells.words import listed
from epiwidgets.data.reader.choices import Choices
from epiwidgets.data.reader.dates.ordering import iso
from epiwidgets.data.reader.dates.spacing import lay_out, mend_spacing, week_or_day
from epiwidgets.data.reader.grids.grid import Ints
from epiwidgets.data.totals import Course

KINDS = {"daily": "new cases", "cumulative": "a running total"}
ABSENT = {
    "unreported": "not reported, which is not zero",
    "zero": "having no cases",
    "next": "counted in the next row",
}
REPEATS = {
    "sum": "add them up",
    "first": "keep the first",
    "last": "keep the last",
    "largest": "keep the largest",
}


def _dates(days: Ints) -> str:
    return listed([iso(day) for day in np.unique(days)], 10)


class Counted(NamedTuple):
    """New cases for each day of a calendar. If `carried`, a count covers the gap before it."""

    days: Ints
    calendar: Calendar
    new: Floats
    carried: bool = False


def new_cases(
    days: Ints,
    parts: Ints,
    values: Floats,
    roles: frozenset[str],
    choices: Choices,
    step: int | str | None = None,
    dated: str | None = None,
    ask_for_source: Callable[[], None] | None = None,
) -> Counted:
    """Return the new cases. If sources can be asked for, rows may repeat one report."""
    listed_days = days
    known = ~np.isnan(values)
    if not known.any():
        raise DataError("The chosen rows have no counts: their cells are all empty.")
    order = np.flatnonzero(known)[np.lexsort((days[known], parts[known]))]
    days, parts, values = days[order], parts[order], values[order]
    starts = np.flatnonzero(np.append(True, (np.diff(days) != 0) | (np.diff(parts) != 0)))
    largest = np.maximum.reduceat(values, starts)
    main = parts[starts] == np.bincount(parts[starts], np.abs(largest)).argmax()
    cumulative = _kind(largest[main], roles, choices) == "cumulative"
    if starts.size < values.size:
        values = _one_for_each_date(days, values, starts, cumulative, ask_for_source, choices)
    how = choices.given("absent", ABSENT)
    if step is None and not cumulative and how in (None, "unreported"):
        listed_days = mend_spacing(listed_days, choices)
    elif step is None and how == "zero":
        step = week_or_day(listed_days)
    every, calendar = lay_out(listed_days, step, dated or ("end" if cumulative else None), choices)
    days, parts = listed_days[order][starts], parts[starts]
    absent = np.setdiff1d(every, listed_days)
    if cumulative:
        firsts = np.append(True, np.diff(parts) != 0)
        values = np.where(firsts, values, np.diff(values, prepend=0))
    at = every.searchsorted(days)
    reports = np.bincount(at, minlength=every.size)
    new = np.where(reports > 0, np.bincount(at, values, every.size), np.nan)
    _note_repairs(every, new, reports, cumulative, choices)
    if absent.size and not cumulative:
        how = choices.decide("absent", "Dates without a row count as", ABSENT, "unreported")
        if how == "zero":
            new[every.searchsorted(absent)] = 0
        choices.note(f"Dates without a row were taken as {ABSENT[how]}: {_dates(absent)}.")
    if not cumulative and (empty := np.setdiff1d(every[reports == 0], absent)).size:
        meaning = ABSENT["next" if how == "next" else "unreported"]
        choices.note(f"Empty cells were taken as {meaning}: {_dates(empty)}.")
    return Counted(every, calendar, new, cumulative or how == "next")


def _kind(values: Floats, roles: frozenset[str], choices: Choices) -> str:
    course, doubtful = Course.of(values), False
    as_new = f" Read them as new cases{choices.hint('kind', 'daily')} if that is wrong."
    as_total = (
        f" Read them as a running total{choices.hint('kind', 'cumulative')} if that is wrong."
    )
    if "cumulative" in roles:
        default, note = "cumulative", "The header says that the counts are a running total."
    elif "new" in roles:
        default, note = "daily", ""
    elif course.like_a_total:
        default, doubtful = "cumulative", course.doubtful and "total" not in roles
        note = "The counts hardly ever fall, and were taken as a running total." + as_new
    elif "total" not in roles:
        default, doubtful = "daily", course.doubtful
        note = "The counts could be a running total, but were taken as new cases." + as_total
        note *= course.rises > 0 and course.may_be_a_total
    elif course.may_be_a_total and course.lost <= 1 / 2 and not course.declining:
        default, note = "cumulative", "The header suggests a running total." + as_new
    else:
        default = "daily"
        note = "The counts fall too much for a running total, and were taken as new cases."
    return choices.decide("kind", "The counts are", KINDS, default, note=note, doubtful=doubtful)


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
        f"There are several rows for {_dates(repeated)}. Choose what to do with them.",
    )
    done = "they were added up" if how == "sum" else f"the {how} was kept"
    choices.note(f"Where a date has several rows, {done}: {_dates(repeated)}.")
    if how == "sum":
        return np.add.reduceat(values, starts)
    if differ.any():
        choices.note(f"The rows disagree on {_dates(days[starts[differ]])}.")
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
                f"No total was reported for {_dates(days[reports == 0])}. "
                "The next reported date, if any, holds the cases of the gap."
            )
    if (partial := (reports > 0) & (reports < reports.max())).any():
        choices.note(f"Only some of the added groups have a count on {_dates(days[partial])}.")
    if (negative := np.flatnonzero(new < 0)).size:
        what = "The running total falls" if cumulative else "The count is negative"
        steps = listed([f"{iso(days[i])} ({new[i]:,.10g})" for i in negative], 10)
        choices.note(f"{what} on {steps}. Such corrections were kept as negative new cases.")
    if (np.nan_to_num(new) % 1).any():
        choices.note("Some values are not whole numbers: they look like rates, not counts.")
