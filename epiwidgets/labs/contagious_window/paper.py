"""Khazan's own numbers, against the curve that they came from and against Germany's counts."""

from dataclasses import replace
from functools import cache

import numpy as np

from epiwidgets import ui
from epiwidgets._checks import Floats
from epiwidgets.data import CaseSeries, load_dataset
from epiwidgets.models import Kernel, Run, final_size, final_sizes, simulate
from epiwidgets.models.logistic import logistic
from epiwidgets.ui.words import percent
from epiwidgets.widgets.charts import DATA, FINAL, WINDOW, credit, date_axis, reported
from epiwidgets.widgets.contagious_window import r0_of
from epiwidgets.widgets.ranges import initial_slider

# The paper's days. The rate and the start are from its fit to Germany's deaths: it does not say
# which fit it uses, but this one comes close to its results.
OPENS = 2  # days after infection
SYMPTOMS = 5  # days after infection
CLOSES = 10  # days after infection
RATE = 0.12  # a day
FIRST_DEATHS = 137  # the fitted total on the first day
DEATHS = 8600  # the fitted final size
INITIAL = FIRST_DEATHS / DEATHS
# The share of samples with live virus, by day since infection, as the paper quotes it.
LIVE_VIRUS = {SYMPTOMS: 0.8, SYMPTOMS + 7: 0.4, SYMPTOMS + 10: 0.0}

_HIS = {"closes": CLOSES, "rate": RATE, "initial": round(INITIAL, 6)}
_CLOSING = np.linspace(SYMPTOMS, 20, 46)


def total(
    isolation: float = CLOSES, opens: float = OPENS, rate: float = RATE, initial: float = INITIAL
) -> float:
    """Return the share infected in the end."""
    return final_size(r0_of(opens, isolation, rate), initial)


@cache
def _spring() -> CaseSeries:
    return load_dataset("germany-deaths").between("2020-03-15", "2020-05-10")


@cache
def _fitted() -> Floats:
    """Return the deaths on each day of the spring but the first, by the paper's curve."""
    return np.diff(logistic(np.arange(len(_spring())), FIRST_DEATHS, RATE, DEATHS))


def _wave(closes: float, rate: float, initial: float) -> Floats:
    """Return the model's new cases on the same days, scaled to start where the curve does."""
    r, days = r0_of(OPENS, closes, rate), len(_spring()) - 1
    return FIRST_DEATHS / initial * simulate(Kernel.window(OPENS, closes), r, initial, days).new[1:]


def _growth(closes: float, rate: float) -> float:
    """Return the model's early growth a day, as rounded as the lab shows it."""
    return round(Kernel.window(OPENS, closes).growth_rate(r0_of(OPENS, closes, rate)), 3)


def audit_hint(closes: float, rate: float, initial: float) -> str | None:
    """Return None if one changed number makes the model grow as the curve does, within a point."""
    values = {"closes": closes, "rate": rate, "initial": initial}
    if sum(values[name] != his for name, his in _HIS.items()) > 1:
        return "You have changed more than one number. Press Reset, and change one alone."
    miss = round(_growth(closes, rate) - RATE, 3)
    if miss > 0.01:
        return "You have found the number, but now the model grows too fast."
    if miss < -0.01:
        return (
            "Too slow. With his window of 8 days, about 12 of every 100 contagious people stop "
            "each day. How many must they infect, to grow by 12?"
        )
    return None


def audit() -> ui.Lab:
    """Return the paper's run, beside the wave from which it takes its numbers."""
    controls = [
        ui.Slider("closes", "Window closes on day", CLOSES, SYMPTOMS, 20, 0.5),
        ui.Slider("rate", "People infected a day", RATE, 0.05, 0.32, 0.01),
        initial_slider(_HIS["initial"]),
    ]
    presets = {"His numbers, but 100 in a million at the start": _HIS | {"initial": 1e-4}}
    return ui.Lab(
        "Check the paper’s numbers",
        controls,
        _audit,
        presets=presets,
        keep=False,
        key="check-the-papers-numbers",
    )


