"""The reproduction number R over time."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from epiwidgets._checks import Flags, Floats, whole_number
from epiwidgets._results import ShownAsTable, frame, read_only
from epiwidgets.data import CaseSeries, DataError
from epiwidgets.data.dates import Dates, name_dates
from epiwidgets.data.diagnosis import as_reported, diagnose
from epiwidgets.data.diagnosis.rows import latest, sums
from epiwidgets.data.diagnosis.wording import ZEROS_MENU
from epiwidgets.data.given import SeriesLike, as_series
from epiwidgets.data.notes import FIRST_CASE, Note, in_a_lab
from epiwidgets.estimate import gamma
from epiwidgets.estimate.counts import require_daily
from epiwidgets.estimate.posterior import Assumed, posterior
from epiwidgets.estimate.transmission import Transmission
from epiwidgets.models.kernel import Kernel

UNRELIABLE = "unreliable"  # the key of the notes on such dates
HIGHEST = 20  # above measles: a sign of imported cases or of a backlog, not of spread
ENOUGH = 3  # earlier cases to divide by, so that the counts and not the prior decide
FIRM = 12  # cases in a window; with fewer, chance alone tips R to either side of 1
WIDEST = 10  # between the limits of an R that is also unsure by a factor of 3, and so says nothing


@dataclass(frozen=True, eq=False)
class Reproduction(ShownAsTable):
    """R for each date, with limits that hold it with the chance `level`.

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
    level: float = 0.95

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
    require_daily(diagnose(series).mended, "R for single days", share=0.5)
    known = Transmission(series, kernel, 1, imported, from_first_case)
    cases, pressure = known.sums(known.cases)
    divisor = np.where(pressure >= 1, pressure, np.nan)
    r = cases / divisor
    margin = 1.96 * np.sqrt(cases + r**2 * known.pressure(known.cases, power=2)) / divisor
    few = {"there are fewer than 50 cases a day": np.minimum(cases, pressure) < 50}
    return _judged([known], r, np.maximum(r - margin, 0), r + margin, few, [], 0.95)


def estimate_r(
    series: SeriesLike,
    kernel: Kernel | Sequence[Kernel],
    window: int = 7,
    *,
    imported: "ArrayLike | SeriesLike | None" = None,
    from_first_case: bool = False,
    noise: str = "measured",
    dispersion: float | None = None,
    prior: tuple[float, float] = (5, 5),
    level: float = 0.95,
) -> Reproduction:
    """Return R over the `window` days that end with each row, by Cori and others (2013).

    Its limits allow for the weekly rhythm and the scatter of these counts. With `noise="poisson"`
    they allow for neither, and the numbers are those of EpiEstim: R is then gamma with shape
    1 + Σ I and rate 1/5 + Σ (Σ K(k) I(n-k)), and `r` is its mean. Longer counts are first spread
    over their days, and the window is rounded up to whole rows.

    `dispersion` is the k of superspreading. `prior` is the mean and the standard deviation of R
    before any count is seen, and `level` is the chance that the limits hold. A list of kernels
    stands for a generation time that is uncertain, with each as likely as the others.

    `imported` is the part of each date's count that was infected elsewhere. With `from_first_case`
    no case came before the series, and R begins as soon as it can.
    """
    series, window = as_series(series), whole_number("window", window, 1)
    assumed = Assumed.checked(noise, dispersion, prior, level)
    kernels: list[Any] = list(kernel) if isinstance(kernel, list | tuple) and kernel else [kernel]
    used = series if assumed.measured else as_reported(series, "zeros")
    each = [Transmission(used, one, window, imported, from_first_case) for one in kernels]
    found = [posterior(known, assumed) for known in each]
    shapes, rates = np.array([one.shape for one in found]), np.array([one.rate for one in found])
    r = (shapes / rates).mean(axis=0)
    low = gamma.mixture_quantiles(shapes, rates, (1 - assumed.level) / 2)
    high = gamma.mixture_quantiles(shapes, rates, (1 + assumed.level) / 2)
    pressure = np.min([known.pressure(known.cases) for known in each], axis=0)
    doubts: dict[str, Flags] = {
        f"fewer than {ENOUGH} cases were infectious": pressure < ENOUGH,
        "its limits are too far apart to say anything": (high - low > WIDEST) & (low < r / 3),
    }
    if not assumed.measured:
        doubts |= _on_doubtful_zeros(series, each[0])
    return _judged(each, r, low, high, doubts, found[0].notes, assumed.level)


