"""The numbers behind a scene, as a table for a spreadsheet."""

import csv
import io
from collections.abc import Iterator, Sequence
from itertools import zip_longest
from typing import NamedTuple

import numpy as np

from epiwidgets._checks import Floats

from .axis import Axis
from .coordinates import floats
from .mark import Mark
from .scene import Panel, Scene

_DATES = Axis("Date", kind="date", key="date")
_PLAIN_NUMBERS = Axis("", key="number")


class _Values(NamedTuple):
    axis: Axis
    heading: str
    x: Floats
    y: Floats


def _text(text: str) -> str:
    """Return a cell that a spreadsheet will not run as a formula."""
    return f"'{text}" if text.lstrip()[:1] in tuple("=+-@") or text[:1] in tuple("\t\r") else text


def _column(axis: Axis, heading: str, values: Floats, decimal_mark: str) -> list[str]:
    def cell(value: float) -> str:
        if not np.isfinite(value):
            return ""
        if axis.kind == "date":
            moment = str(np.datetime64(round(value * 1440), "m"))
            return moment.removesuffix("T00:00").replace("T", " ")
        return f"{value:.10g}".replace(".", decimal_mark)

    unit = " (share of 1)" if axis.kind == "percent" else ""
    names = axis.ticks if axis.ticks and not axis.log and set(values) <= set(axis.ticks) else None
    return [
        _text(heading + unit),
        *(_text(names[value]) if names else cell(value) for value in values),
    ]


def _by_date(named: Sequence[_Values]) -> tuple[Floats, list[_Values]]:
    """Return every date of these curves once, and their values in line with those dates.

    A curve that comes to a date again goes on in a further column.
    """
    dates = np.unique(np.concatenate([x[np.isfinite(x)] for _, _, x, _ in named]))
    aligned = []
    for axis, heading, x, y in named:
        left = np.flatnonzero(np.isfinite(x))
        while left.size:
            _, first = np.unique(x[left], return_index=True)
            cells = np.full(dates.size, np.nan)
            cells[dates.searchsorted(x[left[first]])] = y[left[first]]
            aligned.append(_Values(axis, heading, dates, cells))
            left = np.delete(left, first)
    return dates, aligned


def _values(panel: Panel) -> Iterator[_Values]:
    """Yield the columns of a panel's marks that have a value for each x."""
    for mark in panel.marks:
        title = ": ".join(filter(None, [panel.y.label, mark.label]))
        for column in mark.columns():
            if column.x is not None and (x := floats(column.x)).size:
                heading = f"{title}, {column.name}" if column.name else title
                yield _Values(panel.y, heading, x, floats(column.values))


def table(scene: Scene, decimal_comma: bool = False) -> str:
    """Return the curves as columns, each run of them after the column of x that they share.

    All curves over dates share the first. Where people write 1,5, Excel expects semicolons between
    the cells.
    """
    point = "," if decimal_comma else "."
    blocks: dict[object, list[list[str]]] = {}
    if dated := [each for p in scene.panels if p.x.kind == "date" for each in _values(p)]:
        dates, aligned = _by_date(dated)
        blocks["dates"] = [_column(_DATES, _DATES.label, dates, point)]
        blocks["dates"] += [_column(axis, name, y, point) for axis, name, _, y in aligned]
    for panel in (each for each in scene.panels if each.x.kind != "date"):
        for axis, name, x, y in _values(panel):
            across = [_column(panel.x, panel.x.label, x, point)]
            block = blocks.setdefault((panel.x.identity, x.tobytes()), across)
            block.append(_column(axis, name, y, point))
    columns = [column for block in blocks.values() for column in block]
    for mark in scene.marks_of(Mark):
        for alone in (column for column in mark.columns() if column.x is None):
            columns.append(_column(_PLAIN_NUMBERS, alone.name, floats(alone.values), point))
    about = [scene.sentence, *scene.credit.splitlines()]
    columns.append(["About", *map(_text, filter(None, about))])
    out = io.StringIO()
    csv.writer(out, delimiter=";" if decimal_comma else ",").writerows(
        zip_longest(*columns, fillvalue="")
    )
    return out.getvalue()
