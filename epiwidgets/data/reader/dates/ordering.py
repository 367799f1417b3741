"""Whether a column's dates put the day, the month or the year first."""

import datetime
import re

import numpy as np

from epiwidgets.data.reader.cells.spellings import (
    EASTERN,
    ORDERS,
    date_readings,
    language_of,
    week_key,
)
from epiwidgets.data.reader.cells.words import listed, shown
from epiwidgets.data.reader.choices import Choices
from epiwidgets.data.reader.grids.grid import Ints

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
    example, yearless = shown(cell), texts[at] != cell and not cell.isdigit()

    def read_as(order: str) -> str:
        date = datetime.date.fromordinal(days[order][at])
        return f"{date.day} {date:%B}" if yearless else date.isoformat()

    options = {
        order: f"{_LABELS[order]}: {cell} is {read_as(order)}"
        if days[order][at]
        else _LABELS[order]
        for order in possible
    }
    order = choices.decide(
        "date_order",
        "Order of day and month",
        options,
        likely,
        f"Dates such as {example} could be read {' or '.join(_LABELS[o] for o in possible)}. "
        "Choose one.",
    )
    if days[order][at]:
        short = "" if re.search(r"\d{4}", texts[at]) else " The century is assumed."
        choices.note(f"Dates were read {_LABELS[order]}: {example} is {read_as(order)}.{short}")
    return days[order]


def with_year(text: str, year: int) -> str:
    """Return a day and month, such as "1-Mar" or "01.03.", with a year after them."""
    if match := EASTERN.fullmatch(text):
        return "" if match[1] else f"{year}年{text}"
    match = re.fullmatch(r"\d\d?([./-])\d\d?(\.?)", text)
    if match:
        return f"{text.rstrip('.')}{match[1]}{year}"
    dated = f"{text} {year}"
    return dated if re.fullmatch(r"\D*\d\d?\D*", text) and not week_key(dated) else ""


def lack_years(texts: list[str]) -> bool:
    """Tell whether most of the texts are a day and a month alone."""
    return sum(bool(date_readings(with_year(text, 2000))) for text in texts) > len(texts) / 2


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


def _likely(days: dict[str, Ints], texts: list[str]) -> str | None:
    """Return the one order that gives a believable run of dates."""
    if len(days) > 1 and "ymd" in days:
        spans = {order: int(np.ptp(found)) for order, found in days.items()}
        # Day and year swapped scatter a few weeks over many years.
        days = {o: days[o] for o in days if spans[o] <= 360 or spans[o] <= 3 * min(spans.values())}
    orders = list(days)
    if all(np.array_equal(days[order], days[orders[0]]) for order in orders) and (
        len(orders) == 1 or days[orders[0]].size == 1
    ):
        return orders[0]
    if "dmy" in days and all(re.match(r"\D*\d\d?\. ?\d\d?\.", text) for text in texts):
        usual = "dmy"
    else:
        usual = None
    if any(
        found.size > 2 and all(iso(d).endswith("-01") for d in found) for found in days.values()
    ):
        # The first of each month looks like the first days of January in the other order.
        return usual
    even = [
        order
        for order, found in days.items()
        if found.size > 1 and np.isin(np.diff(found), (1, 7)).mean() > 0.6
    ]
    return even[0] if len(even) == 1 else usual
