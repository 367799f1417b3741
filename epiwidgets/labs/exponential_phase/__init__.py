"""Lesson 5: raising the alarm, by eye and by rule."""

from epiwidgets.labs import older

from .closing import days_closed, delay
from .places import printed_dates
from .rounds import on_watch, watch_hint
from .rule import first_rule_hint, own_rule, tested_rule_hint
from .window import MYSTERY_SHARE, ten_days

__all__ = [
    "MYSTERY_SHARE",
    "days_closed",
    "delay",
    "first_rule_hint",
    "on_watch",
    "own_rule",
    "printed_dates",
    "retired",
    "ten_days",
    "tested_rule_hint",
    "watch_hint",
]

__getattr__ = older.names(
    __name__,
    [
        "UK",
        "alarms",
        "days_after_rule",
        "found",
        "game",
        "gauges",
        "multiplied",
        "rhythm",
        "ten_places",
    ],
)
retired = older.retired_labs(
    __name__,
    ["you-are-on-watch-0", "what-the-rule-sees-1", "what-the-rule-sees-3", "the-shape-of-a-week"],
)
