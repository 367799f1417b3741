"""What the dates without a count mean, as the settings or a running total beside them say."""

import numpy as np

from epiwidgets._checks import Flags, Floats, Ints
from epiwidgets.data.delays import LAST_ROWS_MENU
from epiwidgets.data.diagnosis import diagnose, is_delayed
from epiwidgets.data.diagnosis.wording import ABSENT_MENU, ZEROS_MENU
from epiwidgets.data.reader.cells.words import shown
from epiwidgets.data.reader.choices import Choices
from epiwidgets.data.reader.counts.column import could_count
from epiwidgets.data.reader.counts.groups import Selection
from epiwidgets.data.reader.counts.labels import amounts_in
from epiwidgets.data.reader.dates.ordering import listed_dates
from epiwidgets.data.series import CaseSeries

_MOST_TRIED = 30  # columns
ABSENT = {
    "unreported": "not reported, which is not zero",
    "zero": "having no cases",
    "next": "counted in the next row",
}
_SUGGESTED = " suggested"  # a setting that no argument can equal
_LAST_ROWS = {_SUGGESTED: "incomplete", "complete": "complete"}
_MEANINGS = {_SUGGESTED: "whatever the counts suggest"} | ABSENT


def covers_gaps(chosen: Selection, at: Ints, new: Floats, choices: Choices) -> bool:
    """Tell whether a running total in the table shows that the count after each gap covers it.

    `at` gives the place of each chosen row among the new cases.
    """
    reported = np.flatnonzero(~np.isnan(new))
    counts, after_a_gap = new[reported[1:]], np.diff(reported) > 1
    others = [c for c in chosen.table.columns if could_count(c) and c.index not in chosen.counted]
    others.sort(key=lambda other: not other.roles & {"total", "cumulative"})
    complete = np.bincount(at) == np.unique(chosen.parts).size
    for other in others[:_MOST_TRIED] if after_a_gap.any() else []:
        totals = np.where(complete, np.bincount(at, amounts_in(other, chosen.rows)), np.nan)
        steps = np.diff(totals[reported])
        agree = (steps == counts)[~after_a_gap & ~np.isnan(steps) & (counts != 0)]
        if agree.size > 1 and agree.mean() >= 0.8 and (steps == counts)[after_a_gap].all():
            choices.note(
                f"The running total in {shown(other.name)} shows that the count after each gap "
                "covers that gap."
            )
            return True
    return False


def explain_gaps(
    days: Ints, new: Floats, absent: Flags, how: str | None, choices: Choices
) -> str | None:
    """Settle and note what the dates without a count mean, of which some have no row either."""
    empty = np.isnan(new) & ~absent
    if absent.any() or how == "next":
        how = choices.decide("absent", ABSENT_MENU, ABSENT, how or "unreported")
    # A setting of "zero" means the empty cells only if no row is missing.
    for_empty = "unreported" if how == "zero" and absent.any() else how
    for what, gaps, meaning in (
        ("Dates without a row", absent, how),
        ("Empty cells", empty, for_empty),
    ):
        if gaps.any():
            taken = ABSENT[meaning or "unreported"]
            choices.note(f"{what} were taken as {taken}: {listed_dates(days[gaps])}.")
        if meaning == "zero":
            new[gaps] = 0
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
