"""Speed and memory, each as a ratio to a peer measured in the same run: `make bench`."""

from timeit import repeat

missed = []


def report(what, value, unit="", most=None, least=None, detail=""):
    """Print one figure beside its target, and remember a miss."""
    met = (most is None or value <= most) and (least is None or value >= least)
    target = f"≤ {most}" if most is not None else f"≥ {least}" if least is not None else ""
    verdict = "" if not target else "ok" if met else "MISSED"
    print(f"{what:<66.66}{value:8.2f} {unit:<3}{target:>7} {verdict:<7}{detail}", flush=True)
    if not met:
        missed.append(what)


def best_ms(work, times=7):
    return 1000 * min(repeat(work, number=1, repeat=times))
