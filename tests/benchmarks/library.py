"""The library against SciPy and NumPy."""

from functools import partial

import numpy as np
import reference
from reporting import WEEKDAYS, on_weekdays
from scipy import stats

import epiwidgets as ew
from epiwidgets.data.diagnosis import _diagnosed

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
    estimates()


def plain_r(cases, weights):
    pressure = np.convolve(cases, np.append(0, weights))[: cases.size]
    shape = 1 + np.convolve(cases, np.ones(7))[: cases.size]
    scale = 1 / (0.2 + np.convolve(pressure, np.ones(7))[: cases.size])
    return shape * scale, *(stats.gamma.ppf(q, shape, scale=scale) for q in (0.025, 0.975))


def wave(days):
    mean = 20 + 3000 / np.cosh(np.linspace(-4, 4, days)) ** 2
    counts = np.random.default_rng(0).negative_binomial(20, 20 / (20 + mean))
    return ew.CaseSeries(np.datetime64("2000-01-01") + np.arange(days), counts)


def afresh(method, *arguments):
    """Call a method without the diagnosis that the call before has left behind."""
    _diagnosed.cache_clear()
    return method(*arguments)


def estimates():
    kernel, short, long = ew.Kernel.covid19(), wave(1000), wave(10_000)
    weekdays = ew.CaseSeries(short.dates, (short.new * np.resize(WEEKDAYS, 1000)).round())
    weekends = ew.CaseSeries(short.dates, on_weekdays(short.new, *range(5)))
    for name, series in {
        "": short,
        " with a rhythm": weekdays,
        " without weekends": weekends,
    }.items():
        ours = best_ms(partial(afresh, ew.estimate_r, series, kernel), 30)
        peer = best_ms(partial(plain_r, series.new, kernel.daily_weights()), 30)
        report(
            f"R for 1,000 days{name}, against the plain formulas",
            ours / peer,
            "×",
            most=10,
            detail=f"{ours:.1f} against {peer:.1f} ms",
        )
    ours = best_ms(lambda: afresh(ew.forecast, short, 4).record, 30)
    peer = best_ms(lambda: afresh(ew.fit_logistic, short), 30)
    report(
        "A forecast from 1,000 days with its record, against fit_logistic",
        ours / peer,
        "×",
        most=1,
        detail=f"{ours:.1f} against {peer:.1f} ms",
    )
    for name, method in {
        "estimate_r": lambda series: ew.estimate_r(series, kernel),
        "estimate_daily_r": lambda series: ew.estimate_daily_r(series, kernel),
        "fit_growth": ew.fit_growth,
        "fit_logistic": ew.fit_logistic,
    }.items():
        few, many = (best_ms(partial(afresh, method, series), 5) for series in (short, long))
        report(
            f"{name}: 10,000 days against 1,000",
            many / few,
            "×",
            most=11,
            detail=f"{many:.1f} against {few:.1f} ms",
        )
