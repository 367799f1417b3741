"""A scene as the two SVG layers of a lab's picture.

The still layer (axes, titles, data) seldom changes, and is sent only when it does. The moving
layer is drawn on every change, and lies exactly over it.
"""

import secrets
from collections.abc import Mapping, Sequence
from contextlib import nullcontext
from dataclasses import dataclass
from typing import Any

from epiwidgets.ui.scene.axis import Frame
from epiwidgets.ui.scene.coordinates import floats
from epiwidgets.ui.scene.mark import Mark, Outline
from epiwidgets.ui.scene.scene import Scene
from epiwidgets.ui.scene.touch import Handle, Sketch

from . import labels
from .layer import Layer
from .layout import Layout

_REMEMBERED = 12  # still layers, so that going back over a change of limits costs nothing
_Inked = Sequence[tuple[Mark, Outline]]


@dataclass(frozen=True)
class Drawn:
    """The two layers as SVG, their size in pixels, and the frame of each panel."""

    still: str
    moving: str
    size: tuple[int, int]
    frames: list[Frame]


class Layers:
    """The two layers of one lab, with what can be kept from one picture to the next."""

    def __init__(self) -> None:
        self._layout: Layout | None = None
        self._stills: list[tuple[object, str]] = []

    def draw(self, scene: Scene, width: int, sliders: Mapping[str, Any] | None = None) -> Drawn:
        """Return the scene drawn for this width, with room for the handles of these sliders."""
        layout = Layout.of(scene.panels, width)
        if layout != self._layout:
            self._layout, self._stills = layout, []
            self._name = f"p{secrets.token_hex(5)}"  # kept between pictures, so that less differs
        height, frames = layout.frames(scene.panels)
        size = width, round(height)
        moving, still_marks = Layer(self._name, *size), []
        for index, (panel, frame) in enumerate(zip(scene.panels, frames, strict=True)):
            covered = bool(panel.marks_of(Sketch))  # then even the data must wait to be shown
            inked = [(mark, mark.outline(frame)) for mark in panel.inked]
            still = [] if covered else [(mark, outline) for mark, outline in inked if mark.still]
            still_marks.append(still)
            grips = [
                handle.spot(sliders[handle.control], frame)
                for handle in panel.marks_of(Handle)
                if sliders and handle.control in sliders
            ]
            placed = labels.place(inked, frame, grips)
            with moving.unrolling(index) if covered or scene.plays(panel) else nullcontext():
                for mark in panel.inked:
                    if covered or not mark.still:
                        moving.mark(mark, frame)
                for label in placed:
                    if covered or not label.mark.still:
                        moving.label(label)
            # The labels of still marks move too, since they keep clear of the other marks.
            for label in placed:
                if label.mark.still and not covered:
                    moving.label(label)
        return Drawn(self._still(layout, frames, still_marks, size), moving.markup(), size, frames)

    def _still(
        self, layout: Layout, frames: list[Frame], marks: Sequence[_Inked], size: tuple[int, int]
    ) -> str:
        panels = list(zip(frames, marks, strict=True))
        wanted = [(frame, [_signature(*each) for each in inked]) for frame, inked in panels]
        for drawn, markup in self._stills:
            if drawn == wanted:
                return markup
        layer = Layer(f"{self._name}-still", *size)
        for index, (frame, inked) in enumerate(panels):
            layer.frame(frame, layout.indent(index))
            for mark, _ in inked:
                layer.mark(mark, frame)
        markup = layer.markup()
        self._stills = [(wanted, markup), *self._stills[: _REMEMBERED - 1]]
        return markup


def _signature(mark: Mark, outline: Outline) -> object:
    """Return what tells whether a still mark is the one that was drawn before."""
    lower = () if outline.lower is None else outline.lower
    return mark.style, outline.x.tobytes(), outline.y.tobytes(), floats(lower).tobytes()
