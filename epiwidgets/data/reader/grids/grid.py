"""A rectangle of cells, kept as bytes and their positions.

Making a string of every cell would take ten times as long as all the rest, so only the cells
that are looked at become strings, and each different one only once.
"""

from array import array
from collections.abc import Iterable, Sequence
from itertools import chain, islice

import numpy as np
from numpy.typing import ArrayLike, NDArray

from epiwidgets._checks import Ints
from epiwidgets.data.reader.limits import check_shape

_LINE, _QUOTE = b'\n"'
_WORD = 8
_MASKS = np.array([2 ** (8 * size) - 1 for size in range(_WORD + 1)], np.uint64)
_MIXER = np.uint64(0x9E3779B97F4A7C15)
_LONG_CELL = 256


class Grid:
    """Cells in UTF-8 `data`, each ended by the byte at `ends`; `lengths` counts a row's cells."""

    def __init__(self, data: bytes, ends: Ints, lengths: Ints, separator: int, quoted: bool):
        self.lengths = lengths
        self.width = int(lengths.max(initial=1))
        check_shape(lengths.size, self.width)
        self._data, self._separator, self._quoted = data + bytes(_WORD), separator, quoted
        self._bounds = np.concatenate(([-1], ends), dtype=np.int32)
        self._firsts = np.cumsum(lengths) - lengths

    def filled_rows(self) -> Ints:
        """Return the rows that hold more than spaces."""
        solid = np.ones(256, bool)
        # The last two bytes make a no-break space.
        solid[[*b' \t\n"\0\xc2\xa0', self._separator]] = False
        data = np.frombuffer(self._data, np.uint8)
        starts = self._bounds[self._firsts] + 1
        if solid[data[starts]].all():
            return np.arange(starts.size)
        marks = np.frombuffer(self._data.translate(solid.tobytes()), bool)
        return np.flatnonzero(np.logical_or.reduceat(marks, starts))

    def _spans(self, rows: ArrayLike, columns: ArrayLike) -> tuple[Ints, Ints]:
        down, across = np.reshape(rows, (-1, 1)), np.reshape(columns, (1, -1))
        cells = (self._firsts[down] + across).ravel()
        starts = self._bounds.take(cells, mode="clip") + 1
        sizes = self._bounds[1:].take(cells, mode="clip") - starts
        sizes[(across >= self.lengths[down]).ravel()] = 0
        return starts, sizes

    def _texts(self, starts: Ints, sizes: Ints) -> list[str]:
        spans = zip(starts.tolist(), (starts + sizes).tolist(), strict=True)
        texts = [self._data[start:end].decode() for start, end in spans]
        if self._quoted:
            texts = [t[1:-1].replace('""', '"') if t[:1] == '"' else t for t in texts]
        return list(map(str.strip, texts))

    def cells(self, rows: ArrayLike, columns: ArrayLike) -> list[str]:
        """Return these cells row by row, without the spaces around them."""
        return self._texts(*self._spans(rows, columns))

    def row(self, index: int | np.integer, most: int | None = None) -> list[str]:
        """Return the cells of a row, or the first few."""
        return self.cells(index, np.arange(min(most or self.width, self.width)))

    def sample(self, rows: Ints, column: int, most: int = 100) -> list[str]:
        """Return some of a column's filled cells, from top to bottom."""
        for some in (spread(rows, 10 * most), rows):
            starts, sizes = self._spans(some, column)
            picked = spread(np.flatnonzero(sizes > 0), most)
            if texts := list(filter(None, self._texts(starts[picked], sizes[picked]))):
                break
        return texts

    def distinct(self, rows: ArrayLike, columns: ArrayLike) -> tuple[list[str], Ints]:
        """Return the different texts of these cells, and each cell's place among them."""
        starts, sizes = self._spans(rows, columns)
        examples, at = _group(self._fingerprints(starts, sizes))
        # Cells that differ only in their quotation marks or spaces are the same.
        places: dict[str, int] = {}
        texts = self._texts(starts[examples], sizes[examples])
        merged = np.array([places.setdefault(text, len(places)) for text in texts], np.intp)
        return list(places), merged[at]

    def _fingerprints(self, starts: Ints, sizes: Ints) -> NDArray[np.uint64]:
        """Return 64 bits for each cell, mixed from its bytes eight at a time."""
        last = len(self._data) - _WORD
        words: NDArray[np.uint64] = np.ndarray((last + 1,), "<u8", self._data, strides=(1,))
        prints = np.zeros(starts.size, np.uint64)
        for offset in range(0, min(int(sizes.max(initial=0)), _LONG_CELL), _WORD):
            word = words[np.minimum(starts + offset, last)]
            prints ^= word & _MASKS.take(sizes - offset, mode="clip")
            for _ in range(2):
                prints *= _MIXER
                prints ^= prints >> np.uint64(32)
        for i in np.flatnonzero(sizes > _LONG_CELL).tolist():
            prints[i] = hash(self._data[starts[i] : starts[i] + sizes[i]]) % 2**64
        return prints


