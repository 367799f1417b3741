"""Boxes that fill and drain as the days pass, and the arrows between them."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from epiwidgets._checks import Floats

from .axis import Frame
from .coordinates import floats
from .mark import Column, Data
from .played import Look, Played, Polygons, Text, looks_of, packed

_ABOVE = 26  # pixels for the counts
_BELOW = 24  # pixels for the names
_LANE = 30  # pixels for each arrow that detours
_TALLEST = 190  # pixels
_BOX_SHARE = 0.52  # of the distance from one box to the next
_HEAD = np.array([0, -6 + 3j, -6 - 3j])  # an arrow's head that points right, as x + iy in pixels


class _Box(NamedTuple):
    left: float
    top: float
    width: float
    height: float

    def filled(self, share: float) -> list[tuple[float, float]]:
        """Return the corners of the lower part of the box, which is this share of it."""
        right, bottom = self.left + self.width, self.top + self.height
        level = bottom - share * self.height
        return [(self.left, level), (right, level), (right, bottom), (self.left, bottom)]


@dataclass(frozen=True, eq=False)
class Boxes(Played):
    """A row of boxes. `levels` maps each state's key to its people on each of `days`.

    People flow from each box to the next, at the pace that the levels imply, and `labels` name
    those arrows. For any other arrows, give `flows`: people a day, by (from, to). `looks`
    gives states of your own a colour and a label.
    """

    days: ArrayLike
    levels: Mapping[str, ArrayLike]
    labels: Sequence[str] = ()
    _: KW_ONLY
    flows: Mapping[tuple[str, str], ArrayLike] | None = None
    title: str = "People in each box"
    looks: Mapping[str, Look] = field(default_factory=dict)
    key: str = ""
    on_phone = 190

    def __post_init__(self) -> None:
        days = floats(self.days).size
        if days < 2 or not self.levels:
            raise ValueError("Boxes need at least one level, on at least two days.")
        for name, values in [*self.levels.items(), *(self.flows or {}).items()]:
            if floats(values).size != days:
                raise ValueError(f"{name!r} has {floats(values).size} values for {days} days.")
        for name in (name for ends in self.flows or () for name in ends):
            if name not in self.levels:
                raise ValueError(f"A flow names {name!r}; the boxes are {', '.join(self.levels)}.")

    @cached_property
    def _levels(self) -> dict[str, Floats]:
        return {name: floats(values) for name, values in self.levels.items()}

    @cached_property
    def _looks(self) -> dict[str, Look]:
        return looks_of(self.levels, self.looks)

    @cached_property
    def _flows(self) -> dict[tuple[str, str], Floats]:
        if self.flows is not None:
            return {ends: floats(values) for ends, values in self.flows.items()}
        upstream = np.cumsum(list(self._levels.values()), axis=0)
        paces = np.maximum(-np.gradient(upstream, floats(self.days), axis=1), 0)
        return dict(zip(pairwise(self._levels), paces, strict=False))

    @property
    def _everybody(self) -> float:
        return float(np.sum(list(self._levels.values()), axis=0).max()) or 1.0

    def _counts(self, first: float, last: float) -> tuple[Floats, Mapping[str, Floats]]:
        return floats(self.days), self._levels

    def _label(self, state: str) -> str:
        return self._looks[state].label

    def _plan(self, frame: Frame) -> tuple[dict[str, _Box], list[Data]]:
        """Return where each state's box lies, and the course of each arrow."""
        states = list(self._levels)
        detours = [ends for ends in self._flows if ends not in pairwise(states)]
        room = frame.height - _ABOVE - _BELOW - _LANE * len(detours)
        pitch = (frame.width - 24) / (len(states) - (1 - _BOX_SHARE))
        width, height = _BOX_SHARE * pitch, min(room, _TALLEST)
        top = _ABOVE + (room - height) / 2
        boxes = {state: _Box(12 + n * pitch, top, width, height) for n, state in enumerate(states)}
        arrows = []
        for index, ends in enumerate(self._flows):
            start, end = (boxes[state].left for state in ends)
            if ends in detours:
                foot = top + height + _BELOW
                level = foot + _LANE * (detours.index(ends) + 0.7)
                start, end = start + width / 2, end + width / 2
                points = [[start, foot], [start, level], [end, level], [end, foot]]
            else:
                level = top + height / 2
                start, end = start + width + 3, end - 3
                points = [[start, level], [end, level]]
            label = self.labels[index] if index < len(self.labels) else ""
            middle = [(start + end) / 2, level]
            arrows.append({"points": points, "middle": middle, "label": label, "ends": ends})
        return boxes, arrows

    def live(self, frame: Frame) -> Data:
        boxes, arrows = self._plan(frame)
        named = []
        for state, box in boxes.items():
            seen = self._looks[state]
            named.append({"key": state, "name": seen.label, "colour": seen.colour, "box": [*box]})
        return {
            "type": "boxes",
            "days": packed(floats(self.days)),
            "everybody": self._everybody,
            "levels": [*map(packed, self._levels.values())],
            "flows": [*map(packed, self._flows.values())],
            "plan": {"boxes": named, "arrows": arrows},
        }

    def snapshot(self, frame: Frame, day: float) -> list[Polygons | Text]:
        (boxes, arrows), days = self._plan(frame), floats(self.days)
        parts: list[Polygons | Text] = []
        for state, box in boxes.items():
            people, seen = np.interp(day, days, self._levels[state]), self._looks[state]
            middle = box.left + box.width / 2
            parts += [
                Polygons([box.filled(people / self._everybody)], seen.colour, opacity=0.6),
                Polygons([box.filled(1)], seen.colour, width=1.5),
                Text(middle, box.top - 8, f"{people:,.0f}", seen.colour, 15, "center"),
                Text(middle, box.top + box.height + 17, seen.label, seen.colour, align="center"),
            ]
        for arrow in arrows:
            parts += _arrow(arrow, np.interp(day, days, self._flows[arrow["ends"]]))
        return parts

    def describe(self) -> str:
        boxes = ", ".join(map(self._label, self._levels))
        arrows = "; ".join(f"{self._label(a)} to {self._label(b)}" for a, b in self._flows)
        return f"Boxes for {boxes}, with arrows from {arrows}."

    def columns(self) -> list[Column]:
        columns = []
        for state, people in self._levels.items():
            # The heading is that of the curve in `chart`, so that the table has it only once.
            columns.append(Column(people, self.days, f"People: {self._label(state)}"))
        for (start, end), flow in self._flows.items():
            name = f"{self._label(start)} to {self._label(end)}, a day"
            columns.append(Column(flow, self.days, name))
        return columns


def _arrow(arrow: Data, people_a_day: float) -> list[Polygons | Text]:
    """Return an arrow of the plan, with its label and its flow, for a saved picture."""
    points, (x, y) = arrow["points"], arrow["middle"]
    neck, tip = (complex(*point) for point in points[-2:])
    head = tip + _HEAD * np.exp(1j * np.angle(tip - neck))
    parts: list[Polygons | Text] = [
        Polygons([points], "grey", width=1, closed=False),
        Polygons([np.column_stack([head.real, head.imag])], "grey"),
    ]
    if len(points) > 2:  # a detour has room along it, and none below
        along = f"{arrow['label']} {people_a_day:,.0f} a day"
        return [*parts, Text(x, y - 7, along, "ink", align="center")]
    return [
        *parts,
        Text(x, y - 10, arrow["label"], "ink", align="center"),
        Text(x, y + 18, f"{people_a_day:,.0f}", "grey", align="center"),
        Text(x, y + 32, "a day", "grey", align="center"),
    ]
