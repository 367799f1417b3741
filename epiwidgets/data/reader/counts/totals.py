"""Running totals: whether the counts are one, and the new cases that are its steps."""

import numpy as np

from epiwidgets._checks import Floats, Ints
from epiwidgets.data.reader.cells.kinds import Kind
from epiwidgets.data.reader.cells.words import roles, shown
from epiwidgets.data.reader.choices import Choices
from epiwidgets.data.reader.counts.groups import Selection, groups_with
from epiwidgets.data.reader.counts.labels import amounts_in
from epiwidgets.data.reader.dates.ordering import iso, listed_dates
from epiwidgets.data.reader.dates.spacing import as_dates
from epiwidgets.data.reader.grids.grid import spread
from epiwidgets.data.reader.grids.table import Column
from epiwidgets.data.totals import Course, restarts

KINDS = {"daily": "new cases", "cumulative": "a running total"}


def roles_of_counts(chosen: Selection, column: Column | None, choices: Choices) -> frozenset[str]:
    """Return what the header, and any label that speaks of cases, say of the counts."""
    table, labels = chosen.table, chosen.names
    if column is None:
        labels = [c.cells(chosen.rows[0])[0] for c in table.columns if c.kind == Kind.TEXT]
        labels.append(table.headers[chosen.counted[0]])
    said = frozenset().union(*(roles(label) for label in labels if "cases" in roles(label)))
    if column is None:
        if said & {"ill", "rate"}:
            choices.guesses["label"] = (
                "The table speaks of a rate or of people who are ill on each date, but its "
                "numbers were read as cases."
            )
        return said
    if "total" in said | column.roles and _sums_its_row(chosen, column):
        choices.note(f"{shown(column.name)} is the sum of the columns beside it.")
        return (said | column.roles) - {"total"}
    return said | column.roles


def _sums_its_row(chosen: Selection, column: Column) -> bool:
    """Tell whether a "total" is that of the groups next to it, as of men and women."""
    columns, rows = chosen.table.columns, spread(chosen.rows, 200)
    total, place = np.nan_to_num(amounts_in(column, rows)), columns.index(column)
    for side in columns[:place][::-1], columns[place + 1 :]:
        parts = np.zeros(rows.size)
        for count, other in enumerate(side[:150]):
            # Those who are ill, have recovered or have died do add up to a running total.
            no_group = other.kind == Kind.TEXT or other.roles & {"other", "total", "cumulative"}
            if no_group or ("new" in other.roles) != ("new" in side[0].roles):
                break
            parts += np.nan_to_num(amounts_in(other, rows))
            if count and total.any() and (parts == total)[total > 0].mean() >= 0.9:
                return True
    return False


def is_cumulative(days: Ints, values: Floats, said: frozenset[str], choices: Choices) -> bool:
    """Tell whether counts are a running total, from their roles or else from their course."""
    # Counted on past each restart, a total for each year rises as any other does.
    again = restarts(as_dates(days), values, share=1 / 5)
    course = Course.of(values + np.where(again, np.roll(values, 1), 0).cumsum())
    if course.rises < max(4, 8 * course.falls):
        course = Course.of(values)
    default, reason, doubtful = "daily", "", False
    if "cumulative" in said:
        default, reason = "cumulative", "The header says that the counts are a running total."
    elif "new" in said:
        pass
    elif course.like_a_total:
        default, doubtful = "cumulative", course.doubtful and "total" not in said
        reason = "The counts hardly ever fall, and were taken as a running total."
    elif "total" not in said:
        doubtful = course.doubtful
        if course.rises > 0 and course.may_be_a_total:
            reason = "The counts could be a running total, but were taken as new cases."
    elif course.may_be_a_total and course.lost <= 1 / 2 and not course.declining:
        default, reason = "cumulative", "The header suggests a running total."
    else:
        reason = "The counts fall too much for a running total, and were taken as new cases."
    kind = choices.decide("kind", "The counts are", KINDS, default, doubtful=doubtful)
    other = "daily" if kind == "cumulative" else "cumulative"
    if kind == "daily" and course.frozen and "new" not in said:
        doubt = (
            f"The counts stay at {values[-1]:,.10g}. They were taken as new cases, but may be a "
            "running total that has stopped rising."
        )
        choices.guess("kind", doubt, "If they are one", other)
    elif reason and not choices.given("kind", KINDS):
        choices.note(f"{reason} If they are {KINDS[other]}, {choices.how('kind', other)}.")
    return kind == "cumulative"


def steps_of(days: Ints, parts: Ints, totals: Floats, choices: Choices) -> Floats:
    """Return the steps of each group's running total. The rows are sorted by group and day."""
    firsts, steps = np.append(True, np.diff(parts) != 0), np.diff(totals, prepend=0)
    again = np.zeros(days.size, bool)
    for rows in groups_with(~firsts & (steps < 0) & (totals <= -steps), parts):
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
