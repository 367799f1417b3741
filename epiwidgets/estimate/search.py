"""A minimiser for a few parameters within limits, at a fraction of scipy.optimize's overhead."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from epiwidgets._checks import Floats

# The cost at some parameters, its gradient, and a curvature matrix that is never negative.
Slopes = tuple[float, Floats, Floats]


class Minimum(NamedTuple):
    at: Floats
    cost: float
    curvature: Floats


def descend(
    slopes: Callable[[Floats], Slopes],
    start: Floats,
    low: Floats,
    high: Floats,
    tolerance: float,
    steps: int = 100,
) -> Minimum:
    """Go downhill by Levenberg–Marquardt until a step promises to gain less than `tolerance`.

    A parameter is held fixed by giving it equal limits.
    """
    at = np.minimum(np.maximum(start, low), high)
    cost, gradient, curvature = slopes(at)
    damping, identity = 1e-6, np.eye(at.size)
    for _ in range(steps):
        free = ~(((at <= low) & (gradient >= 0)) | ((at >= high) & (gradient <= 0)))
        # The small constant keeps a parameter that has no effect from taking an endless step.
        scale = free / np.sqrt(curvature.diagonal() + 1e-6 * tolerance)
        scaled = curvature * scale * scale[:, None] + damping * identity
        step = -scale * np.linalg.solve(scaled, scale * gradient)
        if -(gradient @ step) < tolerance:
            break
        trial = np.minimum(np.maximum(at + step, low), high)
        found = slopes(trial)
        if found[0] < cost:
            at, (cost, gradient, curvature) = trial, found
            damping = max(damping / 8, 1e-12)
        else:
            damping = max(damping * 10, 1e-5)
    return Minimum(at, cost, curvature)
