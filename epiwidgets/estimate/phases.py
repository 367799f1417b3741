"""The exponential phase, by the rules of Blagoveshchensky (2020)."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from epiwidgets._checks import Flags
from epiwidgets._results import ShownAsTable, frame
from epiwidgets.data import CaseSeries
from epiwidgets.data.dates import Dates, name_dates
from epiwidgets.data.diagnosis import diagnose
from epiwidgets.data.given import SeriesLike, as_series
from epiwidgets.estimate.counts import require_daily
from epiwidgets.estimate.indicators import Indicators, indicators, shifted


@dataclass(frozen=True)
class Thresholds:
    """The paper's levels for the correlation at a start, and for fast and for slow growth."""

    correlation: float = 0.8
    fast: float = 0.2
    slow: float = 1 / 8


PAPER = Thresholds()


@dataclass(frozen=True, eq=False)
class Rule:
    """Met on a day when all conditions in `always` hold, and all of any one of `either`.

    Each condition maps its wording to the days on which it holds.
    """

    always: dict[str, Flags]
    either: tuple[dict[str, Flags], ...] = ({},)

    def met(self) -> Flags:
        """Return the days on which the rule is met."""
        ways = [np.all([*self.always.values(), *way.values()], axis=0) for way in self.either]
        return np.any(ways, axis=0)


@dataclass(frozen=True)
class Phase:
    """From `start` to `end`, which is None if the phase had not ended."""

    start: np.datetime64
    end: np.datetime64 | None

    def __str__(self) -> str:
        return f"{self.start} to {self.end or 'no end yet'}"


@dataclass(frozen=True, eq=False)
class Phases(ShownAsTable):
    """The phases as found afterwards, and as they could have been called at the time.

    `lags` has, for each phase in `hindsight`, the days from its start to that of the first live
    phase that overlaps it, or None if there was none.
    """

    hindsight: tuple[Phase, ...]
    live: tuple[Phase, ...]
    lags: tuple[int | None, ...]
    notes: tuple[str, ...]
    indicators: Indicators = field(repr=False)
    _series: CaseSeries | None = field(default=None, repr=False)

    def to_frame(self) -> Any:
        """Return a pandas DataFrame by date, of `hindsight`, `live` and the indicators."""
        assert self._series is not None
        dates = self._series.dates
        inside = {"hindsight": _inside(dates, self.hindsight), "live": _inside(dates, self.live)}
        return frame("date", dates, inside | vars(self.indicators))

    def _rows(self) -> dict[str, object]:
        found = {
            name: "; ".join(map(str, getattr(self, name))) or "none"
            for name in ("hindsight", "live", "lags")
        }
        return found | {"notes": " ".join(self.notes) or None}


def _inside(dates: Dates, phases: tuple[Phase, ...]) -> Flags:
    inside = np.zeros(dates.size, bool)
    for phase in phases:
        inside |= (dates >= phase.start) & (phase.end is None or dates < phase.end)
    return inside


def _on(flags: Flags, first: int, last: int) -> Flags:
    """Return for each day τ whether the flags hold on all of τ + first … τ + last."""
    return np.all([shifted(flags, days, False) for days in range(first, last + 1)], axis=0)


def live_rules(found: Indicators, at: Thresholds = PAPER) -> tuple[Rule, Rule]:
    """Return the rules for a start and for an end that use no later day."""
    growth, r = found.growth, found.correlation
    change = np.diff(growth, prepend=np.nan)
    # Rounding alone must not count as rising or falling.
    rising, falling = _on(change > 1e-12, -3, 0), _on(change < -1e-12, -3, 0)
    start = Rule(
        {f"link above {at.correlation:g}": r > at.correlation},
        (
            {f"growth above {at.fast:g} for five days": _on(growth > at.fast, -4, 0)},
            {f"growth above {at.slow:g}": growth > at.slow, "rising for five days": rising},
        ),
    )
    end = Rule(
        {
            "link below 0.5": r < 0.5,
            f"growth below {at.slow:g}": growth < at.slow,
            f"recent growth below {at.slow:g}": found.recent_growth < at.slow,
            "growth falling for five days": falling,
        }
    )
    return start, end


