"""A pandas DataFrame as a grid of text, so that it is read by the same rules as a file."""

from itertools import chain
from typing import Any

import numpy as np

from epiwidgets._checks import is_pandas
from epiwidgets.data.reader.grids.grid import Grid, grid_of
from epiwidgets.data.reader.grids.sheets import cell_text
from epiwidgets.data.reader.limits import check_shape


def grid_of_frame(frame: Any) -> Grid:
    """Return the cells of a DataFrame or Series under their header, with its index first."""
    if is_pandas(frame, "Series"):
        frame = frame.to_frame("cases" if frame.name is None else frame.name)
    check_shape(*frame.shape)
    levels = [frame.index.get_level_values(n) for n in range(frame.index.nlevels)]
    # Rows that pandas has merely numbered would be taken for days or for counts.
    levels = [level for level in levels if level.name is not None or level.dtype.kind not in "iu"]
    names = list(frame.columns)
    if names == list(range(len(names))):  # likewise its columns
        names = [f"column {n}" for n in names]
    header = [*(level.name for level in levels), *names]
    columns = [*levels, *(column for _, column in frame.items())]
    return grid_of(chain([[*map(_text, header)]], zip(*map(_texts, columns), strict=True)))


def _texts(column: Any) -> list[str]:
    codes, values = column.factorize()  # what is missing gets -1
    return list(np.array([*map(_text, values), ""], object)[codes])


def _text(value: Any) -> str:
    if isinstance(value, tuple):
        return " ".join(map(_text, value))
    if is_pandas(value, "Period"):
        value = value.end_time
    return (
        "" if value is None else cell_text(value.item() if isinstance(value, np.number) else value)
    )
