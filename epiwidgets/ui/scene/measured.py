"""What a scene's marks measure, with headings, and without the positions that only draw them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from epiwidgets._checks import Floats

from .axis import Axis
from .cells import moments, one_line
from .coordinates import are_dates, floats
from .mark import Column, Mark
from .scene import Inset, Panel, Scene

_DATES = Axis("Date", kind="date", key="date")
_DAYS = Axis("Days", kind="day", key="days")
_PLAIN = Axis("", key="number")


@dataclass(frozen=True)
class Scale:
    """An axis as the table reads it. If it has `rows`, positions on it stand for their names."""

    axis: Axis
    rows: Sequence[float] = ()

    @property
    def title(self) -> str:
        """What the axis measures, in words."""
        return self.axis.column or self.axis.label

    @property
    def unit(self) -> str:
        """What ends a heading, since a share is saved as 0–1 and shown as a percentage."""
        return " (share of 1)" if self.axis.kind == "percent" else ""

    def numbers(self, positions: Floats) -> Floats:
        """Return positions as they are, or else the index of the row at which each stands."""
        if not self.rows:
            return positions
        nearest = np.abs(positions[:, None] - np.array(self.rows)).argmin(axis=1)
        return np.where(np.isfinite(positions), nearest, np.nan)

    def values(self, numbers: Floats) -> Any:
        """Return what `numbers` gave as names, dates or plain numbers."""
        if self.rows and self.axis.ticks:
            names = [one_line(name) for name in self.axis.ticks.values()]
            return [names[int(index)] if np.isfinite(index) else "" for index in numbers]
        return moments(numbers) if self.axis.kind == "date" else numbers


class Series(NamedTuple):
    """A value for each x. `across` is None if the positions of x measure nothing."""

    heading: str
    across: Scale | None
    up: Scale
    x: Floats
    y: Floats


class _Drawn(NamedTuple):
    """A column of a mark in a panel's units, with what its heading has after the axis' title."""

    name: str
    details: list[str]
    x: Floats
    y: Floats


def series_of(scene: Scene) -> Iterator[Series]:
    """Yield each column that has a value for each x."""
    for panel in scene.panels:
        if panel.has_axes:
            yield from _charted(panel)
    for inset, title in _titled(scene.marks_of(Inset), with_x=True):
        for column in inset.columns():
            if column.x is not None:
                days = Scale(_DATES if are_dates(column.x) else scene.play or _DAYS)
                heading = _joined(title, column.name)
                yield Series(heading, days, Scale(_PLAIN), floats(column.x), floats(column.values))


def lone_columns(scene: Scene) -> Iterator[Column]:
    """Yield each column that stands by itself, such as those with a row for each person."""
    for mark, title in _titled(scene.marks_of(Mark), with_x=False):
        for column in mark.columns():
            if column.x is None:
                yield Column(column.values, name=_joined(title, column.name))


def _titled(marks: Sequence[Mark], with_x: bool) -> list[tuple[Mark, str]]:
    """Return the marks with such columns. If there are several, their titles say which is which."""
    found = [
        mark
        for mark in marks
        if mark.column is not None and any((c.x is not None) == with_x for c in mark.columns())
    ]
    if len(found) == 1:
        return [(found[0], found[0].column or "")]
    return [
        (mark, mark.column or (mark.title if isinstance(mark, Inset) else mark.label))
        for mark in found
    ]


def _joined(title: str, name: str) -> str:
    return ": ".join(filter(None, [title, name]))


def _charted(panel: Panel) -> Iterator[Series]:
    if not _measures(panel.y):
        return
    drawn = list(_drawn(panel))
    across = Scale(panel.x, _rows(panel.x, [each.x for each in drawn]))
    up = Scale(panel.y, _rows(panel.y, [each.y for each in drawn]))
    # In a chart of named rows, the names come first, and the values are those along the rows.
    sideways = bool(up.rows) and not across.rows and _measures(panel.x)
    if sideways:
        across, up = up, across
    for name, details, x, y in drawn:
        if sideways:
            x, y = y, x
        x, y = _without_breaks(across.numbers(x), up.numbers(y))
        heading = ", ".join([_joined(up.title, name) or "y", *filter(None, details)]) + up.unit
        yield Series(heading, across if _measures(across.axis) else None, up, x, y)


def _drawn(panel: Panel) -> Iterator[_Drawn]:
    letter = ""
    for mark in panel.marks:
        source, kept = mark, ""
        if mark._kept_from is not None:
            letter = mark.label or letter  # only the first of the curves kept together has it
            source, kept = mark._kept_from, f"kept curve {letter}"
        if source.column is None or isinstance(mark, Inset):
            continue
        for column in source.columns():
            if column.x is not None:
                x, y = floats(column.x), floats(column.values)
                yield _Drawn(source.column or source.label, [column.name, kept], x, y)


def _measures(axis: Axis) -> bool:
    """Tell whether positions on an axis mean anything. One without any ticks only spaces things."""
    return axis.column is not None and axis.ticks != {}


def _rows(axis: Axis, marks: Sequence[Floats]) -> list[float]:
    """Return the positions of an axis' ticks if they name rows or categories, and else none.

    Such ticks stand one apart, and each mark keeps to them, though all of it may be shifted a
    little to make room for another. Other ticks only name some points of a scale, as "Today" does.
    """
    if not axis.ticks or axis.log or axis.kind in ("date", "percent"):
        return []
    rows = np.array(list(axis.ticks), float)
    if (np.diff(np.sort(rows)) != 1).any():
        return []
    if any(name.replace("−", "-").lstrip("+") == f"{at:g}" for at, name in axis.ticks.items()):
        return []
    for positions in marks:
        known = positions[np.isfinite(positions)]
        shifts = known - rows[np.abs(known[:, None] - rows).argmin(axis=1)]
        if known.size and (np.ptp(shifts) > 1e-9 or abs(shifts[0]) >= 0.5):
            return []
    return list(rows)


def _without_breaks(x: Floats, y: Floats) -> tuple[Floats, Floats]:
    """Return the points without those that only lift the pen between two strokes."""
    repeated = np.diff(x, prepend=np.nan) == 0
    wanted = np.isfinite(x) & ~(repeated & np.isnan(y))
    return x[wanted], y[wanted]
