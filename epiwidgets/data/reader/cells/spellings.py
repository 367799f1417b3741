"""The ways of writing one date."""

import datetime
import re
import unicodedata
from collections.abc import Iterable, Mapping
from contextlib import suppress

from epiwidgets.data.reader.cells.names import LANGUAGES, names_in
from epiwidgets.data.reader.cells.words import fold, roles

ORDERS = ("dmy", "mdy", "ymd")
_TIME = re.compile(
    r"(?:t|,? |_)\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)? ?(?:[ap]\.?m\.?)? ?"
    r"(?:z|utc|gmt|[a-z]{1,2}[sd]?t|uhr|h)? ?(?:[-+]\d\d(?::?\d\d)?)?(?= \d{4}$|$)|(?<=\d)z$"
)
_WEEK = r"(?:w|kw|cw|wk|week|woche|s|v|semaine|semana|vecka|неделя)[ .]?(?P<week>\d\d?)"
_WEEKS = [
    re.compile(rf"(?P<year>\d{{4}})[-/ _]*{_WEEK}(?:-(?P<day>[1-7]))?"),
    re.compile(r"(?P<year>\d{4})[年년] ?第?(?P<week>\d\d?)(?:[週周주]|주차)"),
    re.compile(rf"{_WEEK}[-/ ,]+(?P<year>\d{{4}})"),
]
# A weekday and a time may follow the date.
EASTERN = re.compile(
    r"(?:(\d{4}|令和\d\d?)[年년] ?)?(\d\d?)[月월] ?(\d\d?)[日일号]"
    r"(?: ?[(（]?[^\W\d]{1,3}[)）]?){0,2}(?: ?\d\d?[:時时시][\w: ]*)?"
)
_BEFORE_REIWA = 2018
_BUDDHIST_YEARS = range(2500, 2600)
BUDDHIST_LEAD = 543  # years
# Words that stand in a date and say nothing.
_FILLERS = frozenset("st nd rd th of the de del d l er г года р r den le".split())  # noqa: SIM905


def month_of(word: str, language: str = "en") -> int | None:
    """Return the number of a month's name, which is looked up in `language` first."""
    for each in (language, *LANGUAGES):
        if word in names_in(each).months:
            return names_in(each).months[word]
    return None


def language_of(texts: Iterable[str]) -> str:
    """Return the language of most of the month names: "listopad" is not one month everywhere."""
    words = {word for text in texts for word in re.findall(r"[^\W\d_]{3,}", fold(text[:60]))}
    if not words or words <= names_in("en").months.keys():
        return "en"
    return max(LANGUAGES, key=lambda each: len(words & names_in(each).months.keys()))


def common_year(year: int) -> int:
    """Return a year of the common era. Thailand counts its years in the Buddhist era."""
    return year - BUDDHIST_LEAD if year in _BUDDHIST_YEARS else year


def is_year(number: int) -> bool:
    """Tell whether a number could be the year of a table of cases."""
    return 1800 <= common_year(number) < 2100


def label_of(text: str) -> str:
    """Return the folded words of a cell, without its numbers and marks."""
    return " ".join(re.findall(r"[^\W\d_]+", fold(text[:60])))


def day_number(year: int, month: int, day: int) -> int:
    """Return the ordinal of a date, or 0 if there is none. A year may have two digits."""
    if year < 100:
        year += 2000 if 2000 + year <= datetime.date.today().year + 10 else 1900
    with suppress(ValueError, OverflowError):
        if 1000 <= year < 3000:
            return datetime.date(common_year(year), month, day).toordinal()
    return 0


def week_number(year: int, week: int, day: int = 1) -> int:
    """Return the ordinal of the Monday of an ISO week, or 0 if there is none."""
    with suppress(ValueError, OverflowError):
        if 1000 <= year < 3000:
            return datetime.date.fromisocalendar(common_year(year), week, day).toordinal()
    return 0


def _week_parts(text: str) -> dict[str, int]:
    for pattern in _WEEKS:
        if match := pattern.fullmatch(text.lower().replace("–", "-")):
            return {name: int(value) for name, value in match.groupdict().items() if value}
    return {}


def week_key(text: str) -> int:
    """Return year × 100 + week for a cell such as "2020-W05", or 0."""
    parts = _week_parts(text)
    return 100 * parts["year"] + parts["week"] if len(parts) == 2 else 0


def month_key(text: str, language: str = "en") -> int:
    """Return year × 100 + month for a cell such as "March 2020", "Mar-20" or "2020M03", or 0."""
    if match := re.fullmatch(r"(\d{4})(?:-?M|[年년] ?)(\d\d?)[月월]?", text):
        return 100 * int(match[1]) + int(match[2])
    digits = re.findall(r"\d+", text)
    words = [word for word in label_of(text).split() if word not in _FILLERS]
    if len(digits) != 1 or len(digits[0]) not in (2, 4) or len(words) != 1:
        return 0
    first = day_number(int(digits[0]), month := month_of(words[0], language) or 0, 1)
    return first and 100 * datetime.date.fromordinal(first).year + month


def date_readings(text: str, language: str = "en") -> Mapping[str, int]:
    """Return the ordinal of a date for each order of day, month and year that makes one of it."""
    if not 5 <= len(text) <= 60 or not re.search(r"\d\d", text):
        return {}
    if match := re.fullmatch(r"(\d{4})-(\d\d)-(\d\d)(?:[T ]\d\d:[\d:.+Z-]+)?", text):
        year, month, day = map(int, match.groups())
        return _in_any_order(day_number(year, month, day) if year >= 1000 else 0)
    if (match := EASTERN.fullmatch(unicodedata.normalize("NFKC", text))) and match[1]:
        year = int(match[1]) if match[1].isdigit() else _BEFORE_REIWA + int(match[1][2:])
        return _in_any_order(day_number(year, int(match[2]), int(match[3])))
    if parts := _week_parts(text):
        # Only some calendars have a week 53 in a given year, and the column will tell which.
        if parts["week"] == 53 and not week_number(**parts):
            return _in_any_order(week_number(parts["year"], 52))
        return _in_any_order(week_number(**parts))
    text = _TIME.sub("", fold(text).strip("'=\"*†‡"))
    text = re.sub("[‐-―−]", "-", text)
    text = re.sub(r" ?\(\w{1,3}\)$", "", text)  # a weekday, as in 2024/5/1(水)
    if re.search(r"[^\w ./,'’-]", text):
        return {}
    digits, words = re.findall(r"\d+", text), re.findall(r"[^\W\d_]+", text)
    if len(digits) not in (2, 3) or any(len(d) not in (1, 2, 4) for d in digits) or len(words) > 5:
        return {}
    words = [word for word in words if word not in _FILLERS]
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


def is_weekday(word: str) -> bool:
    """Tell whether a folded word names a day of the week."""
    return word == "feira" or any(
        name == word or name.startswith(f"{word}-")
        for each in LANGUAGES
        for name in names_in(each).weekdays
    )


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