def _group(prints: NDArray[np.uint64]) -> tuple[Ints, Ints]:
    """Return one position for each different fingerprint, in order, and each one's group."""
    # A table of slots finds most groups without sorting; those that share a slot are sorted.
    slots = (prints & np.uint64(2 ** min(prints.size.bit_length(), 18) - 1)).astype(np.intp)
    owners = np.zeros(int(slots.max(initial=0)) + 1, np.intp)
    owners[slots] = np.arange(prints.size)
    examples = owners[slots]
    rest = np.flatnonzero(prints[examples] != prints)
    _, first, at = np.unique(prints[rest], return_index=True, return_inverse=True)
    examples[rest] = rest[first][at]
    found = np.flatnonzero(examples == np.arange(prints.size))
    numbers = np.zeros(prints.size, np.intp)
    numbers[found] = np.arange(found.size)
    return found, numbers[examples]


def spread(items: Ints, most: int) -> Ints:
    """Return at most `most` of the items, evenly spread and with both ends."""
    if items.size <= most:
        return items
    return items[np.linspace(0, items.size - 1, most).astype(int)]


def mostly(flags: ArrayLike) -> bool:
    """Tell whether more than half are true."""
    return bool(np.count_nonzero(flags) > np.size(flags) / 2)


def grid_of(rows: Iterable[Sequence[str]]) -> Grid:
    """Return the grid of these rows."""
    parts, lengths, width = [], array("i"), 1
    rows = iter(rows)
    while batch := [row or [""] for row in islice(rows, 200)]:
        lengths.extend(map(len, batch))
        width = max(width, *lengths[-200:])
        check_shape(len(lengths), width)
        cells = list(chain.from_iterable(batch))
        if (text := "\0".join(cells)).count("\0") >= len(cells):
            text = "\0".join(cell.replace("\0", "\ufffd") for cell in cells)
        parts.append(text.encode("utf-8", "replace") + b"\0")
    data = b"".join(parts)
    ends = np.flatnonzero(np.frombuffer(data, np.uint8) == 0)
    return Grid(data, ends, np.array(lengths, np.int32), 0, quoted=False)


def grid_of_csv(data: bytes, separator: int) -> Grid | None:
    """Return the grid of CSV that ends in a line break, or None if its quoting is irregular."""
    raw = np.frombuffer(data, np.uint8)
    quoted, parts, inside = _QUOTE in data, [], False
    # Pieces that fit the processor's cache are quicker, and need little memory.
    for start in range(0, raw.size, 2**18):
        piece = raw[start : start + 2**18]
        marks = (piece == separator) | (piece == _LINE)
        if quoted:
            found = np.flatnonzero(marks | (piece == _QUOTE))
            quotes = piece[found] == _QUOTE
            within = np.logical_xor.accumulate(quotes) ^ inside
            inside = bool(within[-1]) if within.size else inside
            # An opening mark must follow the edge of a cell, and a closing one stand before it.
            beside = raw[start + found[quotes] + np.where(within[quotes], -1, 1)]
            if not ((beside == separator) | (beside == _LINE) | (beside == _QUOTE)).all():
                return None
            found = found[~(quotes | within)]
        else:
            found = np.flatnonzero(marks)
        parts.append((found.astype(np.int32) + start, piece[found] == _LINE))
    if inside:
        return None
    ends, breaks = map(np.concatenate, zip(*parts, strict=True))
    return Grid(data, ends, np.diff(np.flatnonzero(breaks), prepend=-1), separator, quoted)
