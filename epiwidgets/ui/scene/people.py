"""People who change state: standing as a crowd, or as the tree of who passed it to whom."""

import math
from abc import abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import ClassVar, Protocol

import numpy as np
from numpy.typing import NDArray

from epiwidgets._checks import Floats

from . import figures
from .axis import Axis, Frame
from .mark import Column, Data
from .played import Look, Played, Polygons, Text, looks_of, packed
from .scene import Panel

MOST_SHOWN = 5000
_LEGEND = 42  # pixels above the people, for the legend with its counts


class History(Protocol):
    """What happened to each person, as `epiwidgets.simulate_people` gives it."""

    @property
    def infected(self) -> Floats: ...

    @property
    def infector(self) -> NDArray[np.int64]: ...

    @property
    def entered(self) -> Mapping[str, Floats]: ...

    def counts(self, days: Floats) -> Mapping[str, NDArray[np.int64]]: ...


@dataclass(frozen=True, eq=False)
class _People(Played):
    people: History
    title: str
    looks: Mapping[str, Look] = field(default_factory=dict, kw_only=True)  # by a state's key
    key: str = field(default="", kw_only=True)
    _is_tree: ClassVar[bool] = False  # only cases are shown, each linked to their infector

    def __post_init__(self) -> None:
        if not all(hasattr(self.people, name) for name in ("infected", "infector", "counts")):
            raise ValueError(f"{type(self).__name__} takes the result of simulate_people.")
        if self.people.infected.size > MOST_SHOWN:
            raise ValueError(
                f"{self.people.infected.size:,} people are too many to draw one by one; the limit "
                f"is {MOST_SHOWN:,}. Draw their counts as lines."
            )

    @cached_property
    def _looks(self) -> dict[str, Look]:
        return looks_of(self.people.entered, self.looks)

    @abstractmethod
    def places(self, frame: Frame) -> tuple[Floats, Floats, float]:
        """Return where each person stands, and the size of a figure."""

    def _counts(self, first: float, last: float) -> tuple[Floats, Mapping[str, NDArray[np.int64]]]:
        # Half days keep the whole ones among them; a short epidemic needs finer steps.
        step = 0.5 if last - first >= 15 else (last - first) / 200
        days = np.arange(first, last + step / 2, step)
        return days, self.people.counts(days)

    def live(self, frame: Frame) -> Data:
        x, y, size = self.places(frame)
        states = []
        for state, days in self.people.entered.items():
            seen = self._looks[state]
            states.append(
                {
                    "key": state,
                    "figure": seen.figure,
                    "name": seen.label,
                    "colour": seen.colour,
                    "parts": figures.for_page(seen.figure),
                    "entered": packed(days),
                }
            )
        return {
            "type": "people",
            "tree": self._is_tree,
            "title": self.title,
            "x": packed(x),
            "y": packed(y),
            "size": size,
            "stroke": figures.STROKE,
            "infected": packed(self.people.infected),
            "infector": self.people.infector.tolist(),
            "states": states,
        }

    def snapshot(self, frame: Frame, day: float) -> list[Polygons | Text]:
        x, y, size = self.places(frame)
        places, entered = np.column_stack([x, y]), self.people.entered
        day = min(day, np.finfo(float).max)  # so that "never" stays later than "the end"
        states, shown = np.zeros(x.size, int), np.full(x.size, True)
        for index, days in enumerate(entered.values()):
            states[days <= day] = index
        parts: list[Polygons | Text] = []
        if self._is_tree:
            shown = self.people.infected <= day
            led = np.flatnonzero(shown & (self.people.infector >= 0))
            links = np.stack([places[self.people.infector[led]], places[led]], axis=1)
            parts.append(Polygons(list(links), "grey", width=0.5, opacity=0.5, closed=False))
        for index, state in enumerate(entered):
            seen, left = self._looks[state], index * min(110, frame.width / len(entered))
            parts += [
                *_stamps(seen, places[shown & (states == index)], size),
                *_stamps(seen, np.array([(left + 11, 16)]), 24),
                Text(left + 26, 14, f"{(states == index).sum():,}", seen.colour, bold=True),
                Text(left + 26, 28, seen.label, "grey", size=10.5),
            ]
        return parts

    def _story(self) -> str:
        cases = np.isfinite(self.people.infected)
        first = (cases & (self.people.infector < 0)).sum()
        return f"It starts with {first:,}, and reaches {cases.sum():,} of {cases.size:,} people."

    def columns(self) -> list[Column]:
        infected, infector = self.people.infected, self.people.infector
        at_first = np.full(infected.size, "", object)
        changes = {}
        for state, days in self.people.entered.items():
            label = self._looks[state].label
            at_first[days == -np.inf] = label
            if np.isfinite(days).any():
                changes[f"{label} from day"] = days
        columns = [Column(np.arange(1, infected.size + 1), name="Person")]
        if len(set(at_first)) > 1:
            columns.append(Column(at_first, name="State at the start" if changes else "State"))
        if (infector >= 0).any():
            sources = np.where(infector < 0, np.nan, infector + 1)
            columns.append(Column(sources, name="Infected by person"))
        told_by_a_state = any(np.array_equal(infected, days) for days in changes.values())
        if np.isfinite(infected).any() and not told_by_a_state:
            columns.append(Column(infected, name="Infected on day"))
        return columns + [Column(days, name=name) for name, days in changes.items()]


