"""Branches of the tree of who infected whom: cutting them off, and tracing along them."""

import numpy as np

from epiwidgets._checks import Flags, Ints
from epiwidgets.models.contacts import NOBODY
from epiwidgets.models.people import NEVER, People, build_people


def caused(people: People) -> Ints:
    """Return how many others each person infected."""
    return np.bincount(people.infector[people.infector >= 0], minlength=people.infector.size)


def _infected_by(people: People, sources: Flags) -> Flags:
    return (people.infector >= 0) & sources[people.infector]


def after(people: People, person: int) -> Flags:
    """Return everybody whose infection goes back to this person."""
    newest = np.arange(people.infector.size) == person
    found = np.zeros_like(newest)
    while (newest := _infected_by(people, newest)).any():
        found |= newest
    return found


def without(people: People, spared: Flags) -> People:
    """Return the history in which these people, who must make whole branches, are not infected."""
    entered = {
        state: np.where(spared & np.isfinite(days), NEVER, days)
        for state, days in people.entered.items()
    }
    infected = np.where(spared, NEVER, people.infected)
    return build_people(infected, np.where(spared, NOBODY, people.infector), entered)


def traced(people: People, patients: Flags, *, backwards: bool) -> Flags:
    """Return the cases that perfect tracing of these patients finds.

    Forwards, those whom they infected. Backwards, their sources and all whom those infected.
    """
    if not backwards:
        return _infected_by(people, patients)
    sources = np.isin(np.arange(patients.size), people.infector[patients])
    return sources | _infected_by(people, sources)
