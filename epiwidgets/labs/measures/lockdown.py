"""One lockdown, planned beforehand."""

from dataclasses import replace

from epiwidgets import ui
from epiwidgets.models import Kernel, Run, simulate
from epiwidgets.models.solver.schedule import lockdown
from epiwidgets.ui.words import percent
from epiwidgets.widgets.charts import LIMIT, OTHER, WINDOW, days_axis
from epiwidgets.widgets.measures import outlook

R0 = 2.5
PERIOD = 10  # days for which a case is infectious
INITIAL = 1e-5  # the share infected on day 0
DAYS = 400  # that a run lasts, unless it is told otherwise
KERNEL = Kernel.window(0, PERIOD)
HOSPITALS = 0.2  # the share ill at once that can be cared for
STRICT = 0.7  # the share of contacts that a strict lockdown prevents
MOST_DAYS = 30  # of lockdown, in the task
MOST_INFECTED = 0.77  # the share that the task allows
THRESHOLD = 1 - 1 / R0
SHOWN = 300  # days
# The axis names the two rules, since placing a label takes time on every move.
_NAMED = {HOSPITALS: f"Hospital\nlimit {HOSPITALS:.0%}", THRESHOLD: f"Threshold\n{THRESHOLD:.0%}"}
_SHARE = ui.Axis(
    "Share of all people",
    0,
    1,
    "percent",
    ticks={n / 5: f"{n / 5:.0%}" for n in range(6)} | _NAMED,
    key="share-of-people",
)
_GUESS = ui.Sketch(
    "After the shaded lockdown, life goes back to normal. Draw how you think the orange line goes "
    "on from day 100. If it rises again, then when, and how high?",
    start=100,
    level=0,
    key="ill-after-lockdown",
)
LOCKDOWN = [
    ui.Slider("start", "Starts on day", 40, 20, 70),
    ui.Slider("length", "Lasts", 60, 0, 120, 1, "days"),
    ui.Slider("strength", "Cuts contacts by", STRICT, 0, 0.9, 0.05, "%"),
]


def locked(start: float, length: float, strength: float = STRICT, days: int = DAYS) -> Run:
    """Return the epidemic with one lockdown."""
    return simulate(KERNEL, R0, INITIAL, days, lockdown(start, strength, length))


def peak(run: Run) -> float:
    """Return the largest share ill at once."""
    assert run.infectious_peak is not None
    return run.infectious_peak


def _figures(run: Run) -> tuple[float, float]:
    """Return the peak and the share infected by the last day, as rounded for the sentence."""
    return round(peak(run), 3), round(float(run.infected[-1]), 2)


def one_lockdown() -> ui.Lab:
    """Return a lockdown to drag about, covered until what follows it has been guessed."""
    return ui.Lab(
        "One lockdown", LOCKDOWN, _one_lockdown, key="one-lockdown-3", formerly=["one-lockdown-1"]
    )


def _one_lockdown(start: int, length: int, strength: float) -> ui.Scene:
    run = locked(start, length, strength, SHOWN)
    assert run.infectious is not None
    worst, infected = _figures(run)
    marks = [
        ui.Span(start, start + length),
        ui.Rule("", LIMIT, y=HOSPITALS, still=True),
        ui.Rule("", replace(OTHER, width=1.5), y=THRESHOLD, still=True),
        ui.Line(run.days, run.infected, "Infected so far", WINDOW),
        ui.Line(run.days, run.infectious, "Ill now", ui.Style("orange"), fill=True),
        ui.Handle("start", level=0.92),
        ui.Handle("length", at=lambda length: start + length, level=0.76),
        _GUESS,
    ]
    if worst > HOSPITALS:
        verdict = f"At the worst, {percent(worst)} are ill at once: over the limit."
    else:
        verdict = f"At the worst, {percent(worst)} are ill at once: within the limit."
    return ui.Scene(
        [ui.Panel(days_axis(SHOWN), _SHARE, marks)],
        f"{verdict} {percent(run.infected[start + length], 2)} have been infected when the "
        f"lockdown ends, and {percent(infected)} by day {SHOWN}. {outlook(R0, run)}",
    )


def brake_hint(start: int, length: int, strength: float) -> str | None:
    """Return None if a short lockdown spares the hospitals, and enough of the people."""
    run = locked(start, length, strength, SHOWN)
    worst, infected = _figures(run)
    if length > MOST_DAYS:
        return f"You have only {MOST_DAYS} days."
    if worst > HOSPITALS:
        assert run.infectious_peak_day is not None
        if run.infectious_peak_day > start + length:
            return "The second wave breaks the limit. What would leave it fewer people to infect?"
        return "The first wave breaks the limit. Your brake is too late, or too gentle."
    if infected > MOST_INFECTED:
        return (
            "The hospitals cope, but too many are infected. The nearer to the threshold you are "
            "when the lockdown ends, the less is left to overshoot."
        )
    return None
