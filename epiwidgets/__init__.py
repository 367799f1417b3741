"""Epidemic models and real case counts, for teaching. Times are days and shares are 0–1."""

from epiwidgets.data import CaseSeries, DataError, list_datasets, load_dataset
from epiwidgets.data.reader import read_cases
from epiwidgets.estimate import (
    estimate_daily_r,
    estimate_r,
    find_exponential_phases,
    find_waves,
    fit_growth,
    fit_logistic,
)
from epiwidgets.models import Kernel, final_size, simulate
from epiwidgets.models.chance import simulate_outbreaks
from epiwidgets.models.people import simulate_people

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
    "list_datasets",
    "load_dataset",
    "read_cases",
    "simulate",
    "simulate_outbreaks",
    "simulate_people",
]
