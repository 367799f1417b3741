"""Lesson 8: chains of infection, many towns, and superspreading."""

from epiwidgets.labs import older

from .odds import judge_towns, many_towns, mysteries, survival
from .real import outbreaks, recent
from .trees import cut_to_match, interviews_to_match, sparks, tracing

__all__ = [
    "cut_to_match",
    "interviews_to_match",
    "judge_towns",
    "many_towns",
    "mysteries",
    "outbreaks",
    "recent",
    "retired",
    "sparks",
    "survival",
    "tracing",
]

__getattr__ = older.names(__name__, ["ebola", "sars", "superspreading", "towns"])
retired = older.retired_labs(__name__, ["sars-in-canada-2003", "ebola-in-kikwit-1995"])
