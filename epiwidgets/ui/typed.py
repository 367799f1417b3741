"""Numbers and dates as people type them."""

import math
import re
from contextlib import suppress
from datetime import date

from .words import MONTHS

_MONTH = (
    r"\b(jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?"
    r"|sep(?:t|tember)?|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?)\b"
)
_TO_NINETEEN = (
    "zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen "
    "fifteen sixteen seventeen eighteen nineteen"
)
_TENS = "twenty thirty forty fifty sixty seventy eighty ninety"
_SPELLED = {word: n for n, word in enumerate(_TO_NINETEEN.split())}
_SPELLED |= {word: 20 + 10 * n for n, word in enumerate(_TENS.split())}
_SCALES = {"hundred": 1e2, "thousand": 1e3, "million": 1e6, "billion": 1e9}
_SHORT_SCALES = {"k": 1e3, "m": 1e6, "mn": 1e6, "mio": 1e6, "bn": 1e9}
_PARTS = {"half": 2, "third": 3, "quarter": 4, "fifth": 5, "tenth": 10}
_IDIOMS = {"none": "0", "nobody": "0", "twice": "2", "double": "2", "triple": "3", "dozen": "12"}
_DAYS_IN = {"hour": 1 / 24, "day": 1, "week": 7, "fortnight": 14, "month": 30, "year": 365}
# Words that may stand beside a number without changing it. Any other word might change it, as
# "mil" and "lakh" do, so a text that has one is not read.
_HARMLESS = (
    "a an the of or so in on at by to for from after per each every all is are was be it its i "
    "think guess say about around roughly approx approximately ca circa nearly almost maybe "
    "perhaps probably exactly just only some more extra new total up down later earlier "
    "x times fold factor percent cent pct percentage point st nd rd th r "
    "people person case death dose bed town child children boy infection contact generation "
    "wave round share"
)

_WORD = "|".join([*_SPELLED, *_SCALES])
_IN_WORDS = re.compile(rf"\b(?:{'|'.join(_SPELLED)})(?:[ -](?:and )?(?:{_WORD}))*(?=\b|fold)")
_DIGITS = r"[+-]?(?:\d[\d.,]*\d|\d|[.,]\d+)(?:e[+-]?\d+)?"
_AMOUNT = rf"({_DIGITS})(?: ?({'|'.join([*_SCALES, *_SHORT_SCALES])})s?\b)?"
_FRACTION = re.compile(rf"{_AMOUNT} ?(?:/|in|out of) ?{_AMOUNT}")
_NAME = re.compile(r"^.*[=≈]|\br_?0\b")  # as in "R = 2" and "R0 is 2"
# With any of these, the number is a bound or is denied, and not the answer.
_NOT_A_VALUE = re.compile(r"\b(not|than|least|most|between)\b|[<>≤≥^]")
_LETTERS = r"[^\W\d_]+"
_PERCENT = re.compile(r"%|per ?cent|\bpct\b")


def _from_words(found: re.Match[str]) -> str:
    done = group = 0.0
    for word in re.findall(r"[a-z]+", found[0]):
        if word == "hundred":
            group *= 100
        elif word in _SCALES:
            done, group = done + group * _SCALES[word], 0
        elif word != "and":
            room = 10 if _SPELLED[word] < 10 else 100
            if group % room or group % 100 == 10:  # "four two" is no number
                return "0 0"
            group += _SPELLED[word]
    return f"{done + group:.0f}"


def _in_digits(text: str) -> str:
    """Return the text in lower case, with every number in it written in digits."""
    text = " ".join(text[:200].lower().replace("−", "-").replace("₀", "0").split())
    text = _NAME.sub("", text).replace("½", " and a half").replace("minus ", "-")
    text = re.sub(r"\bhalf a (thousand|million|billion)\b", r"0.5 \1", text)
    text = re.sub(rf"\ba (?=(?:{'|'.join(_SCALES)})\b)", "one ", text)
    text = re.sub(rf"^(about )?an? (?=(?:{'|'.join(_DAYS_IN)})\b)", "one ", text)
    text = re.sub(rf"\b({'|'.join(_IDIOMS)})\b", lambda found: _IDIOMS[found[1]], text)
    text = _IN_WORDS.sub(_from_words, text)
    text = re.sub(r"(?<=\d) point ((?:\d ?)+)", lambda found: f".{found[1].strip()} ", text)
    text = re.sub(r"(?<=\d) +and a half", ".5", text)
    text = re.sub(
        rf"(?:(\d+)[ -])?\b({'|'.join(_PARTS)})s?\b",
        lambda found: f"{found[1] or 1}/{_PARTS[found[2]]}",
        text,
    )
    return re.sub(r"(?<=\d)[ '’](?=\d{3}\b)", "", text)


