"""Logistic curves fitted to counts: one wave, several, and how their forecasts have fared."""

from epiwidgets.estimate.logistic.fit import LogisticFit, early_line, fit_logistic

__all__ = ["LogisticFit", "early_line", "fit_logistic"]
