"""Counts by date, and the series that come with the package."""

from epiwidgets.data.datasets import list_datasets, load_dataset
from epiwidgets.data.errors import DataError
from epiwidgets.data.series import CaseSeries

__all__ = ["CaseSeries", "DataError", "list_datasets", "load_dataset"]
