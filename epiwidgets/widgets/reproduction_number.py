"""R over time, beside the counts that it comes from."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from epiwidgets import ui
from epiwidgets._checks import Flags, refusal, whole_number
from epiwidgets.data import CaseSeries
from epiwidgets.data.dates import DateLike
from epiwidgets.data.given import SeriesLike, as_series
from epiwidgets.data.notes import FIRST_CASE, key_of
from epiwidgets.estimate import Reproduction, estimate_daily_r, estimate_r
from epiwidgets.estimate.posterior import LIMITS, NOISE_MENU
from epiwidgets.models import Kernel
from epiwidgets.ui.words import count, day, number

from .building import build, widget
from .charts import DAY, DOUBT, LIMIT, WINDOW, counts_panel, date_axis
from .ranges import around
from .stretches import ISO_DATE, Stretches, ends_of, smoothed


class KernelShape(NamedTuple):
    """An option of the menu of kernels. `make_kernel` takes the mean generation time."""

    label: str
    make_kernel: Callable[[float], Kernel]


KERNELS = {
    "hump": KernelShape("A hump", lambda mean: Kernel.gamma(mean, mean / 2)),
    "sir": KernelShape("SIR", Kernel.exponential),
    "fixed": KernelShape("A fixed period", lambda mean: Kernel.window(0, 2 * mean)),
    "covid19": KernelShape("COVID-19 in 2020 (always 7.3 days)", lambda mean: Kernel.covid19()),
}
SHAPE = ui.Menu("kernel", "Kernel", "hump", {key: shape.label for key, shape in KERNELS.items()})
_NOISES = {"measured": "The scatter of these counts", "poisson": "Pure chance only"}
_LOOKS_BACK = 20  # generations: earlier cases infect none of the chosen ones
_SCATTER = 45  # rows before those, from which the scatter is measured


@widget
def reproduction_number(
    series: SeriesLike,
    kernel: Kernel | str = "hump",
    *,
    generation_time: float = 6,
    date: DateLike | None = None,
    window: int = 7,
    method: str = "window",
    from_first_case: bool = False,
    imported: Any = None,
    noise: str = "measured",
    dispersion: float | None = None,
    start: DateLike | None = None,
    end: DateLike | None = None,
    **options: Any,
) -> ui.Lab:
    """Return R from `start` to `end`, to read off on a `date`.

    `kernel` is a Kernel of your own, or the shape of one with the mean `generation_time`: "hump",
    "sir" or "fixed". `method` is "window" for `estimate_r`, or "daily" for `estimate_daily_r`, and
    the other arguments are theirs. A Kernel of your own brings its own generation time.
    """
    data, own = Stretches(as_series(series)), kernel if isinstance(kernel, Kernel) else None
    if not own and kernel not in list(KERNELS):
        names = ", ".join(map(repr, KERNELS))
        raise refusal("kernel", kernel, f"a Kernel or one of {names} (a mean is generation_time=)")
    first, last = ends_of(data.series.between(start, end))
    controls: list[ui.Control] = []
    if not own:
        label = "Generation time, on average"
        controls += [
            around("generation_time", label, generation_time, "days", least=1, most=100),
            ui.Menu(SHAPE.name, SHAPE.label, kernel, SHAPE.options),
        ]
    show = ["date", *(control.name for control in controls), "from_first_case"]
    window = whole_number("window", window, 1, 365)
    controls += [
        ui.Switch("from_first_case", FIRST_CASE, from_first_case),
        ui.Slider("window", "Days in each estimate", window, 1, max(28, window)),
        ui.Menu("method", "Work it out from", method, {"window": "A window", "daily": "One day"}),
        ui.Menu("noise", NOISE_MENU, noise, _NOISES),
        data.slider("start", "From", first),
        data.slider("end", "To", last),
    ]

    @lru_cache(maxsize=1)  # the date moves no estimate
    def estimated(
        start: str, end: str, kernel: str = "", generation_time: float = 0, **how: Any
    ) -> Any:
        timing = own or KERNELS[kernel].make_kernel(generation_time)
        return estimate(data, start, end, timing, imported=imported, dispersion=dispersion, **how)

    def draw(date: str, **values: Any) -> ui.Scene:
        start, end = min(values.pop("start"), date), max(values.pop("end"), date)
        days = values["window"] if values["method"] == "window" else 1
        return picture(data, start, end, estimated(start, end, **values), date, days)

    if date is None:
        found = estimated(**{control.name: control.value for control in controls})
        good = found.dates[found.reliable & (found.dates >= np.datetime64(first))]
        date = good[-1] if good.size else last
    controls.insert(0, data.slider("date", "Read R on", date))

    def at_its_top(wave: CaseSeries) -> tuple[str, ...]:
        return (*ends_of(wave), str(wave.dates[smoothed(wave).argmax()]))

    presets = data.presets(at_its_top, "start", "end", "date")
    whole = dict(zip(("start", "end"), ends_of(data.series), strict=True))
    if presets:
        presets = {"All dates": whole} | presets
    return build(data.title("R over time"), controls, draw, options, show=show, presets=presets)


def estimate(
    data: Stretches,
    start: str,
    end: str,
    kernel: Kernel,
    from_first_case: bool,
    window: int = 7,
    method: str = "window",
    imported: Any = None,
    noise: str = "measured",
    dispersion: float | None = None,
) -> Reproduction:
    """Return R up to `end`, from early enough for it to be known from `start`."""
    back = window + _LOOKS_BACK * kernel.mean + _SCATTER * data.series.step
    since = data.between(start, end).dates[0] - round(back) * DAY
    series = data.series.between(None if from_first_case else since, end)
    if imported is not None:  # which has a count for every date
        series = data.series
    how = {"imported": imported, "from_first_case": from_first_case}
    if method == "daily":
        return estimate_daily_r(series, kernel, **how)
    return estimate_r(series, kernel, window, noise=noise, dispersion=dispersion, **how)


def picture(
    data: Stretches, start: str, end: str, found: Reproduction, date: str | None, window: int = 7
) -> ui.Scene:
    """Return the chosen dates, with R read off on `date`, or else on the last reliable one."""
    chosen = data.between(start, end)
    notes = [note for note in found.notes if max(ISO_DATE.findall(note), default=start) >= start]
    # What is wrong with the limits comes first, since later notes may be folded away.
    notes = [*sorted(notes, key=lambda note: key_of(note) != LIMITS), *chosen.assumptions]
    good = np.flatnonzero(found.reliable & np.isin(found.dates, chosen.dates))
    if date is None and not good.size:
        return data.scene(panels(chosen, found), "R is not reliable on any of these dates.", notes)
    ends = chosen.calendar.covering(found.dates)[0]
    at = good[-1] if date is None else min(int((ends < np.datetime64(date)).sum()), ends.size - 1)
    when = _when(chosen, window, day(ends[at], True))
    r, low, high = (f"{each[at]:.2f}" for each in (found.r, found.low, found.high))
    limits = f"with {_level(found)} limits of {low} and {high}"
    if np.isnan(found.r[at]):
        sentence = f"{when}, R cannot be told."
    elif date is None:
        sentence = f"{when}, the last reliable one, R is {r}, {limits}."
    else:
        sentence = f"{when}, R is {r}, {limits}."
        if not found.reliable[at]:
            sentence += " Do not rely on it."
    marks: list[ui.Mark] = [ui.Rule(x=ends[at])]
    if date is not None:
        marks.append(ui.Handle("date", level=10))
    return data.scene(panels(chosen, found, *marks), sentence, notes)


def _level(found: Reproduction) -> str:
    return f"{100 * found.level:.6g}%"


def _when(series: CaseSeries, window: int, last: str) -> str:
    """Return in words the days that an estimate covers, which end on the date `last`."""
    if series.step < window:
        if window == 7:
            return f"In the week to {last}"
        return f"In the {count(window, 'day')} to {last}"
    if series.step == 1:
        return f"On {last}"
    return f"In the {series.calendar.unit} to {last}"


def panels(series: CaseSeries, found: Reproduction, *marks: ui.Mark) -> list[ui.Panel]:
    """Return the counts and R. The first of any more marks goes on both."""
    return [counts_panel(series, *marks[:1]), r_panel(series, found, *marks)]


@dataclass(frozen=True, eq=False, kw_only=True)
class _Doubtful(ui.Line):
    """A line of which only the `unsure` days are saved, since it reaches to reliable ones too."""

    unsure: Flags

    def columns(self) -> list[ui.Column]:
        return [ui.Column(np.where(self.unsure, self.y, np.nan), self.x)]


def r_panel(series: CaseSeries, found: Reproduction, *more: ui.Mark) -> ui.Panel:
    """Return R with its limits on a series' dates, dotted and grey where it is unreliable."""
    shown = (found.dates >= series.dates[0]) & (found.dates <= series.dates[-1])
    good, ends = found.reliable[shown], series.calendar.covering(found.dates[shown])[0]
    low, r, high = (
        np.where(good, each[shown], np.nan) for each in (found.low, found.r, found.high)
    )
    # The dotted line reaches to the neighbouring reliable days, so that the two join.
    unsure = ~good & (found.r[shown] > 0)
    doubtful = np.where(np.convolve(unsure, np.ones(3))[1:-1] > 0, found.r[shown], np.nan)
    label = "Unreliable" if unsure.sum() > 2 else ""
    marks = [
        ui.Band(
            ends, low, upper=high, style=WINDOW, runs_off=True, column=f"{_level(found)} interval"
        ),
        ui.Line(ends, r, "", WINDOW, runs_off=True, column="Estimate"),
        _Doubtful(ends, doubtful, label, DOUBT, runs_off=True, column="Unreliable", unsure=unsure),
        ui.Rule(style=LIMIT, y=1, still=True),
    ]
    ticks = {2.0**power: number(2.0**power) for power in range(-2, 5)}
    axis = ui.Axis(
        "People each case infects, R (log scale)",
        0.25,
        20,
        log=True,
        ticks=ticks,
        key="r",
        column="People each case infects, R",
    )
    return ui.Panel(date_axis(series), axis, [*marks, *more])
