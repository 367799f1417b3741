"""Lesson 4: from growth to R0, and R day by day."""

from epiwidgets.labs import older

from .immunity import MYSTERY_R0, diseases
from .russia import false_dawn, through_the_spring
from .timing import late_spread_hint, shaping, side_by_side
from .village import division, family_tree, had_r_held, second_generation

__all__ = [
    "MYSTERY_R0",
    "diseases",
    "division",
    "false_dawn",
    "family_tree",
    "had_r_held",
    "late_spread_hint",
    "retired",
    "second_generation",
    "shaping",
    "side_by_side",
    "through_the_spring",
]

__getattr__ = older.names(
    __name__,
    [
        "crossing",
        "crossing_shift",
        "daily_r",
        "growth",
        "growth_line",
        "kernels",
        "measles",
        "measles_kernel",
        "mix",
        "r0",
        "r_on",
        "r_over_time",
        "shapes",
    ],
)
retired = older.retired_labs(
    __name__,
    ["how-fast-are-cases-growing", "does-the-kernel-change-the-story", "measles-in-hagelloch-1861"],
)
