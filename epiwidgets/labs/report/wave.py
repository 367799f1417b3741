"""The one wave that a report is about, and the form that each finding on it takes."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from epiwidgets import ui
from epiwidgets.data import CaseSeries, DataError
from epiwidgets.data.diagnosis import diagnose, is_delayed
from epiwidgets.estimate.course import RiseAndFall, course_of
from epiwidgets.estimate.transmission import SMALL_START
from epiwidgets.ui.words import day
from epiwidgets.widgets.charts import counts_panel, extent
from epiwidgets.widgets.stretches import Stretches, plain, rise, smoothed

_TURNED = 0.9  # the share of a wave's highest level below which it has turned
_DIED_DOWN = 0.1  # the share below which it is over
_SINCE = np.timedelta64(5, "D")  # must pass after the highest level, as a short dip is no peak


PROVISIONAL = "The last days may still fill up, since cases are reported after their dates."


@dataclass(frozen=True)
class Finding:
    """An answer or the reason for none, its picture, the dates that it used, and its cautions.

    Unless it is `answered`, the picture has only the counts.
    """

    headline: str
    panel: ui.Panel
    basis: str
    cautions: Sequence[str] = ()
    answered: bool = True


def period(series: CaseSeries) -> str:
    """Return the days that a series covers, in words."""
    first, last = extent(series)
    return f"{day(first, str(first)[:4] != str(last)[:4])} to {day(last, True)}"


def without_opening(series: CaseSeries) -> CaseSeries:
    """Return the counts without the first value of a running total, which would pass for a peak."""
    if len(series) > 1 and series.dates[0] == series.opening and series.new[0] > SMALL_START:
        return series.between(series.dates[1])
    return series


class Wave:
    """The `chosen` dates of a series, and the `counts` of the main wave among them.

    Pictures show the `whole` of that wave, so they hold still while the dates move within it.
    """

    def __init__(self, data: Stretches, start: str, end: str) -> None:
        self.data, self.chosen = data, data.between(start, end)
        self.whole = data.main(start, end)
        first = max(self.whole.dates[0], self.chosen.dates[0])
        last = min(self.whole.dates[-1], self.chosen.dates[-1])
        self.counts = data.series.between(first, last, alone=True)

    @cached_property
    def settled(self) -> CaseSeries:
        """The counts without a first that holds earlier cases, or last ones that are not all in."""
        counts = without_opening(self.counts)
        found = diagnose(counts)
        if not (reports := found.reports).size:
            return counts
        # Where later counts follow, a dip before the chosen date was no lack of reports.
        if counts.dates[-1] == self.data.series.dates[-1]:
            finished = reports[reports <= reports[-1] - found.incomplete[reports[-1]]]
            reports = finished if finished.size >= 3 else reports
        return counts.between(end=counts.dates[reports[-1]])

    @cached_property
    def course(self) -> RiseAndFall:
        """Whether the settled counts clearly rose, and have clearly fallen since."""
        return course_of(self.settled)

    @property
    def provisional(self) -> bool:
        """Whether the settled counts end with days that are still to fill up."""
        series = self.data.series
        return is_delayed(series) and self.settled.dates[-1] == series.dates[-1]

    @cached_property
    def rising(self) -> CaseSeries:
        """The steady part of the rise, or all dates if they have none."""
        return self.settled.between(*rise(self.settled))

    @property
    def left(self) -> float:
        """The last level of the counts, as a share of their highest."""
        level = smoothed(self.settled)
        return float(level[-3 if self.counts.step == 1 else -1 :].mean() / (level.max() or 1))

    @property
    def turned(self) -> bool:
        """Whether the counts have clearly passed a peak."""
        counts = self.settled
        since = counts.dates[-1] - counts.dates[smoothed(counts).argmax()]
        fallen = self.course.peaked or self.course.declined
        return bool(fallen and since >= _SINCE and self.left < _TURNED)

    @property
    def over(self) -> bool:
        """Whether the counts have died down."""
        return self.turned and self.left < _DIED_DOWN

    def panel(self, *marks: ui.Mark) -> ui.Panel:
        """Return the wave's counts, with any marks."""
        return counts_panel(self.whole, *marks)

    def shaded(self) -> ui.Panel:
        """Return the wave's counts, with the chosen ones shaded unless they are all."""
        if len(self.counts) < len(self.whole):
            return self.panel(ui.Span(*extent(self.counts)))
        return self.panel()

    def unanswered(self, why: str) -> Finding:
        """Return the reason for having no answer."""
        return Finding(why, self.panel(), f"{period(self.counts)}.", answered=False)

    def find(self, method: Callable[["Wave"], Finding]) -> Finding:
        """Return a method's finding in plain words, or else why the counts do not bear it."""
        if not np.nansum(self.counts.new) > 0:
            return self.unanswered("This cannot be told. There are no cases on these dates.")
        try:
            found = method(self)
        except DataError as error:
            found = self.unanswered(f"This cannot be told. {error}")
        basis, told = plain(found.basis + self._left_out()), self.data.series.assumptions
        cautions = [plain(note) for note in found.cautions if note not in told]
        return replace(found, headline=plain(found.headline), basis=basis, cautions=cautions)

    def _left_out(self) -> str:
        """Return a sentence on the counts after the settled ones, if there are any."""
        later = self.counts.dates > self.settled.dates[-1]
        if (dates := self.counts.dates[later & (self.counts.new > 0)]).size:
            return f" Counts from {dates[0]} on look incomplete, and no estimate uses them."
        if (dates := self.counts.dates[later & (self.counts.new == 0)]).size:
            return f" The zeros from {dates[0]} on look like no report, and no estimate uses them."
        return ""
