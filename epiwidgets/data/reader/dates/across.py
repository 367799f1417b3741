"""Tables whose columns are days, weeks or months."""

import re
from collections import Counter
from dataclasses import replace

import numpy as np

from epiwidgets.data.reader.cells.kinds import Kind
from epiwidgets.data.reader.cells.spellings import month_of
from epiwidgets.data.reader.cells.words import TIME_ROLES, fold, roles
from epiwidgets.data.reader.choices import Choices
from epiwidgets.data.reader.dates.numbered import each_of, numbering_of
from epiwidgets.data.reader.dates.ordering import lack_years
from epiwidgets.data.reader.dates.periods import mostly, spelling_of
from epiwidgets.data.reader.dates.timeline import dating_columns
from epiwidgets.data.reader.grids.table import Column, Table

_ROW_ROLES = {"place", "country", "year"}


def with_numbered_columns(table: Table, choices: Choices) -> Table:
    """Return the table with its times across, if only its headers give them, as "Week 1" does."""
    if table.across is not None or table.header is None:
        return table
    if choices.settings.keys() & {"column", "date_column"}:
        return table
    # Beside dates, only headers with a year can be the times.
    dated = any(c.kind == Kind.DATE and table.changes(c) for c in table.columns)
    headed = [c for c in table.columns if table.text(c, table.header) and c.kind != Kind.DATE]
    if dated:
        headed = [c for c in headed if re.search(r"(19|20)\d\d", c.name)]
    # A column's name differs from its header where that comes twice, as a month does in time.
    header = table.grid.row(table.header)
    run = _run([c for c in headed if not c.roles or re.search(r"\d", c.name)], header)
    if not run:
        return table
    # A mistyped header among the others belongs to them, and is named when they are read.
    inside = [c for c in table.columns if run[0].index <= c.index <= run[-1].index]
    times = run if len(inside) > 1.5 * len(run) else inside
    rest = [column for column in table.columns if column not in times]
    across = replace(table, columns=rest, across=np.array([column.index for column in times]))
    names = [header[column.index] for column in run]
    if spelling_of(names, ""):
        return across
    if not _are_times(names, rest):
        return table
    timed = dating_columns(across, rest)
    return table if any(table.changes(columns[-1]) for columns in timed) else across


def _run(columns: list[Column], header: list[str]) -> list[Column]:
    """Return the columns of counts whose headers are most often alike, if there are such."""
    if sum(column.kind != Kind.TEXT for column in columns) < 2:
        return []
    shapes = {column: _shape(header[column.index]) for column in columns}
    (shape, size), *others = Counter(shapes.values()).most_common(2)
    # Two runs of one length count different things, and a column must be chosen.
    if size < 2 or (others and others[0][1] == size):
        return []
    run = [column for column in columns if shapes[column] == shape]
    # The last may carry a remark, as "Week 9 (provisional)" does.
    after = [c for c in columns if c.index == run[-1].index + 1 and shapes[c].startswith(shape)]
    return run + after if mostly([column.kind != Kind.TEXT for column in run]) else []


def _shape(name: str) -> str:
    """Return what headers such as "Week 9" and "Week 10", or "Jan" and "Feb", have in common."""
    words = re.findall(r"[^\W\d_]+|\d+", fold(name))
    return " ".join("#" if w.isdigit() else "month" if month_of(w) else w for w in words)


def _are_times(names: list[str], rest: list[Column]) -> bool:
    if "month" in _shape(names[0]) and lack_years(names):
        return True
    if not (numbering := numbering_of(names)):
        return False
    if said := roles(numbering.words):
        return bool(said & TIME_ROLES)
    # Under an unknown word they may as well be runs or sites, unless each row has a name.
    named = any(c.kind == Kind.TEXT for c in rest[:1]) or any(c.roles & _ROW_ROLES for c in rest)
    steps = np.abs(np.diff(each_of(names, numbering.read)))
    return named and len(names) > 2 and mostly(steps == 1)
