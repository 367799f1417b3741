"""Lesson 12: three challenges, each a stage of the sandbox that hides controls and sets values."""

from collections.abc import Callable, Mapping
from dataclasses import replace

import numpy as np

from epiwidgets import ui
from epiwidgets.ui.words import percent
from epiwidgets.widgets.sandbox import Toll, history, picture, sandbox

_QUIET = {"strength": 0, "masks_strength": 0, "doses": 0, "initial": 2e-5, "days": 300}
BEDS = _QUIET | {"r0": 2.2, "period": 6, "severe": 0.03, "bed_fatality": 0.1, "no_bed_risk": 3.5}
RACE = _QUIET | {"r0": 1.8, "latent": 0, "period": 6, "severe": 0.05, "beds": 2500}
RACE |= {"strength": 0.6, "pace": 0.01, "doses": 0.6}
WINTER = _QUIET | {"r0": 1.6, "latent": 2, "period": 4, "initial": 1e-4, "days": 540, "winter": 295}
WINTER |= {"pace": 0.01, "vaccine_fading": 0.9, "beds": 1500, "bed_fatality": 0.1}

MOST_BEDS = 2000  # that the city has
POINTS = 45  # the most that a lockdown may cost: its days times its strength
RACE_DEATHS = 2400  # the most that the race allows
GOOD_VACCINE = 0.8  # its efficacy
SEASONS = 0.3  # the share by which transmission swings either way
FADING = 0.2  # the share of the recovered who lose their immunity in a year
STOCK = 0.2  # doses, as a share of the city's people
WINTER_DEATHS = 2300  # the most that the long year allows
_GUESS_FROM = 160  # the day on which the sketch starts


def _stage(
    title: str,
    fixed: Mapping[str, float],
    shown: list[ui.Slider],
    draw: Callable[..., ui.Scene],
    *,
    key: str,
) -> ui.Lab:
    """Return the sandbox with these `fixed` values, and with only the `shown` sliders."""
    whole = sandbox(**fixed, controls=shown)
    every = [whole.control(name) for name in whole.values]
    return ui.Lab(title, every, draw, key=key, show=[slider.name for slider in shown])


def _toll(values: Mapping[str, float]) -> Toll:
    return Toll.of(history(**values), values["beds"])


def enough_beds() -> ui.Lab:
    """Return a lockdown on a budget, and hospitals of any size."""
    sliders = [
        ui.Slider("start", "Lockdown from day", 30, 0, 120),
        ui.Slider("length", "Lockdown lasts", 50, 0, 180, 5, "days"),
        ui.Slider("strength", "Lockdown cuts spread by", 0.8, 0, 0.9, 0.05, "%"),
        ui.Slider("beds", "Beds", MOST_BEDS, 0, 8000, 250),
    ]
    return _stage("A bed for everybody", BEDS, sliders, _enough_beds, key="a-bed-for-everybody-4")


def cost(length: float, strength: float) -> float:
    """Return the points that a lockdown costs."""
    return round(length * strength, 2)


def _enough_beds(**values: float) -> ui.Scene:
    scene, spent = picture(10_000, **values), cost(values["length"], values["strength"])
    return replace(scene, sentence=f"Points spent: {spent:g}. {scene.sentence}")


def beds_hint(**values: float) -> str | None:
    """Return None if an affordable lockdown leaves nobody without one of the city's beds."""
    if values["beds"] > MOST_BEDS:
        return f"The city has only {MOST_BEDS:,} beds."
    if cost(values["length"], values["strength"]) > POINTS:
        return f"That costs more than {POINTS} points. Make it shorter, or gentler."
    if not _toll(values).days_short:
        return None
    run = history(**values)
    if run.days[run.severe.argmax()] > values["start"] + values["length"]:
        return "The beds run out after it ends. Could you fill them while it lasts, and no more?"
    return "The beds run out before it ends. It comes too late, or is too gentle."


def race() -> ui.Lab:
    """Return a vaccine that gets better the longer it is waited for."""
    sliders = [
        ui.Slider("campaign", "Doses from day", 0, 0, 150, 5),
        ui.Slider("start", "Lockdown from day", 10, 0, 120),
        ui.Slider("length", "Lockdown lasts", 30, 0, 30, 5, "days"),
    ]
    return _stage("Now, or better later?", RACE, sliders, _race, key="now-or-better-later-3")


def _waited(values: Mapping[str, float]) -> dict[str, float]:
    """Return the values with the efficacy that the vaccine has reached on its first day."""
    return {**values, "efficacy": 0.2 + values["campaign"] / 200}


def _race(**values: float) -> ui.Scene:
    values = _waited(values)
    scene = picture(10_000, **values)
    return replace(scene, sentence=f"Efficacy: {percent(values['efficacy'])}. {scene.sentence}")


def needed_doses() -> float:
    """Return the share that a good vaccine must reach, to keep the race's disease out."""
    return (1 - 1 / RACE["r0"]) / GOOD_VACCINE


def race_hint(**values: float) -> str | None:
    """Return None if few enough die in the race."""
    if _toll(_waited(values)).deaths <= RACE_DEATHS:
        return None
    return (
        "Too many die. Doses take weeks to give, and help only those not yet infected. When does "
        "a lockdown prevent the most infections, and can the doses go out meanwhile?"
    )


def long_year() -> ui.Lab:
    """Return seasons and fading immunity, covered until their outcome has been guessed."""
    sliders = [
        ui.Slider("seasons", "Seasons, up and down by", SEASONS, 0, SEASONS, 0.05, "%"),
        ui.Slider("fading", "Immunity lost in a year", FADING, 0, FADING, 0.02, "%"),
        ui.Slider("campaign", "Doses from day", 0, 0, 400, 5),
        ui.Slider("doses", "Doses in all", 0, 0, 0.3, 0.01, "%"),
    ]
    return _stage("A year and a half", WINTER, sliders, _long_year, key="a-year-and-a-half-4")


def _long_year(**values: float) -> ui.Scene:
    scene = picture(6000, **values)
    people, hospital = scene.panels
    patients = next(m for m in hospital.marks if isinstance(m, ui.Line) and m.fill)
    guess = ui.Sketch(
        "The wards are emptying, and midwinter is on day 295. Nobody takes any measures. Draw how "
        "the need for beds goes on. Will it ever pass the dotted line?",
        start=_GUESS_FROM,
        level=float(np.interp(_GUESS_FROM, ui.floats(patients.x), ui.floats(patients.y))),
        key="beds-next-winter",
    )
    return replace(scene, panels=[people, replace(hospital, marks=[*hospital.marks, guess])])


def winter_hint(**values: float) -> str | None:
    """Return None if the stock of doses saves enough lives, with the disease as it was."""
    if (values["seasons"], values["fading"]) != (SEASONS, FADING):
        return f"Put the seasons back to {SEASONS:.0%}, and the fading to {FADING:.0%}."
    if values["doses"] > STOCK:
        return f"You have doses for only {STOCK:.0%}."
    if _toll(values).deaths > WINTER_DEATHS:
        return "Too many die. When do the beds run out, and how high is the green line by then?"
    return None
