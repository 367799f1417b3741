"""A series in, a result out."""

from epiwidgets.estimate.growth import GrowthFit, fit_growth
from epiwidgets.estimate.logistic.fit import LogisticFit, early_line, fit_logistic
from epiwidgets.estimate.logistic.several import fit_waves
from epiwidgets.estimate.phases import Phases, find_exponential_phases
from epiwidgets.estimate.prevalence import (
    PrevalenceFit,
    best_lead,
    fit_prevalence,
    in_bed_curve,
    rms_error,
)
from epiwidgets.estimate.reproduction import Reproduction, estimate_daily_r, estimate_r
from epiwidgets.estimate.waves import find_waves

__all__ = [
    "GrowthFit",
    "LogisticFit",
    "Phases",
    "PrevalenceFit",
    "Reproduction",
    "best_lead",
    "early_line",
    "estimate_daily_r",
    "estimate_r",
    "find_exponential_phases",
    "find_waves",
    "fit_growth",
    "fit_logistic",
    "fit_prevalence",
    "fit_waves",
    "in_bed_curve",
    "rms_error",
]
