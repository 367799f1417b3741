"""Reading a teacher's or student's own file of cases."""

import codecs
from collections.abc import Collection, Mapping
from typing import TYPE_CHECKING

from epiwidgets._checks import instance, refusal
from epiwidgets.data.reader.cells.kinds import ORDERS
from epiwidgets.data.reader.choices import COUNT_ROWS, WHERE, Choices, Question
from epiwidgets.data.reader.counts.assemble import REPEATS
from epiwidgets.data.reader.counts.gaps import ABSENT
from epiwidgets.data.reader.counts.totals import KINDS
from epiwidgets.data.reader.dates.periods import CALENDARS
from epiwidgets.data.reader.dates.spacing import DATED, STRAYS
from epiwidgets.data.reader.file import CaseFile, Reading
from epiwidgets.data.reader.grids.source import Source
from epiwidgets.data.reader.limits import MAX_BYTES, MAX_DAYS
from epiwidgets.data.series import CaseSeries

if TYPE_CHECKING:
    from pandas import DataFrame, Series

__all__ = ["MAX_BYTES", "MAX_DAYS", "CaseFile", "Question", "Reading", "read_cases"]


def read_cases(
    source: "Source | DataFrame | Series",
    place: str | None = None,
    column: str | None = None,
    date_column: str | None = None,
    where: Mapping[str, str | int] | None = None,
    kind: str | None = None,
    *,
    sheet: str | None = None,
    date_order: str | None = None,
    decimal: str | None = None,
    repeats: str | None = None,
    absent: str | None = None,
    encoding: str | None = None,
    calendar: str | None = None,
    dated: str | None = None,
    strays: str | None = None,
    zeros: str | None = None,
) -> CaseSeries:
    """Read cases by day, week, fortnight or month from CSV, TSV, pasted text or a workbook.

    `source` is a path, bytes, an open file, text with a line break in it, or a pandas DataFrame or
    Series. What was decided or repaired is in the series' `notes`, and any guess is in the first.
    Where the file is ambiguous, a `DataError` names the choices and the argument that settles it:

    - `place`, `column`, `date_column`, `sheet`: a name in the file;
    - `where`: the value to keep in other columns, such as `{"age": "60+"}`;
    - `kind`: "daily" (new cases), "cumulative" (a running total) or "rows" (each row is a case);
    - `date_order`: "dmy", "mdy" or "ymd";
    - `decimal`: the decimal mark, "." or ",";
    - `repeats`: of several rows for a date, take the "sum", "first", "last" or "largest";
    - `absent`: a date without a row is "unreported" (the default), "zero" or in the "next" row;
    - `zeros`: the same for a count of 0. Without these, methods go by what the counts suggest;
    - `calendar`: numbers count "iso" weeks, the CDC's "mmwr" weeks, "fortnights", "months"
      or "days";
    - `dated`: a week's date is that of its "start" or its "end";
    - `strays`: "drop" (the default) or "keep" a lone date that is years from the others;
    - `encoding`: such as "cp1250", if the guess is wrong.
    """
    names = {"place": place, "column": column, "date_column": date_column, "sheet": sheet}
    settings = {k: instance(k, v, str, "a name") for k, v in names.items() if v is not None}
    settings |= _one_of("kind", kind, [*KINDS, "rows"])
    settings |= _one_of("date_order", date_order, ORDERS)
    settings |= _one_of("decimal", decimal, (".", ","))
    settings |= _one_of("repeats", repeats, REPEATS)
    settings |= _one_of("absent", absent, ABSENT)
    settings |= _one_of("zeros", zeros, ABSENT)
    settings |= _one_of("calendar", calendar, CALENDARS)
    settings |= _one_of("dated", dated, DATED)
    settings |= _one_of("strays", strays, STRAYS)
    if kind == "rows":
        if column is not None:
            raise refusal("column", column, "None when kind is 'rows'")
        settings["column"] = COUNT_ROWS
    where = {} if where is None else where
    if not isinstance(where, Mapping) or not all(
        isinstance(name, str) and isinstance(value, str | int) for name, value in where.items()
    ):
        raise refusal("where", where, "one value for each column, such as {'age': '60+'}")
    settings |= {WHERE + name: str(value) for name, value in where.items()}
    if encoding is not None:
        try:
            "".encode(codecs.lookup(encoding).name)
        except (LookupError, TypeError, ValueError):
            raise refusal("encoding", encoding, "the name of one, such as 'cp1252'") from None
    return CaseFile(source, encoding=encoding).series(Choices(settings, strict=True))


def _one_of(name: str, value: str | None, allowed: Collection[str]) -> dict[str, str]:
    if value is None:
        return {}
    if not isinstance(value, str) or value not in allowed:
        raise refusal(name, value, f"one of {', '.join(map(repr, allowed))}")
    return {name: value}
