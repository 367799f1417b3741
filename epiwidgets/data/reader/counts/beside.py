"""What the other columns of a table show about the column of counts."""

import numpy as np

from epiwidgets._checks import Floats
from epiwidgets.data.reader.cells.kinds import Kind
from epiwidgets.data.reader.cells.words import shown
from epiwidgets.data.reader.choices import Choices
from epiwidgets.data.reader.counts.column import could_count
from epiwidgets.data.reader.counts.labels import amounts_of
from epiwidgets.data.reader.grids.grid import Ints, spread
from epiwidgets.data.reader.grids.table import Column, Table
from epiwidgets.data.totals import Course

_MOST_TRIED = 30  # columns
_ROWS_TRIED = 200


def _numbers(table: Table, rows: Ints, column: Column) -> Floats:
    return amounts_of(table, rows, np.array([column.index]), missing=np.nan)[:, 0]


def sums_its_row(table: Table, rows: Ints, column: Column) -> bool:
    """Tell whether a "total" is that of the groups next to it, as of men and women."""
    rows, place = spread(rows, _ROWS_TRIED), table.columns.index(column)
    total = np.nan_to_num(_numbers(table, rows, column))
    for side in table.columns[:place][::-1], table.columns[place + 1 :]:
        parts = np.zeros(rows.size)
        for count, other in enumerate(side[: 5 * _MOST_TRIED]):
            # Those who are ill, have recovered or have died do add up to a running total.
            if other.kind == Kind.TEXT or other.roles & {"other", "total", "cumulative"}:
                break
            if ("new" in other.roles) != ("new" in side[0].roles):
                break
            parts += np.nan_to_num(_numbers(table, rows, other))
            if count and total.any() and (parts == total)[total > 0].mean() >= 0.9:
                return True
    return False


def totals_beside(table: Table, rows: Ints, column: Column) -> list[tuple[str, Floats]]:
    """Return the name and the numbers of each other column that could be a running total."""
    others = [c for c in table.columns if c != column and could_count(c) and "new" not in c.roles]
    others.sort(key=lambda other: not other.roles & {"total", "cumulative"})
    return [(other.name, _numbers(table, rows, other)) for other in others[:_MOST_TRIED]]


def warn_if_still_ill(table: Table, rows: Ints, column: Column, choices: Choices) -> None:
    """Warn of counts that do not say "new", and stand beside a running total of recoveries."""
    if column.roles & {"new", "other"} or choices.questions["kind"].chosen != "daily":
        return
    for other in table.columns:
        if "recovered" in other.roles and other.kind == Kind.NUMBER and "new" not in other.roles:
            course = Course.of(_numbers(table, rows, other))
            if course.rises > 1 and not course.falls:
                doubt = (
                    f"{shown(column.name)} was taken for new cases, but beside the running total "
                    f"in {shown(other.name)} it may count the people who are ill on each date."
                )
                choices.guess("column", doubt, "If it does hold new cases", column.name)
