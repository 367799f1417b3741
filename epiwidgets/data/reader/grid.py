"""A rectangle of cells that stores each different text once, so that long tables stay small."""

from array import array
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import chain, count, islice

import numpy as np
from numpy.typing import NDArray

from epiwidgets.data.reader.limits import check_shape

Ints = NDArray[np.integer]
Flags = NDArray[np.bool_]


@dataclass(frozen=True)
class Grid:
    """`codes` points into `texts`, where 0 is the empty cell. `lengths` counts a row's fields."""

    texts: list[str]
    codes: Ints
    lengths: Ints

    def row(self, index: int) -> list[str]:
        """Return the texts of a row."""
        return self.cells(self.codes[index])

    def cells(self, codes: Ints) -> list[str]:
        """Return the texts for a row of codes."""
        return [self.texts[code] for code in codes.tolist()]

    def distinct(self, codes: Ints) -> tuple[list[str], Ints]:
        """Return the different texts among `codes`, and the place of each code among them."""
        if codes.size * 20 < len(self.texts):
            found, places = np.unique(codes, return_inverse=True)
            return self.cells(found), places
        seen = np.zeros(len(self.texts), bool)
        seen[codes] = True
        return self.cells(np.flatnonzero(seen)), (np.cumsum(seen, dtype=np.int32) - 1)[codes]


def spread(items: Ints, most: int) -> Ints:
    """Return at most `most` of the items, evenly spread and with both ends."""
    if items.size <= most:
        return items
    return items[np.linspace(0, items.size - 1, most).astype(int)]


def grid_of(rows: Iterable[Sequence[str]]) -> Grid:
    """Return the grid of these rows, without the spaces around each cell."""
    known: dict[str, int] = defaultdict(count(1).__next__, {"": 0})
    parts, sizes, width = [np.zeros(0, np.int32)], array("i"), 1
    rows = iter(rows)
    # Small batches die young, which spares the garbage collector most of its work.
    while batch := list(islice(rows, 200)):
        counts = list(map(len, batch))
        sizes.extend(counts)
        width = max(width, max(counts))
        check_shape(len(sizes), width)
        cells = map(known.__getitem__, chain.from_iterable(batch))
        parts.append(np.fromiter(cells, np.int32, sum(counts)))
    flat, raw = np.concatenate(parts), list(known)
    texts = list(map(str.strip, raw))
    if texts != raw:
        for code, (text, before) in enumerate(zip(texts, raw, strict=True)):
            if text != before:
                known[before] = known.setdefault(text, code)
        flat = np.fromiter(map(known.__getitem__, raw), np.int32)[flat]
    lengths = np.array(sizes, np.int32)
    codes = np.zeros((lengths.size, width), np.int32)
    codes[np.arange(width) < lengths[:, None]] = flat
    return Grid(texts, codes, lengths)
