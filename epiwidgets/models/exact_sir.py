"""SIR from its exact solution, for a lab that cannot wait for the solver twice.

With time in periods and H the hazard so far, s = (1 - ε) exp(-H) and H' = R0 (1 - s) - H.
So the time at which H is reached is one integral, of 1/H'.
"""

import numpy as np

from epiwidgets._checks import Floats
from epiwidgets.models.outcome import final_size


def exact_sir(r0: float, initial: float, times: Floats) -> tuple[Floats, float]:
    """Return the share ever infected at `times`, and when new cases peak, all in periods."""
    # H leaves 0 and nears its end exponentially, so time is almost straight in the logit of H + ε.
    end = r0 * final_size(r0, initial)
    logits, step = np.linspace(np.log(initial / end), 16, 4000, retstep=True)

    def state(logits: Floats) -> tuple[Floats, Floats]:
        hazard = (end + initial) / (1 + np.exp(-logits)) - initial
        return hazard, initial - (1 - initial) * np.expm1(-hazard)

    hazard, infected = state(logits)
    speed = r0 * infected - hazard
    wait = (hazard + initial) / (1 + np.exp(logits)) / speed
    reached = np.append(0, np.cumsum(wait[1:] + wait[:-1]) * step / 2)
    falling = np.maximum.accumulate(speed + 1 - r0 * (1 - infected))  # above 0 once s H' falls
    return state(np.interp(times, reached, logits))[1], float(np.interp(0, falling, reached))
