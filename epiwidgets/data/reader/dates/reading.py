"""From the cells that hold times to dates. A row of headers is read just as a column is."""

import datetime
import re

import numpy as np

from epiwidgets._checks import Ints
from epiwidgets.data.errors import DataError
from epiwidgets.data.reader.cells.kinds import Kind
from epiwidgets.data.reader.cells.numbers import number_of
from epiwidgets.data.reader.cells.periods import BUDDHIST_LEAD, is_year
from epiwidgets.data.reader.cells.words import TIME_ROLES, fold, mentions, roles, shown
from epiwidgets.data.reader.choices import Choices
from epiwidgets.data.reader.dates.columns import (
    Parts,
    days_from,
    holds_periods,
    lacks_years,
    numbers_in,
)
from epiwidgets.data.reader.dates.ordering import read_dates, read_without_years
from epiwidgets.data.reader.dates.periods import (
    CALENDARS,
    UNIX_ZERO,
    Periods,
    Timeline,
    new_years,
    read_periods,
    unit_named,
)
from epiwidgets.data.reader.grids.grid import mostly, spread
from epiwidgets.data.reader.grids.table import Column, Table
from epiwidgets.data.reader.limits import MAX_DAYS

_EXCEL_ZERO = datetime.date(1899, 12, 30).toordinal()
_BUDDHIST_YEAR = re.compile(r"(?<![\d.])25\d\d(?!\d)|\d\.25\d\d$|^25[2-9]\d{3}(\d\d)?$")


def read_parts(table: Table, columns: Parts, choices: Choices) -> Timeline:
    """Return the dates that a year gives with a week or a month, or with a month and a day."""
    year, period = columns[:2]
    _note_era(year, choices)
    years, numbers, *days = (numbers_in(column, table.rows) for column in columns)
    if days:
        return Timeline(days_from(years, numbers, days[0]))
    if not (known := (years >= 1000) & (numbers >= 0)).any():
        return Timeline(np.zeros_like(years))
    # Beside one year, numbers may count an outbreak's days. That is likely if they start at 1, or
    # if they are put forward as the time: by their place, their header or the settings.
    asked = choices.given("date_column", [period.name])
    leading = period.index < year.index or "time" in period.roles or asked
    default = "iso" if numbers[known].max() > 12 else None
    if np.ptp(years[known]) == 0 and (numbers[known].min() <= 1 or leading):
        default = "days"
    return read_periods(_periods(period, np.where(known, years, 0), numbers), default, choices)


def read_column(table: Table, column: Column, choices: Choices) -> Timeline:
    """Return the dates in one column."""
    # Far too many days are refused before each is read. Times of day may differ within a day.
    if table.rows.size > 2 * MAX_DAYS:
        texts = column.distinct(spread(table.rows, 3 * MAX_DAYS))[0]
        if len(texts) > 2 * MAX_DAYS and not re.search(r":|\d{9}|\d{5}[.,]", " ".join(texts[:100])):
            raise DataError(
                f"{shown(column.name)} holds more days than the limit of {MAX_DAYS:,}. "
                "Keep a shorter stretch."
            )
    return read_times(table, column, *column.distinct(table.rows), choices)


def read_times(
    table: Table, column: Column, texts: list[str], at: Ints, choices: Choices
) -> Timeline:
    """Return the dates of cells, which are given as their different texts and their places."""
    _note_era(column, choices)
    numbering, is_yearless = column.numbering, lacks_years(column)
    if numbering and holds_periods(column):
        years, numbers = numbering.read(texts)
        if not is_yearless or _are_months(12 * years[years > 0] + numbers[years > 0]):
            # Under an unknown label, numbers up to 12 may be those of weeks, months or quarters.
            default = None if numbering.label else "months"
            if numbers.max() > 12:
                default = "iso"
            return read_periods(_periods(column, years[at], numbers[at]), default, choices)
    if is_yearless:
        return Timeline(read_without_years(texts, choices)[at])
    is_number = column.kind == Kind.NUMBER
    if is_number and (days := _from_large_numbers(column, texts, choices)) is not None:
        return Timeline(days[at])
    if numbering is None:
        if mostly([bool(re.fullmatch(r"\d\d?:\d\d(:\d\d)?", text)) for text in column.sample]):
            refuse_hours(column.name, "hours")
        return Timeline(read_dates(texts, choices)[at])
    return _read_numbered(table, column, numbering.read(texts)[1][at], choices)


