"""What stands in for a key, a kind or a number where an author has given only wording.

This is the one module that reads wording. It lets a lecturer write a quick lab without any keys,
and keeps older notebooks working. The course gives all its keys, and a test holds it to that.
Stored links and answers depend on these rules, so they must never change.
"""

import re

from . import typed

# A number with which an outcome begins, and what follows it. "2 of 3" is not such a number.
_LEADING_NUMBER = re.compile(
    r"(?:about |roughly |nearly )?(\d(?:[\d,.]*\d)?) ?(%|\w*)", re.IGNORECASE
)


def lab_key(title: str, controls_shown: int | None) -> str:
    """Return a lab's key from its title, and from how many controls it shows if it hides some."""
    parts = re.findall(r"[^\W_]+", re.sub("[’']", "", title.lower()))
    if controls_shown is not None:
        parts.append(str(controls_shown))
    return "-".join(parts)


def label_key(label: str) -> str:
    """Return the key of an axis or of an option, which is its whole wording."""
    return label


def counts_days(axis_label: str) -> bool:
    """Tell whether an axis counts days, so that a place on it reads as "Day 12"."""
    return re.match(r"days?\b", axis_label, re.IGNORECASE) is not None


def month_asked_for(question: str) -> int | None:
    """Return the month of a question that asks for a "day of April" or the like."""
    asks = re.search(r"day of (\w+)", question)
    return typed.month_in(asks[1]) if asks else None


def number_in(outcome: str, unit: str) -> float | None:
    """Return the number with which a prediction's outcome begins, if it is in the guess's unit."""
    found = _LEADING_NUMBER.match(outcome.replace("**", ""))
    may_follow = [unit] if unit == "%" else [unit, "", "by"]
    if not found or found[2] not in may_follow:
        return None
    return next(iter(typed.readings(found[1])), None)
