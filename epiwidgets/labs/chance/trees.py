"""The first weeks of an outbreak as a tree: who spreads it, and what tracers find."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from epiwidgets import ui
from epiwidgets._checks import Flags
from epiwidgets.models import chains
from epiwidgets.models.people import People, simulate_people
from epiwidgets.ui.words import count
from epiwidgets.widgets.outbreaks import WINDOW, evenness
from epiwidgets.widgets.ranges import THROW_AGAIN, steps, throw

R0, SPARKS, TOWN, DAYS = 2, 6, 300, 16
FIRST_THROW = 2  # one in which some chain lives on at every k
_AXIS = ui.Axis("Days", 0, DAYS + 0.5)
_CUTS, _MOST_PATIENTS = steps(0, 0.9, 0.05), 12
_WAYS = {"forwards": "Forwards", "backwards": "Backwards"}
_LOOKS = {
    "Not infected": ui.Look("blue", "hollow"),
    "Hidden": ui.Look("grey", "solid"),
    "Found": ui.Look("green", "half"),
    "Patients": ui.Look("orange", "rays"),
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
        [*controls, throw(FIRST_THROW)],
        _sparks,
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
    at_home = np.where(np.arange(TOWN) == busiest, people.infected, np.inf)
    return replace(left, entered={**left.entered, "At home": at_home})


def _sparks(k: float, cut: float, home: bool, seed: int) -> ui.Scene:
    people = _grown(k, cut, home, seed)
    caused = chains.caused(people)
    out = int((caused[people.infected == 0] == 0).sum())
    return ui.Scene(
        [ui.Tree(people)],
        f"By day {DAYS} there are {people.total} cases. Of the {SPARKS} sparks, {out} infected "
        f"nobody. The most that one case has infected is {caused.max()}.",
        play=_AXIS,
        pace=2.5,
    )


def cut_to_match(k: float) -> float:
    """Return the least cut for all that spares as many as keeping the busiest case at home."""
    aimed = _grown(k, 0, True, FIRST_THROW).total
    return next(cut for cut in _CUTS if town(k, cut, FIRST_THROW).total <= aimed)


def tracing() -> ui.Lab:
    """Return a tree of hidden cases, and those that interviews with patients uncover."""
    controls = [
        ui.Menu("way", "Trace", "forwards", _WAYS),
        ui.Slider("patients", "Patients interviewed", 1, 1, _MOST_PATIENTS),
        evenness(0.3, "k"),
    ]
    return ui.Lab("What do the tracers find?", controls, _tracing, keep=False)


def _trace(way: str, patients: int, k: float) -> tuple[People, Flags, Flags]:
    """Return the town, the patients, and all who are known after tracing them."""
    people = town(k, 0, FIRST_THROW)
    # They have a source in the town, and have had time to pass it on.
    eligible = np.flatnonzero((people.infector >= 0) & (people.infected <= DAYS - WINDOW.mean))
    seen = np.isin(np.arange(TOWN), eligible[:patients])
    return people, seen, seen | chains.traced(people, seen, backwards=way == "backwards")


def _tracing(way: str, patients: int, k: float) -> ui.Scene:
    people, seen, found = _trace(way, patients, k)
    known = [np.full(TOWN, True), np.isfinite(people.infected), found, seen]
    entered = {
        state: np.where(who, -np.inf, np.inf) for state, who in zip(_LOOKS, known, strict=True)
    }
    tree = ui.Tree(replace(people, entered=entered), looks=_LOOKS)
    asked = "whom they infected" if way == "forwards" else "where they caught it"
    return ui.Scene(
        [tree.panel(_AXIS)],
        f"The tracers ask {count(int(seen.sum()), 'patient')} {asked}. Counting the patients, "
        f"they know of {found.sum()} of the {people.total} cases.",
    )


def interviews_to_match(backwards: int, k: float) -> int:
    """Return how many patients traced forwards uncover as much as so many traced backwards."""
    wanted = _trace("backwards", backwards, k)[2].sum()
    tried = range(1, _MOST_PATIENTS + 1)
    return next(n for n in tried if _trace("forwards", n, k)[2].sum() >= wanted)
