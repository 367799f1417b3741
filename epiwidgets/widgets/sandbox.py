"""Everything at once, in a city of a million people."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from epiwidgets import ui
from epiwidgets._checks import Floats
from epiwidgets._checks import number as checked
from epiwidgets.models.city import City, History, Measure
from epiwidgets.models.endemic import YEAR
from epiwidgets.ui.words import count, number

from .building import build, widget
from .charts import DATA, LIMIT, days_axis
from .ranges import initial_slider, r0_slider, share, steps

PEOPLE = 1_000_000
GROUPS = {  # what can be switched off has that control first
    "Disease": ["r0", "latent", "period"],
    "Lockdown": ["strength", "start", "length"],
    "Masks": ["masks_strength", "masks_start", "masks_length"],
    "Vaccine": ["doses", "campaign", "pace", "efficacy"],
    "Immunity": ["immune", "fading", "vaccine_fading", "births"],
    "Seasons": ["seasons", "winter"],
    "Hospital": ["severe", "stay", "beds"],
    "Deaths": ["bed_fatality", "no_bed_risk"],
    "Time line": ["days", "initial", "imported"],
}
_DISEASE = ("r0", "latent", "period", "severe", "stay", "bed_fatality")
# The lesson's sources say which of these figures were published, and which are round assumptions.
DISEASES = {
    label: dict(zip(_DISEASE, figures, strict=True))
    for label, figures in {
        "COVID-19, 2020": (2.4, 3, 3.5, 0.044, 10, 0.2),
        "Flu, 1918": (1.8, 1, 2, 0.1, 7, 0.25),
        "Flu, 2009": (1.46, 1, 2, 0.005, 5, 0.05),
        "Measles": (15, 8, 5, 0.2, 5, 0.01),
    }.items()
}
_NOTHING = {"strength": 0, "masks_strength": 0, "doses": 0}
_MOST_DAYS = 30 * YEAR
_UNFOLDED = 5  # controls that need no groups
_POINTS = 250  # of a curve
_NAMED = 0.028  # of the time line, for each letter of a span that has room for its name
_TOPS = (15_000, 40_000, 100_000, 400_000, PEOPLE)  # few, so that the axis seldom moves
_SHARES = ui.Axis("Share of all people", 0, 1, "percent", key="share")
_PATIENTS = ui.Axis("Patients and deaths", key="patients-and-deaths")


@widget
def sandbox(
    r0: float = 2.5,
    *,
    latent: float = 3,
    period: float = 7,
    start: float = 55,
    length: float = 90,
    strength: float = 0.6,
    masks_start: float = 145,
    masks_length: float = 120,
    masks_strength: float = 0,
    campaign: float = 190,
    pace: float = 0.005,
    doses: float = 0.3,
    efficacy: float = 0.8,
    immune: float = 0,
    fading: float = 0,
    vaccine_fading: float = 0,
    births: float = 0,
    seasons: float = 0,
    winter: float = 0,
    severe: float = 0.04,
    stay: float = 10,
    beds: float = 2000,
    bed_fatality: float = 0.15,
    no_bed_risk: float = 2,
    days: float = YEAR,
    initial: float = 1e-4,
    imported: float = 1,
    **options: Any,
) -> ui.Lab:
    """Return a city of a million people, with every control in folding groups.

    Times are in days and shares are of 0–1. `beds` and `imported` are counts.

    - Disease: a case is `latent` (under half a day counts as 0), then contagious for `period`.
    - Lockdown: from day `start`, for `length`, transmission is cut by `strength`. Masks likewise.
    - Vaccine: from day `campaign`, susceptible people get `pace` doses a day and `doses` in all,
      both as shares of the city. It is leaky: it cuts each one's rate of infection by `efficacy`.
    - Immunity: `immune` have it on day 0. Within a year, `fading` of the recovered lose it, and
      `vaccine_fading` of the vaccinated. Each year, `births` of the city are replaced by infants.
    - Seasons: transmission swings by `seasons` either way, and is highest on day `winter`.
    - Hospital: `severe` of all cases then need one of the `beds`, for `stay`.
    - Deaths: `bed_fatality` of those in a bed die, and `no_bed_risk` times as many without one.
    - Time line: `initial` are infected on day 0, and `imported` a day are exposed by travel.
    """
    days = checked("days", days, 10, _MOST_DAYS)
    when = steps(0, max(2 * YEAR, min(days, 3 * YEAR)), 5)
    fades = [*steps(0, 0.95, 0.05), 0.99]
    controls = [
        r0_slider(checked("r0", r0, 0, 30, above=True), 0.5, max(18, r0)),
        _slider("latent", "Latent for", latent, [0, *steps(1, 14, 0.5)], "days"),
        _slider("period", "Contagious for", period, steps(2, 21, 0.5), "days", least=0.5),
        _slider("start", "Lockdown from day", start, when),
        _slider("length", "Lockdown lasts", length, steps(0, YEAR, 5), "days"),
        _percent("strength", "Lockdown cuts spread by", strength, steps(0, 0.9, 0.05)),
        _slider("masks_start", "Masks from day", masks_start, when),
        _slider("masks_length", "Masks last", masks_length, when, "days"),
        _percent("masks_strength", "Masks cut spread by", masks_strength, steps(0, 0.6, 0.05)),
        _slider("campaign", "Doses from day", campaign, when),
        _percent("pace", "Doses each day", pace, steps(0.001, 0.03, 0.001)),
        _slider("doses", "Doses in all", doses, [*steps(0, 1, 0.05), 1.5, 2, 3, 5], "%", most=10),
        _percent("efficacy", "Efficacy", efficacy, steps(0, 1, 0.01)),
        _percent("immune", "Immune on day 0", immune, steps(0, 1, 0.01)),
        _percent("fading", "Immunity lost in a year", fading, fades, 0.9999),
        _percent("vaccine_fading", "Doses worn off in a year", vaccine_fading, fades, 0.9999),
        _percent("births", "Births in a year", births, steps(0, 0.05, 0.005)),
        _percent("seasons", "Seasons, up and down by", seasons, steps(0, 0.6, 0.05)),
        _slider("winter", "Midwinter is on day", winter, steps(0, YEAR, 5), most=YEAR),
        _percent("severe", "Cases needing a bed", severe, [0, 0.005, *steps(0.01, 0.25, 0.01)]),
        _slider("stay", "They need it for", stay, steps(2, 30, 1), "days", least=1),
        _slider("beds", "Beds", beds, steps(0, 14_000, 250), most=PEOPLE),
        _percent("bed_fatality", "Risk of death in a bed", bed_fatality, steps(0, 0.5, 0.01)),
        _slider("no_bed_risk", "Risk without a bed", no_bed_risk, steps(1, 5, 0.5), "times", 1),
        _slider("days", "Days shown", days, [90, 180, *(YEAR * years for years in range(1, 5))]),
        initial_slider(initial),
        _slider("imported", "Brought in each day", imported, [0, 0.1, 1, 3, 10, 30, 100]),
    ]
    every = [control.name for control in controls]
    shown = options.get("show") or every
    shown = [shown] if isinstance(shown, str) else shown
    folded = not options["controls"] and len(shown) > _UNFOLDED
    groups, presets = GROUPS if folded else None, DISEASES | {"No measures": _NOTHING}
    title = "A city of a million"
    return build(title, controls, picture, options, show=every, groups=groups, presets=presets)


def _slider(
    name: str,
    label: str,
    value: float,
    stops: Sequence[float],
    unit: str = "",
    least: float = 0,
    most: float = _MOST_DAYS,
) -> ui.Slider:
    """Return a slider along these stops, and as far beyond them as its value lies."""
    value = checked(name, value, least, most)
    stops = sorted({value, *stops})
    return ui.Slider(name, label, value, stops[0], stops[-1], unit=unit, stops=stops)


def _percent(
    name: str, label: str, value: float, stops: Sequence[float], most: float = 1
) -> ui.Slider:
    return _slider(name, label, share(name, value), stops, "%", most=most)


def city(**values: float) -> City:
    """Return the model for the values of a sandbox's controls."""
    measures = [
        Measure(*(values.pop(kind + part) for part in Measure._fields)) for kind in ("", "masks_")
    ]
    values |= {name: values[name] / PEOPLE for name in ("beds", "imported")}
    del values["days"]
    return City(measures=measures, **values)


