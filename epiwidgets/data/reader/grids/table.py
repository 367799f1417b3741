"""Where in a grid the table is: its header, its rows and what its columns hold."""

import re
from collections import Counter
from dataclasses import dataclass
from functools import cache
from itertools import pairwise

import numpy as np

from epiwidgets.data.errors import DataError
from epiwidgets.data.reader.cells.kinds import Kind, kind_of
from epiwidgets.data.reader.cells.spellings import is_year
from epiwidgets.data.reader.cells.words import roles, shown
from epiwidgets.data.reader.grids.grid import Grid, Ints, grid_of, spread

_TYPED = (Kind.DATE, Kind.NUMBER)
_TITLE_ROWS = 100
_FOOTNOTE_ROWS = 500
_MAX_NAMED_COLUMNS = 2000


@dataclass(frozen=True)
class Column:
    """A column, with the kind of most of its cells and the roles of its header."""

    index: int
    name: str
    kind: Kind
    roles: frozenset[str]


@dataclass(frozen=True)
class Table:
    """The `rows` under the `header`, of which `body` leaves out the footnotes at the end.

    If dates are columns, `across` holds their places. The titles may name one `year`.
    """

    grid: Grid
    header: int | None
    rows: Ints
    body: Ints
    columns: list[Column]
    across: Ints | None
    year: int | None
    notes: tuple[str, ...]

    def distinct(self, column: Column, rows: Ints) -> tuple[list[str], Ints]:
        """Return the different texts of a column in these rows, and each row's among them."""
        return self.grid.distinct(rows, column.index)

    def text(self, column: Column, row: int) -> str:
        """Return one cell."""
        return self.grid.cells(row, column.index)[0]

    def is_varied(self, column: Column) -> bool:
        """Tell whether a column has too many values for groups, as names and remarks have."""
        return len(set(self.grid.sample(self.rows, column.index, 3000))) > 2000

    def sample(self, column: Column) -> list[str]:
        """Return some of a column's filled cells, from top to bottom."""
        return self.grid.sample(self.body, column.index)

    def changes(self, column: Column) -> bool:
        """Tell whether a column holds more than one value."""
        return len(set(self.sample(column))) > 1


