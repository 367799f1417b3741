"""From the chosen cells to new cases on each date: codes, repeated dates, totals and gaps."""

from typing import NamedTuple

import numpy as np

from epiwidgets._checks import Floats, Ints
from epiwidgets.data.calendar import Calendar
from epiwidgets.data.codes import are_codes
from epiwidgets.data.errors import DataError
from epiwidgets.data.reader.cells.words import listed
from epiwidgets.data.reader.choices import Choices
from epiwidgets.data.reader.counts.column import read_numbers
from epiwidgets.data.reader.counts.gaps import ABSENT, covers_gaps, explain_gaps
from epiwidgets.data.reader.counts.groups import Selection, ask_for_source, groups_with
from epiwidgets.data.reader.counts.totals import is_cumulative, roles_of_counts, steps_of
from epiwidgets.data.reader.dates.ordering import iso, listed_dates
from epiwidgets.data.reader.dates.periods import Timeline
from epiwidgets.data.reader.dates.spacing import lay_out, mend_spacing
from epiwidgets.data.reader.grids.table import Column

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


def rows_as_cases(chosen: Selection, timeline: Timeline, choices: Choices) -> Counted:
    """Return how many rows each date has."""
    choices.note("Each row was counted as one case, and a date without rows as no cases.")
    every, calendar = lay_out(chosen.days, timeline, choices, sparse=True)
    return Counted(every, calendar, np.bincount(every.searchsorted(chosen.days)).astype(float))


def new_cases(
    chosen: Selection, timeline: Timeline, column: Column | None, choices: Choices
) -> Counted:
    """Return the new cases in a column, or without one, in the columns that times head."""
    values = read_numbers(chosen.table, chosen.rows, chosen.counted, choices)
    days, parts = chosen.days, chosen.parts.repeat(chosen.counted.size)
    if column is None:
        days = np.tile(timeline.days, chosen.rows.size)
    order = _reported(days, parts, values, choices)
    values = values[order]
    # Each start is the first row of one group on one date.
    starts = np.flatnonzero(np.diff(days[order], prepend=-1) | np.diff(parts[order], prepend=-1))
    parts, largest = parts[order[starts]], np.maximum.reduceat(values, starts)
    main = parts == np.bincount(parts, np.abs(largest)).argmax()
    said = roles_of_counts(chosen, column, choices)
    cumulative = is_cumulative(days[order[starts]][main], largest[main], said, choices)
    if starts.size < values.size:
        values = _one_for_each_date(chosen, days[order], values, starts, cumulative, choices)
    how = choices.given("absent", ABSENT)
    if timeline.step is None and not cumulative and how in (None, "unreported"):
        days = mend_spacing(days, choices)
    every, calendar = lay_out(days, timeline, choices, sparse=how == "zero", cumulative=cumulative)
    if cumulative:
        values = steps_of(days[order[starts]], parts, values, choices)
    at = every.searchsorted(days[order[starts]])
    reports = np.bincount(at, minlength=every.size)
    new = np.where(reports > 0, np.bincount(at, values, every.size), np.nan)
    if not cumulative and not reports.all():
        if how is None and column and starts.size == order.size:
            how = "next" if covers_gaps(chosen, every.searchsorted(days), new, choices) else None
        how = explain_gaps(every, new, ~np.isin(every, days), how, choices)
    _note_repairs(every, new, reports, cumulative, choices)
    return Counted(every, calendar, new, cumulative, how if how == "next" else None)


def _reported(days: Ints, parts: Ints, values: Floats, choices: Choices) -> Ints:
    """Return the places of the values that are neither empty nor codes, by group and day."""
    order = np.lexsort((days, parts))
    codes = np.zeros(values.size, bool)
    for rows in groups_with(values[order] < 0, parts[order]):
        codes[order[rows]] = are_codes(values[order[rows]])
    if codes.any():
        numbers = listed([f"{number:.10g}" for number in np.unique(values[codes])])
        choices.note(
            f"Cells that hold {numbers} were taken as a code for “not reported”, and not as "
            f"corrections: {listed_dates(days[codes])}."
        )
    known = ~np.isnan(values) & ~codes
    if not known.any():
        raise DataError("The chosen rows have no counts: their cells are all empty.")
    return order[known[order]]


def _one_for_each_date(
    chosen: Selection, days: Ints, values: Floats, starts: Ints, cumulative: bool, choices: Choices
) -> Floats:
    """Return one value for each group and date, where the rows of some come several times."""
    ends = np.append(starts[1:], values.size) - 1
    largest = np.maximum.reduceat(values, starts)
    differ = largest != np.minimum.reduceat(values, starts)
    repeated = listed_dates(days[starts[ends > starts]])
    sources = chosen.table.across is None and any("source" in c.roles for c in chosen.table.columns)
    default, given = None, choices.given("repeats", REPEATS)
    if (cumulative and sources) or ((cumulative or sources) and not differ.any()):
        default = "largest"
    elif sources and not given:
        ask_for_source(chosen, choices)
    # Rows that are equal, or that come from several sources, are most likely the same people.
    may_add = (differ.any() and not sources) or (given == "sum" and not (cumulative and sources))
    options = {key: label for key, label in REPEATS.items() if key != "sum" or may_add}
    problem = f"There are several rows for {repeated}. Choose what to do with them."
    how = choices.decide("repeats", "Several rows for a date", options, default, problem)
    done = "they were added up" if how == "sum" else f"the {how} was kept"
    choices.note(f"Where a date has several rows, {done}: {repeated}.")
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