def history(**values: float) -> History:
    """Return the run that a sandbox draws."""
    return city(**values).run(values["days"], values["days"] / _POINTS)


class Toll(NamedTuple):
    """What a run comes to, in people, rounded as its sentence has it."""

    infections: int
    deaths: int
    most_patients: int
    days_short: int

    @classmethod
    def of(cls, run: History, beds: float) -> "Toll":
        each_day = np.interp(np.arange(run.days[-1]), run.days, PEOPLE * run.severe)
        shares = run.infected[-1], run.dead[-1], run.severe.max()
        infections, deaths, most = (int(float(f"{round(PEOPLE * each):.3g}")) for each in shares)
        days_short = max(int((each_day > beds).sum()), 1) if most > beds else 0
        return cls(infections, deaths, most, days_short)


def picture(room: float = _TOPS[0], /, **values: float) -> ui.Scene:
    """Return the people under the measures, beside the hospitals and the deaths.

    The second chart reaches up to `room` people, until its curves need more.
    """
    run, days, beds = history(**values), values["days"], values["beds"]
    times = np.linspace(0, days, _POINTS + 1)

    def line(
        shares: Floats, label: str, style: ui.Style, scale: int = 1, fill: bool = False
    ) -> ui.Line:
        return ui.Line(times, scale * np.interp(times, run.days, shares), label, style, fill=fill)

    people: list[ui.Mark] = [
        *_plans(city(**values), days),
        line(run.susceptible, "Susceptible", ui.Style("blue")),
        line(run.infectious, "Infectious", ui.Style("orange"), fill=True),
    ]
    if run.vaccinated.any():
        people.append(line(run.vaccinated, "Vaccinated", ui.Style("green", "dashed")))
    needed = 1.04 * max(PEOPLE * run.severe.max(), PEOPLE * run.dead[-1])
    top = next((top for top in (room, *_TOPS) if top >= max(needed, beds)), PEOPLE)
    winters = _winters(values["winter"], days) if values["seasons"] else []
    hospital: list[ui.Mark] = [
        # Unseen, it holds the axis up, which a taller kept curve can still raise.
        ui.Rule(style=ui.Style("grid", opacity=0), y=top / 1.04, still=True),
        *winters,
        line(run.severe, "Need a bed", ui.Style("orange"), PEOPLE, fill=True),
        line(run.dead, "Died so far", DATA, PEOPLE),
        ui.Rule("Beds", LIMIT, y=beds),
        ui.Handle("beds", "y", level=0.93 * days),
    ]
    toll = Toll.of(run, beds)
    if toll.days_short:
        shortage = f"Beds run short on {count(toll.days_short, 'day')}."
    else:
        shortage = "Beds never run short."
    return ui.Scene(
        [
            ui.Panel(days_axis(days), _SHARES, people),
            ui.Panel(days_axis(days), _PATIENTS, hospital),
        ],
        f"By day {number(days, 5)}: {count(toll.infections, 'infection')} and "
        f"{count(toll.deaths, 'death')}. At the worst {toll.most_patients:,} need a bed at once. "
        f"{shortage}",
    )


