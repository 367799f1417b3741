"""The reproduction number R over time."""

import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from epiwidgets._checks import Flags, Floats, whole_number
from epiwidgets._results import ShownAsTable, frame, read_only
from epiwidgets.data import DataError
from epiwidgets.data.dates import Dates
from epiwidgets.data.given import SeriesLike, as_series
from epiwidgets.data.notes import FIRST_CASE, Note, in_a_lab
from epiwidgets.estimate import gamma, spreading
from epiwidgets.estimate.counts import name_dates, require_daily
from epiwidgets.estimate.transmission import Transmission
from epiwidgets.models.kernel import Kernel

PRIOR_SHAPE, PRIOR_RATE = 1, 1 / 5  # a gamma prior with mean 5 and sd 5, as in EpiEstim
HIGHEST = 20  # above measles: a sign of imported cases or of a backlog, not of spread
ENOUGH = 3  # earlier cases to divide by, so that the counts and not the prior decide
FIRM = 12  # cases in a window; with fewer, chance alone tips R to either side of 1


@dataclass(frozen=True, eq=False)
class Reproduction(ShownAsTable):
    """R for each date, with 95% limits.

    Days that are not `reliable` are explained in `notes`. Among them, those with no earlier cases
    to divide by have NaN.
    """

    dates: Dates
    r: Floats
    low: Floats
    high: Floats
    reliable: Flags
    notes: tuple[str, ...]
    _firm: Flags | None = field(default=None, repr=False)

    def to_frame(self) -> Any:
        """Return a pandas DataFrame by date, of `r`, `low`, `high` and `reliable`."""
        names = "r", "low", "high", "reliable"
        return frame("date", self.dates, {name: getattr(self, name) for name in names})

    def first_below_one(self) -> np.datetime64 | None:
        """Return the first reliable date on which R has fallen below 1 from above.

        Dates that rest on fewer than 12 cases are passed over.
        """
        firm = self.reliable if self._firm is None else self._firm
        dates, r = self.dates[firm], self.r[firm]
        falls = np.flatnonzero((r[:-1] >= 1) & (r[1:] < 1))
        return dates[falls[0] + 1] if falls.size else None


def estimate_daily_r(
    series: SeriesLike,
    kernel: Kernel,
    *,
    imported: "ArrayLike | SeriesLike | None" = None,
    from_first_case: bool = False,
) -> Reproduction:
    """Return R(n) = I(n) / Σ K(k) I(n-k), with limits R (1 ± 1.96 v) for Poisson counts.

    v² = 1/I(n) + Σ K(k)² I(n-k) / (Σ K(k) I(n-k))². It needs about 50 cases a day.
    `imported` and `from_first_case` are as in `estimate_r`.
    """
    series = as_series(series)
    require_daily(series, "R for single days", share=0.5)
    known = Transmission(series, kernel, 1, imported, from_first_case)
    cases, pressure = known.sums(known.cases)
    divisor = np.where(pressure >= 1, pressure, np.nan)
    r = cases / divisor
    margin = 1.96 * np.sqrt(cases + r**2 * known.pressure(known.cases, power=2)) / divisor
    few = {"there are fewer than 50 cases a day": np.minimum(cases, pressure) < 50}
    return _judged(known, r, np.maximum(r - margin, 0), r + margin, few, [])


def estimate_r(
    series: SeriesLike,
    kernel: Kernel,
    window: int = 7,
    *,
    imported: "ArrayLike | SeriesLike | None" = None,
    from_first_case: bool = False,
) -> Reproduction:
    """Return R over the `window` days that end with each row, by Cori and others (2013).

    R is gamma with shape 1 + Σ I and rate 1/5 + Σ (Σ K(k) I(n-k)); `r` is its mean. Longer counts
    are first spread over their days, and the window is rounded up to whole rows.

    `imported` is the part of each date's count that was infected elsewhere. With `from_first_case`
    no case came before the series, and R begins as soon as it can.
    """
    series, window = as_series(series), whole_number("window", window, 1)
    known = Transmission(series, kernel, window, imported, from_first_case)

    def posterior(cases: Floats) -> tuple[Floats, Floats]:
        seen, pressure = known.sums(cases)
        usable = (pressure >= 1) & known.whole_window
        return PRIOR_SHAPE + seen, np.where(usable, PRIOR_RATE + pressure, np.nan)

    shape, rate = posterior(known.cases)
    r = shape / rate
    low = gamma.quantiles(shape, 0.025) / rate
    high = gamma.quantiles(shape, 0.975) / rate
    notes: list[str] = []
    wider = math.sqrt(max(known.scatter(), 1))
    # On daily counts the limits stay Cori's, so that they can be compared with other tools'.
    if not known.mostly_daily:
        low, high = r * (low / r) ** wider, r + wider * (high - r)
    elif wider**2 > 2:
        text = (
            "The counts scatter more than the limits assume. Honest limits would be about "
            f"{wider:.2g} times as wide."
        )
        notes.append(Note(text, "limits"))
    if known.spread:
        other = np.divide(*posterior(known.by_day(spreading.by_past_growth)))
        doubt = np.nan_to_num(2 * (other - r))
        low, high = np.maximum(r - np.hypot(r - low, doubt), 0), r + np.hypot(high - r, doubt)
        text = (
            "Counts that cover several days were spread smoothly over them. The limits allow for "
            "that, but a sudden change in R shows as a gradual one."
        )
        notes.append(Note(text, "limits"))
    few = {f"fewer than {ENOUGH} cases were infectious": ~(rate >= PRIOR_RATE + ENOUGH)}
    return _judged(known, r, low, high, few, notes)


def _judged(
    known: Transmission,
    r: Floats,
    low: Floats,
    high: Floats,
    few: dict[str, Flags],
    more: list[str],
) -> Reproduction:
    """Mark the dates that cannot be trusted, and say why."""
    dates, early = known.series.dates, known.too_early()
    start = "the cases that caused these came before the counts begin"
    if known.starts_small:
        unknown = "it is not known whether the counts begin with the first case."
        start = Note(
            f"{unknown} If they do, say so (from_first_case=True)",
            in_a_lab=f"{unknown} If they do, tick “{FIRST_CASE}”",
        )
    reasons = {
        start: early,
        **known.flawed(),
        **few,
        f"the count jumps more than spread could explain (R above {HIGHEST})": r > HIGHEST,
    }
    notes, unreliable = [*known.counts.notes, *more], np.zeros(r.size, bool)
    for reason, days in reasons.items():
        if (fresh := days & ~unreliable).any():
            lead = f"R is unreliable on {name_dates(dates[fresh])}"
            notes.append(Note(f"{lead}: {reason}.", in_a_lab=f"{lead}: {in_a_lab(reason)}."))
            unreliable |= days
    # Past the first days, which other tools also report, so high a value is not worth showing.
    blank = np.isnan(r) | ((r > HIGHEST) & ~early)
    if blank.all():
        raise DataError(
            "There are too few cases for R: no day has a whole earlier case to divide by. Check "
            "that these are counts, not rates or shares."
        )
    notes.append(f"R is left empty on {name_dates(dates[blank])}: too few cases came before.")
    r, low, high = (read_only(np.where(blank, np.nan, values)) for values in (r, low, high))
    reliable = read_only(~(unreliable | blank))
    firm = reliable & (np.minimum(*known.sums(known.cases)) >= FIRM)
    return Reproduction(dates, r, low, high, reliable, tuple(notes), firm)