def _stamps(seen: Look, places: Floats, size: float) -> list[Polygons]:
    """Return a state's figure at each of these places."""
    return [
        Polygons(
            [place + outline * size / 2 for place in places for outline in part.outlines],
            seen.colour,
            width=None if part.filled else figures.STROKE * size / 2,
            opacity=part.opacity,
        )
        for part in figures.FIGURES[seen.figure]
    ]


@dataclass(frozen=True, eq=False)
class Crowd(_People):
    """Everybody as a small figure, with a line from whoever infects them.

    Where they stand means nothing: in the model, anybody can meet anybody.
    """

    title: str = "The people"
    on_phone = 270

    def places(self, frame: Frame) -> tuple[Floats, Floats, float]:
        return _scatter(self.people.infected.size, frame.width, frame.height)

    def describe(self) -> str:
        return f"A crowd, “{self.title}”, through which an infection spreads. {self._story()}"


@lru_cache(8)
def _scatter(count: int, width: float, height: float) -> tuple[Floats, Floats, float]:
    """Return places in staggered rows, a little out of line, as people stand."""
    height -= _LEGEND
    rows = max(1, round(math.sqrt(count * height / width)))
    columns = math.ceil(count / rows)
    rng = np.random.default_rng(0)
    row, column = np.divmod(rng.permutation(rows * columns)[:count], columns)
    across, down = width / (columns + 0.7), height / (rows + 0.2)
    sway = rng.uniform(-0.1, 0.1, (2, count))
    x, y = (column + 0.6 + row % 2 / 2 + sway[0]) * across, (row + 0.6 + sway[1]) * down
    return x, y + _LEGEND, min(1.1 * across, 1.04 * down, 48)


@dataclass(frozen=True, eq=False)
class Tree(_People):
    """Each case at the day of their infection, on a branch from whoever infected them."""

    title: str = "Who infected whom"
    wide = True
    _is_tree = True

    @property
    def least_height(self) -> int:
        return min(500, 200 + self.people.infected.size)

    def panel(self, days: Axis | None) -> Panel:
        infected = self.people.infected
        last = infected[np.isfinite(infected)].max(initial=0)
        days = days or Axis("Days", 0, 10 * math.ceil(last / 10 + 0.01), "day", key="days")
        return Panel(days, Axis(self.title, 0, 1, ticks={}, key=self.key or "tree"), [self])

    def places(self, frame: Frame) -> tuple[Floats, Floats, float]:
        infected, infector = self.people.infected, self.people.infector.tolist()
        cases = np.argsort(infected)[: np.isfinite(infected).sum()].tolist()
        # Each case gets as many rows as its branch has ends, and stands in the middle of them.
        # The last entry is for the infector -1, from whom the first cases hang.
        rows, free = [0] * (infected.size + 1), [0] * (infected.size + 1)
        for case in reversed(cases):
            rows[case] = max(rows[case], 1)
            rows[infector[case]] += rows[case]
        middle = np.full(infected.size, np.nan)
        for case in cases:
            free[case] = free[infector[case]]
            free[infector[case]] += rows[case]
            middle[case] = free[case] + rows[case] / 2
        height = frame.height - _LEGEND - 12
        size = min(max(2.5 * height / max(rows[-1], 1), 7, frame.width / 75), 24)
        return (
            np.maximum(frame.across(infected) - frame.left, size / 3),  # whole, even on day 0
            _LEGEND + 4 + height * middle / max(rows[-1], 1),
            size,
        )

    def describe(self) -> str:
        infector = self.people.infector
        most = np.bincount(infector[infector >= 0]).max(initial=0)
        return f"A tree, “{self.title}”. {self._story()} The most that one case infects is {most}."