def _values(digits: str, scale: str | None) -> list[float]:
    """Return what digits can mean. A comma or a point may be a decimal mark or group thousands."""
    spellings = []
    if re.fullmatch(r"[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d+)?", digits):
        spellings.append(digits.replace(",", ""))
    if digits.count(",") + digits.count(".") < 2:
        spellings.append(digits.replace(",", "."))
    if re.fullmatch(r"[+-]?[1-9]\d{0,2}(\.\d{3})+(,\d+)?", digits):
        spellings.append(digits.replace(".", "").replace(",", "."))
    return [float(each) * (_SCALES | _SHORT_SCALES).get(scale or "", 1) for each in spellings]


def _number_in(text: str) -> tuple[re.Match[str] | None, str]:
    """Return the first fraction or amount that a text gives as its value, and the text's rest."""
    text = _in_digits(text)
    found = _FRACTION.search(text) or re.search(_AMOUNT, text)
    if not found or _NOT_A_VALUE.search(text) or month_in(text):
        return None, text
    return found, f"{text[: found.start()]} {text[found.end() :]}"


def _first_unknown(rest: str, unit: str) -> str:
    known = [*_HARMLESS.split(), *_DAYS_IN, *re.findall(_LETTERS, unit.lower())]
    singular = {word.removesuffix("s") for word in known}
    words = re.findall(_LETTERS, rest)
    return next((word for word in words if word.removesuffix("s") not in singular), "")


def unknown_word(text: str, unit: str = "") -> str:
    """Return the first word beside a typed number that is not understood, or else nothing."""
    found, rest = _number_in(text)
    return _first_unknown(rest, unit) if found else ""


def readings(text: str, unit: str = "") -> list[float]:
    """Return what a typed number can mean in `unit`, the likeliest first, or nothing.

    The text must hold one number, in digits or in words, and no word that is not understood. A
    span of time is turned into the unit. The caller knows which size makes sense.
    """
    found, rest = _number_in(text)
    if not found or re.search(r"\d", rest) or _first_unknown(rest, unit):
        return []
    values = _values(found[1], found[2])
    if found.re is _FRACTION:
        whole = 100 if unit == "%" else 1
        below = _values(found[3], found[4])[:1]
        values = [whole * value / divisor for value in values for divisor in below if divisor]
    elif unit != "%" and _PERCENT.search(rest):
        values = [*(value / 100 for value in values), *values]
    span = re.search(rf"\b({'|'.join(_DAYS_IN)})s?\b", rest)
    if span and (days := _DAYS_IN.get(unit.removesuffix("s"))):
        values = [value * _DAYS_IN[span[1]] / days for value in values]
    return [value for value in values if math.isfinite(value)]


def may_be_share(text: str) -> bool:
    """Tell whether a typed percentage, such as 0.4, may have been meant as a share of 1."""
    values, text = readings(text, "%"), _in_digits(text)
    plain = not _PERCENT.search(text) and not _FRACTION.search(text)
    return plain and any(0 < value < 1 for value in values)


def month_in(text: str) -> int | None:
    """Return the number of the one month that a text names."""
    names = re.findall(_MONTH, re.sub(r"\d", " ", text.lower()))
    return MONTHS.index(names[0][:3].title()) + 1 if len(names) == 1 else None


def read_day(text: str, year: int) -> str | None:
    """Return "2020-03-05", "5 March" or "Mar 5, 2020" as an ISO date, and anything else as None."""
    month = month_in(text)
    numbers = [int(part) for part in re.findall(r"\d+", text[:40])]
    try:
        if month and 1 <= len(numbers) <= 2:
            return date(numbers[1] if len(numbers) == 2 else year, month, numbers[0]).isoformat()
        return date.fromisoformat(text.strip()).isoformat()
    except (ValueError, OverflowError):
        return None


def dates(text: str, year: int) -> list[str]:
    """Return the ISO dates that a text can mean. "3/4/2020" has two, since countries differ."""
    if when := read_day(text, year):
        return [when]
    parts = re.fullmatch(r"(\d{4}|\d\d?) ?[/.-] ?(\d\d?)(?: ?[/.-] ?(\d{4}|\d\d?)?)?", text.strip())
    if not parts:
        return []
    first, second, last = int(parts[1]), int(parts[2]), int(parts[3] or 0)
    if len(parts[1]) == 4:
        orders = [(first, second, last)]
    else:
        if parts[3]:
            year = last if last >= 100 else 100 * (year // 100) + last
        orders = [(year, second, first), (year, first, second)]
    found = []
    for order in dict.fromkeys(orders):
        with suppress(ValueError):
            found.append(date(*order).isoformat())
    return found


def days_of(month: int, text: str) -> list[float]:
    """Return the day of `month` that a text gives: "10", "10 April", "10/4" or "4/10"."""
    if when := read_day(text, 2000):
        return [float(when[8:])] if int(when[5:7]) == month else []
    if parts := re.fullmatch(r"\s*(\d\d?)[/.-](\d\d?)(?:[/.-]\d*)?\s*", text):
        first, second = int(parts[1]), int(parts[2])
        return [day for day, other in ((first, second), (second, first)) if other == month]
    return readings(text)