def _on_doubtful_zeros(series: CaseSeries, known: Transmission) -> dict[str, Flags]:
    """Return the rows that rest on zeros which were taken as they stand, against the diagnosis."""
    silent = diagnose(series).silent
    reason = "it rests on counts of 0 that look like no report. If there really were no cases,"
    note = Note(
        f'{reason} pass zeros="zero" to read_cases or CaseSeries',
        in_a_lab=f"{reason} say so under “{ZEROS_MENU}” when you read your own file",
    )
    return {note: sums(silent.no_report, known.window_reports + 1) > 0}


def _judged(
    each: list[Transmission],
    r: Floats,
    low: Floats,
    high: Floats,
    doubts: dict[str, Flags],
    more: Sequence[str],
    level: float,
) -> Reproduction:
    """Mark the dates that cannot be trusted with any one of the kernels, and say why."""
    known = each[0]
    dates, early = known.series.dates, np.any([one.too_early() for one in each], axis=0)
    start = "the cases that caused these came before the counts begin"
    if known.starts_small:
        unknown = "it is not known whether the counts begin with the first case."
        start = Note(
            f"{unknown} If they do, say so (from_first_case=True)",
            in_a_lab=f"{unknown} If they do, tick “{FIRST_CASE}”",
        )
    reasons: dict[str, Flags] = {start: early}
    for one in each:
        for reason, rows in one.flawed().items():
            reasons[reason] = rows | reasons.get(reason, False)
    reasons |= doubts
    reasons[f"the count jumps more than spread could explain (R above {HIGHEST})"] = r > HIGHEST
    # Nothing is learnt on a date without a report, so what was said at the last report stands.
    diagnosis = known.counts.diagnosis
    silent = np.isnan(diagnosis.mended.new)
    since = np.maximum(latest(~silent), 0)
    r, low, high, early = r[since], low[since], high[since], early[since]
    reasons = {reason: rows[since] for reason, rows in reasons.items()}
    expected = (diagnosis.mended.days == 0) | diagnosis.silent.days_off
    reasons["there is no report, so the last estimate is repeated"] = silent & ~expected

    notes, unreliable = [*known.counts.notes, *more], np.zeros(r.size, bool)
    for reason, rows in reasons.items():
        if (fresh := rows & ~unreliable).any():
            lead = f"R is unreliable on {name_dates(dates[fresh])}"
            notes.append(
                Note(f"{lead}: {reason}.", UNRELIABLE, in_a_lab=f"{lead}: {in_a_lab(reason)}.")
            )
            unreliable |= rows
    # Past the first days, which other tools also report, so high a value is not worth showing.
    blank = np.isnan(r) | ((r > HIGHEST) & ~early)
    if blank.all():
        raise DataError(
            "There are too few cases for R: no day has a whole earlier case to divide by. Check "
            "that these are counts, not rates or shares."
        )
    if blank.any():
        notes.append(f"R is left empty on {name_dates(dates[blank])}: too few cases came before.")
    r, low, high = (read_only(np.where(blank, np.nan, values)) for values in (r, low, high))
    reliable = read_only(~(unreliable | blank))
    firm = reliable & (np.minimum(*known.sums(known.cases)) >= FIRM)[since]
    return Reproduction(dates, r, low, high, reliable, tuple(notes), firm, level)
