"""A made-up town of neighbourhoods, in which the learner chooses whom to vaccinate."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from typing import Any, NamedTuple

import numpy as np

from epiwidgets import ui
from epiwidgets._checks import Floats, Ints
from epiwidgets.models.network import Network
from epiwidgets.ui.words import count
from epiwidgets.widgets.charts import DATA, apart
from epiwidgets.widgets.ranges import throw

from .picks import Picks

DOSES = 4
MOST_CASES = 16  # in the average outbreak, as the task allows
_CHANCE = 0.65  # that a case infects somebody to whom it is linked
_PERIOD = 10  # days for which a case is infectious
_RUNS = 300  # from each possible first case, over which outbreak sizes are averaged
_CENTRES = np.array(
    [(0.13, 0.7), (0.5, 0.72), (0.87, 0.69), (0.12, 0.26), (0.49, 0.25), (0.86, 0.27)]
)
_RADII = np.array([0.1, 0.125])
_AROUND = 8  # people in a ring about the busy one, in each neighbourhood
_ROADS = [(0, 1), (1, 2), (3, 4), (4, 5), (0, 3), (1, 4), (2, 5)]  # each has a go-between
_BIN = 5  # cases to a bar


class Town(NamedTuple):
    """Who meets whom, and each person's x and y as shares of the picture."""

    network: Network
    places: Floats


class Outcomes(NamedTuple):
    """An outbreak's average size in whole people, and the share of outbreaks in each bar."""

    average: int
    shares: Floats


@cache
def town() -> Town:
    """Return the town's links, and where each person stands. They are numbered from the left."""
    rng = np.random.default_rng(3)
    places: list[Floats] = []
    links: list[Any] = []
    rings = []
    for centre in _CENTRES:
        busy, ring = len(places), len(places) + 1 + np.arange(_AROUND)
        angles = (np.arange(_AROUND) + rng.uniform(0.35, 0.65, _AROUND)) * 2 * np.pi / _AROUND
        places += [centre, *(centre + _RADII * np.column_stack([np.cos(angles), np.sin(angles)]))]
        links += [*zip(ring, np.roll(ring, 1), strict=True), *((busy, each) for each in ring)]
        rings.append(ring)
    for ends in _ROADS:
        spot = _CENTRES[list(ends)].mean(axis=0) + rng.uniform(-0.012, 0.012, 2)
        for ring in (rings[end] for end in ends):
            nearest = np.hypot(*((np.array(places)[ring] - spot) / _RADII).T).argsort()[:2]
            links += [(len(places), each) for each in ring[nearest]]
        places.append(spot)
    order = np.array(places)[:, 0].argsort()
    linked = Network(len(places), order.argsort()[links], _CHANCE, _PERIOD)
    return Town(linked, np.array(places)[order])


