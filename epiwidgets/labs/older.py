"""The way from a lesson's module to what only an older release uses.

That code is in the module of the same name in `epiwidgets._released`, which is imported only when a
copied notebook asks for one of its names, or a link for one of its labs.
"""

from collections.abc import Callable, Collection
from functools import partial
from importlib import import_module
from typing import Any

from epiwidgets import ui
from epiwidgets.ui.labs.retired import Retired


def names(lesson: str, moved: Collection[str]) -> Callable[[str], Any]:
    """Return a `__getattr__` for the module `lesson`, which finds the names that have `moved`."""

    def find(name: str) -> Any:
        if name not in moved:
            raise AttributeError(f"module {lesson!r} has no attribute {name!r}")
        return _load(lesson, name)

    return find


def retired_labs(lesson: str, labs: Collection[str]) -> Callable[[], Retired]:
    """Return the `retired()` of the module `lesson`, which opens these labs for their links."""

    def make(name: str) -> ui.Lab:
        return _load(lesson, "RETIRED")[name]()

    def retired() -> Retired:
        """Return the labs that only a link still opens."""
        return Retired({name: partial(make, name) for name in labs})

    return retired


def _load(lesson: str, name: str) -> Any:
    _, _, module = lesson.rpartition(".")
    return getattr(import_module(f"epiwidgets._released.{module}"), name)
