"""Lesson 6: scenarios under a fixed ceiling, and what the ceiling decides."""

from epiwidgets.labs import older

from .ceilings import MADE_UP_CEILING, finished, forecasts, peak
from .decision import advice, hindsight, hindsight_hint, in_the_end, last_total
from .towns import ill_when_disproved, last_risky_day, two_towns

__all__ = [
    "MADE_UP_CEILING",
    "advice",
    "finished",
    "forecasts",
    "hindsight",
    "hindsight_hint",
    "ill_when_disproved",
    "in_the_end",
    "last_risky_day",
    "last_total",
    "peak",
    "retired",
    "two_towns",
]

__getattr__ = older.names(
    __name__,
    [
        "OPEN",
        "Q",
        "contacts_by_week",
        "first_case",
        "in_the_solver",
        "overrun",
        "q_from",
        "reopening",
        "scenarios",
        "weeks",
    ],
)
retired = older.retired_labs(
    __name__,
    [
        "growth-as-contacts-a-day",
        "moscow-12-may-2020-1",
        "one-reopening-two-models",
        "the-printed-forecasts-and-what-came",
        "back-to-the-first-case",
    ],
)
