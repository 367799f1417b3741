"""The unit of numbers that may be counts divided by a population, or multiplied up."""

import numpy as np

from epiwidgets._checks import Floats

_FINEST = 1e-7  # of the largest number, below which a unit cannot be told from rounding
_COARSE = 15  # times the rounding, from which near multiples are no coincidence
_ROUNDING = 1e-4  # of a unit


def common_unit(values: Floats) -> float:
    """Return the largest number of which all are whole multiples, or else a tiny one.

    Rates from a small population are rounded multiples of the rate of one case. That shows in
    their taking only a few values again and again.
    """
    sizes = np.abs(values[np.isfinite(values)])
    exact, distinct = _exact_unit(sizes), np.unique(sizes[sizes > _FINEST * sizes.max(initial=0)])
    if distinct.size < 2 or sizes.size < 1.5 * distinct.size:
        return exact
    for cases in 1, 2, 3:  # behind the smallest rate
        multiples = (distinct / distinct[0] * cases).round()
        unit = float(distinct @ multiples / (multiples @ multiples))
        if unit > _COARSE * exact and (np.abs(distinct - unit * multiples) <= exact).all():
            return unit
    return exact


def _exact_unit(sizes: Floats) -> float:
    finest = _FINEST * float(sizes.max(initial=0))
    sizes = sizes[sizes > finest]
    if not sizes.size:
        return 1.0
    unit = float(sizes.min())
    while unit > finest:  # Euclid's algorithm, on all of the numbers at once
        multiples = sizes / unit
        left = np.abs(multiples - multiples.round())
        if (left < _ROUNDING).all():
            return unit
        unit *= float(left[left >= _ROUNDING].min())
        # The error of a remainder would grow with each step, so it is set anew by a given number.
        unit = float(sizes.min() / np.round(sizes.min() / unit))
    return finest
