"""Imported by a kernel that waits for a learner, to do beforehand what every lesson needs."""

import pkgutil
from importlib import import_module

import scipy.special  # noqa: F401

from epiwidgets import labs
from epiwidgets.ui.svg.layout import WIDTH
from epiwidgets.ui.svg.picture import Layers

from .start import living_crowd

for module in pkgutil.iter_modules(labs.__path__):
    import_module(f"{labs.__name__}.{module.name}")
Layers().draw(living_crowd().scene(), WIDTH)
