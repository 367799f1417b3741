"""The little figures of a crowd, as outlines in a square from -1 to 1, with y downwards."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from epiwidgets._checks import Floats

STROKE = 0.13


@dataclass(frozen=True)
class Part:
    """Closed outlines, filled or only stroked."""

    outlines: list[Floats]
    filled: bool
    opacity: float = 1.0


def _arc(x: float, y: float, radius: float, start: float, end: float, points: int) -> Floats:
    angles = np.radians(np.linspace(start, end, points))
    return np.column_stack([x + radius * np.cos(angles), y + radius * np.sin(angles)])


_HEAD = _arc(0, -0.36, 0.29, 0, 360, 19)
_BODY = np.vstack([[(-0.5, 0.82)], _arc(0, 0.61, 0.5, 180, 360, 13), [(0.5, 0.82)]])
_RAYS = [
    np.vstack(
        [_arc(0, -0.36, 0.44, angle - 9, angle + 9, 2), _arc(0, -0.36, 0.72, angle, angle, 1)]
    )
    for angle in range(180, 361, 45)
]
_SIDE = np.array([(0, -0.66), (0.26, -0.52), (0.56, -0.48), (0.54, 0.12), (0.34, 0.55), (0, 0.84)])
_SHIELD = np.vstack([_SIDE, _SIDE[::-1] * (-1, 1)])
_BAR = np.array([(-0.1, -0.6), (0.1, -0.6), (0.1, 0.6), (-0.1, 0.6)])

FIGURES = {
    "hollow": [Part([_HEAD, _BODY], False, 0.85)],
    "half": [Part([_HEAD], True), Part([_BODY], False)],
    "rays": [Part([_HEAD, _BODY, *_RAYS], True)],
    "solid": [Part([_HEAD, _BODY], True, 0.42)],
    "shield": [Part([_SHIELD], True, 0.75)],
    "cross": [Part([_BAR, _BAR[:, ::-1]], True)],
}


@cache
def for_page(name: str) -> list[tuple[str, bool, float]]:
    """Return each part of a figure as an SVG path, whether it is filled, and its opacity."""

    def path(outline: Floats) -> str:
        return "M" + "L".join(f"{x:.2f} {y:.2f}" for x, y in outline) + "Z"

    return [("".join(map(path, p.outlines)), p.filled, p.opacity) for p in FIGURES[name]]
