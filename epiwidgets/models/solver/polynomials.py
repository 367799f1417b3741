"""Curves as polynomials on panels of time, each held by its values at Gauss nodes.

The tables are for the panel from 0 to 1. None of its nodes lies on an end, so a curve may jump
from one panel to the next.
"""

from dataclasses import dataclass

import numpy as np
from numpy.polynomial import legendre

from epiwidgets._checks import Floats

ORDER = 10


def gauss_rule(count: int) -> tuple[Floats, Floats]:
    """Return the nodes and weights of Gauss's rule from 0 to 1."""
    nodes, weights = legendre.leggauss(count)
    return (nodes + 1) / 2, weights / 2


NODES, WEIGHTS = gauss_rule(ORDER)

_TO_POWERS = np.linalg.inv(np.vander(2 * NODES - 1, increasing=True))
_TO_INTEGRAL = np.polynomial.polynomial.polyint(_TO_POWERS, lbnd=-1, scl=0.5)


def value_weights(places: Floats) -> Floats:
    """Return a row for each place (0–1) that turns the values at the nodes into the value there."""
    return np.vander(2 * places - 1, ORDER, increasing=True) @ _TO_POWERS


def integral_weights(places: Floats) -> Floats:
    """Return a row for each place that turns the values at the nodes into the integral up to it."""
    return np.vander(2 * places - 1, ORDER + 1, increasing=True) @ _TO_INTEGRAL


_TO_LAST_TERMS = np.linalg.inv(legendre.legvander(2 * NODES - 1, ORDER - 1))[-2:].T


def roughness(values: Floats) -> Floats:
    """Return the size of each panel's two highest Legendre terms, a measure of what it misses."""
    return np.abs(values @ _TO_LAST_TERMS).sum(axis=-1)


@dataclass(frozen=True, eq=False)
class Curve:
    """A curve whose row k of `values` covers the days from `edges[k]` to `edges[k + 1]`.

    It is 0 outside its edges.
    """

    edges: Floats
    values: Floats

    def _locate(self, times: Floats) -> tuple[np.ndarray, Floats, Floats]:
        panel = self.edges[1:-1].searchsorted(times, side="right")
        width = self.edges[panel + 1] - self.edges[panel]
        return panel, width, np.clip((times - self.edges[panel]) / width, 0, 1)

    def at(self, times: Floats) -> Floats:
        """Return the curve at a row of times."""
        panel, _, places = self._locate(times)
        inside = (times >= self.edges[0]) & (times <= self.edges[-1])
        return np.einsum("ij,ij->i", value_weights(places), self.values[panel]) * inside

    def integral(self, times: Floats) -> Floats:
        """Return the area under the curve up to each of a row of times."""
        panel, width, places = self._locate(times)
        before = np.concatenate([[0.0], np.cumsum(self.values @ WEIGHTS * np.diff(self.edges))])
        within = np.einsum("ij,ij->i", integral_weights(places), self.values[panel])
        return before[panel] + width * within * (places > 0)

    def peak(self) -> tuple[float, float]:
        """Return the time and height of the highest point; on a plateau, its beginning."""
        samples = (self.values @ _AT_SAMPLES).ravel()
        panel, sample = divmod(_first_highest(samples, 1e-8), _SAMPLES.size)
        start, end = self.edges[panel : panel + 2]
        low, high = _SAMPLES[max(sample - 1, 0)], _SAMPLES[min(sample + 1, _SAMPLES.size - 1)]
        for _ in range(2):
            places = low + (high - low) * _ZOOM
            heights = value_weights(places) @ self.values[panel]
            best = _first_highest(heights, 1e-13)
            low, high = places[max(best - 1, 0)], places[min(best + 1, places.size - 1)]
        return float(start + (end - start) * places[best]), float(heights[best])


# Dense towards the ends, so that a peak just inside one panel is not credited to its neighbour.
_SAMPLES = (1 - np.cos(np.linspace(0, np.pi, 65))) / 2
_AT_SAMPLES = value_weights(_SAMPLES).T
_ZOOM = np.linspace(0, 1, 301)


def _first_highest(heights: Floats, slack: float) -> int:
    top = heights.max()
    return int(np.argmax(heights >= top - slack * abs(top)))
