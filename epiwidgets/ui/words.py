"""Numbers and dates as people read and type them."""

import math
import re
from datetime import date
from html import escape

import numpy as np

_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?")
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?")
MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


def readings(text: str, unit: str = "") -> list[float]:
    """Return what a typed number can mean: nothing, one value, or two for the likes of 1,250.

    A comma may be a decimal mark or group thousands; the caller knows which size makes sense.
    """
    text = text.lower().replace("−", "-").strip()
    if unit:
        word = re.escape(unit.lower().removesuffix("s")) + "s?"
        text = re.sub(f"^{word}|{word}$", "", text)
    text = re.sub(r"(?<=\d)[\s'](?=\d{3}\b)", "", text).removesuffix("%").strip()
    spellings = [text.replace(",", "")] if _GROUPED.fullmatch(text) else []
    spellings.append(text.replace(",", "."))
    values = [float(spelling) for spelling in spellings if _NUMBER.fullmatch(spelling)]
    return [value for value in values if math.isfinite(value)]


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


def read_day(text: str, year: int) -> str | None:
    """Return "2020-03-05", "5 March" or "Mar 5, 2020" as an ISO date, and anything else as None."""
    months = [
        i + 1 for i, name in enumerate(MONTHS) if re.search(rf"\b{name}", text, re.IGNORECASE)
    ]
    numbers = [int(part) for part in re.findall(r"\d+", text[:40])]
    try:
        if len(months) == 1 and 1 <= len(numbers) <= 2:
            return date(
                numbers[1] if len(numbers) == 2 else year, months[0], numbers[0]
            ).isoformat()
        return date.fromisoformat(text.strip()).isoformat()
    except (ValueError, OverflowError):
        return None


def rich(text: str) -> str:
    """Return an author's text as HTML, in which **this** is bold and nothing else is markup."""
    return re.sub(r"\*\*(.+?)\*\*", r"<strong>\1</strong>", escape(text))
