"""The basics: people first, then the boxes that count them."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from epiwidgets import ui
from epiwidgets._checks import Floats
from epiwidgets.data import load_dataset
from epiwidgets.models import Kernel, Run, final_size, simulate
from epiwidgets.models.people import People, simulate_people
from epiwidgets.models.states import EXPOSED, INFECTIOUS, SUSCEPTIBLE
from epiwidgets.ui.words import day, number, percent
from epiwidgets.widgets.charts import DATA, DAY, DOUBT, credit
from epiwidgets.widgets.outbreaks import SEEN_AS
from epiwidgets.widgets.ranges import THROW_AGAIN, r0_slider, steps, throw
from epiwidgets.widgets.sir import picture as sir_picture

BETA = 0.3  # close contacts a day
GAMMA = 0.1  # the share of cases who recover each day
R0 = 3
SIR = Kernel.exponential(1 / GAMMA)
_CASES = ui.Style("orange")

TOWN = 300  # people in the first town
FIRST_CASES = 3
FIRST_THROW = 599  # a seed with which every first case spreads, and the peak is clear
SEEN = 14  # the last day that is shown before the learner sketches the rest
TOWN_DAYS = ui.Axis("Days", 0, 100, kind="day", key="days")


@cache
def first_town() -> People:
    """Return the epidemic that opens the lesson."""
    rng = np.random.default_rng(FIRST_THROW)
    return simulate_people(SIR, R0, rng=rng, population=TOWN, initial=FIRST_CASES)


class Peak(NamedTuple):
    """The day on which most people are infectious, how many, and how many are infected later."""

    day: int
    infectious: int
    infected_later: int


def town_peak() -> Peak:
    """Return the peak of the first town's epidemic."""
    counts = first_town().counts(np.arange(101))
    peak, left = int(counts[INFECTIOUS].argmax()), counts[SUSCEPTIBLE]
    return Peak(peak, int(counts[INFECTIOUS][peak]), int(left[peak] - left[-1]))


def town() -> ui.Lab:
    """Return the first town, covered until its curve has been guessed."""
    shown = ui.Menu("shown", "See them as", "crowd", SEEN_AS)
    return ui.Lab(f"A town of {TOWN}", [shown], _town, keep=False, key="a-town-of-300")


def _town(shown: str) -> ui.Scene:
    people, peak = first_town(), town_peak()
    crowd = ui.Crowd(people, "The town")
    so_far = int(people.counts(SEEN)[INFECTIOUS])
    question = (
        f"It is day {SEEN}, and {so_far} people are infectious. Nobody takes any measures. Draw "
        "how you think the orange line goes on."
    )
    chart = crowd.chart(TOWN_DAYS, ui.Sketch(question, SEEN, so_far, key="town-after-day-14"))
    return ui.Scene(
        [crowd, chart] if shown == "crowd" else [ui.Tree(people)],
        f"At the worst, on day {peak.day}, {peak.infectious} people are infectious at once. The "
        f"last case recovers on day {np.ceil(people.last_day):.0f}, and {TOWN - people.total} "
        "people have never been infected.",
        play=TOWN_DAYS,
        pace=5,
    )


CITY = 10_000  # people
CITY_CASES = 10  # first cases
CITY_DAYS = 200
MYSTERY = {"beta": 0.36, "gamma": 0.2}


def city(beta: float = BETA, gamma: float = GAMMA, latent: float = 0) -> Run:
    """Return the smooth epidemic of the city."""
    return simulate(Kernel.seir(latent, 1 / gamma), beta / gamma, CITY_CASES / CITY, CITY_DAYS)


def days_between_peaks() -> float:
    """Return how long after the new cases the infectious peak, in the city as it starts."""
    run = city()
    assert run.infectious_peak_day is not None
    return run.infectious_peak_day - run.peak_day


def _city(beta: float = BETA, gamma: float = GAMMA, latent: float = 0) -> ui.Scene:
    return sir_picture(beta, gamma, latent, CITY, CITY_CASES / CITY, CITY_DAYS)


def _lines(scene: ui.Scene, *states: str) -> list[ui.Line]:
    """Return the curves of the states with these keys."""
    return [mark for mark in scene.marks_of(ui.Line) if mark.key in states]


@cache
def _to_compare(label: str, **settings: float) -> ui.Line:
    [line] = _lines(_city(**settings), INFECTIOUS)
    return replace(line, label=label, style=DOUBT, fill=False, still=True, key="comparison")


def _close_up(scene: ui.Scene, people: ui.Axis, *lines: ui.Line) -> ui.Scene:
    """Return a scene with these lines alone, and large enough to see a small difference."""
    diagram, chart = scene.panels
    return replace(scene, panels=[diagram, ui.Panel(chart.x, replace(people, high=4000), lines)])


def boxes() -> ui.Lab:
    """Return SIR as boxes and arrows, with a mystery outbreak to match."""
    controls = [
        ui.Slider("beta", "Close contacts a day, β", BETA, 0.1, 0.6, 0.01),
        ui.Slider("gamma", "Recovering each day, γ", GAMMA, 0.05, 0.3, 0.01),
        ui.Switch("mystery", "Show a mystery outbreak"),
    ]
    return ui.Lab(
        f"Three boxes for a city of {CITY:,}",
        controls,
        _boxes,
        key="three-boxes-for-a-city-of-10-000",
    )


