"""Groups that differ in how many contacts they have, and mix in proportion to them."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from epiwidgets._checks import Floats, number, numbers, refusal


class Groups:
    """Shares w of a population, with activities a.

    After an exposure u, the share still susceptible in a group is s = exp(-a u).
    """

    def __init__(self, shares: ArrayLike, activities: ArrayLike) -> None:
        self._w, self._a = (
            numbers("shares", shares, 0, 1),
            numbers("activities", activities, 0.001, 1000),
        )
        if self._w.ndim != 1 or self._w.shape != self._a.shape or abs(self._w.sum() - 1) > 1e-9:
            raise refusal("shares", shares, "one for each activity, adding up to 1")

    def each_infected(self, exposure: ArrayLike) -> Floats:
        """Return 1 - s, with the groups along the last axis."""
        return -np.expm1(-np.multiply.outer(exposure, self._a))

    def infected(self, exposure: ArrayLike) -> Floats:
        """Return the share infected of the whole population."""
        return self.each_infected(exposure) @ self._w

    def r(self, r0: float, exposure: ArrayLike) -> Floats:
        """Return R = R0 Σ w a² s / Σ w a²."""
        weights = self._w * self._a**2
        return r0 * (1 - self.each_infected(exposure)) @ weights / weights.sum()

    def threshold(self, r0: float) -> float:
        """Return the share infected when R has fallen to 1."""
        r0 = number("r0", r0, 0, 100)
        return float(self.infected(self._last(lambda u: self.r(r0, u) > 1)))

    def final_size(self, r0: float) -> float:
        """Return the share infected in the end, where u = R0 Σ w a (1 - s) / Σ w a²."""
        weights = number("r0", r0, 0, 100) * self._w * self._a / (self._w @ self._a**2)
        return float(self.infected(self._last(lambda u: self.each_infected(u) @ weights > u)))

    def _last(self, holds: Callable[[Floats], np.ndarray]) -> float:
        """Return the exposure up to which something holds, by zooming in on a grid."""
        low, high = 0.0, 101 / self._a.min()
        for _ in range(8):
            grid = np.linspace(low, high, 101)
            last = min(int(holds(grid[1:]).sum()), 99)
            low, high = grid[last], grid[last + 1]
        return low
