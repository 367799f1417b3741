"""Compare `simulate` with the independent solvers on random epidemics.

python tests/accuracy_sweep.py [CASES_FOR_EACH_FORM]
"""

import sys
import time

import numpy as np
import reference

from epiwidgets import Kernel, simulate

FORMS = ("exponential", "seir", "fixed period", "window", "gamma")


def random_case(form, rng, longest=730):
    """Return a kernel, the other arguments of `simulate`, and the independent solution."""

    def spread(low, high):
        return float(np.exp(rng.uniform(np.log(low), np.log(high))))

    period, delay = spread(1, 30), spread(1, 15)
    if form == "exponential":
        kernel, solver, shape = Kernel.exponential(period), reference.sir, (period,)
    elif form == "seir":
        kernel, solver, shape = Kernel.seir(delay, period), reference.seir, (delay, period)
    elif form == "gamma":
        order = int(rng.integers(2, 9))
        kernel = Kernel.gamma(period, period / order**0.5)
        solver, shape = reference.erlang, (period, order)
    else:
        shape = (0, period) if form == "fixed period" else (delay, delay + period)
        kernel, solver = Kernel.window(*shape), reference.method_of_steps
    r0 = spread(0.2, 20) if rng.random() < 0.3 else spread(1, 20)
    days = min(longest, int(60 * kernel.mean))
    # Changes come while the epidemic is likely to be running, since later ones test nothing.
    running = min(days, 20 / max(kernel.growth_rate(r0), 1e-3))
    changes = np.sort(rng.uniform(0, running, rng.integers(0, 4)))
    contacts = [(day, 0.0 if rng.random() < 0.1 else rng.uniform(0.05, 1.5)) for day in changes]
    arguments = (r0, spread(1e-7, 0.1), days, contacts)
    return kernel, arguments, solver(*shape, *arguments)


def main(count):
    for form in FORMS:
        rng = np.random.default_rng(1)
        errors, seconds = [], []
        for _ in range(count):
            kernel, arguments, expected = random_case(form, rng)
            began = time.perf_counter()
            run = simulate(kernel, *arguments)
            seconds.append(time.perf_counter() - began)
            errors.append(np.abs(run.infected - expected).max())
            if errors[-1] > 1e-6:
                print(f"  error {errors[-1]:.1e}: {kernel}, {arguments}")
        print(
            f"{form}: error median {np.median(errors):.0e}, largest {max(errors):.0e}; "
            f"time median {1e3 * np.median(seconds):.1f} ms, largest {1e3 * max(seconds):.0f} ms",
            flush=True,
        )


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 100)
