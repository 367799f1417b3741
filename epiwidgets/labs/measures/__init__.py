"""Lesson 7: lockdowns, vaccines, and whom to vaccinate."""

from epiwidgets.labs import older

from .governing import DELAY, GOOD_PLAN, game, governing_hint
from .lockdown import R0, brake_hint, one_lockdown
from .real_rates import worked_back
from .town import doses_hint, firebreaks, network
from .two_groups import MYSTERY, groups, mixed

__all__ = [
    "DELAY",
    "GOOD_PLAN",
    "MYSTERY",
    "R0",
    "brake_hint",
    "doses_hint",
    "firebreaks",
    "game",
    "governing_hint",
    "groups",
    "mixed",
    "network",
    "one_lockdown",
    "retired",
    "worked_back",
]

__getattr__ = older.names(
    __name__,
    [
        "HOSPITALS",
        "INITIAL",
        "STRICT",
        "latest_start",
        "lockdown_lab",
        "locked",
        "peak",
        "shortest_lockdown",
        "vaccinated",
        "vaccine",
    ],
)
retired = older.retired_labs(__name__, ["a-vaccine-1", "a-vaccine-2"])
