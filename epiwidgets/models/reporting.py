"""What a health office sees of an epidemic: each case, some days late."""

import numpy as np

from epiwidgets._checks import Floats, Ints
from epiwidgets.models.chains import without
from epiwidgets.models.people import People, build_people
from epiwidgets.models.states import SUSCEPTIBLE

REPORTED = "Reported"  # the state of a case that the health office knows of


def stopped(people: People, day: float, delays: Floats) -> People:
    """Return the epidemic with no infection after `day`, and each case reported after its delay.

    Nothing before that day depends on what came later, so the later cases can simply be dropped.
    """
    left = without(people, people.infected > day)
    entered = {
        SUSCEPTIBLE: people.entered[SUSCEPTIBLE],
        "Not yet known": left.infected,
        REPORTED: left.infected + delays,
    }
    return build_people(left.infected, left.infector, entered)


def as_reported(people: People) -> People:
    """Return a `stopped` epidemic as the office sees it: each case begins when it is reported."""
    reported = people.entered[REPORTED]
    entered = {"Seem well": people.entered[SUSCEPTIBLE], REPORTED: reported}
    return build_people(reported, people.infector, entered)


def by_day(times: Floats, last: int) -> Ints:
    """Return how many of these times fall on each day from 0 to `last`. Day n ends at time n."""
    return np.bincount(np.ceil(times[times <= last]).astype(int), minlength=last + 1)


def known_by(arrivals: Ints, today: int) -> Ints:
    """Return the cases of each day up to `today` whose reports are in by then.

    `arrivals[day, wait]` counts those who fell ill on that day and were reported so much later.
    """
    days, waits = np.ogrid[: today + 1, : arrivals.shape[1]]
    known: Ints = np.where(days + waits <= today, arrivals[: today + 1], 0).sum(axis=1)
    return known
