"""Whether a column's dates put the day, the month or the year first."""

import datetime
import re

import numpy as np

from epiwidgets._checks import Ints
from epiwidgets.data.reader.cells.kinds import ORDERS, date_readings, with_year
from epiwidgets.data.reader.cells.names import language_of
from epiwidgets.data.reader.cells.words import listed, shown
from epiwidgets.data.reader.choices import Choices

_CLOCK = re.compile(r"[ T]\d\d?:\d\d(:\d\d(\.\d+)?)?")
_LABELS = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}


def iso(day: int | np.integer) -> str:
    """Return the ISO spelling of an ordinal."""
    return datetime.date.fromordinal(int(day)).isoformat()


def listed_dates(days: Ints) -> str:
    """Return the first few of these days, for a note."""
    return listed([iso(day) for day in np.unique(days)], 10)


def read_dates(texts: list[str], choices: Choices, written: list[str] | None = None) -> Ints:
    """Return the ordinal of each text, all read in one order, and 0 for what is no date.

    If the texts were respelt to be read, messages quote them as they were `written`.
    """
    if written is None and any(":" in text for text in texts[:100]):
        # Times of day make every cell different, and would each be read anew.
        places: dict[str, int] = {}
        same = [places.setdefault(_CLOCK.sub(" 00:00", text), len(places)) for text in texts]
        if len(places) < len(texts) / 2:
            return read_dates(list(places), choices)[same]
    readings = [date_readings(text) for text in texts]
    dated = [text for text, reading in zip(texts, readings, strict=True) if reading]
    if (language := language_of(dated[:2000])) != "en":
        readings = [date_readings(text, language) for text in texts]
    days = {order: np.array([r.get(order, 0) for r in readings], int) for order in ORDERS}
    varies = (i for i, r in enumerate(readings) if r and len({r.get(o) for o in ORDERS}) > 1)
    if (at := next(varies, None)) is None:
        return days["dmy"]
    most = max(map(np.count_nonzero, days.values()))
    possible = [order for order in ORDERS if np.count_nonzero(days[order]) == most]
    asked = choices.settings.get("date_order")
    if choices.strict and asked and asked not in possible:
        return days[asked]
    likely = _likely({order: np.unique(days[order][days[order] > 0]) for order in possible}, dated)
    at = next((i for i, r in enumerate(readings) if len({r.get(o) for o in possible}) > 1), at)
    cell = (written or texts)[at]
    options = {order: _LABELS[order] for order in possible}
    for order in possible:
        if day := int(days[order][at]):
            date = datetime.date.fromordinal(day)
            yearless = texts[at] != cell and not cell.isdigit()
            options[order] += f": {shown(cell)} is {f'{date.day} {date:%B}' if yearless else date}"
    either = " or ".join(_LABELS[order] for order in possible)
    problem = f"Dates such as {shown(cell)} could be read {either}. Choose one."
    order = choices.decide("date_order", "Order of day and month", options, likely, problem)
    short = "" if re.search(r"\d{4}", texts[at]) else " The century is assumed."
    choices.note(f"Dates were read {options[order]}.{short}")
    return days[order]


def read_without_years(texts: list[str], choices: Choices) -> Ints:
    """Return ordinals for days and months, in a stand-in year that runs on over New Year."""
    days = read_dates([with_year(text, 2000) for text in texts], choices, texts)
    found = np.unique(days[days > 0])
    if not found.size:
        return days
    # The series starts after the longest stretch of the calendar that it leaves out.
    gaps = np.diff(found, prepend=found[-1] - 366)
    start = found[gaps.argmax()] if gaps.max() > 2 else days[days > 0][0]
    leap_day = datetime.date(2000, 2, 29).toordinal()
    year = 2001
    if leap_day in found:
        year = 1999 if start > leap_day else 2000
    choices.note(f"The dates have no year, so {year} stands in for the first.")
    for at in np.flatnonzero(days):
        date = datetime.date.fromordinal(days[at])
        days[at] = date.replace(year=year + 1 if days[at] < start else year).toordinal()
    return days


def _a_month_apart(days: Ints) -> bool:
    return days.size > 2 and bool(np.isin(np.diff(days), (28, 29, 30, 31)).mean() > 0.9)


def _likely(days: dict[str, Ints], texts: list[str]) -> str | None:
    """Return the one order that gives a believable run of dates."""
    if len(days) > 1 and "ymd" in days:
        spans = {order: int(np.ptp(found)) for order, found in days.items()}
        # Day and year swapped scatter a few weeks over many years. Months in a row are no scatter.
        widest = max(360, 3 * min(spans.values()))
        days = {o: days[o] for o in days if spans[o] <= widest or _a_month_apart(days[o])}
    first, *others = days.values()
    if not others or all(found.size == 1 and found[0] == first[0] for found in days.values()):
        return next(iter(days))
    dotted = "dmy" in days and all(re.match(r"\D*\d\d?\. ?\d\d?\.", text) for text in texts)
    # The first of each month looks like the first days of January in the other order.
    monthly = any(len(d) > 2 and all(iso(day).endswith("-01") for day in d) for d in days.values())
    even = [o for o in days if days[o].size > 1 and np.isin(np.diff(days[o]), (1, 7)).mean() > 0.6]
    if len(even) == 1 and not monthly:
        return even[0]
    return "dmy" if dotted else None
