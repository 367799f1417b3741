"""What an author needs to write a lab and its tasks. Nothing here knows any epidemiology."""

from . import words
from .labs.controls import Control, DateSlider, Menu, Slider, Switch
from .labs.games import Move, State
from .labs.lab import Lab
from .scene.axis import Axis, Frame
from .scene.boxes import Boxes
from .scene.coordinates import floats
from .scene.curves import Band, Bars, Dots, Line
from .scene.guides import Rule, Span
from .scene.limits import round_up
from .scene.mark import Column, Mark
from .scene.people import Crowd, Tree
from .scene.played import Look
from .scene.scene import Panel, Scene
from .scene.shapes import Area, Points, Stroke
from .scene.style import Style
from .scene.touch import Handle, Pick, Sketch
from .tasks.checking import Choose, Number, Reach
from .tasks.prediction import Prediction
from .tasks.work import YourWork

__all__ = [
    "Area",
    "Axis",
    "Band",
    "Bars",
    "Boxes",
    "Choose",
    "Column",
    "Control",
    "Crowd",
    "DateSlider",
    "Dots",
    "Frame",
    "Handle",
    "Lab",
    "Line",
    "Look",
    "Mark",
    "Menu",
    "Move",
    "Number",
    "Panel",
    "Pick",
    "Points",
    "Prediction",
    "Reach",
    "Rule",
    "Scene",
    "Sketch",
    "Slider",
    "Span",
    "State",
    "Stroke",
    "Style",
    "Switch",
    "Tree",
    "YourWork",
    "floats",
    "round_up",
    "words",
]
