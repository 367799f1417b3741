"""Epidemic models and real case counts, for teaching. Times are days and shares are 0–1."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from epiwidgets.data import CaseSeries, DataError, list_datasets, load_dataset
from epiwidgets.estimate import (
    estimate_daily_r,
    estimate_r,
    find_exponential_phases,
    find_waves,
    fit_growth,
    fit_logistic,
)
from epiwidgets.estimate.forecasting.result import forecast
from epiwidgets.models import Kernel, final_size, simulate
from epiwidgets.models.chance import simulate_outbreaks
from epiwidgets.models.people import simulate_people
from epiwidgets.plotting import plot

if TYPE_CHECKING:
    from epiwidgets.data.reader import read_cases

__all__ = [
    "CaseSeries",
    "DataError",
    "Kernel",
    "estimate_daily_r",
    "estimate_r",
    "final_size",
    "find_exponential_phases",
    "find_waves",
    "fit_growth",
    "fit_logistic",
    "forecast",
    "list_datasets",
    "load_dataset",
    "plot",
    "read_cases",
    "simulate",
    "simulate_outbreaks",
    "simulate_people",
]


def __getattr__(name: str) -> Any:
    """Load the labs and the reader of files only when they are used, since each takes a while."""
    if name in ("ui", "widgets"):
        return import_module(f"epiwidgets.{name}")
    if name == "read_cases":
        return import_module("epiwidgets.data.reader").read_cases
    raise AttributeError(f"module 'epiwidgets' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
