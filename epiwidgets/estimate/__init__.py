"""A series in, a result out."""

from epiwidgets.estimate.prevalence import (
    PrevalenceFit,
    best_lead,
    fit_prevalence,
    in_bed_curve,
    rms_error,
)

__all__ = ["PrevalenceFit", "best_lead", "fit_prevalence", "in_bed_curve", "rms_error"]
