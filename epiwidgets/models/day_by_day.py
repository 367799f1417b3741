"""The day-by-day model of Ignatov, Trigger and Czerniawski (2021)."""

import numpy as np

from epiwidgets._checks import Floats, instance, number, whole_number


def day_by_day(
    p: float, duration: int, population: float, days: int, as_printed: bool = False
) -> Floats:
    """Return the share ever infected on days 0…`days`, starting from one case on day 0.

    With N_T the number ever infected and d the `duration` in days,

        N_T(l) = N_T(l-1) + p N_I (1 - N_T/N),    N_I(l) = N_T(l) - N_T(l-d+1),

    so that a case infects for d - 1 days. p is contacts a day times the chance per contact.
    The right side is taken on day l - 1, or with `as_printed` on day l, which makes each day a
    quadratic equation; that variant starts from the paper's N_T(1) = 1 + p and needs p < 1.
    """
    as_printed = instance("as_printed", as_printed, bool, "True or False")
    p = number("p", p, 0, 0.999 if as_printed else 100)
    period = whole_number("duration", duration, 2) - 1
    population = number("population", population, 1)
    days = whole_number("days", days, 1, 100_000)

    shares = [1 / population, min(1.0, (1 + p) / population)]
    for day in range(2, days + 1):
        before = shares[-1]
        recovered_by = day - period if as_printed else day - 1 - period
        infectious = before - (shares[recovered_by] if recovered_by >= 0 else 0.0)
        susceptible = 1 - before
        new = p * infectious * susceptible
        if as_printed:
            # The positive root of new = p (infectious + new)(susceptible - new).
            b = 1 - p * (susceptible - infectious)
            new = 2 * new / (b + (b * b + 4 * p * new) ** 0.5)
        shares.append(min(1.0, before + new))
    return np.array(shares)
