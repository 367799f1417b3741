"""Cells that number a week, a month or a day, with or without its year.

One rule reads them in any language. A cell holds a number, perhaps a year, and a label: whatever
words stand around them. The name of a month is its number under the label "month".
"""

import datetime
import re
from collections import Counter
from typing import NamedTuple

import numpy as np

from epiwidgets._checks import Ints
from epiwidgets.data.reader.cells.names import language_of, month_of
from epiwidgets.data.reader.cells.numbers import is_empty, whole_in
from epiwidgets.data.reader.cells.words import TIME_ROLES, fold, roles

BUDDHIST_LEAD = 543  # years
# Words that stand in a date and say nothing.
FILLERS = frozenset("st nd rd th of the de del d l er г года р r den le".split())  # noqa: SIM905
# An initial says more beside a number than it does as a header, and more still beside a year.
_INITIALS = {"d": "day", "w": "week", "cw": "week"}
_BESIDE_A_YEAR = _INITIALS | {"s": "week", "v": "week", "m": "month"}


def is_year(number: int) -> bool:
    """Tell whether a number could be the year of a table of cases, in Thailand too."""
    return 1800 <= number < 2100 or 2520 <= number < 2600


def full_year(year: int) -> int:
    """Return the year of the common era for one that may be Buddhist, or have only two digits."""
    if year < 100:
        return year + (2000 if 2000 + year <= datetime.date.today().year + 10 else 1900)
    return year - BUDDHIST_LEAD if 2500 <= year < 2600 else year


class Period(NamedTuple):
    """What a cell such as "2024-W10", "March" or "Day 5" holds. Its `number` is -1 if none."""

    number: int = -1
    year: int = 0
    label: str = ""


def period_of(text: str, language: str = "en") -> Period:
    """Return the number, the year and the label in a cell."""
    if (whole := whole_in(text)) >= 0:
        year, number = divmod(whole, 100)
        if is_year(year) and 1 <= number <= 53:
            return Period(number, full_year(year))
        return Period(whole)
    digits = re.findall(r"\d+", text)
    if len(digits) > 2 or len(text) > 40 or is_empty(text):
        return Period()
    label = " ".join(re.findall(r"[^\W\d_]+", fold(text)))
    words = [word for word in label.split() if word not in FILLERS]
    months = [month_of(w, language) for w in words if len(w) > 1 and not roles(w) & TIME_ROLES]
    if any(months):
        if len(words) > 1 or [len(each) for each in digits] not in ([], [2], [4]):
            return Period()
        return Period(months[0], full_year(int(digits[0])) if digits else 0, "month")
    if len(digits) == 2:
        number, year = sorted(map(int, digits))
        if is_year(year) and 1 <= number <= 53 and (label or not re.search("[,:]", text)):
            return Period(number, full_year(year), _BESIDE_A_YEAR.get(label, label))
    elif label and digits and len(digits[0]) <= 5:
        return Period(int(digits[0]), 0, _INITIALS.get(label, label))
    return Period()


class Numbering(NamedTuple):
    """What most cells of a column have in common: their label, and whether they hold a year."""

    label: str
    with_year: bool
    language: str

    def read(self, texts: list[str]) -> tuple[Ints, Ints]:
        """Return the year and the number of each text, or 0 and -1 if it is unlike the others."""
        years, numbers = np.zeros(len(texts), int), np.full(len(texts), -1)
        for at, text in enumerate(texts):
            number, year, label = period_of(text, self.language)
            alike = not label or label == self.label or roles(label) & roles(self.label)
            if alike and bool(year) == self.with_year and number < 100_000:
                years[at], numbers[at] = year, number
        return years, numbers


def numbering_of(cells: list[str]) -> Numbering | None:
    """Return how most of these cells number periods, if they do."""
    cells = [text for text in cells if not is_empty(text)]
    language = language_of(cells)
    periods = [period_of(text, language) for text in cells]
    forms = Counter((period.label, bool(period.year)) for period in periods if period.number >= 0)
    for (label, with_year), count in forms.most_common(1):
        # Sums and remarks may be as many as the rows of a short table.
        rivals = [text for text in cells if re.search(r"\d\d", text)] if with_year else cells
        if count > len(rivals) / 2:
            return Numbering(label, with_year, language)
    return None
