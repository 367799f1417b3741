"""What the page needs, beside the picture, to play a scene and to let it be touched."""

import numpy as np

from epiwidgets.ui.scene.axis import Frame
from epiwidgets.ui.scene.coordinates import floats
from epiwidgets.ui.scene.mark import Data, Mark
from epiwidgets.ui.scene.played import packed
from epiwidgets.ui.scene.scene import Scene
from epiwidgets.ui.scene.touch import Handle, Pick, Sketch
from epiwidgets.ui.svg import hover
from epiwidgets.ui.svg.picture import Drawn

from . import sketches
from .controls import Track
from .state import LabState

EMPTY: Data = {
    "layout": {"size": (1, 1), "frames": [], "days": None, "veil": None},
    "data": [],
    "curves": [],
    "live": [],
}


def parts(lab: LabState, scene: Scene, drawn: Drawn) -> Data:
    """Return the stage in parts that change at different times."""
    framed, (_, height) = list(zip(scene.panels, drawn.frames, strict=True)), drawn.size
    frames = [
        hover.frame_data(frame, height) | {"plays": scene.plays(panel)} for panel, frame in framed
    ]
    live = [
        data | {"panel": index}
        for index, (panel, frame) in enumerate(framed)
        for mark in panel.marks
        if (data := _live(lab, mark, frame))
    ]
    days = scene.play and hover.axis_data(scene.play) | {"pace": scene.pace, "auto": lab.autoplay}
    veil = lab.veil and lab.veil.asked.name
    return {
        "layout": {"size": drawn.size, "frames": frames, "days": days, "veil": veil},
        "data": [hover.curves(panel, still=True) for panel in scene.panels],
        "curves": [hover.curves(panel, still=False) for panel in scene.panels],
        "live": live,
    }


def _live(lab: LabState, mark: Mark, frame: Frame) -> Data | None:
    if isinstance(mark, Sketch):
        return {
            "type": "sketch",
            **sketches.asked(mark).storage(),
            "question": mark.question,
            "start": float(floats(mark.start)[0]),
            "level": None if mark.level is None else float(mark.level),
            "clues": mark.clues,
        }
    if isinstance(mark, Pick):
        return {
            "type": "pick",
            "title": mark.title,
            "x": packed(floats(mark.x)),
            "y": packed(floats(mark.y)),
            "names": list(mark.names),
            "picked": [int(index) for index in mark.picked],
        }
    return _handle(lab, mark) if isinstance(mark, Handle) else mark.live(frame)


def _handle(lab: LabState, handle: Handle) -> Data | None:
    """Return where on its axis the handle stands for each position of its slider."""
    control = lab.control(handle.control)
    if not isinstance(control, Track):
        raise ValueError(f"A handle moves a slider, and “{control.label}” is none.")
    if control not in lab.controls:
        return None
    positions, passed = control.samples
    values = [*passed, lab.values[control.name]]
    places = floats(np.array([*map(handle.at, values)] if handle.at else values))
    return {
        "type": "handle",
        "name": control.name,
        "along": handle.along,
        "positions": packed(positions),
        "places": packed(places),  # the last is where it stands now
        "level": None if handle.level is None else float(floats(handle.level)[0]),
    }
