"""What the counts of each window say of R, as a gamma distribution.

It is the posterior of Cori and others (2013). Whatever else makes R uncertain widens it, and keeps
its mean.
"""

import math
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from epiwidgets._checks import Floats, number, refusal
from epiwidgets.data.notes import Note
from epiwidgets.estimate.scatter import rhythm_bias, scatter
from epiwidgets.estimate.transmission import Transmission

NOISES = ("measured", "poisson")
NOISE_MENU = "A window’s limits allow for"
LIMITS = "limits"  # the key of the notes on what the limits allow for
# A gamma distribution with a smaller shape heaps up at 0, so that its upper limit would fall again.
_SMALLEST_SHAPE = 0.3
_WEEKEND = 3  # days in a report, up to which spreading it hides nothing that matters
_WORTH_A_NOTE = 1.4  # times as wide as Poisson's limits


class Assumed(NamedTuple):
    """The user's choices: whether the noise is `measured`, k, the prior, and the limits' level."""

    measured: bool
    dispersion: float
    prior_shape: float
    prior_rate: float
    level: float

    @classmethod
    def checked(cls, noise: object, dispersion: object, prior: object, level: object) -> "Assumed":
        """Return the arguments of `estimate_r`, or refuse the first that is wrong."""
        if not isinstance(noise, str) or noise not in NOISES:
            raise refusal("noise", noise, '"measured" or "poisson"')
        k = math.inf
        if dispersion is not None and not (isinstance(dispersion, float) and dispersion == k):
            k = number("dispersion", dispersion, 0, above=True)
        if not isinstance(prior, list | tuple | np.ndarray) or np.shape(prior) != (2,):
            raise refusal("prior", prior, "a mean and a standard deviation, such as (5, 5)")
        mean = number("The mean of prior", prior[0], 0.001, 1000)
        sd = number("The standard deviation of prior", prior[1], 0.001, 1000)
        if not 0 < (chance := number("level", level)) < 1:
            raise refusal("level", level, "above 0 and below 1, such as 0.9")
        return cls(noise == "measured", k, (mean / sd) ** 2, mean / sd**2, chance)


class Posterior(NamedTuple):
    """The `shape` and the `rate` for each row, with NaN for a rate where there is no R."""

    shape: Floats
    rate: Floats
    notes: list[str]


def posterior(known: Transmission, assumed: Assumed) -> Posterior:
    """Return the distribution of R in each row's window."""
    seen, pressure = known.sums(known.cases)
    pressure = np.where((pressure >= 1) & known.whole_window, pressure, np.nan)
    bias, of_rhythm = rhythm_bias(known)
    shape = assumed.prior_shape + seen
    rate = assumed.prior_rate + pressure * (bias if assumed.measured else 1)

    # Each of these is a variance of the log of R. Poisson's own is 1 / shape.
    normal = NormalDist().inv_cdf((1 + assumed.level) / 2)
    uneven = scatter(known, np.nan_to_num(seen / pressure))
    of_reports = uneven.widened(assumed.level, normal) + of_rhythm
    more = known.infectors(known.cases) / assumed.dispersion / pressure**2
    notes = _on_the_noise(known, assumed, np.sqrt(1 + shape * uneven.variance)[pressure > 0], bias)
    if assumed.measured:
        more += of_reports
    if known.spread and (known.series.step > 1 or known.from_first_case):
        # Another way to spread the counts over their days shows what they leave open.
        more += (known.pressure(known.spread_otherwise()) / pressure - 1) ** 2
    # Only the counts' share of the shape is in doubt: the prior stays as firm as it was.
    more *= (seen / shape) ** 2
    wider = np.minimum(1 + shape * np.nan_to_num(more), np.maximum(shape / _SMALLEST_SHAPE, 1))
    return Posterior(shape / wider, rate / wider, notes)


def _on_the_noise(known: Transmission, assumed: Assumed, wider: Floats, bias: Floats) -> list[str]:
    """Return notes on what the limits allow for, given how much `wider` scatter makes them."""
    notes: list[str] = []
    usual = float(np.median(wider)) if wider.size else 1.0
    if usual > _WORTH_A_NOTE and assumed.measured:
        text = (
            "The counts scatter more than chance alone explains. The limits allow for that, and "
            f"are about {usual:.2g} times as wide as they would otherwise be."
        )
        notes.append(Note(text, LIMITS))
    elif not assumed.measured and (usual > _WORTH_A_NOTE or np.ptp(bias) > 0.02):
        finding = "The counts scatter more than these limits assume, or follow a weekly rhythm."
        notes.append(
            Note(
                f'{finding} For limits that allow for that, leave out noise="poisson".',
                LIMITS,
                in_a_lab=f"{finding} To allow for that, use the menu “{NOISE_MENU}”.",
            )
        )
    if known.counts.days.max() > _WEEKEND:
        text = (
            "Counts that cover several days were spread smoothly over them, so a sudden change in "
            "R shows as a gradual one."
        )
        notes.append(Note(text, LIMITS))
    return notes
