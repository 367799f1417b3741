"""Lesson 2: the contagious window, and the day of isolation."""

from epiwidgets.labs import older

from .illness import every_day, matching_day, most_spared, one_illness, variant_day
from .paper import audit, audit_hint, germany
from .town import plan_hint, town

__all__ = [
    "audit",
    "audit_hint",
    "every_day",
    "germany",
    "matching_day",
    "most_spared",
    "one_illness",
    "plan_hint",
    "retired",
    "town",
    "variant_day",
]

__getattr__ = older.names(
    __name__, ["counted", "counted_in_germany", "threshold", "tipping_day", "total", "window"]
)
retired = older.retired_labs(
    __name__,
    [
        "one-illness-and-the-whole-epidemic-1",
        "one-illness-and-the-whole-epidemic-3",
        "every-day-of-isolation-at-once-1",
        "every-day-of-isolation-at-once-2",
    ],
)
