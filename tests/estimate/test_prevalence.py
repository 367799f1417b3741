import math

import numpy as np
import pytest
import reference
from pytest import approx

from epiwidgets import CaseSeries, DataError, Kernel, load_dataset
from epiwidgets.estimate import best_lead, fit_prevalence, in_bed_curve, rms_error

SCHOOL = load_dataset("boarding-school-1978")
SIR = Kernel.exponential(2)


def fixed_period(period):
    return Kernel.window(0, period)


def ill(counts, population=1000):
    dates = np.datetime64("2000-01-01") + np.arange(len(counts))
    return CaseSeries(dates, counts, population=population, prevalence=True)


def test_sir_fits_the_school():
    fit = fit_prevalence(SCHOOL, Kernel.exponential)
    assert (round(fit.r0, 1), round(fit.period, 1)) == (3.9, 2.2)
    assert (round(fit.rms), round(fit.infected)) == (16, 747)
    assert fit.rms == approx(rms_error(SCHOOL, Kernel.exponential(fit.period), fit.r0, fit.lead))
    assert "period" in fit._repr_html_()


def test_a_fixed_period_fits_the_school_with_a_far_lower_r0():
    fit = fit_prevalence(SCHOOL, fixed_period)
    assert (round(fit.r0, 2), round(fit.period, 1)) == (2.25, 2.5)
    assert (round(fit.rms), round(fit.infected, -1)) == (24, 650)


def test_the_curve_against_an_independent_solver():
    days = np.array([0, 0.25, 4.6, 13])
    _, (infectious,) = reference.compartments([2], [1], 3.5, 1 / 763, 20, times=days + 1.7)
    assert in_bed_curve(SIR, 3.5, 763, 1.7, days) == approx(763 * infectious, abs=1e-3)


def test_the_curve_starts_with_one_case():
    assert in_bed_curve(SIR, 3, 763, 2, [-5, -2.01, -2]) == approx([0, 0, 1], abs=1e-5)


@pytest.mark.parametrize("make_kernel", [Kernel.exponential, fixed_period])
@pytest.mark.parametrize(("r0", "period", "lead", "days"), [(3, 2, 1.5, 20), (1.8, 6, 9.3, 90)])
def test_known_parameters_come_back_despite_a_gap(make_kernel, r0, period, lead, days):
    counts = in_bed_curve(make_kernel(period), r0, 1000, lead, np.arange(days))
    counts[5] = math.nan
    fit = fit_prevalence(ill(counts), make_kernel)
    assert (fit.r0, fit.period, fit.lead) == approx((r0, period, lead), rel=2e-3)


@pytest.mark.parametrize(("kernel", "r0"), [(SIR, 2), (SIR, 12), (fixed_period(3), 1.5)], ids=repr)
def test_no_lead_beats_the_best(kernel, r0):
    least = rms_error(SCHOOL, kernel, r0, best_lead(SCHOOL, kernel, r0))
    in_view = [
        lead
        for lead in np.arange(0, 30, 0.25)
        if in_bed_curve(kernel, r0, 763, lead, np.arange(14)).argmax()
    ]
    assert in_view and all(
        least <= rms_error(SCHOOL, kernel, r0, lead) + 1e-3 for lead in in_view[::3]
    )


@pytest.mark.parametrize(
    ("series", "message"),
    [
        (load_dataset("moscow"), "not new confirmed cases"),
        (ill([1, 5, 9, 2], population=None), "no population"),
        (ill([math.nan] * 5), "Nothing is reported"),
        (ill([0, 3, 4, 0, 0]), "at least 4 dates"),
    ],
)
def test_series_that_cannot_bear_the_fit(series, message):
    with pytest.raises(DataError, match=message):
        fit_prevalence(series, Kernel.exponential)


@pytest.mark.parametrize(
    ("name", "call"),
    [
        ("kernel", lambda: in_bed_curve(Kernel.gamma(3, 1), 2, 763, 1, [0])),
        ("population", lambda: in_bed_curve(SIR, 2, 0, 1, [0])),
        ("days", lambda: in_bed_curve(SIR, 2, 763, 1, [math.nan])),
        ("lead", lambda: rms_error(SCHOOL, SIR, 2, -1)),
        ("r0", lambda: best_lead(SCHOOL, SIR, "2")),
        ("series", lambda: best_lead([1, 2], SIR, 2)),
        ("make_kernel", lambda: fit_prevalence(SCHOOL, SIR)),
        ("make_kernel", lambda: fit_prevalence(SCHOOL, float)),
    ],
)
def test_bad_arguments_are_named(name, call):
    with pytest.raises(ValueError, match=f"{name} must be"):
        call()
