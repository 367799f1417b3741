"""Numbers and dates as people read them."""

import re
from datetime import date
from html import escape

import numpy as np

MONTH_NAMES = (
    *("January", "February", "March", "April", "May", "June"),
    *("July", "August", "September", "October", "November", "December"),
)
MONTHS = tuple(name[:3] for name in MONTH_NAMES)


def number(value: float, digits: int = 3) -> str:
    """Round to significant digits, and write without an exponent or trailing zeros."""
    rounded = float(f"{value:.{digits}g}") + 0.0
    if abs(rounded) >= 1000:
        return f"{rounded:,.0f}"
    return np.format_float_positional(rounded, trim="-")


def percent(share: float, digits: int = 3) -> str:
    """Write a share of 0–1 as a percentage."""
    return f"{number(100 * share, digits)}%"


def count(value: float, thing: str) -> str:
    """Write "1 day" or "1,200 days"."""
    return f"{number(value, 6)} {thing}{'' if value == 1 else 's'}"


def day(when: np.datetime64 | str, year: bool = False) -> str:
    """Write a date as "5 Mar" or "5 Mar 2020", whatever the machine's language."""
    at = date.fromisoformat(str(when))
    return f"{at.day} {MONTHS[at.month - 1]}" + (f" {at.year}" if year else "")


def month(when: np.datetime64 | str) -> str:
    """Write a date's month as "Mar 2020"."""
    at = date.fromisoformat(str(when))
    return f"{MONTHS[at.month - 1]} {at.year}"


def rich(text: str) -> str:
    """Return an author's text as HTML, in which **this** is bold and nothing else is markup."""
    return re.sub(r"\*\*(.+?)\*\*", r"<strong>\1</strong>", escape(text))