def hindsight_rules(found: Indicators, at: Thresholds = PAPER) -> tuple[Rule, Rule]:
    """Return the rules for a start and for an end that look up to a week ahead."""
    growth, r, trend = found.coming_growth, found.correlation, found.correlation_trend
    start = Rule(
        {"link above 0 for five days": _on(r > 0, 0, 4)},
        (
            {
                f"coming growth above {at.fast:g}": growth > at.fast,
                "link above 0.75 in 3–4 days": _on(r > 0.75, 3, 4),
            },
            {
                f"coming growth above {at.slow:g}": growth > at.slow,
                f"link above {at.correlation:g} in 1–4 days": _on(r > at.correlation, 1, 4),
            },
        ),
    )
    end = Rule(
        {},
        (
            {
                "trend below −0.1": trend < -0.1,
                f"coming growth below {at.slow:g}": growth < at.slow,
                "link below 0.75": r < 0.75,
            },
            {
                "trend below 0": trend < 0,
                "coming growth below 0.075": growth < 0.075,
                "link below 0.3": r < 0.3,
            },
        ),
    )
    return start, end


def apply_rules(dates: Dates, start: Rule, end: Rule) -> tuple[Phase, ...]:
    """Return each first start, with the first end after it; then the search begins again."""
    starts, ends = dates[start.met()], dates[end.met()]
    phases = []
    while starts.size:
        ends = ends[ends.searchsorted(starts[0], side="right") :]
        phases.append(Phase(starts[0], ends[0] if ends.size else None))
        starts = starts[starts.searchsorted(ends[0], side="right") if ends.size else starts.size :]
    return tuple(phases)


def find_exponential_phases(series: SeriesLike) -> Phases:
    """Return the stretches of exponential growth. A live date never changes as days are added.

    The counts are taken as reported, since a repair would use later days.
    """
    return phases_at(as_series(series), PAPER)


def phases_at(series: CaseSeries, thresholds: Thresholds) -> Phases:
    """Return the phases by the same rules, at any levels."""
    require_daily(series, "The exponential phase", share=0.5)
    found = indicators(series)
    hindsight = apply_rules(series.dates, *hindsight_rules(found, thresholds))
    live = apply_rules(series.dates, *live_rules(found, thresholds))
    notes = list(series.assumptions)
    if (zeros := diagnose(series).silent.zeros).any():
        notes.append(
            f"The count is 0 for {name_dates(series.dates[zeros])}, which looks like no report. "
            "The rules take each count as it stands, so they may miss a phase there."
        )
    if (gaps := np.isnan(series.new)).any():
        notes.append(
            f"Nothing was reported for {name_dates(series.dates[gaps])}. No rule is met where it "
            "would need those days."
        )
    if not np.nansum(series.new) > 0:
        notes.append("There are no cases on these dates.")
    elif len(series) < 14:
        notes.append(f"There are too few days: the rules need 14, and these are {len(series)}.")
    elif not hindsight and not live:
        notes.append(
            "No rule was met. They were set for the pace of COVID-19 in early 2020, and they miss "
            "growth that is slower, or that is over within days."
        )
    if (series.new < 0).any():
        notes.append(
            f"The correction of {name_dates(series.dates[series.new < 0])} is used as it was "
            "reported."
        )
    lags = tuple(_lag(phase, live) for phase in hindsight)
    return Phases(hindsight, live, lags, tuple(notes), found, series)


def _lag(phase: Phase, live: tuple[Phase, ...]) -> int | None:
    for called in live:
        if (phase.end is None or called.start <= phase.end) and (
            called.end is None or called.end > phase.start
        ):
            return int((called.start - phase.start).astype(int))
    return None
