"""The names of months and weekdays in the languages that are read, as Babel has them."""

import json
import pickle
import re
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import NamedTuple

from epiwidgets.data.reader.cells.words import fold

_CODES = "en de fr es it pt nl sv da no fi pl cs sk hu ro ru uk bg el tr ca hr sl"
LANGUAGES = tuple(_CODES.split())
# Babel is too large for a published site, which has this file of `extract()` in its place.
EXTRACT = Path(__file__).with_suffix(".json")


class Names(NamedTuple):
    """The number of each month by its name, and the names of the weekdays. All are folded."""

    months: dict[str, int]
    weekdays: list[str]


def month_of(word: str, language: str = "en") -> int:
    """Return the number of a month's name, or 0. It is looked up in `language` first."""
    for each in (language, *LANGUAGES):
        if word in _names_in(each).months:
            return _names_in(each).months[word]
    return 0


def language_of(texts: Iterable[str]) -> str:
    """Return the language of most of the month names: "listopad" is not one month everywhere."""
    words = {word for text in texts for word in re.findall(r"[^\W\d_]{3,}", fold(text[:60]))}
    if not words or words <= _names_in("en").months.keys():
        return "en"
    return max(LANGUAGES, key=lambda each: len(words & _names_in(each).months.keys()))


def is_weekday(word: str) -> bool:
    """Tell whether a folded word names a day of the week, or is a half of "segunda-feira"."""
    return any(word in name.split("-") for each in LANGUAGES for name in _names_in(each).weekdays)


@cache
def _names_in(language: str) -> Names:
    """Return the names in one language."""
    if EXTRACT.exists():
        return Names(*json.loads(EXTRACT.read_text("utf-8"))[language])
    return _from_babel(language)


def extract() -> str:
    """Return the names in all languages, as JSON."""
    return json.dumps({language: _from_babel(language) for language in LANGUAGES})


def _from_babel(language: str) -> Names:
    from babel.localedata import resolve_locale_filename

    # Babel's own loader keeps all of a language in memory for good; only the names are needed.
    data = pickle.loads(Path(resolve_locale_filename(language)).read_bytes())

    def named(unit: str) -> dict[str, int]:
        forms = [c.get(width) for c in data[unit].values() for width in ("wide", "abbreviated")]
        return {
            fold(name).split()[-1].strip(".").removeprefix("d’"): number
            for form in forms
            if isinstance(form, dict)
            for number, name in form.items()
        }

    months = named("months")
    for size in (3, 4):
        starts = sorted({(name[:size], number) for name, number in months.items()})
        for start, number in starts:
            if sum(other == start for other, _ in starts) == 1:
                months.setdefault(start, number)
    return Names(months, list(named("days")))
