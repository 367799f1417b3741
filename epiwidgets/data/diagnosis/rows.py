"""Sums and shifts along a series' rows. None of them reads a later row."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from epiwidgets._checks import Flags, Floats
from epiwidgets.data.calendar import Days

# Below this many cases, chance alone makes a count double or halve.
TELLING = 20


def before(values: NDArray, rows: int) -> Floats:
    """Return the value so many rows before each, or NaN."""
    return np.concatenate([np.full(rows, np.nan), values])[: values.size]


def sums(values: NDArray, length: int) -> Floats:
    """Return the sum of so many rows that end on each, with NaN as 0."""
    return np.convolve(np.where(np.isnan(values), 0, values), np.ones(length))[: values.size]


def latest(flags: Flags) -> Days:
    """Return the last flagged row up to each, or -1."""
    return np.maximum.accumulate(np.where(flags, np.arange(flags.size), -1))


def recent(values: Floats, length: int, beyond: float = np.nan) -> Floats:
    """Return for each row the values of so many rows that end on it, with `beyond` before all."""
    return sliding_window_view(np.append(np.full(length - 1, beyond), values), length)
