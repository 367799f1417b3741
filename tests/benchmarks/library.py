"""The library against SciPy and NumPy."""

import reference

import epiwidgets as ew

from . import best_ms, report


def run():
    ours = best_ms(lambda: ew.simulate(ew.Kernel.window(0, 13), 1.3, days=365))
    peer = best_ms(lambda: reference.method_of_steps(0, 13, 1.3, days=365, rtol=1e-7))
    report(
        "A year of the delay model: faster than the method of steps by",
        peer / ours,
        "×",
        least=5,
        detail=f"{ours:.1f} against {peer:.1f} ms",
    )
