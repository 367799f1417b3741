"""Lesson 9: how counts trail an epidemic, and a report on the learner's own."""

from epiwidgets.labs import older
from epiwidgets.labs.report.outbreak import Report

from .answers import beyond_the_first_interval, highest_r
from .late import NEIGHBOUR_CLOSED, cases_if_closed_at, closing, in_the_end, newest_days

__all__ = [
    "NEIGHBOUR_CLOSED",
    "Report",
    "beyond_the_first_interval",
    "cases_if_closed_at",
    "closing",
    "highest_r",
    "in_the_end",
    "newest_days",
    "retired",
]

__getattr__ = older.names(
    __name__, ["Desk", "example", "growth", "logistic", "overview", "phases", "reproduction"]
)
retired = older.retired_labs(
    __name__, ["growth", "the-exponential-phase", "r-over-time", "a-logistic-fit"]
)
