"""Kernels: when, counted from their own infection, people infect others."""

import math
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from epiwidgets._checks import Floats, instance, number, numbers, refusal, whole_number
from epiwidgets.models.distributions import Gamma, Shape, Stages, Steps

SHORTEST = 0.001
LONGEST = 10_000.0


@dataclass(frozen=True, repr=False)
class Kernel:
    """The timing of infectiousness: a density g(a) over the days a since infection.

    Make one with `exponential`, `window`, `seir`, `gamma`, `daily` or `covid19`.
    Kernels with the same timing and infectious period are equal, and can key a cache.
    """

    _shape: Shape
    # The mean time spent infectious, for the forms that say who is infectious.
    _period: float | None = None
    _call: str = field(default="", compare=False)

    def __post_init__(self) -> None:
        if not isinstance(self._shape, Shape):
            raise refusal("a Kernel", self._shape, "made by a form such as Kernel.window(2, 10)")

    def __repr__(self) -> str:
        return f"Kernel.{self._call}"

    @classmethod
    def exponential(cls, mean: float) -> "Kernel":
        """The SIR model: g(a) = exp(-a/mean)/mean, for a mean infectious period in days."""
        mean = number("mean", mean, SHORTEST, LONGEST)
        return cls(Stages(0.0, mean), mean, f"exponential(mean={mean:g})")

    @classmethod
    def window(cls, start: float, end: float) -> "Kernel":
        """Evenly infectious from day `start` to day `end`; start=0 is a fixed infectious period."""
        start = number("start", start, 0, LONGEST)
        if number("end", end, 0, LONGEST) < start + SHORTEST:
            raise refusal("end", end, f"at least {SHORTEST:g} days after start ({start:g})")
        end = float(end)
        call = f"window(start={start:g}, end={end:g})"
        return cls(Steps((start, end), (1.0,)), end - start, call)

    @classmethod
    def seir(cls, latent: float, infectious: float) -> "Kernel":
        """Two exponential stages with means L and I days: g(a) = (exp(-a/I) - exp(-a/L))/(I - L).

        For L = I that is a exp(-a/I)/I², and L = 0 is the SIR model.
        """
        if 0 < number("latent", latent, 0, LONGEST) < SHORTEST:
            raise refusal("latent", latent, f"0 or a number from {SHORTEST:g} to {LONGEST:g}")
        latent, infectious = float(latent), number("infectious", infectious, SHORTEST, LONGEST)
        call = f"seir(latent={latent:g}, infectious={infectious:g})"
        return cls(Stages(min(latent, infectious), max(latent, infectious)), infectious, call)

    @classmethod
    def gamma(cls, mean: float, sd: float) -> "Kernel":
        """A gamma density with this mean and standard deviation, in days."""
        mean = number("mean", mean, SHORTEST, LONGEST)
        sd = number("sd", sd, mean / 1000, 2 * mean)
        return cls(Gamma(mean, sd), None, f"gamma(mean={mean:g}, sd={sd:g})")

    @classmethod
    def daily(cls, weights: ArrayLike, first_day: int = 1) -> "Kernel":
        """Weights for the days from `first_day` on, scaled to sum to 1. EpiEstim's start at day 0.

        Day k's is spread from k - ½ to k + ½, and day 0's over its second half.
        """
        table, first = numbers("weights", weights, 0), whole_number("first_day", first_day, 0, 365)
        if table.ndim != 1 or not table.any():
            raise refusal("weights", weights, "a list with at least one number above 0")
        table /= table.max()
        table /= table.sum()
        call = f"[{', '.join(f'{weight:g}' for weight in table)}]"
        call += "" if first == 1 else f", first_day={first}"
        table = np.append(np.zeros(first), table)
        edges, unused = (0.0, *(day + 0.5 for day in range(table.size))), int(not table[0])
        return cls(Steps(edges[unused:], tuple(table[unused:].tolist())), None, f"daily({call})")

    @classmethod
    def covid19(cls, symptomatic_weight: float = 0.8165) -> "Kernel":
        """Daily weights over days 1–28: a mix of a course with symptoms and a longer one without.

        Each course sums to 1, and the one with symptoms has the weight `symptomatic_weight`.
        The figures are from "The contact number of COVID-19" (2020).
        """
        share = number("symptomatic_weight", symptomatic_weight, 0, 1)
        ill = np.r_[0, 1, 1, 1, 0.625, 0.25, 0.25, 0.25 * np.arange(13, 0, -1) / 14, np.zeros(8)]
        silent = np.r_[np.zeros(4), np.ones(6), np.arange(18, 0, -1) / 19]
        mixed = cls.daily(share * ill / ill.sum() + (1 - share) * silent / silent.sum())
        return cls(mixed._shape, None, f"covid19(symptomatic_weight={share:g})")

    @property
    def mean(self) -> float:
        """The mean time from one infection to the next, ∫ a g(a) da, in days."""
        return self._shape.mean

    @property
    def _latent(self) -> float:
        """The mean time before a case is infectious, for the forms that say who is."""
        if isinstance(self._shape, Stages):
            return self._shape.shorter if self._period == self._shape.longer else self._shape.longer
        return self._shape.edges[0] if isinstance(self._shape, Steps) and self._period else 0.0

    def density(self, ages: ArrayLike) -> Floats:
        """Return g(a), per day, at these days since infection."""
        return self._shape.density(numbers("ages", ages))

    def cumulative(self, ages: ArrayLike) -> Floats:
        """Return G(a), the share of a case's transmission that is over at these ages."""
        return np.clip(1 - self._shape.survival(numbers("ages", ages)), 0, 1)

    def still_infectious(self, ages: ArrayLike) -> Floats | None:
        """Return the share of cases infectious at these ages: g(a) times the infectious period.

        Gamma and daily kernels give None: they say when people infect, not who is infectious.
        """
        density = self.density(ages)
        return None if self._period is None else np.minimum(density * self._period, 1)

    def daily_weights(self) -> Floats:
        """Return G(k + ½) - G(k - ½) for days k = 1, 2, …; element 0 is day 1.

        Daily counts cannot show a case infecting on its own day, so the weight before half a
        day goes to day 1. An endless tail is cut where under 1e-9 is left. The sum is 1.
        """
        shape = self._shape
        if isinstance(shape, Steps):
            last = max(1, math.ceil(shape.edges[-1] - 0.5))
        else:
            reach = shape.mean + 10 * shape.sd - 25 / shape.fastest_decline
            last = 1 + int(np.argmax(shape.survival(_ends_of_days(math.ceil(reach))) < 1e-9))
        left = np.r_[1.0, shape.survival(_ends_of_days(last))]
        weights = np.maximum(left[:-1] - left[1:], 0)
        return weights / weights.sum()

    def r0(self, growth_rate: float) -> float:
        """Return the R0 that gives this growth rate r per day: 1/R0 = ∫ g(a) exp(-r a) da.

        Cases cannot fall faster than the kernel's own tail, so such a rate is refused.
        """
        rate = number("growth_rate", growth_rate, self._shape.fastest_decline, above=True)
        try:
            return math.exp(self._shape.log_r0(rate))
        except OverflowError:
            raise refusal("growth_rate", growth_rate, "small enough for a finite R0") from None

    def growth_rate(self, r0: float) -> float:
        """Return the early growth rate per day, the root r of 1/R0 = ∫ g(a) exp(-r a) da."""
        return self._shape.growth_rate(number("r0", r0, 0, 1e6, above=True))


def checked_kernel(kernel: object, name: str = "kernel") -> Kernel:
    """Return `kernel` if it is one."""
    return instance(name, kernel, Kernel, "a Kernel, such as Kernel.exponential(mean=13)")


def _ends_of_days(last: int) -> Floats:
    """Return the ages k + ½ at which days k = 1…`last` end."""
    return np.linspace(1.5, last + 0.5, last, dtype=np.float64)
