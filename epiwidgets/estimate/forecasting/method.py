"""A damped trend in the logarithm of weekly cases, with a band from its own recent misses."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from epiwidgets._checks import Floats
from epiwidgets.data.diagnosis.rows import before

from .weeks import Weeks


class Constants(NamedTuple):
    """What was fitted, by `tests/forecast_scores.py`. All are on the scale of logarithms."""

    steep: float = 1.4  # the weekly growth at which half of it is carried on
    keep: float = 0.81  # the share of one week's growth that the next week keeps
    floor: float = 0.13  # the spread that even a flawless record leaves
    misses: float = 0.38  # the spread for each unit of the mean recent miss
    widening: float = 1.09  # the power of the weeks ahead by which the spread grows


FITTED = Constants()
MEMORY = 4  # weeks of misses
_LEEWAY = 0.25  # the most by which three days may overrule their week's growth
_UNTRIED = 0.4  # stands for a miss where there was no forecast to check
_WORST = 2.0  # the most that a miss or a doubt counts, or one freak week would blow up the band
_REACH = 0.4  # with this, the 95% band just takes in whatever was mended or cut off
_CHANCE = 3.0  # over n, the variance that chance adds to the log of n cases each week
_PAD = 5  # cases added to both sides of a ratio, so that 0 to 3 is no explosion
_LARGEST = 50.0  # logs are cut here, short of an overflow


class Outlook(NamedTuple):
    """The `centre` of ln(1 + cases) and its `spread`, in a row for each today and a column a week.

    `tried` counts the recent misses on which each row's spread rests.
    """

    centre: Floats
    spread: Floats
    tried: Floats

    def quantiles(self, levels: ArrayLike) -> Floats:
        """Return numbers of cases, with a last axis for the `levels`."""
        steps = np.array([student(level) for level in np.ravel(levels)])
        logs = _padded(np.expm1(self.centre))[..., None] + self.spread[..., None] * steps
        return np.maximum(np.exp(np.minimum(logs, _LARGEST)) - _PAD, 0)


def outlook(weeks: Weeks, ahead: int, constants: Constants = FITTED) -> Outlook:
    """Return the forecast of each today, for so many weeks `ahead`."""
    growth = weeks.recent.clip(weeks.growth - _LEEWAY, weeks.growth + _LEEWAY)
    overruled = weeks.recent - growth
    growth *= (cases := np.expm1(weeks.level)) / (cases + _PAD)
    trend = growth / (1 + np.abs(growth) / constants.steep)
    # Days off that ended the last week too will end the coming ones, so they need no bridging.
    behind = np.maximum(weeks.lag - np.append(0, weeks.lag[:-1]) % 7, 0)
    reach = np.arange(1, ahead + 1) + behind[:, None] / 7
    centre = weeks.level[:, None] + trend[:, None] * _kept(constants.keep, reach)

    missed = np.abs(_padded(weeks.reported) - before(_padded(np.expm1(centre[:, 0])), 1))
    known, month = np.isfinite(missed), np.ones(MEMORY)
    tried = np.convolve(known, month)[: known.size]
    summed = np.convolve(np.where(known, np.minimum(missed, _WORST), 0), month)[: known.size]
    set_aside = np.minimum(np.abs([weeks.doubt, growth - trend, overruled]), _WORST)
    variance = (
        constants.floor**2
        + (constants.misses * (summed + _UNTRIED * (MEMORY - tried)) / MEMORY) ** 2
        + _REACH**2 * (set_aside**2).sum(axis=0)
    )
    chance = _CHANCE * ((cases + 1) / (cases + _PAD) ** 2)[:, None] * reach
    spread = np.sqrt(variance[:, None] * reach ** (2 * constants.widening) + chance)
    return Outlook(centre, spread, tried)


def _padded(cases: Floats) -> Floats:
    return np.log(np.maximum(cases, 0) + _PAD)


def _kept(keep: float, weeks: Floats) -> Floats:
    """Return 1 + keep + keep² + …, with as many terms as `weeks`, which need not be whole."""
    return weeks if keep == 1 else (1 - keep**weeks) / (1 - keep)


def student(level: float) -> float:
    """Return a quantile of Student's t with 4 degrees of freedom, which has a closed form."""
    root = math.sqrt(4 * level * (1 - level))
    return math.copysign(
        2 * math.sqrt(max(math.cos(math.acos(root) / 3) / root - 1, 0)), level - 0.5
    )
