"""Lesson 3: fitting a logistic curve, and forecasting with it."""

from epiwidgets.labs import older

from .ceilings import fan, italy
from .hand import drag_the_curve, honest_fit_hint
from .israel import printed_forecast, size_of_the_hump
from .made_up import MADE_UP_SIZE
from .marking import bands, useful_band_hint
from .today import times_as_wide, what_you_knew

__all__ = [
    "MADE_UP_SIZE",
    "bands",
    "drag_the_curve",
    "fan",
    "honest_fit_hint",
    "italy",
    "printed_forecast",
    "retired",
    "size_of_the_hump",
    "times_as_wide",
    "useful_band_hint",
    "what_you_knew",
]

__getattr__ = older.names(
    __name__,
    [
        "back_test",
        "by_hand",
        "first_day_within",
        "fit_on",
        "forecast",
        "miss",
        "shortcut",
        "shortcuts",
        "waves",
        "width",
    ],
)
retired = older.retired_labs(
    __name__,
    ["by-hand-by-computer-and-in-the-paper", "a-ruler-and-a-date", "one-curve-for-each-wave"],
)
