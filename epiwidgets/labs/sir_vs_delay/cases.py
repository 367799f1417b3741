"""Both diseases, person by person: ten cases of each, and then a town of each."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from epiwidgets import ui
from epiwidgets.models.people import People, simulate_people
from epiwidgets.models.recovery import typical_illnesses, typical_infections
from epiwidgets.models.states import INFECTIOUS, SUSCEPTIBLE
from epiwidgets.widgets.charts import DATA, age_axis, apart
from epiwidgets.widgets.ranges import THROW_AGAIN, r0_slider, throw
from epiwidgets.widgets.sir_vs_delay import MODELS

R0 = 2
PERIOD = 10  # days
TITLES = {"fixed": "A fixed period", "sir": "A daily lottery"}
CASES = 10

TOWN = 300  # people
FIRST_CASES = 6
_DICE = 23  # with these, both towns of the first throw are close to what the equations expect
FIZZLED = TOWN // 5  # an outbreak with fewer cases never took off
LAST_DAY = 150


def illnesses() -> ui.Lab:
    """Return ten illnesses of each disease, with the infections that they cause."""
    period = ui.Slider("period", "Infectious for, on average", PERIOD, 4, 12, 0.5, "days")
    return ui.Lab(
        "Ten cases of each disease",
        [r0_slider(R0, high=5), period],
        _illnesses,
        keep=False,
        key="ten-cases-of-each-disease",
    )


def _illnesses(r0: float, period: float) -> ui.Scene:
    infections, panels, longest = round(CASES * r0), [], 0.0
    for model, title in TITLES.items():
        lengths = typical_illnesses(CASES, period, lottery=model == "sir")
        who, when = typical_infections(lengths, infections)
        strokes = apart(np.outer(lengths, [0, 1]))
        style = replace(MODELS[model].style, dash="solid", width=9, opacity=0.35)
        marks: list[ui.Mark] = [
            ui.Line(strokes, -np.arange(CASES).repeat(3), "", style),
            ui.Dots(when, -who, "", DATA, size=7),
        ]
        if model == "fixed":
            marks.append(ui.Handle("period", level=1.5))
        rows = ui.Axis(title, -CASES, 2.5, ticks={}, key=f"{model}-cases")
        panels.append(ui.Panel(age_axis(40), rows, marks))
        longest = max(longest, lengths.max())
    return ui.Scene(
        panels,
        f"Each group is infectious for {CASES * period:.0f} days in all, and infects {infections} "
        f"people. The lottery’s longest illness lasts {longest:.0f} days.",
        columns=partial(_columns, infections, period),
    )


def _columns(infections: int, period: float) -> dict[str, Any]:
    """Return a row for each case, and beside those a row for each infection that they cause."""
    cases: dict[str, Any] = {"Case": range(1, CASES + 1)}
    caused: dict[str, Any] = {"Infection": range(1, infections + 1)}
    for model, title in TITLES.items():
        lengths = typical_illnesses(CASES, period, lottery=model == "sir")
        who, when = typical_infections(lengths, infections)
        order = np.lexsort([when, who])
        cases[f"{title}: Days infectious"] = lengths
        caused[f"{title}: Caused by case"] = who[order] + 1
        caused[f"{title}: Days since that case was infected"] = when[order]
    return cases | caused


def town(model: str, seed: int = 1) -> People:
    """Return the epidemic of one disease in a town."""
    kernel, rng = MODELS[model].make_kernel(PERIOD), np.random.default_rng(_DICE * seed)
    return simulate_people(kernel, R0, rng=rng, population=TOWN, initial=FIRST_CASES)


def head_start(day: int) -> int:
    """Return how many more cases the fixed period has had by a day, in the first throw."""
    fixed, sir = (int((town(model).infected <= day).sum()) for model in TITLES)
    return fixed - sir


def towns(guess: ui.Prediction | None = None) -> ui.Lab:
    """Return a town for each disease, on one clock."""
    return ui.Lab(
        f"Two towns of {TOWN}",
        [throw()],
        _towns,
        show=[],
        moves={**THROW_AGAIN, "Back to the first throw": ui.Move(lambda seed: {"seed": 1})},
        keep=False,
        key="two-towns",
        veil=guess,
        autoplay=True,
    )


def _story(title: str, people: People) -> str:
    counts = people.counts(np.arange(LAST_DAY + 1))
    total, ill = TOWN - counts[SUSCEPTIBLE][-1], counts[INFECTIOUS]
    if total < FIZZLED:
        return f"{title} infects only {total}: it fizzled, as by luck its early cases infected few."
    return (
        f"{title} infects {total}. Its worst day is day {ill.argmax()}, with {ill.max()} "
        "infectious."
    )


def _towns(seed: int) -> ui.Scene:
    both = {model: town(model, seed) for model in TITLES}
    crowds = [ui.Crowd(people, TITLES[model]) for model, people in both.items()]
    stories = [_story(TITLES[model], people) for model, people in both.items()]
    return ui.Scene(
        crowds, " ".join(stories), play=ui.Axis("Days", 0, LAST_DAY, kind="day", key="days"), pace=7
    )