@lru_cache(maxsize=32)
def outcomes(vaccinated: tuple[int, ...]) -> Outcomes:
    """Return how outbreaks end if these people, numbered from 1, are vaccinated."""
    people = town().network
    sizes = people.sizes([each - 1 for each in vaccinated], _RUNS, np.random.default_rng(0)).ravel()
    bars = np.bincount((sizes - 1) // _BIN, minlength=1 + (people.size - 1) // _BIN)
    return Outcomes(round(sizes.sum() / max(sizes.size, 1)), bars / max(sizes.size, 1))


def busiest() -> tuple[int, ...]:
    """Return the people with the most links, one for each dose."""
    return tuple(sorted((1 + (-town().network.contacts).argsort(kind="stable")[:DOSES]).tolist()))


def firebreaks() -> dict[str, tuple[int, ...]]:
    """Return the best doses among those that go to people who join two neighbourhoods."""
    places = town().places
    middles = [_CENTRES[list(ends)].mean(axis=0) for ends in _ROADS]
    between = sorted(1 + int(np.hypot(*(places - each).T).argmin()) for each in middles)
    return {
        "vaccinated": min(
            itertools.combinations(between, DOSES), key=lambda each: outcomes(each).average
        )
    }


def doses_hint(vaccinated: tuple[int, ...]) -> str | None:
    """Return None if the doses at hand keep the average outbreak small enough."""
    if len(vaccinated) > DOSES:
        return f"You have only {DOSES} doses. Tap somebody who has one, to take it back."
    if outcomes(vaccinated).average <= MOST_CASES:
        return None
    return (
        "Outbreaks are still too large. Watch a few sparks spread. Through whom do they get "
        "across town, and can they find a way round your doses?"
    )


@dataclass(frozen=True, eq=False)
class _Linked(ui.Crowd):
    """A crowd in the town's own places, over the marks that show its links."""

    under: Sequence[ui.Mark] = ()
    on_phone = 350

    @property
    def least_height(self) -> int:
        return 400

    def panel(self, days: ui.Axis | None) -> ui.Panel:
        return replace(super().panel(days), marks=[self, *self.under])

    def places(self, frame: ui.Frame) -> tuple[Floats, Floats, float]:
        x, y = town().places.T
        return x * frame.width, (1 - y) * frame.height, min(frame.width / 15, 28)


def network() -> ui.Lab:
    """Return the town, with nobody vaccinated."""
    size = town().network.size
    doses = Picks("vaccinated", "People vaccinated", (), high=size)
    state = [ui.State("person", "The person picked last", 6, low=1, high=size), doses, throw()]
    lottery = 1 + np.random.default_rng(1).choice(size, DOSES, replace=False)
    return ui.Lab(
        f"A town of {size}, and who meets whom",
        state,
        _network,
        show=[],
        moves={"Another spark": lambda seed, **_: {"seed": seed + 1}},
        summary=lambda vaccinated, **_: f"{doses.label}: {doses.spoken(vaccinated)}",
        presets={
            f"{DOSES} by lottery": {"vaccinated": tuple(lottery.tolist())},
            f"{DOSES} of the busiest": {"vaccinated": busiest()},
            "Nobody": {"vaccinated": ()},
        },
        keep=False,
        key="whom-to-vaccinate",
        autoplay=True,
    )


def _strokes(links: Ints, style: ui.Style, still: bool = False) -> ui.Line:
    """Return links as one line, broken between each and the next."""
    x, y = town().places.T
    return ui.Line(apart(x[links]), apart(y[links]), "", style, still=still)


def _pick(vaccinated: tuple[int, ...]) -> ui.Pick:
    """Return the people, each of whom gets a dose when picked, or gives it back."""
    people, places = town()

    def change(index: int) -> dict[str, Any]:
        return {"person": index + 1, "vaccinated": {*vaccinated} ^ {index + 1}}

    names = [f"Person {n}, with {links} links" for n, links in enumerate(people.contacts, 1)]
    picked = [each - 1 for each in vaccinated]
    x, y = places.T
    return ui.Pick(x, y, names, change, title="Whom to vaccinate", picked=picked)


def _network(person: int, vaccinated: tuple[int, ...], seed: int) -> ui.Scene:
    people, places = town()
    rng = np.random.default_rng(seed)
    doses = [each - 1 for each in vaccinated]
    # The spark is somebody without a dose, unless everybody has one.
    first = min(rng.permutation(people.size).tolist(), key=doses.__contains__)
    outbreak = people.outbreak(first, doses, rng)
    own = people.links[(people.links == person - 1).any(axis=1)]
    x, y = places[person - 1]
    under = [
        _strokes(people.links, ui.Style("grey", width=1, opacity=0.45), still=True),
        _strokes(own, ui.Style("gold", width=2.5)),
        ui.Dots([x], [y], "", ui.Style("gold", opacity=0.3), size=32),
        _pick(vaccinated),
    ]
    average, shares = outcomes(vaccinated)
    middles = _BIN * (np.arange(shares.size) + 0.5)
    sizes = ui.Panel(
        ui.Axis("Cases in the outbreak", 0, _BIN * shares.size, key="outbreak-size"),
        ui.Axis(
            "How thousands of sparks end", 0, 1, "percent", key="share-of-outbreaks", column=None
        ),
        [
            ui.Bars(middles, shares, "", ui.Style("orange", opacity=0.6)),
            ui.Rule("Average", replace(DATA, width=1.5), x=average),
        ],
    )
    return ui.Scene(
        [_Linked(outbreak, "Tap a person to vaccinate them", under), sizes],
        f"Person {person} has {len(own)} links. With {count(len(doses), 'dose')}, this spark gives "
        f"{count(outbreak.total, 'case')}, and the average spark {average}.",
        play=ui.Axis("Days", 0, max(np.ceil(outbreak.last_day), _PERIOD), kind="day", key="days"),
        pace=10,
        columns=lambda: {
            "Outbreaks of at least": _BIN * np.arange(shares.size) + 1,
            "Outbreaks of at most": _BIN * np.arange(shares.size) + _BIN,
            "Share of all sparks (share of 1)": shares,
        },
    )
