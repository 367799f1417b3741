"""Our method on a disease that it was not tuned on."""

from epiwidgets import ui, widgets
from epiwidgets.data import CaseSeries, load_dataset
from epiwidgets.estimate.forecasting.result import MOST_WEEKS, forecast


def winters() -> CaseSeries:
    """Return Germany's weekly influenza from 2023 to 2025."""
    return load_dataset("influenza-germany").between("2023-08-01", "2025-06-30")


def influenza() -> ui.Lab:
    """Return two winters, with today in the autumn between them."""
    return widgets.forecast(
        winters(),
        "2024-12-01",
        MOST_WEEKS,
        title="Two winters of influenza",
        show=["today", "reveal"],
        key="flu",
    )


def overshoot() -> float:
    """Return by how many cases the furthest guess from the highest week was too high."""
    series = winters()
    peak = int(series.new.argmax())
    ahead = forecast(series.between(end=series.dates[peak]), MOST_WEEKS)
    return float(ahead.median[-1] - series.new[peak + MOST_WEEKS])
