"""What the lesson's labs have in common."""

from dataclasses import replace

import numpy as np

from epiwidgets import ui
from epiwidgets._checks import Floats
from epiwidgets.models.endemic import YEAR, Course
from epiwidgets.widgets.charts import DATA, LIMIT

WEEK = YEAR / 52  # days
MONTH = YEAR / 12  # days
POOL = ui.Style("blue")
CASES = ui.Style("orange", width=2)
TIPPING = replace(LIMIT, dash="dashed")


def seasons_slider(value: float, most: float, step: float) -> ui.Slider:
    """Return the control for how far transmission swings with the seasons."""
    return ui.Slider("seasons", "Seasons, up and down by", value, 0, most, step, "%")


def weekly(course: Course) -> tuple[Floats, Floats]:
    """Return the middle of each row in years, and its infections for each person and week."""
    days = np.diff(course.days)
    return (course.days[1:] - days / 2) / YEAR, np.diff(course.infected) * WEEK / days


def surveys(x: Floats, susceptible: Floats) -> ui.Dots:
    """Return the dots of a mystery city."""
    return ui.Dots(x, susceptible, "Surveys", DATA, still=True)
