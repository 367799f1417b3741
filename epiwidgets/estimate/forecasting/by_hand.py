"""The steps of a forecast in their simplest form, and what can be asked of many forecasts."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import ArrayLike, NDArray

from epiwidgets._checks import Floats
from epiwidgets.data.diagnosis.rows import before

from .method import student
from .scores import LEVELS

MEDIAN = LEVELS.size // 2
PROMISED = (LEVELS[::-1] - LEVELS)[:MEDIAN]  # by the bands, from the widest to the narrowest
AROUND = 4  # weeks on either side, among which a peak is the highest
RISE = 1.5  # the least by which a peak stands above the first of those weeks


def carried_on(cases: Floats, keep: float, ahead: int) -> Floats:
    """Return a row of best guesses after each week, from its growth over the week before.

    Each coming week keeps the share `keep` of the growth of the one before it, in logarithms.
    """
    kept = np.cumsum(keep ** np.arange(1, ahead + 1))
    return np.asarray(cases[:, None] * (cases / before(cases, 1))[:, None] ** kept)


def recent_miss(misses: Floats, memory: int) -> Floats:
    """Return the mean size of so many misses before each."""
    return before(np.convolve(np.abs(misses), np.ones(memory))[: misses.size], 1) / memory


def spread_out(guess: ArrayLike, factor: ArrayLike) -> Floats:
    """Return the quantiles of a 95% band from guess ÷ factor to guess × factor.

    The narrower bands lie within it as they do in `ew.forecast`.
    """
    steps = np.array([student(level) for level in LEVELS])
    return np.asarray(guess)[..., None] * np.asarray(factor)[..., None] ** (steps / steps[-1])


def stretch_needed(quantiles: Floats, came: Floats) -> Floats:
    """Return how far what came lies from the median, in lengths of each band on that side.

    The last axis has the `PROMISED` bands. One holds from -1 to 1.
    """
    away = np.log1p(quantiles) - np.log1p(quantiles[..., [MEDIAN]])
    miss = np.log1p(came)[..., None] - np.log1p(quantiles[..., [MEDIAN]])
    length = np.where(miss > 0, away[..., :MEDIAN:-1], -away[..., :MEDIAN])
    return np.asarray(miss / np.maximum(length, np.finfo(float).eps))


def peaks(cases: Floats) -> NDArray[np.intp]:
    """Return the weeks that top a wave. Only hindsight can tell them."""
    windows = sliding_window_view(cases, 2 * AROUND + 1)
    topmost = (windows.argmax(axis=1) == AROUND) & (windows[:, AROUND] >= RISE * windows[:, 0])
    return np.flatnonzero(topmost) + AROUND
