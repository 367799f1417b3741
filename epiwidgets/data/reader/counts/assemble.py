"""From dated numbers to new cases: repeated dates, running totals and gaps."""

import numpy as np

from epiwidgets._checks import Floats
from epiwidgets.data.errors import DataError
from epiwidgets.data.reader.cells.words import listed
from epiwidgets.data.reader.choices import Choices
from epiwidgets.data.reader.dates.ordering import iso
from epiwidgets.data.reader.grids.grid import Ints
from epiwidgets.data.reader.limits import check_days

KINDS = {"daily": "new cases of each day or week", "cumulative": "a running total"}
REPEATS = {
    "sum": "add them up",
    "first": "keep the first",
    "last": "keep the last",
    "largest": "keep the largest",
}


def _dates(days: Ints) -> str:
    return listed([iso(day) for day in np.unique(days)], 10)


def calendar(days: Ints, choices: Choices, counts: bool = True) -> Ints:
    """Return every day, or every week, from the first of these days to the last."""
    found = np.unique(days)
    check_days(int(found[-1] - found[0]) + 1, f"{iso(found[0])} to {iso(found[-1])}")
    gaps = np.diff(found)
    weekly = (gaps == 7).any() and not (gaps % 7).any()
    if weekly:
        choices.note("The dates are a week apart, so each count is that of a week.")
    elif counts and gaps.size > 1 and np.median(gaps) >= 28:
        raise DataError(
            f"The dates are a month or more apart ({iso(found[0])}, {iso(found[1])}, …). "
            "Counts must be by day or week; counts by month or year cannot be used."
        )
    elif counts and gaps.size > 2 and (gaps == 7).mean() > 0.6 and np.mean(gaps == 1) < 0.1:
        raise DataError(
            f"The dates are a week apart, except for {iso(found[1:][gaps % 7 > 0][0])}. "
            "Date every week by the same weekday."
        )
    return np.arange(found[0], found[-1] + 1, 7 if weekly else 1)


def new_cases(
    days: Ints, parts: Ints, values: Floats, roles: frozenset[str], sources: bool, choices: Choices
) -> tuple[Ints, Floats]:
    """Return evenly spaced days and their new cases. With `sources`, rows may repeat a report."""
    every = calendar(days, choices)
    absent = np.setdiff1d(every, days)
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
        values = _one_for_each_date(days, values, starts, cumulative, sources, choices)
    days, parts = days[starts], parts[starts]
    if cumulative:
        firsts = np.append(True, np.diff(parts) != 0)
        values = np.where(firsts, values, np.diff(values, prepend=0))
    at = every.searchsorted(days)
    reports = np.bincount(at, minlength=every.size)
    new = np.where(reports > 0, np.bincount(at, values, every.size), np.nan)
    _note_repairs(every, new, reports, cumulative, choices)
    if absent.size and not cumulative:
        how = choices.decide(
            "absent",
            "Dates without a row",
            {"unreported": "not reported", "zero": "no cases"},
            "unreported",
        )
        if how == "zero":
            new[every.searchsorted(absent)] = 0
        meaning = "having no cases" if how == "zero" else "not reported, which is not zero"
        choices.note(f"Dates without a row were taken as {meaning}: {_dates(absent)}.")
    if not cumulative and (empty := np.setdiff1d(every[reports == 0], absent)).size:
        choices.note(f"Empty cells were taken as not reported, not as zero: {_dates(empty)}.")
    return every, new


def _kind(values: Floats, roles: frozenset[str], choices: Choices) -> str:
    steps = np.diff(values)
    rises, falls = int((steps > 0).sum()), int((steps < 0).sum())
    lost = -steps[steps < 0].sum()
    # Corrections are few and small, and a wave that has passed its peak keeps falling.
    declining = steps.size > 2 and (steps[-2:] < 0).all()
    rising = rises > 0 and falls <= rises / 8 and lost <= values.max() / 4 and not declining
    long = rises >= 14 or (values.size >= 28 and (rises >= 3 or values[0] == 0))
    hint = " Read them as {} (kind='{}') if that is wrong."
    as_total, as_new = (
        hint.format("a running total", "cumulative"),
        hint.format("new cases", "daily"),
    )
    if "cumulative" in roles:
        default, note = "cumulative", "The header says that the counts are a running total."
    elif "new" in roles:
        default, note = "daily", ""
    elif "total" in roles:
        if falls <= max(1, rises / 4) and lost <= values.max() / 2 and not declining:
            default, note = "cumulative", "The header suggests a running total." + as_new
        else:
            default = "daily"
            note = "The counts fall too much for a running total, and were taken as new cases."
    elif rising and long:
        default, note = "cumulative", "The counts keep rising, as a running total does." + as_new
    elif rises and falls <= max(1, rises / 4):
        default = "daily"
        note = "The counts could be a running total, but were taken as new cases." + as_total
    else:
        default, note = "daily", ""
    if not choices.strict:
        note = note.replace(" (kind='daily')", "").replace(" (kind='cumulative')", "")
    return choices.decide("kind", "The counts are", KINDS, default, note=note)


def _one_for_each_date(
    days: Ints, values: Floats, starts: Ints, cumulative: bool, sources: bool, choices: Choices
) -> Floats:
    ends = np.append(starts[1:], values.size) - 1
    largest = np.maximum.reduceat(values, starts)
    differ = largest != np.minimum.reduceat(values, starts)
    repeated = days[starts[ends > starts]]
    default = None
    if (cumulative and sources) or ((cumulative or sources) and not differ.any()):
        default = "largest"
    options = {
        k: label for k, label in REPEATS.items() if k != "sum" or not (cumulative and sources)
    }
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
