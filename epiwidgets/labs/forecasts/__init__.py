"""Lesson 10: forecasts for the coming weeks, by hand, by rule and by Europe's experts."""

from .bands import band_hint, from_misses
from .calibration import promises, spare_half
from .game import contest, contest_hint, good_game
from .trend import hairs, trend_hint
from .turning import at_the_peak, peak_outcome, share_foreseen
from .untuned import influenza, overshoot

__all__ = [
    "at_the_peak",
    "band_hint",
    "contest",
    "contest_hint",
    "from_misses",
    "good_game",
    "hairs",
    "influenza",
    "overshoot",
    "peak_outcome",
    "promises",
    "share_foreseen",
    "spare_half",
    "trend_hint",
]
