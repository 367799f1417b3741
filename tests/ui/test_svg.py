"""Ticks and paths in NumPy, against matplotlib and against plain geometry."""

import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from matplotlib.dates import AutoDateLocator, num2date
from matplotlib.ticker import MaxNLocator

from epiwidgets.ui.svg import paths
from epiwidgets.ui.svg.ticks import calendar_ticks, round_ticks

SIZE = 400, 300


@settings(max_examples=300)
@given(st.integers(-500, 500), st.integers(1, 999), st.integers(-4, 7), st.integers(2, 8))
def test_round_ticks_are_matplotlibs(start, length, power, room):
    low, high = start * 10.0**power, (start + length) * 10.0**power
    slack = 1e-9 * (high - low)
    theirs = MaxNLocator(room, steps=[1, 2, 5, 10]).tick_values(low, high)
    inside = theirs[(theirs >= low - slack) & (theirs <= high + slack)]
    assert round_ticks(low, high, room) == pytest.approx(inside, abs=slack)


@settings(max_examples=200)
@given(st.integers(-40_000, 25_000), st.integers(46, 1500) | st.integers(1500, 30_000))
def test_calendar_ticks_are_matplotlibs(low, days):
    high = low + days
    theirs = AutoDateLocator(minticks=3).tick_values(num2date(low), num2date(high))
    assert calendar_ticks(low, high) == [day for day in theirs if low <= day <= high]


def pieces_of(path):
    numbers = [re.findall(r"-?[\d.]+", piece) for piece in path.split("M")[1:]]
    return [np.array(piece, float).view(complex) for piece in numbers]


def distances(points, pieces):
    """Return how far each point lies from the nearest segment of these lines."""
    starts = np.concatenate([piece[:-1] for piece in pieces])
    steps = np.concatenate([np.diff(piece) for piece in pieces])
    offsets = points[:, None] - starts
    along = ((offsets * steps.conj()).real / np.maximum(abs(steps) ** 2, 1e-12)).clip(0, 1)
    return abs(offsets - along * steps).min(axis=1)


@given(st.integers(0, 10**6), st.integers(2, 1500), st.sampled_from([0.01, 0.3, 30]))
def test_a_thinned_and_clipped_line_is_the_same_to_the_eye(seed, count, roughness):
    rng = np.random.default_rng(seed)
    x = np.linspace(20, rng.uniform(100, 900), count)
    y = 150 + rng.uniform(0, 400) * np.sin((x - 20) / 60) + rng.normal(0, roughness, count)
    true, drawn = x + 1j * y, pieces_of(paths.line(x, y, SIZE))
    seen = true[(x <= SIZE[0]) & (y >= 0) & (y <= SIZE[1])]
    assert distances(seen, drawn).max() < paths.TOLERANCE + 0.01
    corners = np.concatenate(drawn)
    assert distances(corners, [true]).max() < 0.5
    assert corners.real.max() <= SIZE[0] + 1 and abs(corners.imag - 150).max() <= 151
