"""Two ways to get well: after a fixed period, or by SIR's daily lottery."""

import math

import numpy as np

from epiwidgets._checks import Floats
from epiwidgets.models.contacts import NOBODY
from epiwidgets.models.exact_sir import exact_sir
from epiwidgets.models.people import ALWAYS, NEVER, Entered, People, build_people, from_the_start
from epiwidgets.models.states import INFECTIOUS, RECOVERED, SUSCEPTIBLE

IMMUNE = "Immune"  # the state of those who were immune before the outbreak
_GOLDEN = (5**0.5 - 1) / 2  # its multiples spread evenly over 0–1, however many are taken
_STEPS = 50  # in a period


def typical_illnesses(count: int, period: float, lottery: bool) -> Floats:
    """Return the lengths of illnesses that have the mean `period`, with no luck in them.

    For the lottery, each is the mean of one of `count` equally likely slices of the exponential.
    """
    if not lottery:
        return np.full(count, float(period))
    left = np.arange(count, 0, -1) / count
    return -period * count * np.diff(left * (1 - np.log(left)), append=0)


def typical_infections(lengths: Floats, count: int) -> tuple[Floats, Floats]:
    """Return who causes each of `count` infections, and when, if every day of illness is alike."""
    ends = np.cumsum(lengths)
    moments = ((0.03 + _GOLDEN * np.arange(count)) % 1) * ends[-1]
    who = ends.searchsorted(moments)
    return who.astype(float), moments - (ends - lengths)[who]


def shares(r0: float, initial: float, times: Floats, lottery: bool) -> tuple[Floats, Floats]:
    """Return the shares ever infected and now infectious at `times`, counted in periods."""
    if lottery:
        infected = exact_sir(r0, initial, times)[0]
        return infected, infected + (np.log1p(-infected) - np.log1p(-initial)) / r0
    totals = _fixed_totals(r0, initial, math.ceil(times[-1]))
    grid = np.arange(len(totals)) / _STEPS
    infected = np.interp(times, grid, totals)
    return infected, infected - np.interp(times - 1, grid, totals, left=0)


def _fixed_totals(r0: float, initial: float, periods: int) -> Floats:
    """Return the share ever infected at each step, for labs that cannot wait for the solver.

    The hazard so far is R0 times the area under the total over the last period, here by trapezoids.
    Up to an R0 of 3, that is within a thousandth of the population.
    """
    totals, areas = [initial], [0.0]
    before = last = initial
    for step in range(1, periods * _STEPS + 1):
        guess = 2 * last - before
        area = areas[-1] + (last + guess) / 2 - areas[max(step - _STEPS, 0)]
        before, last = last, 1 - (1 - initial) * math.exp(-r0 * area / _STEPS)
        totals.append(last)
        areas.append(areas[-1] + (before + last) / 2)
    return np.array(totals)


def people_along(
    days: Floats, infected: Floats, recovered: Floats, population: int, immune: int, lottery: bool
) -> People:
    """Return whole people who follow two smooth running totals, to the nearest person.

    Whoever has been ill for longest recovers next, or with the `lottery` anybody who is ill.
    """
    totals = np.maximum.accumulate([infected, recovered], axis=1)
    onsets, recoveries = (np.interp(np.arange(0.5, total[-1]), total, days) for total in totals)
    # Somebody must be left to infect the next case, and nobody recovers before falling ill.
    next_onsets = np.append(onsets[1:], onsets[-1:])
    recoveries = np.maximum(recoveries[: onsets.size], next_onsets[: recoveries.size])

    rng = np.random.default_rng(0)
    order = rng.permutation(population).tolist()
    moments = np.concatenate([onsets, recoveries])
    events = moments.argsort(kind="stable").tolist()
    began = np.full(population, NEVER)
    ended = np.full(population, NEVER)
    infector = np.full(population, NOBODY)
    ill: list[int] = []
    for event, day, uniform in zip(
        events, moments[events].tolist(), rng.random(moments.size).tolist(), strict=True
    ):
        drawn = int(uniform * len(ill))
        if event < onsets.size:
            person = order[event]
            began[person] = day
            if ill:
                infector[person] = ill[drawn]
            ill.append(person)
        else:
            ended[ill.pop(drawn if lottery else 0)] = day

    entered: Entered = {SUSCEPTIBLE: ALWAYS, INFECTIOUS: began, RECOVERED: ended}
    if immune:
        spared = np.zeros(population, bool)
        spared[order[population - immune :]] = True
        entered[IMMUNE] = from_the_start(spared)
    return build_people(began, infector, entered)
