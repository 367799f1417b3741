"""The first weeks of an outbreak as a tree: who spreads it, and what tracers find."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from epiwidgets import ui
from epiwidgets._checks import Flags
from epiwidgets.models import chains
from epiwidgets.models.people import (
    ALWAYS,
    NEVER,
    Entered,
    People,
    build_people,
    from_the_start,
    simulate_people,
)
from epiwidgets.ui.words import count
from epiwidgets.widgets.outbreaks import WINDOW, evenness
from epiwidgets.widgets.ranges import THROW_AGAIN, steps, throw

R0 = 2
SPARKS = 6  # first cases
TOWN = 300  # people
DAYS = 16  # that the picture shows
FIRST_SEED = 2  # one with which some chain lives on at every k
_AXIS = ui.Axis("Days", 0, DAYS + 0.5, "day", key="days")
_CUTS = steps(0, 0.9, 0.05)  # shares of everybody's contacts
_MOST_PATIENTS = 12
_WAYS = {"forwards": "Forwards", "backwards": "Backwards"}
_SPARK_LOOKS = {"at-home": ui.Look("purple", "cross", "At home")}
_TRACING_LOOKS = {
    "not-infected": ui.Look("blue", "hollow", "Not infected"),
    "hidden": ui.Look("grey", "solid", "Hidden"),
    "found": ui.Look("green", "half", "Found"),
    "patient": ui.Look("orange", "rays", "Patients"),
}


@lru_cache(32)
def town(k: float, cut: float, seed: int) -> People:
    """Return the town as far as the picture goes."""
    sizes = {"population": TOWN, "initial": SPARKS}
    rng = np.random.default_rng(seed)
    people = simulate_people(WINDOW, R0 * (1 - cut), rng=rng, dispersion=k, **sizes)
    return chains.without(people, people.infected > DAYS)


def sparks() -> ui.Lab:
    """Return the chains from a few first cases, with two ways to cut them back."""
    controls = [
        evenness(100, "k"),
        ui.Slider("cut", "Everybody cuts contacts by", 0, 0, _CUTS[-1], unit="%", stops=_CUTS),
        ui.Switch("home", "The busiest case stays at home", False),
    ]
    return ui.Lab(
        f"{SPARKS} sparks in a town of {TOWN}",
        [*controls, throw(FIRST_SEED)],
        _sparks,
        key="6-sparks-in-a-town-of-300-3",
        show=[control.name for control in controls],
        moves=THROW_AGAIN,
        keep=False,
        autoplay=True,
    )


def _grown(k: float, cut: float, home: bool, seed: int) -> People:
    people = town(k, cut, seed)
    if not home:
        return people
    busiest = int(chains.caused(people).argmax())
    left = chains.without(people, chains.after(people, busiest))
    at_home = np.where(np.arange(TOWN) == busiest, people.infected, NEVER)
    return build_people(left.infected, left.infector, {**left.entered, "at-home": at_home})


def _sparks(k: float, cut: float, home: bool, seed: int) -> ui.Scene:
    people = _grown(k, cut, home, seed)
    caused = chains.caused(people)
    out = int((caused[people.infected == 0] == 0).sum())
    return ui.Scene(
        [ui.Tree(people, looks=_SPARK_LOOKS)],
        f"By day {DAYS} there are {people.total} cases. Of the {SPARKS} sparks, {out} infected "
        f"nobody. The most that one case has infected is {caused.max()}.",
        play=_AXIS,
        pace=2.5,
    )


def cut_to_match(k: float) -> float:
    """Return the least cut for all that spares as many as keeping the busiest case at home."""
    aimed = _grown(k, 0, True, FIRST_SEED).total
    return next(cut for cut in _CUTS if town(k, cut, FIRST_SEED).total <= aimed)


def tracing() -> ui.Lab:
    """Return a tree of hidden cases, and those that interviews with patients uncover."""
    controls = [
        ui.Menu("way", "Trace", "forwards", _WAYS),
        ui.Slider("patients", "Patients interviewed", 1, 1, _MOST_PATIENTS),
        evenness(0.3, "k"),
    ]
    return ui.Lab(
        "What do the tracers find?", controls, _tracing, keep=False, key="what-do-the-tracers-find"
    )


class _Traced(NamedTuple):
    """A town, its interviewed patients, and all who are known after tracing, patients included."""

    people: People
    patients: Flags
    found: Flags


def _trace(way: str, patients: int, k: float) -> _Traced:
    """Return what comes of tracing so many patients."""
    people = town(k, 0, FIRST_SEED)
    # Patients have a source in the town, and have had time to pass it on.
    eligible = np.flatnonzero((people.infector >= 0) & (people.infected <= DAYS - WINDOW.mean))
    seen = np.isin(np.arange(TOWN), eligible[:patients])
    return _Traced(people, seen, seen | chains.traced(people, seen, backwards=way == "backwards"))


def _tracing(way: str, patients: int, k: float) -> ui.Scene:
    people, seen, found = _trace(way, patients, k)
    entered: Entered = {
        "not-infected": ALWAYS,
        "hidden": from_the_start(np.isfinite(people.infected)),
        "found": from_the_start(found),
        "patient": from_the_start(seen),
    }
    tree = ui.Tree(build_people(people.infected, people.infector, entered), looks=_TRACING_LOOKS)
    interviewed = count(int(seen.sum()), "patient")
    if way == "forwards":
        asked = f"The tracers ask {interviewed} whom they infected."
    else:
        asked = f"The tracers ask {interviewed} where they caught it."
    return ui.Scene(
        [tree.panel(_AXIS)],
        f"{asked} Counting the patients, they know of {found.sum()} of the {people.total} cases.",
    )


def interviews_to_match(backwards: int, k: float) -> int:
    """Return how many patients traced forwards uncover as much as so many traced backwards."""
    wanted = _trace("backwards", backwards, k).found.sum()
    tried = range(1, _MOST_PATIENTS + 1)
    return next(n for n in tried if _trace("forwards", n, k).found.sum() >= wanted)
