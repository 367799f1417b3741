"""R, which needs what no count can tell: whether the disease passes on, and how soon."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from epiwidgets import ui
from epiwidgets.data import CaseSeries, DataError
from epiwidgets.data.notes import in_a_lab, key_of
from epiwidgets.estimate import Reproduction
from epiwidgets.estimate.posterior import LIMITS
from epiwidgets.estimate.reproduction import UNRELIABLE
from epiwidgets.estimate.transmission import SMALL_START
from epiwidgets.models import Kernel
from epiwidgets.ui.words import count, day
from epiwidgets.widgets.charts import DAY
from epiwidgets.widgets.reproduction_number import estimate as reproduction_number_estimate
from epiwidgets.widgets.reproduction_number import r_panel
from epiwidgets.widgets.stretches import ISO_DATE, ends_of

from .wave import PROVISIONAL, Finding, Wave, period

QUESTION = "How many did each case infect?"
PASSES = {"yes": "Yes", "no": "No", "unknown": "Not known"}
_WEEK_ON = 6 * DAY  # from when a whole week lies within the rise
_NARROW = 0.4  # between the limits of R


def starts_small(series: CaseSeries) -> bool:
    """Tell whether the counts open with so few cases that those may well be the first."""
    opening = series.new[: 3 if series.step == 1 else 1]
    return bool(np.nansum(opening) <= SMALL_START * opening.size)


@dataclass(frozen=True)
class Disease:
    """What the reader says: one of `PASSES`, the generation time, and if no case came before."""

    passes: str
    mean: float
    spread: float
    first: bool

    def assumptions(self) -> list[str]:
        """Return those answers as sentences."""
        if self.passes == "no":
            return ["The disease does not pass between people."]
        timing = (
            f"The generation time is {count(self.mean, 'day')} on average, with a spread "
            f"(standard deviation) of {count(self.spread, 'day')}."
        )
        if self.passes == "yes":
            passing = (
                "The disease passes between people, and all but the first cases caught it here."
            )
        else:
            passing = "It is not known whether the disease passes between people."
            timing += " These figures are only stand-ins."
        if self.first:
            start = "The counts begin with the first case."
        else:
            start = "There may have been cases before the counts begin."
        return [passing, timing, start]

    def estimate(self, wave: Wave) -> Reproduction:
        """Return R up to the wave's last date."""
        if self.spread > 2 * self.mean:
            raise DataError("The spread can be twice the generation time at most. Lower it.")
        kernel = Kernel.gamma(self.mean, self.spread)
        return reproduction_number_estimate(wave.data, *ends_of(wave.settled), kernel, self.first)

    def __call__(self, wave: Wave) -> Finding:
        """Return R on the rise, and when it fell below 1."""
        if self.passes == "no":
            return wave.unanswered(
                "There is no R: cases from animals, food or water do not come from earlier ones."
            )
        found = self.estimate(wave)
        row, start = on_the_rise(wave, found), str(wave.counts.dates[0])
        said = self._in_words if self.passes == "yes" else self._with_ifs
        end = wave.counts.calendar.covering(found.dates)[0][row]
        rise = period(wave.rising)
        if not wave.course.rose:
            dotted = (
                "The counts show no clear rise, so the dotted day is typical of all these dates."
            )
        elif wave.rising.dates[0] + _WEEK_ON <= found.dates[row] <= wave.rising.dates[-1]:
            dotted = f"The dotted day is typical of the rise, {rise}."
        else:
            dotted = f"The dotted day is the nearest reliable one to the rise, {rise}."
        notes = [n for n in found.notes if max(ISO_DATE.findall(n), default=start) >= start]
        return Finding(
            f"{said(wave, found, row)} {PROVISIONAL if wave.provisional else ''}".strip(),
            r_panel(wave.whole, found, ui.Rule(x=end)),
            f"{period(wave.settled)}. {dotted}",
            sorted(notes, key=lambda note: key_of(note) != LIMITS),
        )

    def _in_words(self, wave: Wave, found: Reproduction, row: int) -> str:
        said = f"R was {_with_limits(wave, found, row)}."
        if wave.course.rose and (fall := clear_fall(found, row)) is not None:
            when = _when(wave, found, fall)
            if (found.reliable & (found.r < 1))[row:fall].any():
                return f"{said} After a dip that may be chance, it fell below 1 {when}."
            return f"{said} It was first below 1 {when}."
        if (last := int(np.flatnonzero(found.reliable)[-1])) > row:
            return f"{said} It was {_with_limits(wave, found, last)}."
        return said

    def _with_ifs(self, wave: Wave, found: Reproduction, row: int) -> str:
        """Return R in words for an unknown disease, also with twice the generation time."""
        slower = replace(self, mean=2 * self.mean, spread=2 * self.spread).estimate(wave)
        same = np.flatnonzero((slower.dates == found.dates[row]) & slower.reliable)
        said = (
            f"If it passes between people with a generation time of {count(self.mean, 'day')}, R "
            f"was {_with_limits(wave, found, row)}."
        )
        if same.size:
            said += f" With {2 * self.mean:g} days it was {_figures(slower, int(same[0])).r}."
        return f"{said} If it comes from animals, food or water, there is no R."


def on_the_rise(wave: Wave, found: Reproduction) -> int:
    """Return the row with the middle R of the steady rise, or else the nearest reliable one."""
    rows = np.flatnonzero(found.reliable & (found.dates >= wave.counts.dates[0]))
    if not rows.size:
        reason = next((note for note in found.notes[::-1] if key_of(note) == UNRELIABLE), "")
        raise DataError(f"R is not reliable on any of these dates. {in_a_lab(reason)}".strip())
    dates, (first, last) = found.dates[rows], wave.rising.dates[[0, -1]]
    within = rows[(dates >= first + _WEEK_ON) & (dates <= last)]
    if within.size:
        return int(within[found.r[within].argsort()[within.size // 2]])
    return int(rows[np.abs(dates - last).argmin()])


def clear_fall(found: Reproduction, row: int) -> int | None:
    """Return the reliable row after this one on which R fell below 1, if it clearly did.

    Its upper limit must get below 1 too before R rises past 1 again, or noise alone would date it.
    """
    rows = row + np.flatnonzero(found.reliable[row:])
    clear = np.flatnonzero(found.high[rows] < 1)
    if not found.r[row] > 1 or not clear.size:
        return None
    return int(rows[np.flatnonzero(found.r[rows[: clear[0]]] >= 1)[-1] + 1])


def _with_limits(wave: Wave, found: Reproduction, row: int) -> str:
    r, low, high = _figures(found, row)
    if low == high:
        return f"{r} {_when(wave, found, row)}"
    return f"{r} {_when(wave, found, row)} (95% limits {low} to {high})"


def _when(wave: Wave, found: Reproduction, row: int) -> str:
    calendar = wave.counts.calendar
    end = calendar.covering(found.dates[row : row + 1])[0][0]
    return f"in the {'week' if calendar.step == 1 else calendar.unit} to {day(end, True)}"


class _Figures(NamedTuple):
    r: str
    low: str
    high: str


def _figures(found: Reproduction, row: int) -> _Figures:
    """Return R and its limits, with a second decimal only where that may mean something."""
    r, low, high = found.r[row], found.low[row], found.high[row]
    decimals = 2 if high - low < _NARROW and r < 2 else 1
    return _Figures(*(f"{each:.{decimals}f}" for each in (r, low, high)))
