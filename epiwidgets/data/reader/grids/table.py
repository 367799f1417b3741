"""Where in a grid the table is: its header, its rows and what its columns hold."""

import re
from collections import Counter
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from epiwidgets._checks import Ints
from epiwidgets.data.errors import DataError
from epiwidgets.data.reader.cells.kinds import TYPED, Kind, kind_of
from epiwidgets.data.reader.cells.periods import Numbering, is_year, numbering_of
from epiwidgets.data.reader.cells.words import roles
from epiwidgets.data.reader.grids.grid import Grid, grid_of, spread

_TITLE_ROWS = 100
_FOOTNOTE_ROWS = 500
_MAX_NAMED_COLUMNS = 2000


@dataclass(frozen=True, eq=False)
class Column:
    """A column, with the roles of its header and a `sample` of its filled cells, from the top."""

    grid: Grid
    index: int
    name: str
    roles: frozenset[str]
    sample: list[str]

    @cached_property
    def kind(self) -> Kind:
        """The kind of most of its cells. Footnotes can outnumber the rows of a short table."""
        found = Counter(map(cache(kind_of), self.sample))
        typed = max(TYPED, key=found.__getitem__)
        if found[typed] and 3 * found[typed] >= found[Kind.TEXT]:
            return typed
        return Kind.TEXT if found[Kind.TEXT] else Kind.EMPTY

    @cached_property
    def numbering(self) -> Numbering | None:
        """How its cells would number weeks, months or days, if they could."""
        return numbering_of(self.sample)

    @property
    def changes(self) -> bool:
        """Whether it holds more than one value."""
        return len(set(self.sample)) > 1

    def cells(self, rows: Ints | int) -> list[str]:
        """Return its cells in these rows."""
        return self.grid.cells(rows, self.index)

    def distinct(self, rows: Ints) -> tuple[list[str], Ints]:
        """Return its different texts in these rows, and each row's place among them."""
        return self.grid.distinct(rows, self.index)

    def changes_in(self, rows: Ints) -> Ints:
        """Return the places among these rows at which it differs from the filled cell above."""
        texts, at = self.distinct(rows)
        filled = np.flatnonzero(np.array([text != "" for text in texts])[at])
        return filled[1:][np.diff(at[filled]) != 0]

    def is_varied(self, rows: Ints) -> bool:
        """Tell whether it has too many values for groups, as names and remarks have."""
        return len(set(self.grid.sample(rows, self.index, 3000))) > 2000


@dataclass(frozen=True)
class Table:
    """The `rows` under the `header`. If times head the columns, `across` holds their places."""

    grid: Grid
    titles: list[str]
    header: int | None
    rows: Ints
    columns: list[Column]
    across: Ints | None

    @property
    def headers(self) -> list[str]:
        """The header of each column of the grid."""
        return [""] * self.grid.width if self.header is None else self.grid.row(self.header)


