"""What one cell holds: nothing, a number, a date in one of its many spellings, or text."""

import datetime
import re
import unicodedata
from collections.abc import Mapping
from contextlib import suppress
from enum import Enum

from epiwidgets.data.reader.cells.names import is_weekday, month_of
from epiwidgets.data.reader.cells.numbers import is_empty, marks_of
from epiwidgets.data.reader.cells.periods import FILLERS, full_year, period_of
from epiwidgets.data.reader.cells.words import fold, roles

ORDERS = ("dmy", "mdy", "ymd")
_TIME = re.compile(
    r"(?:t|,? |_)\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)? ?(?:[ap]\.?m\.?)? ?"
    r"(?:z|utc|gmt|[a-z]{1,2}[sd]?t|uhr|h)? ?(?:[-+]\d\d(?::?\d\d)?)?(?= \d{4}$|$)|(?<=\d)z$"
)
# A weekday and a time may follow the date.
_EASTERN = re.compile(
    r"(?:(\d{4}|令和\d\d?)[年년] ?)?(\d\d?)[月월] ?(\d\d?)[日일号]"
    r"(?: ?[(（]?[^\W\d]{1,3}[)）]?){0,2}(?: ?\d\d?[:時时시][\w: ]*)?"
)
_BEFORE_REIWA = 2018


class Kind(Enum):
    """The kinds of cell."""

    EMPTY = 0
    DATE = 1
    NUMBER = 2
    TEXT = 3


TYPED = (Kind.DATE, Kind.NUMBER)


def kind_of(text: str) -> Kind:
    """Return the kind of a cell. Digits alone are a number, even if they could be a date."""
    if text.isascii() and text.isdigit() and len(text) <= 40:
        return Kind.NUMBER
    if is_empty(text):
        return Kind.EMPTY
    if marks_of(text):
        return Kind.NUMBER
    return Kind.DATE if date_readings(text) else Kind.TEXT


def day_number(year: int, month: int, day: int) -> int:
    """Return the ordinal of a date, or 0 if there is none. A year may have two digits."""
    with suppress(ValueError, OverflowError):
        if 1000 <= full_year(year) < 3000:
            return datetime.date(full_year(year), month, day).toordinal()
    return 0


def with_year(text: str, year: int) -> str:
    """Return a day and month, such as "1-Mar" or "01.03.", with a year. Other text gives ""."""
    if match := _EASTERN.fullmatch(text):
        return "" if match[1] else f"{year}年{text}"
    if match := re.fullmatch(r"\d\d?([./-])\d\d?\.?", text):
        return f"{text.rstrip('.')}{match[1]}{year}"
    dated = f"{text} {year}"
    return dated if re.fullmatch(r"\D*\d\d?\D*", text) and not period_of(dated).year else ""


def date_readings(text: str, language: str = "en") -> Mapping[str, int]:
    """Return the ordinal of a date for each order of day, month and year that makes one of it."""
    if not 5 <= len(text) <= 60 or not re.search(r"\d\d", text):
        return {}
    if match := re.fullmatch(r"([12]\d{3})-(\d\d)-(\d\d)(?:[T ]\d\d:[\d:.+Z-]+)?", text):
        return _in_any_order(day_number(*map(int, match.groups())))
    if (match := _EASTERN.fullmatch(unicodedata.normalize("NFKC", text))) and match[1]:
        year = int(match[1]) if match[1].isdigit() else _BEFORE_REIWA + int(match[1][2:])
        return _in_any_order(day_number(year, int(match[2]), int(match[3])))
    if day := _day_of_week(text):
        return _in_any_order(day)
    text = _TIME.sub("", fold(text).strip("'=\"*†‡"))
    text = re.sub("[‐-―−]", "-", text)
    text = re.sub(r" ?\(\w{1,3}\)$", "", text)  # a weekday, as in 2024/5/1(水)
    if re.search(r"[^\w ./,'’-]", text):
        return {}
    digits, words = re.findall(r"\d+", text), re.findall(r"[^\W\d_]+", text)
    if len(digits) not in (2, 3) or any(len(d) not in (1, 2, 4) for d in digits) or len(words) > 5:
        return {}
    words = [word for word in words if word not in FILLERS]
    if re.fullmatch(r"\d\d\. \d\d?\. \d\.", text):  # Korean, with the year first
        return {"ymd": day} if (day := day_number(*map(int, digits))) else {}
    if len(digits) == 3:
        plain = re.fullmatch(r"\D*\d+ ?([-./ _]) ?\d+ ?\1 ?\d+\D*", text)
        return _from_digits(digits) if plain and all(map(is_weekday, words)) else {}
    # Sunday in Bulgarian is "week" in Russian.
    if any(roles(w) & {"cases", "date", "week", "day"} and not is_weekday(w) for w in words):
        return {}
    # The last name is the month, since "mar" is also a Tuesday.
    named = next((word for word in reversed(words) if month_of(word, language)), None)
    if named is None or not all(word == named or is_weekday(word) for word in words):
        return {}
    return _from_digits([digits[0], str(month_of(named, language)), digits[1]], named=True)


def _day_of_week(text: str) -> int:
    """Return the ordinal of an ISO week's Monday, or of its day as in "2024-W10-3", or else 0."""
    match = re.fullmatch(r"((?=.*\d{4}).+?)(?:(?<=\d)-([1-7]))?", text)
    if not match or not (week := period_of(match[1])).year or "week" not in roles(week.label):
        return 0
    first_week = datetime.date.fromisocalendar(week.year, 1, int(match[2] or 1))
    return first_week.toordinal() + 7 * (week.number - 1)


def _in_any_order(day: int) -> dict[str, int]:
    return dict.fromkeys(ORDERS, day) if day else {}


def _from_digits(digits: list[str], named: bool = False) -> dict[str, int]:
    first, second, third = map(int, digits)
    if len(digits[0]) == 4:
        return _in_any_order(day_number(first, second, third) if first >= 1000 else 0)
    if len(digits[2]) == 1 or (len(digits[2]) == 4 and third < 1000):
        return {}
    day_first = day_number(third, second, first)
    if named and len(digits[2]) == 4:
        return _in_any_order(day_first)
    found = {"dmy": day_first, "mdy": 0 if named else day_number(third, first, second)}
    if len(digits[0]) == len(digits[2]) == 2:
        found["ymd"] = day_number(first, second, third)
    return {order: day for order, day in found.items() if day}
