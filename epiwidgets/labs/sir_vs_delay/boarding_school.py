"""The boarding school: its 763 boys under either model, beside the counts of those in bed."""

from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from epiwidgets import ui
from epiwidgets._checks import Floats
from epiwidgets.data import load_dataset
from epiwidgets.estimate.prevalence import LONGEST_LEAD, slide_to_fit
from epiwidgets.models.people import People
from epiwidgets.models.recovery import IMMUNE, people_along, shares
from epiwidgets.widgets.charts import DATA, credit
from epiwidgets.widgets.sir_vs_delay import MODELS

DATASET = "boarding-school-1978"
TITLE = "Influenza in a boarding school, 1978"
BOYS = 763
FELL_ILL = 512  # boys
NEAR = 27  # boys: the typical miss that the task accepts
LEEWAY = 15  # boys: the error of the total that the task accepts
FIRST_DAY, LAST_DAY = -2, 16  # of the chart, in days since 22 January
_DAYS = ui.Axis("Days since 22 January", FIRST_DAY, LAST_DAY, kind="day", key="days")
_AGES = np.linspace(0, LONGEST_LEAD + LAST_DAY, 2000)  # days since the first case
_LOOKS = {IMMUNE: ui.Look("green", "shield", "Immune")}


class Outbreak(NamedTuple):
    """A model's outbreak, started on the day that suits the counts best."""

    days: Floats
    in_bed: Floats
    people: People
    miss: float


@lru_cache(maxsize=1)
def outbreak(model: str, r0: float, period: float, immune: float) -> Outbreak:
    """Return the outbreak up to the chart's last day."""
    # The immune only waste contacts, so the rest are a smaller school with a smaller R.
    at_risk, lottery = BOYS - round(BOYS * immune), model == "sir"
    curves = at_risk * np.array(shares(r0 * at_risk / BOYS, 1 / at_risk, _AGES / period, lottery))
    _, in_bed = curves
    counts = load_dataset(DATASET).values
    lead, misses = slide_to_fit(
        lambda ages: np.interp(ages, _AGES, in_bed), np.arange(float(counts.size)), counts
    )
    days = np.linspace(-lead, LAST_DAY, 200)
    infected, ill = (np.interp(days + lead, _AGES, curve) for curve in curves)
    people = people_along(days, infected, infected - ill, BOYS, BOYS - at_risk, lottery)
    return Outbreak(days, ill, people, float(np.sqrt(np.mean(misses**2))))


def headcount_hint(**values: Any) -> str | None:
    """Return None if a model follows the counts, and infects about as many as fell ill."""
    found = outbreak(**values)
    if abs(found.people.total - FELL_ILL) > LEEWAY:
        return (
            f"Your model infects {found.people.total} boys. A tall hump needs a high R₀, which "
            "spares few of those who can catch it. So how many can be allowed to catch it?"
        )
    if round(found.miss) <= NEAR:
        return None
    if values["model"] == "sir":
        return "The total is right, but the hump is not. Which model makes the taller one?"
    return (
        f"The miss is {found.miss:.0f} boys. R₀ mostly sets the height of the hump, and the period "
        "its width. Which of the two is further out?"
    )


def boys() -> ui.Lab:
    """Return the school, to fit by hand."""
    controls = [
        ui.Menu("model", "Model", "sir", {key: model.label for key, model in MODELS.items()}),
        ui.Slider("r0", "People each case infects, R₀", 2, 1.2, 6, 0.05),
        ui.Slider("period", "Infectious for", 3, 1, 5, 0.1, "days"),
        ui.Slider("immune", "Immune beforehand", 0, 0, 0.5, 0.01, "%"),
    ]
    return ui.Lab(TITLE, controls, _picture, key="influenza-in-a-boarding-school-1978")


def _picture(model: str, r0: float, period: float, immune: float) -> ui.Scene:
    """Return the model's boys, and its curve over the counts."""
    series, found = load_dataset(DATASET), outbreak(model, r0, period, immune)
    label, style, _ = MODELS[model]
    shown = found.days >= FIRST_DAY - 0.3
    marks = [
        ui.Dots(np.arange(len(series)), series.values, "Counted", DATA, size=8, still=True),
        ui.Line(found.days[shown], found.in_bed[shown], label, style, runs_off=True),
    ]
    return ui.Scene(
        [
            ui.Panel(_DAYS, ui.Axis("Boys in bed", 0, 450, key="in-bed"), marks),
            ui.Crowd(found.people, f"The {BOYS} boys, as the model has them", looks=_LOOKS),
        ],
        f"On a typical day, the model misses the count by {found.miss:.0f} boys. By day "
        f"{LAST_DAY} it has infected {found.people.total} of the {BOYS}.",
        credit(series),
        play=_DAYS,
        pace=1.5,
    )