def _read_numbered(table: Table, column: Column, numbers: Ints, choices: Choices) -> Timeline:
    """Return the dates of numbered days, weeks or months, in the titles' year or a stand-in."""
    periods = _periods(column, np.zeros_like(numbers), numbers)
    refuse_hours(column.name, periods.words)
    if year := _year_in_titles(table, periods):
        choices.note(f"The year {year} was taken from the lines above the table.")
        periods = periods._replace(years=periods.years + year)
    if table.across is not None:  # Headers that name no unit are asked about.
        return read_periods(periods, None, choices)
    changes = (other.changes_in(table.rows) for other in table.columns if other != column)
    # A label that is no known word, as in "Hafta 5", names some unit, and so it is asked about.
    is_unknown = column.kind == Kind.TEXT and not roles(periods.words) & TIME_ROLES
    default = None if is_unknown else "days"
    return read_periods(periods._replace(changes=changes), default, choices)


def _periods(column: Column, years: Ints, numbers: Ints) -> Periods:
    label = column.numbering.label if column.numbering else ""
    named = unit_named(label) or unit_named(column.name)
    return Periods(years, numbers, f"{column.name} {label}", shown(column.name), named)


def _are_months(months: Ints) -> bool:
    """Tell whether cells such as "Jan 20" are months, as beside "Feb 20", and not days."""
    in_a_row = mostly(np.abs(np.diff(months)) == 1)
    close = 1 in np.diff(np.unique(months)) and np.ptp(months) < 240
    return bool(in_a_row or close)


def _year_in_titles(table: Table, periods: Periods) -> int:
    """Return the one year that the titles name, if weeks or months stay within it, or else 0."""
    # A full date is more likely that of the download.
    years = set(re.findall(r"(?<![\d./-])(?:19|20)\d\d(?![./-]?\d)", " ".join(table.titles)))
    numbers = periods.numbers[periods.numbers >= 0]
    if len(years) != 1 or not numbers.size or periods.named not in ("iso", "months"):
        return 0
    within = numbers.min() >= 1 and numbers.max() <= min(CALENDARS[periods.named].last)
    return int(years.pop()) if within and not new_years(numbers, periods.named).size else 0


def _from_large_numbers(column: Column, texts: list[str], choices: Choices) -> Ints | None:
    """Return the ordinals of Excel's dates, Unix times or 20200313, and None for small numbers."""
    values = np.array([number_of(text, ".") for text in texts])
    typical = np.nanmedian(values) if np.isfinite(values).any() else 0
    whole = np.where((values >= 0) & (values < 1e15), np.floor(values), -1).astype(np.int64)
    if typical <= 10_000:
        if is_year(int(whole[whole >= 0].min(initial=9999))):
            raise DataError(
                f"{shown(column.name)} seems to hold years. Counts must be by month or shorter."
            )
        return None
    if typical < 80_000 and not any(re.fullmatch(r"0\d{5}", text) for text in texts):
        form = "Excel's dates"
        days = np.where((whole > 10_000) & (whole < 80_000), whole + _EXCEL_ZERO, 0)
    elif 1e8 < typical < 1e13:
        form = "Unix times, in UTC"
        days = whole // (86_400 if typical < 1e10 else 86_400_000)
        days = np.where((days > 0) & (days < 100_000), days + UNIX_ZERO, 0)
    else:
        form = "dates"
        year_first = r"^(19\d\d|20\d\d|25[2-9]\d)(\d\d)(\d\d)(\.0)?$"
        spelt = [re.sub(year_first, r"\1-\2-\3", text) for text in texts]
        spelt = [re.sub(r"^(\d\d)(\d\d)(\d\d|\d{4})$", r"\1/\2/\3", text) for text in spelt]
        days = read_dates(spelt, choices, texts)
    taken = f"The numbers in {shown(column.name)} were read as {form}."
    if column.numbering and column.numbering.with_year:  # as 200601 may be
        cure = "If they are years with a week or a month, head their column “week” or “month”."
        choices.guesses["digits"] = f"{taken} {cure}"
    elif "date" in column.roles or "date_column" not in choices.questions:
        choices.note(taken)
    else:
        choices.guess("date_column", taken, "To say which column holds the dates", column.name)
    return days.astype(int)


def _note_era(column: Column, choices: Choices) -> None:
    if mostly([bool(_BUDDHIST_YEAR.search(text)) for text in column.sample]):
        choices.note(
            f"Years such as that in {shown(column.sample[0])} were taken as Buddhist, and "
            f"{BUDDHIST_LEAD} was taken off."
        )


def refuse_hours(name: str, words: str) -> None:
    """Refuse a column that counts hours or minutes, as the `words` of its header or cells say."""
    in_hours = mentions(words, "hours") or re.search(r"[(\[_](h|min)\b|^t\w* h$", fold(words))
    # "Last 24 hours" are a day.
    if in_hours and "24" not in words and not roles(words) & {"day", "week"}:
        raise DataError(
            f"{shown(name)} counts hours or minutes, and counts must be by day or longer. Add "
            "them up for each day, and give each its date."
        )
