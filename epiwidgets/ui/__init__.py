"""What an author needs to write a lab and its tasks. Nothing here knows any epidemiology."""

from .drawing.scene import Axis, Band, Bars, Dots, Line, Panel, Rule, Scene, Span, Style
from .labs.controls import DateSlider, Menu, Slider, Switch
from .labs.lab import Lab
from .tasks.checking import Choose, Number, Reach
from .tasks.prediction import Prediction
from .tasks.work import YourWork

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
