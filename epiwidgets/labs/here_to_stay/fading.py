"""Immunity that fades, as boxes with an arrow back."""

from functools import cache

from epiwidgets import ui
from epiwidgets.models.endemic import Course, Endemic, State
from epiwidgets.models.states import EXPOSED, INFECTIOUS, RECOVERED, SUSCEPTIBLE
from epiwidgets.ui.words import number

from .shared import CASES, MONTH, POOL, TIPPING, surveys

CITY = 100_000  # people
FIRST_CASES = 100
LATENT = 3  # days
PERIOD = 7  # days for which a case is infectious
R0 = 2.5
MONTHS = 12  # that immunity lasts, on average
MYSTERY = {"r0": 1.8, "months": 7}
LAST_DAY = 1460
EVERY = 5  # days from one point of a curve to the next
SEEN = 90  # days that are shown before the sketch
_DAYS = ui.Axis("Days", 0, LAST_DAY, kind="day", key="days")


class _Loop(ui.Boxes):
    on_phone = 220  # the arrow back takes a lane of its own


def city(r0: float = R0, months: float = MONTHS) -> Course:
    """Return the city's epidemic, if immunity lasts so many months on average."""
    disease = Endemic(r0, LATENT, PERIOD, immunity=months * MONTH)
    return disease.run(State(1 - FIRST_CASES / CITY, FIRST_CASES / CITY, 0), LAST_DAY, EVERY)


def fading_immunity() -> ui.Lab:
    """Return the boxes, covered until the course of the susceptible has been guessed."""
    controls = [
        ui.Slider("r0", "R₀", R0, 1.5, 4, 0.1),
        ui.Slider("months", "Immunity lasts", MONTHS, 2, 16, 1, "months"),
        ui.Switch("mystery", "Show a mystery city"),
    ]
    return ui.Lab("When immunity fades", controls, _fading, key="when-immunity-fades")


@cache
def _mystery() -> ui.Dots:
    course, sampled = city(**MYSTERY), slice(None, 800 // EVERY + 1, 50 // EVERY)
    return surveys(course.days[sampled], CITY * course.susceptible[sampled])


def _fading(r0: float, months: int, mystery: bool) -> ui.Scene:
    course = city(r0, months)
    s, e, i = CITY * course.susceptible, CITY * course.exposed, CITY * course.infectious
    immune, seen = CITY * course.immune, SEEN // EVERY
    boxes = _Loop(
        course.days,
        {SUSCEPTIBLE: s, EXPOSED: e, INFECTIOUS: i, RECOVERED: immune},
        ["", "", "", "Immunity fades:"],
        flows={
            (SUSCEPTIBLE, EXPOSED): r0 / PERIOD * s * i / CITY,
            (EXPOSED, INFECTIOUS): e / LATENT,
            (INFECTIOUS, RECOVERED): i / PERIOD,
            (RECOVERED, SUSCEPTIBLE): immune / (months * MONTH),
        },
    )
    question = "The first wave is passing. Draw how you think the blue line goes on."
    marks: list[ui.Mark] = [
        # It starts under the cover, so that it does not give the guess away.
        ui.Line([SEEN + EVERY, LAST_DAY], [CITY / r0] * 2, "R = 1", TIPPING, column=None),
        ui.Line(course.days, s, "Susceptible", POOL),
        ui.Line(course.days, i, "Infectious", CASES, fill=True),
        ui.Sketch(question, SEEN, s[seen], key="susceptible-as-immunity-fades"),
    ]
    if mystery:
        marks.append(_mystery())
    return ui.Scene(
        [boxes, ui.Panel(_DAYS, ui.Axis("People", 0, CITY, key="people"), marks)],
        f"After four years, about {number(s[-1], 2)} people are susceptible and "
        f"{number(i[-1], 2)} are infectious. Each case then infects "
        f"{r0 * s[-1] / CITY:.1f} others.",
        play=_DAYS,
        pace=60,
    )