@cache
def _deaths() -> ui.Panel:
    series = _spring()
    bars = replace(reported(series, "", column="Reported"), style=ui.Style("grey", opacity=0.22))
    days, top = series.dates[1:], [_fitted().argmax()]
    marks = [
        bars,
        ui.Line(days, _fitted(), "", DATA, still=True, column="His curve"),
        # The label hangs on the peak, so that it cannot stray to where the model runs.
        ui.Dots(days[top], _fitted()[top], "His curve", DATA, still=True, column=None),
    ]
    return ui.Panel(
        date_axis(series), ui.Axis("Germany’s deaths each day", 0, 400, key="new-deaths"), marks
    )


def _audit(closes: float, rate: float, initial: float) -> ui.Scene:
    series, deaths, wave = _spring(), _deaths(), _wave(closes, rate, initial)
    r, size = r0_of(OPENS, closes, rate), total(closes, OPENS, rate, initial)
    growth = _growth(closes, rate)
    if growth > 0:
        early = (
            f"The model’s R is {r:.2f}, so cases grow by {growth:.1%} a day while few are immune."
        )
    else:
        early = (
            f"The model’s R is {r:.2f}, so cases fall by {abs(growth):.1%} a day while few are "
            "immune."
        )
    model = ui.Line(series.dates[1:], wave, "Model, scaled", WINDOW, runs_off=True)
    sizes = [
        ui.Line(_CLOSING, final_sizes(rate * (_CLOSING - OPENS), initial), "", WINDOW, fill=True),
        ui.Dots([closes], [size], "", WINDOW, size=11, column=None),
    ]
    return ui.Scene(
        [
            replace(deaths, marks=[*deaths.marks, model]),
            ui.Panel(
                ui.Axis(
                    "Day on which the window closes", SYMPTOMS, 20, kind="day", key="closing-day"
                ),
                FINAL,
                sizes,
            ),
        ],
        f"At first, his curve grows by {RATE:.0%} a day. {early} "
        f"In the end, {percent(size)} of people are infected.",
        credit(series),
    )


@cache
def _germany() -> CaseSeries:
    return load_dataset("germany").between("2020-03-15", "2020-12-31")


def counted_in_germany() -> float:
    """Return the share of Germany's people counted as cases by the end of 2020."""
    series = _germany()
    assert series.population is not None
    return series.total[-1] / series.population


@cache
def _model() -> Run:
    r0 = r0_of(OPENS, CLOSES, RATE)
    return simulate(Kernel.window(OPENS, CLOSES), r0, INITIAL, len(_germany()) - 1)


def germany() -> ui.Lab:
    """Return the paper's epidemic against Germany's counts."""
    share = ui.Slider("share", "Infections that get reported", 0.2, 0.05, 1, 0.01, "%")
    return ui.Lab(
        "The model against Germany’s counts",
        [share],
        _against_germany,
        keep=False,
        key="the-model-against-germanys-counts",
    )


def _against_germany(share: float) -> ui.Scene:
    series = _germany()
    assert series.population is not None
    run = _model()
    totals = [
        ui.Line(series.dates, series.total / series.population, "Germany", DATA, still=True),
        ui.Line(series.dates, share * run.infected, "Model", WINDOW, runs_off=True),
    ]
    daily = [
        reported(series, "Germany"),
        ui.Line(
            series.dates[1:],
            share * series.population * run.new[1:],
            "Model",
            WINDOW,
            runs_off=True,
        ),
    ]
    return ui.Scene(
        [
            ui.Panel(
                date_axis(series),
                ui.Axis(
                    "Share of people reported so far", 0, 0.05, "percent", key="share-reported"
                ),
                totals,
            ),
            ui.Panel(
                date_axis(series),
                ui.Axis("Cases reported each day", 0, 100_000, key="new-cases"),
                daily,
            ),
        ],
        f"By 31 December the model has infected {percent(run.infected[-1])}, and "
        f"{percent(share * run.infected[-1])} have been reported. Germany had counted "
        f"{percent(counted_in_germany())}.",
        credit(series),
    )
