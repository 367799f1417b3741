"""A town in which some people are out of the epidemic's reach, for a while or for ever."""

import math

import numpy as np

from epiwidgets._checks import number, whole_number
from epiwidgets.models.contacts import draw_contacts_at_once
from epiwidgets.models.people import ALWAYS, Entered, People, build_people
from epiwidgets.models.states import INFECTIOUS, RECOVERED, SUSCEPTIBLE


def simulate_sheltering(
    r0: float,
    period: float,
    *,
    rng: np.random.Generator,
    population: int,
    sheltered: int,
    initial: int,
    until: float = math.inf,
    called: str = "Sheltered",
) -> People:
    """Run an epidemic that cannot reach `sheltered` people before the day `until`.

    A case is infectious for `period` days, in which it makes a Poisson number of contacts with
    the mean `r0`. A generator in the same state gives the same contacts, so two runs agree person
    by person up to the earlier `until`. `called` names the state of the sheltered.
    """
    size = whole_number("population", population, 2)
    sheltered = whole_number("sheltered", sheltered, 0, size)
    initial = whole_number("initial", initial, 0, size - sheltered)
    r0 = number("r0", r0, 0, 100)
    period = number("period", period, 0, above=True)
    contacts = draw_contacts_at_once(np.full(size, r0), lambda _, share: share * period, rng)
    reachable_from = np.array([ALWAYS] * (size - sheltered) + [until] * sheltered)
    infected, infector = contacts.spread(np.arange(initial), reachable_from)
    entered: Entered = {
        called: ALWAYS,
        SUSCEPTIBLE: reachable_from,
        INFECTIOUS: infected,
        RECOVERED: infected + period,
    }
    return build_people(infected, infector, entered)
