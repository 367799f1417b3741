"""The one equation behind every smooth curve, and the collocation that solves it."""

from epiwidgets.models.solver.run import Run, infectious_at, simulate

__all__ = ["Run", "infectious_at", "simulate"]
