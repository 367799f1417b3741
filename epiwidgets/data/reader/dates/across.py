"""Tables whose columns are days, weeks or months."""

import re
from collections import Counter
from dataclasses import replace

import numpy as np

from epiwidgets._checks import Ints
from epiwidgets.data.errors import DataError
from epiwidgets.data.reader.cells.kinds import Kind, date_readings, with_year
from epiwidgets.data.reader.cells.periods import period_of
from epiwidgets.data.reader.cells.words import PLACE_ROLES, TIME_ROLES, roles, shown
from epiwidgets.data.reader.choices import WHERE, Choices
from epiwidgets.data.reader.dates.columns import dating_columns, holds_periods, year_column
from epiwidgets.data.reader.dates.periods import Timeline
from epiwidgets.data.reader.dates.reading import read_times
from epiwidgets.data.reader.grids.grid import mostly
from epiwidgets.data.reader.grids.table import Column, Table


def with_periods_across(table: Table, choices: Choices) -> Table:
    """Return the table with its times across, if headers such as "Week 1" or "Jan" give them."""
    headers = table.headers
    if table.across is not None or not (run := _run(table, headers)):
        return table
    rest = [column for column in table.columns if column not in run]
    if choices.given("column", [column.name for column in table.columns]):
        # These headers name the time of their counts, and so they name no column of times.
        counts = [replace(column, roles=column.roles - TIME_ROLES) for column in run]
        return replace(table, columns=sorted(rest + counts, key=lambda column: column.index))
    odd = [column for column in rest if _is_spoilt(column, run[0])]
    across = np.array(sorted(column.index for column in run + odd))
    wide = replace(table, columns=[c for c in rest if c not in odd], across=across)
    times = _headers_as_column(wide, across)
    if holds_periods(times):
        return wide
    label = times.numbering.label if times.numbering else "month"
    if roles(label):
        are_times = bool(roles(label) & TIME_ROLES)
    else:
        # Under an unknown word they may as well be runs or sites, unless each row has a name.
        named = rest and (rest[0].kind == Kind.TEXT or rest[0].roles & {*PLACE_ROLES, "year"})
        steps = np.diff([period_of(text).number for text in times.sample])
        are_times = bool(named) and len(run) > 2 and mostly(np.abs(steps) == 1)
    has_other_times = any(columns[-1].changes for columns in dating_columns(wide, wide.columns))
    return wide if are_times and not has_other_times else table


def _run(table: Table, headers: list[str]) -> list[Column]:
    """Return the columns of counts whose headers most often name a period in one form."""
    columns = [c for c in table.columns if c.kind in (Kind.NUMBER, Kind.EMPTY)]
    if any(column.kind == Kind.DATE and column.changes for column in table.columns):
        columns = [c for c in columns if re.search(r"(19|20)\d\d", c.name)]
    columns = [c for c in columns if not c.roles or re.search(r"\d", c.name)]
    if len(columns) < 2:
        return []
    forms = {column: _form(headers[column.index]) for column in columns}
    sizes = Counter(form for form in forms.values() if form)
    # Two runs of one length count different things, and a column must be chosen.
    most = max(sizes.values(), default=0)
    longest = [form for form in sizes if sizes[form] == most]
    if most < 2 or len(longest) > 1:
        return []
    return [column for column in forms if forms[column] == longest[0]]


def _is_spoilt(column: Column, first: Column) -> bool:
    """Tell a column that belongs to the run, though a cell or its header cannot be read.

    It must not be passed over, so that the fault is named when the run is read.
    """
    if column.kind == Kind.TEXT and _form(column.name) == _form(first.name):
        return column.index > 0  # The first column names the rows, whatever its header is.
    alike = column.name[:2] == first.name[:2] and re.search(r"\d", column.name)
    return bool(alike) and column.index > first.index


def _form(header: str) -> tuple[str, bool] | None:
    """Return a header's label and whether it has a year, if it names a period."""
    if re.search(r"[^\W\d_]", header) and date_readings(with_year(header, 2000)):
        return "month", True  # "30 Mar" is either a day or a month of 2030.
    period = period_of(header)
    return (period.label, bool(period.year)) if period.number >= 0 else None


def _headers_as_column(table: Table, across: Ints) -> Column:
    texts = table.grid.cells(table.header or 0, across)
    return Column(table.grid, -1, f"{texts[0]} … {texts[-1]}", frozenset(), texts)


def timeline_across(table: Table, across: Ints, choices: Choices) -> Timeline:
    """Return the dates of the columns at these places, from their headers."""
    headers = _headers_as_column(table, across)
    timeline = read_times(table, headers, headers.sample, np.arange(across.size), choices)
    if not timeline.numbered:
        choices.note("The dates are the headers of the columns.")
        return timeline
    # The weeks or months of different years must never be added together.
    columns = Counter(timeline.days[timeline.days > 0].tolist())
    if twice := [headers.sample[at] for at, day in enumerate(timeline.days) if columns[day] > 1]:
        raise DataError(
            f"Several columns are headed {shown(twice[0])}. If they belong to different years, "
            "add the year to each header."
        )
    if (year := year_column(table, table.columns)) and year.changes:
        years = [text for text in year.distinct(table.rows)[0] if text[:1].isdigit()]
        problem = f"The table has a row for each year in {shown(year.name)}. Choose one."
        choices.decide(WHERE + year.name, year.name, years, None, problem)
    return timeline
