"""What an author needs to write a lab and its tasks. Nothing here knows any epidemiology."""

from .drawing.boxes import Boxes
from .drawing.people import Crowd, Tree
from .drawing.scene import Axis, Band, Bars, Dots, Line, Panel, Rule, Scene, Span, Style
from .drawing.touch import Handle, Sketch
from .labs.controls import DateSlider, Menu, Slider, Switch
from .labs.lab import Lab
from .tasks.checking import Choose, Number, Reach
from .tasks.prediction import Prediction
from .tasks.work import YourWork

__all__ = [
    "Axis",
    "Band",
    "Bars",
    "Boxes",
    "Choose",
    "Crowd",
    "DateSlider",
    "Dots",
    "Handle",
    "Lab",
    "Line",
    "Menu",
    "Number",
    "Panel",
    "Prediction",
    "Reach",
    "Rule",
    "Scene",
    "Sketch",
    "Slider",
    "Span",
    "Style",
    "Switch",
    "Tree",
    "YourWork",
]
