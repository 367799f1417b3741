"""Whether a row of numbers looks like a running total, and where such a total starts again."""

from dataclasses import dataclass

import numpy as np

from epiwidgets._checks import Flags, Floats
from epiwidgets.data.dates import Dates

_WEEK = np.timedelta64(7, "D")
_LONG_RISE = 5  # rows
_SHORTEST_SEASON = np.timedelta64(300, "D")


@dataclass(frozen=True)
class Course:
    """How often numbers rise and fall, and `stalls`: how often one of 10 or more repeats.

    `lost` is the sum of the falls as a share of the highest number.
    """

    size: int
    rises: int
    falls: int
    stalls: int
    lost: float
    declining: bool
    from_zero: bool

    @classmethod
    def of(cls, values: Floats) -> "Course":
        """Return the course of the numbers that are not NaN."""
        values = values[~np.isnan(values)]
        steps, highest = np.diff(values), float(values.max(initial=0))
        return cls(
            size=values.size,
            rises=int((steps > 0).sum()),
            falls=int((steps < 0).sum()),
            stalls=int(((steps == 0) & (values[1:] >= 10)).sum()),
            lost=-float(steps[steps < 0].sum()) / highest if highest else 0.0,
            # Corrections are few and small, and a wave that has passed its peak keeps falling.
            declining=bool(steps.size > 2 and (steps[-2:] < 0).all()),
            from_zero=bool(values.size and values[0] == 0),
        )

    @property
    def like_a_total(self) -> bool:
        """Whether a running total is likelier than new cases."""
        # New cases do not rise for long, and do not stay at exactly their highest value.
        long = self.rises >= 14 or (self.size >= 28 and (self.rises >= 3 or self.from_zero))
        rising = self.rises > 0 and self.falls <= self.rises / 8 and self.lost <= 1 / 4
        settled = self.rises >= 3 and self.stalls >= max(3, self.size / 5) and self.lost <= 1 / 5
        return (long and rising and not self.declining) or settled

    @property
    def may_be_a_total(self) -> bool:
        """Whether the falls are few enough for corrections."""
        return self.falls <= max(1, self.rises / 4)

    @property
    def frozen(self) -> bool:
        """Whether the numbers stay level above zero, as a total does once it has stopped rising."""
        return self.size > 2 and not (self.rises or self.from_zero) and self.lost <= 1 / 20

    @property
    def doubtful(self) -> bool:
        """Whether both are plausible: an epidemic's new cases too can rise for some weeks."""
        return (self.like_a_total and self.size < 60) or (
            not self.like_a_total and self.rises >= 3 and self.may_be_a_total and self.lost <= 1 / 5
        )


def restarts(dates: Dates, totals: Floats, share: float) -> Flags:
    """Tell where a running total starts again from nothing, as one for each year or season does.

    At New Year it falls to at most that `share` of itself. At other times it falls to a tenth,
    after a long rise, and rises anew. It does so once a year at most, and does not leap back,
    as it does after a slip.
    """
    again = np.zeros(totals.size, bool)
    for at in np.flatnonzero((totals[:-1] > 0) & (totals[1:] <= share * totals[:-1])) + 1:
        before, later = totals[at - 1], totals[at:]
        higher = later[later > totals[at]]
        around = [max(dates[0], dates[at - 1] - _WEEK), dates[at] + _WEEK]
        years = np.array(around).astype("datetime64[Y]")
        new_season = totals[at] <= before / 10 and at >= _LONG_RISE and higher.size > 1
        if totals[at] < 0 or (higher.size and higher[0] >= before):
            continue
        if years[0] != years[1] or new_season:
            if again.any() and dates[at] - dates[again][-1] < _SHORTEST_SEASON:
                return np.zeros(totals.size, bool)
            again[at] = True
    return again
