"""Quantiles of many gamma distributions at once, for the limits of R."""

from statistics import NormalDist

import numpy as np

from epiwidgets._checks import Floats
from epiwidgets._special import gammaincc, gammaincinv

# From this shape on, the series agrees with SciPy's 95% limits to ten digits.
LARGE_SHAPE = 100
_HALVINGS = 30


def quantiles(shapes: Floats, share: float) -> Floats:
    """Return the quantile at `share` of the gamma distribution of each shape, with scale 1.

    SciPy searches for each quantile in turn, which would take most of the time of `estimate_r`.
    A shape there is a week's cases, so it is usually large enough for a series to do instead.
    """
    large = shapes >= LARGE_SHAPE
    found = np.empty(shapes.shape)
    found[large] = _cornish_fisher(shapes[large], NormalDist().inv_cdf(share))
    found[~large] = gammaincinv(shapes[~large], share)
    return found


def mixture_quantiles(shapes: Floats, rates: Floats, share: float) -> Floats:
    """Return the quantile at `share` of an equal mixture of the gamma distributions in each column.

    It lies between the quantiles of the parts, and is found there by halving.
    """
    each = quantiles(shapes, share) / rates
    if len(each) == 1:
        return each[0]
    low, high = each.min(axis=0), each.max(axis=0)
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        below = 1 - gammaincc(shapes, rates * middle).mean(axis=0) < share
        low, high = np.where(below, middle, low), np.where(below, high, middle)
    return (low + high) / 2


def _cornish_fisher(shapes: Floats, z: float) -> Floats:
    """Return the quantiles that match the normal quantile `z`, by the Cornish-Fisher expansion.

    A quantile divided by its shape is a power series in 1/√shape, with these coefficients.
    """
    coefficients = [
        1,
        z,
        (z**2 - 1) / 3,
        (z**3 - 7 * z) / 36,
        -(3 * z**4 + 7 * z**2 - 16) / 810,
        (9 * z**5 + 256 * z**3 - 433 * z) / 38_880,
        (12 * z**6 - 243 * z**4 - 923 * z**2 + 1472) / 204_120,
        -(3753 * z**7 + 4353 * z**5 - 289_517 * z**3 - 289_717 * z) / 146_966_400,
    ]
    return shapes * np.polyval(coefficients[::-1], 1 / np.sqrt(shapes))
