"""What an author needs to write a lab and its tasks. Nothing here knows any epidemiology."""

from .checking import Choose, Number, Reach
from .controls import DateSlider, Menu, Slider, Switch
from .lab import Lab
from .scene import Axis, Band, Bars, Dots, Line, Panel, Rule, Scene, Span, Style
from .tasks import Prediction, YourWork

__all__ = [
    "Axis",
    "Band",
    "Bars",
    "Choose",
    "DateSlider",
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
    "YourWork",
]
