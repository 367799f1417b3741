"""Lesson 1: SIR against a fixed contagious period."""

from epiwidgets.labs import older

from .boarding_school import boys, headcount_hint
from .cases import head_start, illnesses, towns
from .daybook import MASKS, city_ledger
from .size import overshoot, size_behind_order
from .speed import generation_time, generations

__all__ = [
    "MASKS",
    "boys",
    "city_ledger",
    "generation_time",
    "generations",
    "head_start",
    "headcount_hint",
    "illnesses",
    "overshoot",
    "retired",
    "size_behind_order",
    "towns",
]

__getattr__ = older.names(
    __name__,
    [
        "INITIAL",
        "PERIOD",
        "R0",
        "best_setting",
        "bookkeeping",
        "final_sizes_lab",
        "peak_gap",
        "r0_for_size",
        "race",
        "school",
        "school_miss",
        "timing",
    ],
)
retired = older.retired_labs(
    __name__,
    [
        "two-diseases-equally-contagious-1",
        "two-diseases-equally-contagious-2",
        "when-do-cases-pass-it-on",
        "how-many-in-the-end",
        "counting-day-by-day-in-a-city-of-a-million",
    ],
)
