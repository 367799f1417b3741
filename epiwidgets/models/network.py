"""An epidemic that can only pass along fixed links between people."""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np

from epiwidgets._checks import Flags, Floats, Ints
from epiwidgets.models.contacts import Contacts
from epiwidgets.models.people import ALWAYS, Entered, People, build_people, from_the_start
from epiwidgets.models.states import INFECTIOUS, RECOVERED, SUSCEPTIBLE, VACCINATED


@dataclass(frozen=True, eq=False)
class Network:
    """People numbered from 0 to `size` - 1, and a row of `links` for each pair who meet.

    A case is contagious for `period` days, and passes the disease along each of its links with
    the same `chance`. A link is tried at most once, by whichever end falls ill first, so one throw
    of the dice for each link decides a whole outbreak.
    """

    size: int
    links: Ints
    chance: float
    period: float

    @property
    def contacts(self) -> Ints:
        """How many links each person has."""
        return np.bincount(self.links.ravel(), minlength=self.size)

    def outbreak(self, first: int, vaccinated: Collection[int], rng: np.random.Generator) -> People:
        """Return what follows when one person is exposed. The luck is the same for any doses."""
        dice, when = rng.random((2, len(self.links)))
        passes = self._passes(dice, vaccinated)
        one, other = self.links[passes].T
        both_ways = Contacts(
            self.size,
            sources=np.append(one, other),
            targets=np.append(other, one),
            ages=np.tile(self.period * when[passes], 2),
        )
        first_cases = [] if first in vaccinated else [first]
        infected, infector = both_ways.spread(np.array(first_cases, int))
        entered: Entered = {
            SUSCEPTIBLE: ALWAYS,
            INFECTIOUS: infected,
            RECOVERED: infected + self.period,
            VACCINATED: from_the_start(self._among(vaccinated)),
        }
        return build_people(infected, infector, entered)

    def sizes(self, vaccinated: Collection[int], throws: int, rng: np.random.Generator) -> Ints:
        """Return the cases that follow, in each throw, from each person who is not vaccinated.

        An outbreak fills the cluster of passing links in which it starts.
        """
        dice = rng.random((throws, len(self.links)))
        throw, link = np.nonzero(self._passes(dice, vaccinated))
        clusters = _clusters(throws * self.size, *(self.links[link].T + throw * self.size))
        sizes = np.bincount(clusters)[clusters].reshape(throws, self.size)
        return sizes[:, ~self._among(vaccinated)]

    def _among(self, people: Collection[int]) -> Flags:
        return np.isin(np.arange(self.size), list(people))

    def _passes(self, dice: Floats, vaccinated: Collection[int]) -> Flags:
        """Return which links would pass the disease on. A vaccinated end blocks a link."""
        blocked = self._among(vaccinated)[self.links].any(axis=1)
        return (dice < self.chance) & ~blocked


def _clusters(size: int, one: Ints, other: Ints) -> Ints:
    """Return, for each point, the lowest number among those that links join it to."""
    lowest = np.arange(size)
    while (lowest[one] != lowest[other]).any():
        ends = lowest[one], lowest[other]
        np.minimum.at(lowest, np.maximum(*ends), np.minimum(*ends))
        while (lowest != (further := lowest[lowest])).any():
            lowest = further
    return lowest
