"""Which dates of a series to show, and which to fit."""

import re
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from functools import cached_property
from typing import Any

import numpy as np

from epiwidgets import ui
from epiwidgets.data import CaseSeries, DataError
from epiwidgets.data.dates import DateLike, as_date
from epiwidgets.data.diagnosis import diagnose
from epiwidgets.data.notes import in_a_lab
from epiwidgets.estimate import find_waves
from epiwidgets.estimate.course import course_of
from epiwidgets.ui.words import day

ISO_DATE = re.compile(r"\d{4}-\d\d-\d\d")
_OFFERED = 6  # waves, as presets
_ABOVE_LULL = 4  # times the background, from where a wave's own cases outweigh it

Dates = tuple[str, str]


def ends_of(series: CaseSeries) -> Dates:
    """Return the first and the last date."""
    return str(series.dates[0]), str(series.dates[-1])


class Stretches:
    """A series and its waves. A chart shows whole waves, so it holds still within one."""

    def __init__(self, series: CaseSeries) -> None:
        self.series = series

    @cached_property
    def waves(self) -> tuple[CaseSeries, ...]:
        """The waves in order, or else the whole series as one."""
        with suppress(DataError):
            if len(found := find_waves(self.series)) > 1:
                return found
        return (self.series,)

    @cached_property
    def largest(self) -> list[CaseSeries]:
        """The waves, with the most cases first."""
        return sorted(self.waves, key=lambda wave: -np.nansum(wave.new))

    def between(self, start: str, end: str) -> CaseSeries:
        """Return the chosen dates."""
        if start > end:
            raise ValueError(f"{day(start, True)} is after {day(end, True)}. Move either date.")
        return self.series.between(start, end)

    def _touched(self, start: str, end: str) -> list[CaseSeries]:
        first, last = self.between(start, end).dates[[0, -1]]
        return [wave for wave in self.waves if wave.dates[0] <= last and wave.dates[-1] >= first]

    def around(self, start: str, end: str) -> CaseSeries:
        """Return the waves in which these dates lie."""
        waves = self._touched(start, end)
        return self.series.between(waves[0].dates[0], waves[-1].dates[-1])

    def main(self, start: str, end: str) -> CaseSeries:
        """Return the wave with the most cases on these dates."""
        first, last = self.between(start, end).dates[[0, -1]]

        def held(wave: CaseSeries) -> float:
            return float(np.nansum(wave.new[(wave.dates >= first) & (wave.dates <= last)]))

        return max(self._touched(start, end), key=held)

    def alone(self, start: str, end: str) -> tuple[CaseSeries, list[str]]:
        """Return those waves with a total that starts in the main one, and a note on that."""
        waves, first = self._touched(start, end), self.between(start, end).dates[0]
        since = min(self.main(start, end).dates[0], first)
        if since == self.series.dates[0]:
            return self.series.between(end=waves[-1].dates[-1]), []
        shown = self.series.between(since, waves[-1].dates[-1], alone=True)
        earlier = self.series.between(since).total[0] - shown.total[0]
        return shown, [f"Earlier waves are left out: {earlier:,.0f} before {since}."]

    def slider(self, name: str, label: str, value: DateLike) -> ui.DateSlider:
        """Return a slider over the dates. A date beyond them stands for the nearest."""
        first, last = ends_of(self.series)
        return ui.DateSlider(
            name, label, min(max(str(as_date(name, value)), first), last), first, last
        )

    def choose(
        self,
        start: DateLike | None,
        end: DateLike | None,
        suiting: Callable[[CaseSeries], Dates],
        attempt: Callable[[str, str], object],
    ) -> Dates:
        """Return the dates, with those not given found in the largest wave that bears `attempt`."""
        first, last = ends_of(self.series.between(start, end))
        if start is not None and end is not None:
            return first, last
        if start is not None:
            return first, suiting(self.around(first, first).between(first))[1]
        if end is not None:
            return suiting(self.around(last, last).between(end=last))[0], last
        for dates in map(suiting, self.largest):
            with suppress(DataError):
                attempt(*dates)
                return dates
        return first, last

    def presets(
        self, suiting: Callable[[CaseSeries], Iterable[Any]], *names: str
    ) -> dict[str, dict[str, Any]]:
        """Return a preset for each of the largest waves, which sets the controls named."""
        waves = [wave for wave in self.waves if wave in self.largest[:_OFFERED]]
        if len(waves) < 2:
            return {}
        return {
            f"Wave of {day(wave.dates[smoothed(wave).argmax()], True)}": dict(
                zip(names, suiting(wave), strict=True)
            )
            for wave in waves
        }

    def title(self, method: str) -> str:
        """Return a lab's title."""
        return ": ".join(filter(None, [method, self.series.title]))

    def scene(
        self, panels: Sequence[ui.Panel], sentence: str, notes: Sequence[str] = ()
    ) -> ui.Scene:
        """Return a scene that credits the data, and says what was assumed in reading them."""
        assumed = self.series.assumptions
        listed: list[str | tuple[str, str]] = [plain(n) for n in notes if n not in assumed]
        if assumed and notes:
            listed.insert(0, how_read(self.series))
        return ui.Scene(panels, plain(sentence), self.series.credit, listed)


