"""Solvers that share no code with the package, built on SciPy's `solve_ivp`.

Each returns the share ever infected on days 0…`days` unless it says otherwise.
"""

from bisect import bisect_right
from itertools import pairwise

import numpy as np
from scipy.integrate import solve_ivp


def _factor(contacts, day):
    return [1.0, *(factor for start, factor in contacts if start <= day)][-1]


def _spans(moments, days):
    """Return the stretches from 0 to `days` between these moments."""
    cuts = [0.0]
    for moment in sorted(moments):
        if cuts[-1] + 1e-10 < moment < days - 1e-10:
            cuts.append(moment)
    return list(pairwise([*cuts, days]))


def compartments(stages, infectivity, r0, initial=1e-5, days=365, contacts=(), times=None):
    """Return the share ever infected and the share in each stage, on each day or at `times`.

    Cases pass through exponential stages with the means `stages`, and do the share
    `infectivity[k]` of their infecting in stage k. The default days are 0…`days`.
    """
    times = np.arange(days + 1.0) if times is None else np.asarray(times)
    rates = 1 / np.array(stages, dtype=float)
    pressure = r0 * rates * infectivity

    def change(_, state, factor):
        force = factor * (pressure @ state[1:])
        leaving = rates * state[1:]
        entering = np.concatenate([[force * np.exp(-state[0]) * (1 - initial)], leaving[:-1]])
        return np.concatenate([[force], entering - leaving])

    # The first entry is the exposure, -ln(s/s0).
    state = np.zeros(1 + len(stages))
    state[1] = initial
    states = np.empty((state.size, times.size))
    for start, end in _spans([day for day, _ in contacts], days):
        solved = solve_ivp(
            change,
            (start, end),
            state,
            method="DOP853",
            args=(_factor(contacts, (start + end) / 2),),
            rtol=1e-10,
            atol=1e-100,
            first_step=min(1e-3, end - start),
            dense_output=True,
        )
        inside = (times >= start) & (times <= end)
        if inside.any():
            states[:, inside] = solved.sol(times[inside])
        state = solved.y[:, -1]
    return 1 - (1 - initial) * np.exp(-states[0]), states[1:]


def sir(mean, r0, initial=1e-5, days=365, contacts=()):
    return compartments([mean], [1], r0, initial, days, contacts)[0]


def seir(latent, infectious, r0, initial=1e-5, days=365, contacts=()):
    return compartments([latent, infectious], [0, 1], r0, initial, days, contacts)[0]


def erlang(mean, order, r0, initial=1e-5, days=365, contacts=()):
    """The gamma kernel of whole order, whose sd is mean/√order."""
    last = np.eye(order)[-1]
    return compartments([mean / order] * order, last, r0, initial, days, contacts)[0]


def method_of_steps(start, end, r0, initial=1e-5, days=365, contacts=(), rtol=1e-9):
    """Solve x' = c r0 [x(t - start) - x(t - end)] (1 - x)/(end - start), one delay at a time.

    Each stretch solves for its own new cases, so that a few left after a lockdown are not lost
    in the rounding of the total.
    """
    jolts = [0.0, *(day for day, _ in contacts)]
    if start == 0:
        moments = [jolt + k * end for jolt in jolts for k in range(int(days / end) + 1)]
    else:
        moments = [t + j * start + k * end for t in jolts for j in range(5) for k in range(5 - j)]
        moments += list(np.arange(0, days, start))
    begins, curves, gains = [], [], []

    def since_begin(time):
        index = max(bisect_right(begins, time) - 1, 0)
        return index, curves[index](time)[0] if time > 0 and curves else 0.0

    def change(time, gained, rate, total, seed):
        old, old_part = since_begin(time - end)
        young, young_part = since_begin(time - start) if start else (len(gains), gained[0])
        infectious = seed + (sum(gains[old:young]) - old_part) + young_part
        return [rate * infectious * (1 - total - gained[0])]

    infected, total = np.full(days + 1, float(initial)), initial
    for begin, stop in _spans(moments, days):
        middle = (begin + stop) / 2
        rate = _factor(contacts, middle) * r0 / (end - start)
        seed = initial if start < middle < end else 0.0
        recent = seed + sum(map(abs, gains[max(bisect_right(begins, begin - end) - 1, 0) :]))
        solved = solve_ivp(
            change,
            (begin, stop),
            [0.0],
            args=(rate, total, seed),
            rtol=rtol,
            atol=rtol * max(recent, 1e-100),
            dense_output=True,
        )
        whole = np.arange(int(begin) + 1, int(stop) + 1)
        if whole.size:
            infected[whole] = total + solved.sol(whole)[0]
        begins.append(begin)
        curves.append(solved.sol)
        gains.append(solved.y[0, -1])
        total += gains[-1]
    return infected


def fine_grid(cumulative, r0, initial=1e-5, days=100, contacts=(), steps_a_day=64):
    """Solve for any kernel with this cumulative form, on two fine grids, and extrapolate.

    The cases of a step are placed at its middle. Contacts must change on the grid.
    """

    def on_grid(per_day):
        count = days * per_day
        done = cumulative((np.arange(count + 1) + 0.5) / per_day)
        weights = np.diff(done, prepend=0)
        seed = initial * np.diff(cumulative(np.arange(count + 1) / per_day))
        backwards = weights[:0:-1].copy()
        new, susceptible = np.zeros(count), 1 - initial
        for step in range(count):
            r = r0 * _factor(contacts, (step + 0.5) / per_day)
            past = seed[step] + backwards[count - step :] @ new[:step]
            cases = new[step - 1]
            for _ in range(8 if weights[0] else 1):
                cases = -susceptible * np.expm1(-r * (past + weights[0] * cases))
            new[step] = cases
            susceptible -= cases
        return initial + np.concatenate([[0], np.cumsum(new)])[::per_day]

    return (4 * on_grid(steps_a_day) - on_grid(steps_a_day // 2)) / 3
