"""Who meets whom and when, and the infections that follow from those contacts.

Tasks' answers depend on seeds, so the number and the order of the random draws here must not
change. That is why there are two samplers of one distribution: each has its own order of draws.
"""

import heapq
import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from epiwidgets._checks import Flags, Floats, Ints

NOBODY = -1  # the infector of a first case, and of anybody who is never infected
_MOST_ROUNDS = 40


@dataclass(frozen=True, eq=False)
class Contacts:
    """The contacts that `population` people would make if each of them were infected.

    In contact i, `sources[i]` meets `targets[i]`, `ages[i]` days after the source's own infection.
    """

    population: int
    sources: Ints
    targets: Ints
    ages: Floats

    def only(self, kept: Flags) -> "Contacts":
        """Return the contacts for which `kept` is true."""
        return Contacts(self.population, self.sources[kept], self.targets[kept], self.ages[kept])

    def spread(self, first: Ints, reachable_from: Floats | None = None) -> tuple[Floats, Ints]:
        """Return when each person is infected and by whom, if `first` are infected on day 0.

        These are the shortest paths through the contacts, by Dijkstra's algorithm.
        `reachable_from` has the day before which each person cannot be infected.
        """
        if reachable_from is None:
            reachable_from = np.full(self.population, -np.inf)
        earliest = reachable_from.tolist()
        order = np.argsort(self.sources, kind="stable")
        starts = self.sources[order].searchsorted(np.arange(self.population + 1)).tolist()
        contacts = list(zip(self.targets[order].tolist(), self.ages[order].tolist(), strict=True))
        infected = [math.inf] * self.population
        infector = [NOBODY] * self.population
        queue = sorted((0.0, person) for person in first.tolist())
        for _, person in queue:
            infected[person] = 0.0
        while queue:
            day, person = heapq.heappop(queue)
            if day > infected[person]:
                continue  # an earlier contact has infected this person already
            for other, age in contacts[starts[person] : starts[person + 1]]:
                meeting = day + age
                if meeting < infected[other] and meeting >= earliest[other]:
                    infected[other] = meeting
                    infector[other] = person
                    heapq.heappush(queue, (meeting, other))
        return np.array(infected), np.array(infector)


Timing = Callable[[Ints, Floats], Floats]


def draw_contacts(means: Floats, timing: Timing, rng: np.random.Generator) -> Contacts:
    """Let each person meet a Poisson number of others, picked at random.

    `timing` turns the contacts' sources, and a uniform number for each contact, into their ages.

    Everybody draws a first contact, then a second, so no draw depends on the means, and a higher
    mean only adds contacts. That costs a round for each contact of the busiest person, so after
    `_MOST_ROUNDS` the few who are left draw all their other contacts at once.
    """
    size = means.size
    left = means.astype(float)
    rounds = []
    for _ in range(_MOST_ROUNDS):
        gap, whom, when = rng.random((3, size))
        left += np.log1p(-gap)
        busy = np.flatnonzero(left > 0)
        rounds.append((busy, whom[busy], when[busy]))
        if not busy.size:
            break
    busy = np.repeat(busy, rng.poisson(left[busy]))
    rounds.append((busy, rng.random(busy.size), rng.random(busy.size)))
    sources, whom, when = map(np.concatenate, zip(*rounds, strict=True))
    offsets = 1 + (whom * (size - 1)).astype(np.int64)
    return Contacts(size, sources, (sources + offsets) % size, timing(sources, when))


def draw_contacts_at_once(means: Floats, timing: Timing, rng: np.random.Generator) -> Contacts:
    """Draw as `draw_contacts` does, but in one round, so that other means give other contacts.

    The sheltering towns' answers depend on this order of draws. Other models use `draw_contacts`.
    """
    size = means.size
    sources = np.arange(size).repeat(rng.poisson(means))
    offsets = rng.integers(1, size, sources.size)
    when = rng.random(sources.size)
    return Contacts(size, sources, (sources + offsets) % size, timing(sources, when))