def find_table(grid: Grid) -> Table:
    """Return the table in a grid, without the titles above it."""
    filled, width = grid.filled_rows(), grid.width
    if not filled.size:
        raise DataError("The file is empty. It needs a column of counts, best with their dates.")
    kind = cache(kind_of)

    def kinds(row: int) -> list[Kind]:
        return list(map(kind, grid.row(row)))

    if filled.size == 1 and kinds(filled[0]).count(Kind.NUMBER) > 1 + width // 2:
        return find_table(grid_of([cell] for cell in grid.row(filled[0])))
    top = {row: kinds(row) for row in filled[: min(_TITLE_ROWS, 10 + 50_000 // width)].tolist()}
    header, across = _dates_across(grid, top)
    if header is None:
        sample = [kinds(row) for row in spread(filled, min(200, 5 + 50_000 // width))]
        header, first = _header(grid, top, sample)
    else:
        first = header
    rows = filled[filled >= first] if header is None else filled[filled > header]
    last = rows[::-1][: min(_FOOTNOTE_ROWS, 10 + 50_000 // width)].tolist()
    footnotes = next((n for n, row in enumerate(last) if set(kinds(row)) & set(TYPED)), 0)
    headers = [""] * width if header is None else grid.row(header)
    columns: dict[str, Column] = {}
    for index in np.setdiff1d(range(width), [] if across is None else across).tolist():
        cells = grid.sample(rows[: rows.size - footnotes], index)
        if cells or headers[index]:
            name = " ".join(headers[index].split()) or f"column {index + 1}"
            name = f"{name} (column {index + 1})" if name in columns else name
            columns[name] = Column(grid, index, name, roles(headers[index]), cells)
    if len(columns) > _MAX_NAMED_COLUMNS:
        raise DataError(
            f"The table has {len(columns):,} columns that are not dates, and the limit is "
            f"{_MAX_NAMED_COLUMNS:,}. Keep only the columns that you need."
        )
    titles = [cell for row in filled[filled < first] for cell in grid.row(row, 20) if cell]
    return Table(grid, titles, header, rows, list(columns.values()), across)


def _dates_across(grid: Grid, top: dict[int, list[Kind]]) -> tuple[int | None, Ints | None]:
    """Return the row whose cells are dates with numbers under them, and their columns."""
    rows = list(top)
    for at, row in enumerate(rows[:-1]):
        cells = grid.row(row)
        dated = {i for i, kind in enumerate(top[row]) if kind == Kind.DATE} or _excel_dates(cells)
        below = Counter(top[other][i] for other in rows[at + 1 : at + 6] for i in dated)
        if len(dated) > 1 and below[Kind.NUMBER] > below[Kind.TEXT] and not below[Kind.DATE]:
            # A mistyped date beside the others belongs to them, and is named when they are read.
            beside = set(range(max(min(dated) - 1, 0), len(cells))) - dated
            mistyped = {i for i in beside if cells[i][:1].isdigit() and not roles(cells[i])}
            return row, np.array(sorted(dated | mistyped))
    return None, None


def _excel_dates(cells: list[str]) -> set[int]:
    """Return the places of a run of days or weeks that are written as Excel's numbers."""
    places = [i for i, cell in enumerate(cells) if re.fullmatch(r"[2-5][0-9]{4}", cell)]
    steps = set(np.diff([int(cells[i]) for i in places]).tolist())
    return set(places) if len(places) > 3 and steps in ({1}, {7}, {-1}, {-7}) else set()


def _header(
    grid: Grid, top: dict[int, list[Kind]], sample: list[list[Kind]]
) -> tuple[int | None, int]:
    """Return the header's row, if there is one, and the first row of the table."""
    counts = Counter(i for row in sample for i, kind in enumerate(row) if kind in TYPED)
    if not counts:
        raise DataError(
            "The file has no rows with dates or numbers. "
            "It needs a column of counts, best with their dates."
        )
    most = max(counts.values())
    keys = [i for i, count in counts.items() if 2 * count >= most]
    best: tuple[int, int, int] | None = None
    data: list[int] = []
    for row, kinds in top.items():
        fitting = sum(kinds[i] in TYPED for i in keys)
        if fitting >= min(2, len(keys)):
            data.append(row)
            if len(data) > 3:
                break
        elif not fitting and any(kinds[i] == Kind.TEXT for i in keys):
            cells, size = grid.row(row), kinds.count(Kind.TEXT)
            known = sum(bool(roles(text)) for text in cells[:100] if len(text) < 60)
            # Under a header, this is a count that cannot be read, and not a second header.
            bad_count = re.search(r"^#[A-Z]|^inf|\d", cells[max(keys)])
            if best and size == 1 and bad_count and not roles(cells[max(keys)]):
                continue
            # Rows that look like data are titles only if they are few and carry a label.
            under_titles = known and len(data) < most / 2 and all(Kind.TEXT in top[r] for r in data)
            if (size > 1 or kinds[max(keys)] == Kind.TEXT) and (not data or under_titles):
                best = max(best or (0, 0, 0), (size, known if size > 1 else 0, row))
    if best:
        return best[2], best[2]
    for row, kinds in top.items():
        if any(kinds[i] in TYPED for i in keys) or Kind.TEXT not in kinds:
            return row if _numbers_columns(grid.row(row), kinds) else None, row
    return None, next(iter(top))


def _numbers_columns(cells: list[str], kinds: list[Kind]) -> bool:
    """Tell a header such as "place, 1, 2, 3, 4" from a first row of counts."""
    numbers = np.array([int(cell) for cell in cells if cell.isdecimal() and len(cell) < 7], int)
    if kinds[0] in TYPED or Kind.DATE in kinds or kinds.count(Kind.NUMBER) > numbers.size:
        return False
    new_year = np.isin(numbers[:-1] % 100, (12, 52, 53)) & (numbers[1:] % 100 == 1)
    fewest = 2 if all(map(is_year, numbers)) else 4
    return bool(numbers.size >= fewest and np.mean((np.diff(numbers) == 1) | new_year) >= 0.9)
