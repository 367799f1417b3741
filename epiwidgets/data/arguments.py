"""Checks of what a series is made from."""

import math
import sys
from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike

from epiwidgets._checks import Floats, instance, numbers, refusal
from epiwidgets.data.dates import Dates
from epiwidgets.data.errors import DataError

MEANINGS = ("unreported", "zero", "next")  # of a date without a count, or with a count of 0


def meaning(name: str, given: str | None) -> str | None:
    """Return one of `MEANINGS`, or None where the counts are left to show it."""
    if given is not None and (not isinstance(given, str) or given not in MEANINGS):
        raise refusal(name, given, f"one of {', '.join(map(repr, MEANINGS))}")
    return given


def as_shares(shares: ArrayLike, rows: int) -> Floats:
    """Return the shares of their final counts that the last of so many rows hold."""
    found = numbers("shares", shares)
    if found.ndim != 1 or not ((found >= 0.01) & (found <= 1)).all():
        raise refusal("shares", shares, "a list of shares from 0.01 to 1, such as [0.9, 0.7, 0.5]")
    if found.size > rows:
        raise DataError(
            f"shares has {found.size} entries, and the series has only {rows} rows. Give one share "
            "for each of the last rows that are incomplete."
        )
    return found


def as_counts(name: str, counts: ArrayLike) -> Floats:
    """Return a row of numbers, with NaN for None, a masked value or pandas' NA."""
    given = np.array(counts, dtype=object)
    if given.ndim != 1:
        raise refusal(name, counts, "a list of counts, one for each date")
    blanks = None, np.ma.masked, getattr(sys.modules.get("pandas"), "NA", None)
    missing = np.array(
        [
            math.isnan(v) if isinstance(v, float | np.floating) else any(v is b for b in blanks)
            for v in given
        ],
        bool,
    )
    if isinstance(counts, np.ma.MaskedArray):
        missing |= np.ma.getmaskarray(counts)
    values = np.full(given.size, np.nan)
    values[~missing] = numbers(f"{name} (NaN where not reported)", given[~missing])
    return values


def sentences(name: str, given: Iterable[str]) -> tuple[str, ...]:
    """Return notes that were given as one text or as several."""
    if not isinstance(given, Iterable):
        raise refusal(name, given, "a list of sentences")
    each = [given] if isinstance(given, str) else given
    return tuple(instance(f"each of {name}", note, str, "text") for note in each)


def check_order(dates: Dates, values: Floats) -> None:
    """Refuse dates that are not in order, or that do not have one count each."""
    if dates.size != values.size:
        raise DataError(
            f"dates has {dates.size} entries and new has {values.size}. "
            "Give one count for each date, with NaN where nothing was reported."
        )
    if not dates.size:
        raise DataError("dates is empty. A series needs at least one date.")
    gaps = np.diff(dates).astype(int)
    if (gaps <= 0).any():
        at = int(np.argmax(gaps <= 0))
        if gaps[at] == 0:
            raise DataError(f"dates holds {dates[at]} twice. Add up its counts or keep one.")
        raise DataError(f"dates has {dates[at + 1]} after {dates[at]}. Sort them, earliest first.")
