"""The numbers behind a scene, as a table for a spreadsheet."""

import csv
import io
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import count, zip_longest
from typing import Any

import numpy as np

from epiwidgets._checks import Floats, instance

from .cells import cell, one_line
from .measured import Scale, Series, lone_columns, series_of
from .scene import Scene

_Headed = tuple[str, Any]  # a heading, and the values under it
_DECIMALS = 9  # to which two values of x must agree, to share a row


@dataclass
class _Block:
    """Series that stand beside one column of x."""

    across: Scale | None
    x: Floats
    series: list[Series]

    def take(self, series: Series) -> bool:
        """Add a series if it can share the rows, and tell whether it could.

        Two unrelated grids stay apart, since together they would leave every other cell empty.
        """
        if _kind(series.across) != _kind(self.across):
            return False
        if not np.array_equal(series.x, self.x):
            ours, theirs = self.x.round(_DECIMALS), series.x.round(_DECIMALS)
            if (np.diff(ours) <= 0).any() or (np.diff(theirs) <= 0).any():
                return False
            both = np.union1d(ours, theirs)
            nested = both.size == max(ours.size, theirs.size)
            if not (nested or (both == both.round()).all() or _is_dated(self.across)):
                return False
            self.x = both
        self.series.append(series)
        return True

    def in_line(self, series: Series) -> Floats:
        """Return a series' values in the block's rows."""
        if np.array_equal(series.x, self.x):
            return series.y
        values = np.full(self.x.size, np.nan)
        values[self.x.searchsorted(series.x.round(_DECIMALS))] = series.y
        return values


def table(scene: Scene, decimal_comma: bool = False) -> str:
    """Return the scene's own columns, then the curves, each run of them after their column of x.

    All curves over dates share one. Where people write 1,5, Excel expects semicolons between the
    cells.
    """
    point = "," if decimal_comma else "."
    about = [line for line in [scene.sentence, *scene.credit.splitlines()] if line]
    lone = [(column.name, _several(column.values)) for column in lone_columns(scene)]
    headed = [*_stated(scene), *_curves(scene), *lone, ("About", about)]
    headings = _distinct(heading for heading, _ in headed)
    columns = [
        [cell(heading), *(cell(value, point) for value in values)]
        for heading, (_, values) in zip(headings, headed, strict=True)
    ]
    out = io.StringIO()
    csv.writer(out, delimiter=";" if decimal_comma else ",").writerows(
        zip_longest(*columns, fillvalue="")
    )
    return out.getvalue()


def _stated(scene: Scene) -> Iterator[_Headed]:
    """Yield the columns that the lab states itself."""
    if scene.columns is None:
        return
    allowed = 'a dict of values by heading, such as {"Country": names}'
    stated = instance("What columns returns", scene.columns(), Mapping, allowed)
    for heading, values in stated.items():
        yield str(heading), _several(values)


def _several(values: Any) -> Any:
    """Return a column's values. One value alone is a column of one row."""
    return [values] if isinstance(values, str) or not np.iterable(values) else values


def _curves(scene: Scene) -> Iterator[_Headed]:
    titles = set()
    for block in _blocks(scene):
        if across := block.across:
            title = "Date" if _is_dated(across) else across.title or "x"
            heading = title + across.unit
            if title in titles:
                heading = f"{heading}, for “{block.series[0].heading}”"
            titles.add(title)
            yield heading, across.values(block.x)
        for series in block.series:
            yield series.heading, series.up.values(block.in_line(series))


def _blocks(scene: Scene) -> list[_Block]:
    """Return the scene's series in blocks, with the dates first. Nothing is there twice."""
    blocks: list[_Block] = []
    seen = set()
    for whole in series_of(scene):
        signature = whole.heading, whole.x.tobytes(), whole.y.tobytes()
        if signature in seen or not np.isfinite(whole.y).any():
            continue
        seen.add(signature)
        for series in _by_date(whole) if _is_dated(whole.across) else [whole]:
            if not any(block.take(series) for block in blocks):
                blocks.append(_Block(series.across, series.x, [series]))
    return sorted(blocks, key=lambda block: not _is_dated(block.across))


def _by_date(series: Series) -> Iterator[Series]:
    """Yield a series in the order of its dates. If it comes to a date again, it goes on apart."""
    x, y = series.x.round(_DECIMALS), series.y
    while x.size:
        _, first = np.unique(x, return_index=True)
        yield series._replace(x=x[first], y=y[first])
        x, y = np.delete(x, first), np.delete(y, first)


def _is_dated(scale: Scale | None) -> bool:
    return scale is not None and scale.axis.kind == "date"


def _kind(scale: Scale | None) -> object:
    """Return what two scales have in common if one column can serve both."""
    if scale is None:
        return None
    if _is_dated(scale):
        return "dates"
    return scale.axis.identity, scale.axis.ticks if scale.rows else None


def _distinct(headings: Iterable[str]) -> list[str]:
    """Return the headings on one line each, with a number after any that comes again.

    Spreadsheets take no notice of capitals in a heading, so neither does this.
    """
    taken: dict[str, str] = {}
    for heading in headings:
        heading = name = one_line(heading) or "Value"
        numbers = count(2)
        while name.casefold() in taken:
            name = f"{heading} ({next(numbers)})"
        taken[name.casefold()] = name
    return list(taken.values())
