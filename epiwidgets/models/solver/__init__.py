"""The one equation behind every smooth curve, and the collocation that solves it."""

from epiwidgets.models.solver.run import Run, infected_at, infectious_at, simulate

__all__ = ["Run", "infected_at", "infectious_at", "simulate"]