def _plans(model: City, days: float) -> list[ui.Mark]:
    """Return each measure in force, with its handles at heights of their own."""
    lockdown, masks = model.measures
    marks = _lane("", lockdown, "Lockdown", "gold", 0.68, days)
    marks += _lane("masks_", masks, "Masks", "grey", 0.42, days)
    if model.campaign < min(model.last_dose, days):
        first_dose = ui.Rule(style=ui.Style("green", "dotted", 1.5), x=model.campaign)
        marks += [first_dose, ui.Handle("campaign", level=0.16)]
    return marks


def _lane(
    kind: str, measure: Measure, label: str, colour: str, level: float, days: float
) -> list[ui.Mark]:
    """Return a measure's span and handles. `kind` begins the names of its controls."""
    start, length, strength = measure
    if not strength or start >= days:
        return []
    label_fits = min(length, days - start) >= _NAMED * days * len(label)
    return [
        ui.Span(start, start + length, label if label_fits else "", ui.Style(colour)),
        ui.Handle(f"{kind}start", level=level),
        ui.Handle(f"{kind}length", at=lambda length: start + length, level=level - 0.13),
    ]


def _winters(midwinter: float, days: float) -> list[ui.Span]:
    """Return the quarter of each year in which the disease spreads best, and name the first."""
    middles = np.arange(midwinter - YEAR, days + YEAR, YEAR).tolist()
    named = next((day for day in middles if 0.05 * days < day < 0.95 * days), None)
    blue = ui.Style("blue")
    return [
        ui.Span(day - YEAR / 8, day + YEAR / 8, "Winter" if day == named else "", blue)
        for day in middles
        if -YEAR / 8 < day < days + YEAR / 8
    ]
