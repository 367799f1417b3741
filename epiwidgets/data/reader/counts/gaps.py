"""What the dates without a count mean, as the settings or a running total beside them say."""

from collections.abc import Iterable

import numpy as np

from epiwidgets._checks import Flags, Floats
from epiwidgets.data.delays import LAST_ROWS_MENU
from epiwidgets.data.diagnosis import diagnose, is_delayed
from epiwidgets.data.diagnosis.wording import ABSENT_MENU, ZEROS_MENU
from epiwidgets.data.reader.cells.words import shown
from epiwidgets.data.reader.choices import Choices
from epiwidgets.data.reader.dates.ordering import listed_dates
from epiwidgets.data.reader.grids.grid import Ints
from epiwidgets.data.series import CaseSeries

ABSENT = {
    "unreported": "not reported, which is not zero",
    "zero": "having no cases",
    "next": "counted in the next row",
}
_SUGGESTED = " suggested"  # a setting that no argument can equal
_LAST_ROWS = {_SUGGESTED: "incomplete", "complete": "complete"}
_MEANINGS = {_SUGGESTED: "whatever the counts suggest"} | ABSENT


def by_date(rows: Ints, parts: Ints, totals: Floats) -> Floats:
    """Return the sum of the groups' totals in each row of the series, if all groups have one."""
    sums = np.bincount(rows, totals)
    return np.where(np.bincount(rows) == np.unique(parts).size, sums, np.nan)


def covers_gaps(new: Floats, totals: Iterable[tuple[str, Floats]], choices: Choices) -> bool:
    """Tell whether a running total shows that the count after each gap covers that gap."""
    reported = np.flatnonzero(~np.isnan(new))
    apart = np.diff(reported) > 1
    if not apart.any():
        return False
    before, after = reported[:-1][apart], reported[1:][apart]
    for name, total in totals:
        if _is_total_of(total, new) and (total[after] - total[before] == new[after]).all():
            choices.note(
                f"The running total in {shown(name)} shows that the count after each gap covers "
                "that gap."
            )
            return True
    return False


def _is_total_of(total: Floats, new: Floats) -> bool:
    """Tell whether nearly all steps of a total are the new cases."""
    steps, new = np.diff(total), new[1:]
    agree = (steps == new)[~np.isnan(steps) & (np.nan_to_num(new) != 0)]
    return bool(agree.size > 1 and agree.mean() >= 0.8)


def explain_gaps(
    days: Ints, new: Floats, absent: Flags, how: str | None, choices: Choices
) -> str | None:
    """Settle and note what the dates without a count mean, of which some have no row either."""
    empty, absent = np.isnan(new) & ~absent, np.isnan(new) & absent
    if absent.any() or how == "next":
        how = choices.decide("absent", ABSENT_MENU, ABSENT, how or "unreported")
    if how == "zero" and not absent.any():  # then it can only mean the empty cells
        choices.note(f"Empty cells were taken as {ABSENT[how]}: {listed_dates(days[empty])}.")
        new[empty] = 0
        return how
    if absent.any() and how:
        choices.note(
            f"Dates without a row were taken as {ABSENT[how]}: {listed_dates(days[absent])}."
        )
        if how == "zero":
            new[absent] = 0
    if empty.any():
        meaning = ABSENT["next" if how == "next" else "unreported"]
        choices.note(f"Empty cells were taken as {meaning}: {listed_dates(days[empty])}.")
    return how


def offer_meanings(series: CaseSeries, choices: Choices) -> CaseSeries:
    """Add the menus that overrule what methods make of a series' zeros, gaps and last rows.

    Returns the series, with its last rows marked as complete if that was chosen.
    """
    found = diagnose(series)
    blank = np.isnan(series.new) & (series.days > 0)
    if found.silent.zeros.any() or "zeros" in choices.settings:
        choices.decide("zeros", ZEROS_MENU, _MEANINGS, _SUGGESTED)
    if blank.any() or ("absent" in choices.settings and series.opening is None):
        choices.decide("absent", ABSENT_MENU, _MEANINGS, _SUGGESTED)
    incomplete = found.reports.size and found.incomplete[found.reports[-1]]
    if not incomplete and not is_delayed(series):
        return series
    said = choices.decide("last rows", LAST_ROWS_MENU, _LAST_ROWS, _SUGGESTED)
    return series if said == _SUGGESTED else series.completed([])
