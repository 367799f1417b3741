"""A contagious window that isolation cuts short, in those who know that they are infected."""

from dataclasses import dataclass

import numpy as np

from epiwidgets._checks import Floats
from epiwidgets.models.contacts import draw_contacts
from epiwidgets.models.people import ALWAYS, Entered, People, build_people
from epiwidgets.models.states import EXPOSED, INFECTIOUS, RECOVERED, SUSCEPTIBLE


@dataclass(frozen=True)
class Illness:
    """A case infects `rate` people a day, from day `opens` until the virus `clears`.

    Cases are isolated on day `isolation`, except for the share `unaware`, who never are.
    Everybody's contacts are lower by the share `cut`.
    """

    opens: float
    clears: float
    rate: float
    isolation: float = np.inf
    unaware: float = 0
    cut: float = 0

    @property
    def closes(self) -> float:
        """The day on which a known case stops infecting others. It is never before `opens`."""
        return max(min(self.isolation, self.clears), self.opens)

    @property
    def r0(self) -> float:
        """How many a case would infect with no measures."""
        return self.rate * max(self.clears - self.opens, 0)

    @property
    def r(self) -> float:
        """How many a case infects on average under the measures, while nobody is immune."""
        known = self.rate * (self.closes - self.opens)
        return (1 - self.cut) * ((1 - self.unaware) * known + self.unaware * self.r0)

    def catches(self, ages: Floats) -> Floats:
        """Return the ages at which a known case's contacts are infected, and inf for the others."""
        return np.where((self.opens <= ages) & (ages < self.closes), ages, np.inf)

    def town(self, population: int, initial: int, rng: np.random.Generator) -> People:
        """Run the epidemic person by person. The isolated count as recovered.

        Measures only strike contacts from one list, so with the same generator a stricter one
        never infects anybody who escaped before.
        """
        first = rng.permutation(population)[:initial]
        unaware = rng.random(population) < self.unaware
        contacts = draw_contacts(
            np.full(population, self.r0),
            lambda _, share: self.opens + share * (self.clears - self.opens),
            rng,
        )
        closes = np.where(unaware, max(self.clears, self.opens), self.closes)
        before_isolation = contacts.ages < closes[contacts.sources]
        not_cut = rng.random(contacts.ages.size) >= self.cut
        infected, infector = contacts.only(before_isolation & not_cut).spread(first)
        entered: Entered = {
            SUSCEPTIBLE: ALWAYS,
            EXPOSED: infected,
            INFECTIOUS: infected + self.opens,
            RECOVERED: infected + closes,
        }
        return build_people(infected, infector, entered)
