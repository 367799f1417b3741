"""Parameters in, curves out."""

from epiwidgets.models.day_by_day import day_by_day
from epiwidgets.models.kernel import Kernel
from epiwidgets.models.outcome import final_size, final_sizes, herd_threshold
from epiwidgets.models.solver.run import Run, simulate

__all__ = [
    "Kernel",
    "Run",
    "day_by_day",
    "final_size",
    "final_sizes",
    "herd_threshold",
    "simulate",
]