def _boxes(beta: float, gamma: float, mystery: bool) -> ui.Scene:
    scene = _city(beta, gamma)
    if not mystery:
        return scene
    [infectious] = _lines(scene, INFECTIOUS)
    own = replace(infectious, label="Yours", runs_off=True)
    return _close_up(
        scene,
        ui.Axis("Infectious people", key="infectious"),
        own,
        _to_compare("Mystery", **MYSTERY),
    )


TOWNS = 20


def many_towns() -> ui.Lab:
    """Return twenty towns of one size, and the smooth curve that they close on."""
    sizes = {str(size): f"{size:,}" for size in (100, 1000, 10_000)}
    controls = [ui.Menu("size", "People in each town", "100", sizes), replace(throw(), value=2)]
    return ui.Lab(
        "Twenty towns, one disease",
        controls,
        _many_towns,
        show=["size"],
        moves=THROW_AGAIN,
        keep=False,
        key="twenty-towns-one-disease-1",
    )


_HALF_DAYS = np.arange(0, 100.5, 0.5)


def one_of_many(size: int, seed: int, index: int) -> Floats:
    """Return the share infectious, by half days, in a town that starts with one case in 100."""
    rng = np.random.default_rng([seed, index])
    people = simulate_people(SIR, R0, rng=rng, population=size, initial=size // 100)
    return people.counts(_HALF_DAYS)[INFECTIOUS] / size


def _many_towns(size: str, seed: int) -> ui.Scene | Iterator[ui.Scene]:
    # Large towns take a moment each, so they appear a few at a time.
    at_once = max(1, 2000 // int(size))
    scenes = _towns_so_far(int(size), seed, at_once)
    return next(scenes) if at_once >= TOWNS else scenes


def _towns_so_far(size: int, seed: int, at_once: int) -> Iterator[ui.Scene]:
    smooth = simulate(SIR, R0, 0.01, 100)
    assert smooth.infectious is not None
    model = ui.Line(smooth.days, smooth.infectious, "The boxes", replace(DATA, width=3))
    axis = ui.Axis("Infectious", 0, 0.6, "percent", key="share-infectious")
    faint = ui.Style("orange", width=1.3, opacity=0.5)
    curves: list[Floats] = []
    while len(curves) < TOWNS:
        for _ in range(min(TOWNS - len(curves), at_once)):
            curves.append(one_of_many(size, seed, len(curves)))
        peaks = np.max(curves, axis=1)
        sentence = (
            f"At its worst, the luckiest town has {percent(peaks.min())} of its people "
            f"infectious, and the unluckiest {percent(peaks.max())}."
        )
        lines = [
            ui.Line(_HALF_DAYS, curve, "", faint, column=f"Town {town}")
            for town, curve in enumerate(curves, 1)
        ]
        yield ui.Scene(
            [ui.Panel(TOWN_DAYS, axis, [*lines, model])],
            sentence if len(curves) == TOWNS else f"Running town {len(curves) + 1} of {TOWNS}…",
        )


LARGER_TOWN = 400  # people
SPARKS = 4  # first cases


def expected_cases(vaccinated: float) -> float:
    """Return how many the boxes infect in the town that vaccinates."""
    return LARGER_TOWN * final_size(R0, SPARKS / LARGER_TOWN, vaccinated)


def risk(vaccinated: float) -> float:
    """Return the share of the unvaccinated whom the boxes infect."""
    return expected_cases(vaccinated) / (LARGER_TOWN * (1 - vaccinated))


def scarce_doses_hint(vaccinated: float, **_: int) -> str | None:
    """Return None if the unvaccinated mostly escape, and five points less would not do."""
    if risk(vaccinated) >= 0.5:
        return "Most of the unvaccinated still catch it. Set the cases against their number."
    if risk(max(vaccinated - 0.05, 0)) < 0.5:
        return "They are safe enough, but fewer doses would do."
    return None


def vaccination(guess: ui.Prediction | None = None) -> ui.Lab:
    """Return a town in which any share can be vaccinated before the sparks land."""
    controls = [ui.Slider("vaccinated", "Vaccinated beforehand", 0.2, 0, 0.9, 0.01, "%"), throw()]
    return ui.Lab(
        f"{SPARKS} sparks in a town of {LARGER_TOWN}",
        controls,
        _vaccination,
        show=["vaccinated"],
        moves=THROW_AGAIN,
        keep=False,
        veil=guess,
        autoplay=True,
        key="4-sparks-in-a-town-of-400-1",
    )


@cache
def _by_coverage() -> ui.Line:
    shares = steps(0, 0.9, 0.01)
    return ui.Line(
        shares, [expected_cases(share) for share in shares], "The boxes", DATA, still=True
    )


def _vaccination(vaccinated: float, seed: int) -> ui.Scene:
    rng = np.random.default_rng(seed)
    people = simulate_people(
        SIR, R0, rng=rng, population=LARGER_TOWN, initial=SPARKS, immune=vaccinated
    )
    marks = [
        _by_coverage(),
        ui.Rule(x=vaccinated, style=ui.Style("blue", width=1.5)),
        ui.Dots([vaccinated], [people.total], "This town", _CASES, size=11),
        ui.Handle("vaccinated", level=430),
    ]
    chart = ui.Panel(
        ui.Axis("Vaccinated", 0, 1, "percent", key="vaccinated"),
        ui.Axis("Infected in the end", 0, 460, key="final-cases"),
        marks,
    )
    return ui.Scene(
        [ui.Crowd(people, "The town"), chart],
        f"With {LARGER_TOWN * vaccinated:.0f} vaccinated, R starts at "
        f"{number(R0 * (1 - vaccinated))}. The boxes expect {expected_cases(vaccinated):.0f} "
        f"cases in all, and this town has {people.total}.",
        play=ui.Axis("Days", 0, np.ceil(people.last_day), kind="day", key="days"),
        pace=8,
    )


def latent_box() -> ui.Lab:
    """Return SEIR as four boxes, beside the same disease with no wait."""
    wait = ui.Slider("latent", "Latent period, on average", 3, 1, 15, 1, "days")
    return ui.Lab("A fourth box", [wait], _latent_box, key="a-fourth-box")


def _latent_box(latent: int) -> ui.Scene:
    scene = _city(latent=latent)
    lines = _lines(scene, EXPOSED, INFECTIOUS)
    return _close_up(scene, ui.Axis("People", key="people"), *lines, _to_compare("With no wait"))


VILLAGE = "measles-hagelloch-1861"
CHILDREN = 199  # 188 fell ill, and 11 did not
FIRST_CHILDREN = 2  # first cases
MEASLES_DAYS = 4  # for which a child is infectious
WAITS = {"lottery": "A lottery", "fixed": "Equally long"}


def village_curve(r0: float, latent: int, waits: str) -> Floats:
    """Return the children who become infectious on each day, from the first real case."""
    kernel = Kernel.seir(latent, MEASLES_DAYS)
    if waits == "fixed":
        kernel = Kernel.window(latent, latent + MEASLES_DAYS)
    run = simulate(kernel, r0, FIRST_CHILDREN / CHILDREN, 100)
    assert run.exposed is not None
    return CHILDREN * np.diff(run.infected - run.exposed)[latent - 1 : latent + 55]


def surges(curve: Floats) -> NDArray[np.intp]:
    """Return the days of the curve's two tallest peaks, in order of time."""
    peaks = 1 + np.flatnonzero((curve[1:-1] > curve[:-2]) & (curve[1:-1] >= curve[2:]))
    return np.sort(peaks[np.argsort(curve[peaks])[-2:]])


def village_hint(r0: float, latent: int, waits: str) -> str | None:
    """Return None if the model's two tallest surges come within two days of the village's."""
    model = surges(village_curve(r0, latent, waits))
    real = surges(np.convolve(load_dataset(VILLAGE).values, np.ones(3), "same"))
    if model.size < 2:
        return "Your epidemic is one smooth hill. What would keep cases together in bunches?"
    gap, wanted = np.ptp(model), np.ptp(real)
    if gap < wanted - 1:
        return (
            f"Your two tallest surges are {gap} days apart, and the village’s are further apart. "
            "What sets the time between them?"
        )
    if gap > wanted + 1:
        return (
            f"Your two tallest surges are {gap} days apart, and the village’s are closer. "
            "What sets the time between them?"
        )
    if (abs(model - real) <= 2).all():
        return None
    if model.sum() > real.sum():
        return "The rhythm is about right, but your tallest surges come too late."
    return "The rhythm is about right, but your tallest surges come too early."


def village() -> ui.Lab:
    """Return Hagelloch's measles, and an SEIR epidemic to set against it."""
    controls = [
        r0_slider(6, 2, 15),
        ui.Slider("latent", "Latent period", 4, 2, 14, 1, "days"),
        ui.Menu("waits", "The waits are", "lottery", WAITS),
    ]
    return ui.Lab("Measles in Hagelloch, 1861", controls, _village, key="measles-in-hagelloch-1861")


def _village(r0: float, latent: int, waits: str) -> ui.Scene:
    series = load_dataset(VILLAGE)
    curve = village_curve(r0, latent, waits)
    dates = series.dates[: curve.size]
    marks = [
        ui.Bars(dates, series.values[: curve.size], "The village", still=True),
        ui.Line(dates, curve, "The model", _CASES, runs_off=True),
    ]
    axis = ui.Axis("1861", dates[0] - DAY, dates[-1] + DAY, "date", key="dates")
    return ui.Scene(
        [ui.Panel(axis, ui.Axis("Children who fell ill that day", 0, 40, key="new-cases"), marks)],
        f"The model’s worst day is {day(dates[curve.argmax()])}, with {curve.max():.0f} new "
        f"cases. By {day(dates[-1])} it has {curve.sum():.0f} cases, and the village had "
        f"{series.total[curve.size - 1]:.0f}. Its last case came a month later.",
        credit(series),
    )
