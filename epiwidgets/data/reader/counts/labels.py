"""The labels of groups: their spellings, and which one is the sum of the others."""

import math
import re
import unicodedata

import numpy as np

from epiwidgets._checks import Floats, Ints
from epiwidgets.data.reader.cells.numbers import number_of
from epiwidgets.data.reader.cells.words import fold, names_a_sum
from epiwidgets.data.reader.choices import Choices
from epiwidgets.data.reader.grids.grid import Grid, spread
from epiwidgets.data.reader.grids.table import Column

_PARTING = re.compile(r"(?<=[^\W\d])[-–_ .,'’]+(?=[^\W\d])")  # between two letters


def labels_of(column: Column, rows: Ints, days: Ints) -> tuple[list[str], Ints, dict[str, str]]:
    """Return a column's labels, each row's among them, and the label for each rarer spelling."""
    texts, at = column.distinct(rows)
    usual = np.arange(len(texts))
    same: dict[str, int] = {}
    alike: dict[str, int] = {}
    for index in np.argsort(-np.bincount(at), kind="stable").tolist():
        plain = " ".join(unicodedata.normalize("NFKC", texts[index]).casefold().split())
        if (plain := plain.rstrip(".*")) not in same:
            other = alike.setdefault(_PARTING.sub("", fold(plain)), index)
            # An accent or a hyphen can be all that tells two places apart, if both have one date.
            apart = other != index and np.isin(days[at == index], days[usual[at] == other]).any()
            same[plain] = index if apart else other
        usual[index] = same[plain]
    return texts, usual[at], {texts[i]: texts[each] for i, each in enumerate(usual) if each != i}


def filled_down(texts: list[str], at: Ints, choices: Choices) -> Ints:
    """Give each row its group, if a group is only named in the first of its rows."""
    if "" not in texts:
        return at
    named = at != texts.index("")
    if not named[0] or named.sum() >= len(texts) or named.mean() > 0.5:
        return at
    choices.note("A row without a name was taken to belong to the place or group named above it.")
    return at[np.maximum.accumulate(np.where(named, np.arange(at.size), 0))]


def amounts_of(grid: Grid, rows: Ints, counted: Ints) -> Floats:
    """Return the counts of these rows roughly, for some of the columns, with NaN for others."""
    texts, at = grid.distinct(rows, spread(counted, 20))
    return np.array([*map(_amount, texts)])[at].reshape(rows.size, min(counted.size, 20))


def amounts_in(column: Column, rows: Ints) -> Floats:
    """Return the rough counts in these rows of one column."""
    return amounts_of(column.grid, rows, np.array([column.index]))[:, 0]


def _amount(text: str) -> float:
    if text.startswith("-99") and not text.strip("-9"):
        return math.nan  # a code for a count that is not reported
    # Counts are whole, so any mark before three digits may be taken to group thousands.
    value = number_of(text.replace(".", ","), ".")
    return number_of(text.replace(",", "."), ".") if math.isnan(value) else value


def whole_of(values: dict[str, int], at: Ints, days: Ints, amounts: Floats) -> str | None:
    """Return the group that is the sum of the others, by its name or its numbers."""
    amounts = np.where((days > 0)[:, None], amounts, 0)
    sums = np.bincount(at, amounts.sum(axis=1))
    largest = max(values, key=lambda value: sums[values[value]])
    most = sums[values[largest]]
    # The Somme is also a department of France, so a name alone is not enough.
    for value, index in values.items():
        if len(value) < 30 and names_a_sum(value) and sums[index] >= max(most, sums.sum() / 5):
            return value
    days = (days - days[days > 0].min()).clip(0)
    if len(values) < 3 or most <= 0:
        return None
    # A country may stand beside its regions and their districts too, each level adding up to it.
    levels = max(1, round(sums.sum() / most) - 1)
    if levels > 1 and np.sort(sums)[-2] > 0.9 * most:  # groups of one size, and no whole
        return None
    signs = np.where(at == values[largest], 1, -1 / levels)
    apart = sum(np.abs(np.bincount(days, column * signs)).sum() for column in amounts.T)
    return largest if levels <= 3 and apart <= 0.02 * most else None
