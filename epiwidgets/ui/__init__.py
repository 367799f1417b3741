"""What an author needs to write a lab and its tasks. Nothing here knows any epidemiology."""

from .checking import Choose, Number, Reach
from .controls import Menu, Slider, Switch
from .lab import Lab
from .scene import Axis, Band, Bars, Dots, Line, Panel, Rule, Scene, Span, Style
from .tasks import Prediction

__all__ = [
    "Axis",
    "Band",
    "Bars",
    "Choose",
    "Dots",
    "Lab",
    "Line",
    "Menu",
    "Number",
    "Panel",
    "Prediction",
    "Reach",
    "Rule",
    "Scene",
    "Slider",
    "Span",
    "Style",
    "Switch",
]