def plain(note: str) -> str:
    """Return a note of the library as a lab says it: with dates in words, and no Python."""
    return ISO_DATE.sub(lambda found: day(found[0], year=True), in_a_lab(note))


def how_read(series: CaseSeries) -> tuple[str, str]:
    """Return a scene's note on what was assumed in reading a series."""
    return "How the counts were read.", " ".join(map(plain, series.assumptions))


def smoothed(series: CaseSeries) -> np.ndarray:
    """Return the cases that arose in each row, across gaps and without the rhythm of the week."""
    found, rows = diagnose(series), np.arange(len(series))
    # A first row that lumps earlier cases, or a correction, says nothing of its own day.
    if not (told := np.isfinite(found.levels)).any():
        return np.fmax(series.new, 0)
    counts = np.interp(rows, rows[told], found.levels[told])
    if series.step > 1:
        return counts
    if found.has_rhythm and rows.size >= 7:  # so that a part of a week would mislead
        return np.pad(np.convolve(counts, np.ones(7) / 7, "valid"), 3, "edge")
    ones = np.ones(7 if rows.size >= 28 else 1)
    return np.convolve(counts, ones, "same") / np.convolve(np.ones(rows.size), ones, "same")


def rise(wave: CaseSeries) -> Dates:
    """Return the dates of a wave's steady rise: out of its lull, and short of its top.

    Where there is no clear rise they are all the dates, or chance would pass for one.
    """
    level, reports = smoothed(wave), diagnose(wave).reports
    if reports.size < 3 or not course_of(wave).rose:
        return ends_of(wave)
    apart = int(np.median(np.diff(reports)))  # rows from one report to the next
    top, least = int(level.argmax()), 4 * apart if wave.step * apart > 1 else 6
    if top < least:
        return ends_of(wave)
    still_rising = (reports[-1] - top) * wave.step < max(4, wave.step * apart)
    end = level.size - 1 if still_rising else max(int(np.argmax(level >= level[top] / 2)), least)
    lull = max(level[end] / 30, 1.3 * level[:end].min())
    # A rate seldom holds for more than four weeks.
    start = max(np.flatnonzero(level[:end] <= lull)[-1], end - max(27 // wave.step, 2 * least))
    start = min(start, end - least)
    # A gap must not use up the stretch.
    last = int(reports.searchsorted(end, side="right")) - 1
    start = min(start, reports[max(last - min(least // apart, 6), 0)])
    return str(wave.dates[start]), str(wave.dates[end])


def body(wave: CaseSeries) -> Dates:
    """Return a wave's dates without the quiet ones at either end.

    Those hold a hundredth of it each, or are close to a steady background of cases.
    """
    total, level = np.cumsum(np.fmax(wave.new, 0)), smoothed(wave)
    first, last = total.searchsorted([0.01 * total[-1], 0.99 * total[-1]])
    loud = np.flatnonzero(level >= min(_ABOVE_LULL * np.quantile(level, 0.1), level.max() / 4))
    first, last = max(first, loud[0]), min(last, loud[-1])
    if last - first < (14 if wave.step == 1 else 8):
        return ends_of(wave)
    return str(wave.dates[first]), str(wave.dates[last])
