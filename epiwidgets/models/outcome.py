"""Where an epidemic ends, whatever its kernel."""

import numpy as np
from numpy.typing import ArrayLike

from epiwidgets._checks import Floats, number, numbers


def final_size(r0: float, initial: float = 0.0, immune: float = 0.0) -> float:
    """Return the share ever infected, the root z of 1 - z = (1 - initial) exp(-r0 z).

    It does not depend on the kernel: timing changes when people fall ill, not how many.
    With initial=0 it is the limit of a vanishing start, which is 0 up to R0 = 1.
    With a share v `immune` from the start, 1 - v - z = (1 - v - initial) exp(-r0 z).
    """
    r0, initial = number("r0", r0, 0), number("initial", initial, 0, 1)
    rest = 1 - number("immune", immune, 0, 1 - initial)
    return rest * float(final_sizes(r0 * rest, min(initial / rest, 1))) if rest else 0.0


def final_sizes(r0: ArrayLike, initial: float = 0.0) -> Floats:
    """Return `final_size` for each of an array of R0."""
    # Beyond R0 = 1000 the answer is 1 to the last digit, and squares could overflow.
    r0s = np.minimum(numbers("r0", r0, 0), 1000)
    initial = number("initial", initial, 0, 1)
    # Newton's method on f(z) = z - initial + (1 - initial) expm1(-r0 z), which is convex.
    # Lambert's W would lose half its digits near R0 = 1. The start is the root of
    # z = initial + (1 - initial) y/(1 + y/2) with y = r0 z: above the answer, and close to it
    # just where Newton's method would be slow.
    b = r0s - 1 - initial * r0s / 2
    root = np.sqrt(b * b + 2 * r0s * initial)
    size = np.where(b > 0, (b + root) / np.maximum(r0s, 1), 2 * initial / (root + abs(b) + 1e-300))
    size = np.minimum(size, 1)
    for _ in range(20):
        escape = np.expm1(-r0s * size)
        miss = size - initial + (1 - initial) * escape
        slope = 1 - r0s * (1 - initial) * (1 + escape)
        # A miss as small as rounding says nothing, and near R0 = 1 the slope would magnify it.
        unsettled = (miss > 4e-16 * size) & (slope > 0)
        if not unsettled.any():
            break
        size = size - unsettled * miss / np.where(unsettled, slope, 1)
    return np.clip(size, initial, 1)


def herd_threshold(r0: ArrayLike) -> Floats:
    """Return max(0, 1 - 1/R0), the share immune at which a case causes one more on average."""
    return 1 - 1 / np.maximum(numbers("r0", r0, 0), 1)
