"""Epidemic models and real case counts, for teaching. Times are days and shares are 0–1."""

from epiwidgets.data import CaseSeries, DataError, list_datasets, load_dataset
from epiwidgets.models import Kernel, final_size, simulate

__all__ = [
    "CaseSeries",
    "DataError",
    "Kernel",
    "final_size",
    "list_datasets",
    "load_dataset",
    "simulate",
]
