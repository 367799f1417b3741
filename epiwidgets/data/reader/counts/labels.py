"""The labels of groups: their spellings, and which one is the sum of the others."""

import unicodedata

import numpy as np

from epiwidgets._checks import Floats
from epiwidgets.data.reader.cells.kinds import number_of
from epiwidgets.data.reader.cells.words import names_a_sum
from epiwidgets.data.reader.choices import Choices
from epiwidgets.data.reader.grids.grid import Ints, spread
from epiwidgets.data.reader.grids.table import Column, Table


def labels_of(
    table: Table, column: Column, rows: Ints
) -> tuple[list[str], Ints, dict[str, list[str]]]:
    """Return a column's labels, each row's among them, and each label's rarer spellings."""
    texts, at = table.distinct(column, rows)
    spellings: dict[str, list[int]] = {}
    for index in np.argsort(-np.bincount(at), kind="stable").tolist():
        # Accents stay, since they can be all that tells two places apart.
        plain = " ".join(unicodedata.normalize("NFKC", texts[index]).casefold().split())
        spellings.setdefault(plain.rstrip(".*"), []).append(index)
    numbers = np.zeros(len(texts), int)
    for number, same in enumerate(spellings.values()):
        numbers[same] = number
    others = {texts[first]: [texts[i] for i in rest] for first, *rest in spellings.values()}
    return list(others), numbers[at], others


def filled_down(texts: list[str], at: Ints, choices: Choices) -> Ints:
    """Give each row its place, if a place is only named in the first of its rows."""
    if "" not in texts:
        return at
    named = at != texts.index("")
    if not named[0] or named.sum() >= len(texts) or named.mean() > 0.5:
        return at
    choices.note("A row without a place was taken to belong to the place named above it.")
    return at[np.maximum.accumulate(np.arange(at.size) * named)]


def amounts_of(table: Table, rows: Ints, counted: Ints) -> Floats:
    """Return the counts of these rows, roughly, for some of the columns."""
    texts, at = table.grid.distinct(rows, spread(counted, 20))
    # Only proportions matter here, so any mark may be taken to group thousands.
    values = np.array([number_of(text.replace(".", ","), ".") for text in texts])
    plain = np.array([number_of(text, ".") for text in texts])
    values = np.nan_to_num(np.where(np.isnan(values), plain, values))
    return values[at].reshape(rows.size, min(counted.size, 20))


def whole_of(values: dict[str, int], at: Ints, days: Ints, amounts: Floats) -> str | None:
    """Return the group that is the sum of the others, by its name or its numbers."""
    amounts = amounts * (days > 0)[:, None]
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