def find_table(grid: Grid) -> Table:
    """Return the table in a grid, without the titles above it."""
    filled = grid.filled_rows()
    if not filled.size:
        raise DataError("The file is empty. It needs a column of counts, best with their dates.")
    kind = cache(kind_of)

    def kinds(row: int) -> list[Kind]:
        return list(map(kind, grid.row(row)))

    width = grid.width
    if filled.size == 1 and kinds(filled[0]).count(Kind.NUMBER) > 1 + width // 2:
        return find_table(grid_of([cell] for cell in grid.row(filled[0])))
    top = {row: kinds(row) for row in filled[: min(_TITLE_ROWS, 10 + 50_000 // width)].tolist()}
    header, across = _dates_across(grid, top)
    if across is None:
        sample = [kinds(row) for row in spread(filled, min(200, 5 + 50_000 // width))]
        header, start = _header(grid, top, sample)
        if header is None and _numbers_columns(grid.row(start), top[start]):
            header, start = start, start + 1
    else:
        start = 1 + (header or 0)
    rows = filled[filled >= start]
    last = rows[::-1][: min(_FOOTNOTE_ROWS, 10 + 50_000 // width)].tolist()
    footnotes = next((n for n, row in enumerate(last) if set(kinds(row)) & set(_TYPED)), 0)
    body = rows[: rows.size - footnotes]
    names = [""] * width if header is None else grid.row(header)
    indices = range(width) if across is None else np.setdiff1d(range(width), across).tolist()
    samples = {index: grid.sample(body, index) for index in indices}
    samples = {index: cells for index, cells in samples.items() if cells or names[index]}
    if len(samples) > _MAX_NAMED_COLUMNS:
        raise DataError(
            f"The table has {len(samples):,} columns that are not dates, and the limit is "
            f"{_MAX_NAMED_COLUMNS:,}. Keep only the columns that you need."
        )
    columns: dict[str, Column] = {}
    for index, cells in samples.items():
        found = Counter(map(kind, cells))
        del found[Kind.EMPTY]
        name = " ".join(names[index].split()) or f"column {index + 1}"
        name = f"{name} (column {index + 1})" if name in columns else name
        columns[name] = Column(index, name, _most(found), roles(names[index]))
    notes = []
    above = filled[filled < (start if header is None else header)]
    titles = [cell for row in above for cell in grid.row(row, 20) if cell]
    if titles:
        notes.append(f"What stands above the table was left out, from {shown(titles[0])} on.")
    if header is None:
        notes.append("The table has no header, so its columns were told by what they hold.")
    year = _year_in(titles)
    return Table(grid, header, rows, body, list(columns.values()), across, year, tuple(notes))


def _year_in(titles: list[str]) -> int | None:
    """Return the one year that titles name. A full date is more likely that of the download."""
    years = re.findall(r"(?<![\d./-])(?:19|20)\d\d(?![./-]?\d)", " ".join(titles))
    return int(years[0]) if len(set(years)) == 1 else None


def _numbers_columns(cells: list[str], kinds: list[Kind]) -> bool:
    """Tell a header such as "place, 1, 2, 3, 4" from a first row of counts."""
    numbers = [int(cell) for cell in cells if cell.isdecimal() and len(cell) < 7]
    if kinds[0] in _TYPED or Kind.DATE in kinds or kinds.count(Kind.NUMBER) > len(numbers):
        return False
    follow = [
        b == a + 1 or (a % 100 in (12, 52, 53) and b % 100 == 1) for a, b in pairwise(numbers)
    ]
    fewest = 2 if all(map(is_year, numbers)) else 4
    return len(numbers) >= fewest and sum(follow) >= 0.9 * len(follow)


def _most(found: Counter[Kind]) -> Kind:
    if not found:
        return Kind.EMPTY
    typed = max(_TYPED, key=found.__getitem__)
    # Footnotes can outnumber the rows of a short table.
    return typed if found[typed] and 3 * found[typed] >= found[Kind.TEXT] else Kind.TEXT


def _dates_across(grid: Grid, top: dict[int, list[Kind]]) -> tuple[int | None, Ints | None]:
    """Return the row whose cells are dates with numbers under them, and their columns."""
    rows = list(top)
    for at, row in enumerate(rows[:-1]):
        dated = [i for i, kind in enumerate(top[row]) if kind == Kind.DATE]
        dated = dated or _excel_dates(grid.row(row))
        if len(dated) < 2:
            continue
        below = Counter(top[other][i] for other in rows[at + 1 : at + 6] for i in dated)
        if below[Kind.NUMBER] > below[Kind.TEXT] and not below[Kind.DATE]:
            # A mistyped date beside the others belongs to them, and is named when they are read.
            texts, known = grid.row(row), set(dated)
            return row, np.array(
                [
                    i
                    for i, text in enumerate(texts)
                    if i in known or (i >= dated[0] - 1 and text[:1].isdigit() and not roles(text))
                ]
            )
    return None, None


def _excel_dates(cells: list[str]) -> list[int]:
    """Return the places of a run of days or weeks that are written as Excel's numbers."""
    places = [i for i, cell in enumerate(cells) if re.fullmatch(r"[2-5][0-9]{4}", cell)]
    steps = set(np.diff([int(cells[i]) for i in places]).tolist())
    return places if len(places) > 3 and steps in ({1}, {7}, {-1}, {-7}) else []


def _header(
    grid: Grid, top: dict[int, list[Kind]], sample: list[list[Kind]]
) -> tuple[int | None, int]:
    """Return the header's row, if there is one, and the first row under it."""
    counts = Counter(i for row in sample for i, kind in enumerate(row) if kind in _TYPED)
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
        fitting = sum(kinds[i] in _TYPED for i in keys)
        if fitting >= min(2, len(keys)):
            data.append(row)
            if len(data) > 3:
                break
        elif not fitting and any(kinds[i] == Kind.TEXT for i in keys):
            known = sum(bool(roles(text)) for text in grid.row(row)[:100] if len(text) < 60)
            size = kinds.count(Kind.TEXT)
            if (
                best
                and size == 1
                and re.search(r"^#[A-Z]|^inf|\d", cell := grid.row(row)[max(keys)])
                and not roles(cell)
            ):
                # Under a header, this is a count that cannot be read, and not a second header.
                continue
            # Rows that look like data are titles only if they are few and carry a label.
            under_titles = known and len(data) < most / 2 and all(Kind.TEXT in top[r] for r in data)
            if (size > 1 or kinds[max(keys)] == Kind.TEXT) and (not data or under_titles):
                best = max(best or (0, 0, 0), (size, known if size > 1 else 0, row))
    if best:
        return best[2], best[2] + 1
    for row, kinds in top.items():
        if any(kinds[i] in _TYPED for i in keys) or Kind.TEXT not in kinds:
            return None, row
    return None, next(iter(top))
